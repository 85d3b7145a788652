#include "tests/support/interleavings.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>

#include "libsdpn/model/rewards.hpp"

namespace sdpn::test {

Interleavings::Interleavings(const Net& net, const Witness& policy)
    : net_(net), graph_(net, active_transitions(net, policy)) {
  if (!net.look().final_markings.empty()) graph_.set_caps(std::vector(net.place_count(), kMostCounted));
  graph_.cap_sinks();
  graph_.complete(Budget::standard());
  reaches_.assign(graph_.size(), std::vector<bool>(graph_.size()));
  for (MarkingId from = 0; from < graph_.size(); ++from) {
    for (std::vector<MarkingId> pending = {from}; !pending.empty();) {
      const MarkingId at = pending.back();
      pending.pop_back();
      if (reaches_[from][at]) continue;
      reaches_[from][at] = true;
      for (const auto& step : graph_.steps(at)) pending.push_back(step.target);
    }
  }
}

Frequency Interleavings::frequency(std::span<const TransitionId> set) const {
  const StepTest counts = [&](const MarkingGraph::Step& step) { return contains(set, step.transition); };
  const std::vector<MarkingId> all = indices(graph_.size());
  const bool is_endless = std::ranges::any_of(all, [&](MarkingId at) {
    return has_step(at, counts) && std::ranges::all_of(all, [&](MarkingId other) {
             return !reaches_[at][other] || reaches_[other][at];
           });
  });
  return {expected_steps(counts, false),
          is_endless ? std::nullopt : std::optional(expected_steps(counts, true))};
}

Rational Interleavings::finishing() const {
  const auto is_final = [&](MarkingId id) {
    return contains(net_.look().final_markings, graph_.marking(id));
  };
  if (is_final(0)) return 1;
  return expected_steps([&](const MarkingGraph::Step& step) { return is_final(step.target); }, false);
}

bool Interleavings::has_step(MarkingId at, const StepTest& counts) const {
  return std::ranges::any_of(graph_.steps(at), counts);
}

// The system is an M-matrix, so no pivot is 0.
Rational Interleavings::expected_steps(const StepTest& counts, bool goes_on) const {
  const std::uint32_t size = graph_.size();
  std::vector<MarkingId> counting = indices(size);
  std::erase_if(counting, [&](MarkingId at) { return !has_step(at, counts); });
  std::vector<std::vector<Rational>> rows(size, std::vector<Rational>(size + 1));
  for (MarkingId at = 0; at < size; ++at) {
    if (std::ranges::none_of(counting, [&](MarkingId later) { return reaches_[at][later]; })) {
      rows[at][at] = 1;
      continue;
    }
    for (const MarkingGraph::Step& step : graph_.steps(at)) {
      rows[at][at] += net_.rate(step.transition);
      if (counts(step)) rows[at][size] += net_.rate(step.transition);
      if (goes_on || !counts(step)) rows[at][step.target] -= net_.rate(step.transition);
    }
  }
  for (MarkingId pivot = size - 1; pivot > 0; --pivot) {
    for (MarkingId row = 0; row < pivot; ++row) {
      if (rows[row][pivot].is_zero()) continue;
      const Rational factor = rows[row][pivot] / rows[pivot][pivot];
      for (MarkingId column = 0; column <= size; ++column) {
        if (!rows[pivot][column].is_zero()) rows[row][column] -= factor * rows[pivot][column];
      }
    }
  }
  return rows[0][size] / rows[0][0];
}

}  // namespace sdpn::test
