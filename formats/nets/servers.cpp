#include "formats/nets/servers.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include <sdpn/error.hpp>

#include "libsdpn/analysis/reachability.hpp"
#include "libsdpn/analysis/structure.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// Rivals with the same input arcs and the same kind of server always gain the same factor. The factors then
// change only the order in which cells fire, and that changes nothing that a constant policy achieves.
bool rivals_gain_alike(const Net& net, const std::vector<bool>& is_infinite) {
  const auto same_arc = [](const Arc& a, const Arc& b) { return a.place == b.place && a.weight == b.weight; };
  const Rows<TransitionId> consumers = consumers_of(net);
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    for (const TransitionId transition : consumers[place]) {
      const TransitionId first = consumers[place].front();
      if (is_infinite[transition] != is_infinite[first] ||
          !std::ranges::equal(net.inputs(transition), net.inputs(first), same_arc))
        return false;
    }
  }
  return true;
}

// The transition is enabled, so each of its input places is in the marking.
Tokens enabling_degree(const Net& net, const Marking& marking, TransitionId transition) {
  Tokens degree = Net::kMaxTokens;
  for (const Arc& arc : net.inputs(transition)) {
    const auto held = std::ranges::lower_bound(marking, arc.place, {}, &std::pair<PlaceId, Tokens>::first);
    degree = std::min(degree, held->second / arc.weight);
  }
  return degree;
}

}  // namespace

void require_idle_servers(const Net& net, std::span<const TransitionId> infinite_servers, PolicyKind kind,
                          const Budget& budget) {
  if (infinite_servers.empty()) return;
  std::vector<bool> is_infinite(net.transition_count());
  for (const TransitionId transition : infinite_servers) is_infinite[transition] = true;
  if (kind == PolicyKind::constant && rivals_gain_alike(net, is_infinite)) return;

  // In any net, servers are idle if all that a reachable marking enables gain the same factor.
  TransitionId blamed = infinite_servers.front();
  MarkingGraph graph(net);
  graph.cap_sinks();
  const auto gains_differ = [&](MarkingId id) {
    const Marking marking = graph.marking(id);
    std::vector<std::pair<Tokens, TransitionId>> gains;
    for (const auto& [transition, target] : graph.steps(id))
      gains.emplace_back(is_infinite[transition] ? enabling_degree(net, marking, transition) : 1, transition);
    std::ranges::sort(gains);
    if (gains.empty() || gains.front().first == gains.back().first) return false;
    blamed = gains.back().second;
    return true;
  };
  const MarkingGraph::Search result = graph.search(gains_differ, budget);
  if (result == MarkingGraph::Search::absent) return;
  if (result == MarkingGraph::Search::undecided && analyse(net, budget).safe == true) return;
  const std::string id(net.transition_id(blamed));
  throw InputError::about(
      id, fmt::format("{} is an infinite server, whose rate grows with its tokens and may decide a conflict; "
                      "the model has single servers, so give each token its own place and transition",
                      quote(id)));
}

}  // namespace sdpn
