// Priorities can be ignored when they never decide anything. Structure shows that for most free-choice nets:
// rivals have equal priorities, and no loop of higher ones can starve the rest. Otherwise a bounded search
// must find that no marking enables two different priorities.
#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <sdpn/analysis.hpp>
#include <sdpn/error.hpp>

#include "libsdpn/analysis/reachability.hpp"
#include "libsdpn/analysis/structure.hpp"
#include "libsdpn/support/graph.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

using Pair = std::pair<TransitionId, TransitionId>;

std::optional<Pair> mixed_pair(const Net& net, std::span<const TransitionId> transitions) {
  TransitionId first = kNone;
  for (const TransitionId transition : transitions) {
    if (net.rate(transition).is_zero()) continue;
    if (first == kNone) first = transition;
    if (net.precedence(transition) != net.precedence(first)) return Pair(first, transition);
  }
  return std::nullopt;
}

std::optional<Pair> mixed_rivals(const Net& net) {
  const Rows<TransitionId> consumers = consumers_of(net);
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    if (auto pair = mixed_pair(net, consumers[place])) return pair;
  }
  return std::nullopt;
}

// Whether transitions above the lowest rank could fire for ever, and so keep others from firing. Tools
// differ on whether timing or priority counts first, so only what is lowest in both counts as lowest.
bool can_starve(const Net& net) {
  Precedence lowest = net.precedence(0);
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    const Precedence own = net.precedence(transition);
    lowest = {std::min(lowest.priority, own.priority), lowest.timed || own.timed};
  }
  std::vector<Edge> edges;
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    if (net.precedence(transition) == lowest) continue;
    if (net.inputs(transition).empty()) return true;
    const std::uint32_t node = net.place_count() + transition;
    for (const Arc& arc : net.inputs(transition)) edges.emplace_back(arc.place, node);
    for (const Arc& arc : net.outputs(transition)) edges.emplace_back(node, arc.place);
  }
  return !topological_order(net.place_count() + net.transition_count(), edges).cycle.empty();
}

std::string describe(const Net& net, TransitionId transition) {
  const Precedence own = net.precedence(transition);
  return fmt::format("{} ({}, priority {})", quote(net.transition_id(transition)),
                     own.timed ? "timed" : "immediate", own.priority);
}

}  // namespace

void require_no_priorities(const Net& net, PolicyKind kind, const Budget& budget) {
  std::optional<Pair> pair = mixed_pair(net, indices(net.transition_count()));
  if (!pair) return;

  // In a free-choice net the order in which cells fire changes nothing that a constant policy achieves, as
  // long as every enabled cell gets its turn.
  const std::optional<Pair> rivals = mixed_rivals(net);
  const bool free_choice = !ordinary_fault(net) && !free_choice_fault(net);
  if (kind == PolicyKind::constant && free_choice && !rivals && !can_starve(net)) return;
  if (rivals) pair = rivals;

  // In any net, priorities are idle if no reachable marking enables two different ones.
  MarkingGraph graph(net);
  graph.cap_sinks();
  const auto result = graph.search(
      [&](MarkingId id) {
        std::vector<TransitionId> enabled;
        for (const MarkingGraph::Step& step : graph.steps(id)) enabled.push_back(step.transition);
        const std::optional<Pair> together = mixed_pair(net, enabled);
        if (together && !rivals) pair = together;
        return together.has_value();
      },
      budget);
  if (result == MarkingGraph::Search::absent) return;
  throw InputError::about(
      std::string(net.transition_id(pair->first)),
      fmt::format("{} and {} can compete, and the model has no priorities; --ignore-priorities "
                  "lets their rates alone decide, which is what matches pm4py's play-out",
                  describe(net, pair->first), describe(net, pair->second)));
}

}  // namespace sdpn
