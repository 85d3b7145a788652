// One sweep over the cells in causal order, which keeps pairs of places that no run of the cells so far marks
// both of. It is the complement of the concurrency relation (Kovalyov and Esparza, 1996), kept only for the
// places that a later cell still touches. A cell excludes whatever one of its inputs does. A place that the
// cell produces is then still safe if the cell excludes it. Forgetting a pair is always sound, which keeps
// the lists short.
#include "libsdpn/analysis/exclusive_places.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <utility>

namespace sdpn {
namespace {

constexpr std::size_t kMostExcluded = 128;

class ExclusionSweep {
 public:
  ExclusionSweep(const Cells& cells, const std::vector<PlaceId>& wanted)
      : cells_(cells),
        net_(cells.net()),
        last_use_(net_.place_count(), kNone),
        excluded_(net_.place_count()),
        produced_(net_.place_count()),
        unproven_(net_.place_count()) {
    for (const PlaceId place : wanted) last_use_[place] = cells.cell_of(cells.producers(place).back());
    for (CellId cell = cells.size(); cell-- > 0;) {
      if (outputs_of(cell).empty()) continue;
      for (const Arc& arc : cells.inputs(cell)) last_use_[arc.place] = cell;
    }
    for (PlaceId place = 0; place < net_.place_count(); ++place) produced_[place] = net_.tokens(place) > 0;
  }

  std::vector<bool> run(const Budget& budget) && {
    for (CellId cell = 0; cell < cells_.size(); ++cell) {
      budget.check_at(cell);
      fire(cell);
    }
    return std::move(unproven_);
  }

 private:
  struct Output {
    PlaceId place;
    std::uint64_t producers;  // a bit per transition of the cell, shared beyond 64
  };

  [[nodiscard]] std::vector<Output> outputs_of(CellId cell) const {
    std::vector<Output> all;
    std::uint64_t bit = 1;
    for (const TransitionId transition : cells_.transitions(cell)) {
      for (const Arc& arc : net_.outputs(transition)) {
        if (last_use_[arc.place] != kNone) all.push_back({arc.place, bit});
      }
      bit = bit << 1U | bit >> 63U;
    }
    std::ranges::sort(all, {}, &Output::place);
    std::vector<Output> merged;
    for (const Output& output : all) {
      if (merged.empty() || merged.back().place != output.place) merged.push_back(output);
      merged.back().producers |= output.producers;
    }
    return merged;
  }

  [[nodiscard]] bool exclude(PlaceId first, PlaceId second) const {
    return contains(excluded_[first], second);
  }

  // Pairs are kept in both lists.
  void forget(PlaceId place) {
    for (const PlaceId other : std::exchange(excluded_[place], {})) std::erase(excluded_[other], place);
  }

  void fire(CellId cell) {
    const std::vector<Output> outputs = outputs_of(cell);
    if (outputs.empty()) return;
    std::vector<PlaceId> barred;  // not marked if the cell fires
    for (const Arc& arc : cells_.inputs(cell)) {
      append(barred, excluded_[arc.place]);
      forget(arc.place);
    }
    sort_unique(barred);
    std::erase_if(barred, [&](PlaceId place) { return last_use_[place] < cell; });
    const auto is_empty_if_fired = [&](PlaceId place) {
      return !produced_[place] || std::ranges::binary_search(barred, place);
    };

    std::vector<std::pair<PlaceId, PlaceId>> pairs;
    for (const Output& output : outputs) {
      if (!is_empty_if_fired(output.place)) unproven_[output.place] = true;
      if (last_use_[output.place] == cell || outputs.size() > kMostExcluded) continue;
      const auto excluded_before = [&](PlaceId other) {
        return !produced_[output.place] || !produced_[other] || exclude(output.place, other);
      };
      for (const PlaceId other : barred) {
        if (last_use_[other] > cell && !std::ranges::binary_search(outputs, other, {}, &Output::place) &&
            excluded_before(other))
          pairs.emplace_back(output.place, other);
      }
      for (const Output& other : outputs) {
        if (other.place < output.place && last_use_[other.place] > cell &&
            (other.producers & output.producers) == 0 && is_empty_if_fired(output.place) &&
            is_empty_if_fired(other.place) && excluded_before(other.place))
          pairs.emplace_back(output.place, other.place);
      }
    }
    for (const Output& output : outputs) {
      forget(output.place);
      produced_[output.place] = true;
    }
    for (const auto& [first, second] : pairs) {
      if (std::max(excluded_[first].size(), excluded_[second].size()) >= kMostExcluded) continue;
      excluded_[first].push_back(second);
      excluded_[second].push_back(first);
    }
  }

  const Cells& cells_;
  const Net& net_;
  std::vector<CellId> last_use_;  // per place; kNone if no wanted place depends on it
  std::vector<std::vector<PlaceId>> excluded_;
  std::vector<bool> produced_;  // per place, whether it starts marked or a cell so far produces it
  std::vector<bool> unproven_;
};

}  // namespace

std::vector<PlaceId> without_exclusive_producers(const Cells& cells, std::vector<PlaceId> places,
                                                 const Budget& budget) {
  if (places.empty()) return places;
  const std::vector<bool> unproven = ExclusionSweep(cells, places).run(budget);
  std::erase_if(places, [&](PlaceId place) { return !unproven[place]; });
  return places;
}

}  // namespace sdpn
