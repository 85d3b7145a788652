#include "libsdpn/analysis/cells.hpp"

#include <algorithm>

#include "libsdpn/support/graph.hpp"

namespace sdpn {
namespace {

// kNone for a transition that is left out.
std::vector<std::uint32_t> transition_levels(const Net& net, std::span<const TransitionId> causal_order) {
  std::vector<std::uint32_t> place_level(net.place_count(), kNone);
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    if (net.tokens(place) > 0) place_level[place] = 0;
  }
  std::vector<std::uint32_t> levels(net.transition_count(), kNone);
  for (const TransitionId transition : causal_order) {
    if (net.rate(transition).is_zero() || net.inputs(transition).empty()) continue;
    std::uint32_t level = 0;
    for (const Arc& arc : net.inputs(transition)) level = std::max(level, place_level[arc.place]);
    if (level == kNone) continue;
    levels[transition] = level;
    for (const Arc& arc : net.outputs(transition)) {
      std::uint32_t& produced = place_level[arc.place];
      produced = produced == kNone ? level + 1 : std::max(produced, level + 1);
    }
  }
  return levels;
}

}  // namespace

Cells::Cells(const Net& net, std::span<const TransitionId> causal_order)
    : net_(&net), cell_of_(net.transition_count(), kNone) {
  const std::vector<std::uint32_t> levels = transition_levels(net, causal_order);
  std::vector<Edge> by_level;
  std::uint32_t level_count = 0;
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    if (levels[transition] == kNone) continue;
    by_level.emplace_back(levels[transition], transition);
    level_count = std::max(level_count, levels[transition] + 1);
  }
  const auto sorted = Rows<TransitionId>::grouped(level_count, by_level);

  // In a free-choice net any one input place identifies the cell.
  std::vector<CellId> cell_at(net.place_count(), kNone);
  std::vector<Edge> membership;
  for (const TransitionId transition : sorted.items()) {
    CellId& cell = cell_at[net.inputs(transition).front().place];
    if (cell == kNone) {
      cell = count_of(levels_);
      levels_.push_back(levels[transition]);
    }
    cell_of_[transition] = cell;
    membership.emplace_back(cell, transition);
  }
  members_ = Rows<TransitionId>::grouped(levels_.size(), membership);

  std::vector<Edge> production;
  for (const TransitionId transition : members_.items()) {
    for (const Arc& arc : net.outputs(transition)) production.emplace_back(arc.place, transition);
  }
  producers_ = Rows<TransitionId>::grouped(net.place_count(), production);
}

Rational Cells::active_rate(CellId cell, const std::vector<bool>& active) const {
  Rational total;
  for (const TransitionId transition : transitions(cell)) {
    if (active[transition]) total += net_->rate(transition);
  }
  return total;
}

}  // namespace sdpn
