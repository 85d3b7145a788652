#include "formats/nets/capacities.hpp"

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

// The same behaviour, without the tokens that could only pile up: those on a place that nothing consumes and
// that has no capacity.
Net with_capacities_watched(const Net& net) {
  const Rows<TransitionId> consumers = consumers_of(net);
  const auto matters = [&](PlaceId place) {
    return net.place_look(place).capacity > 0 || !consumers[place].empty();
  };
  NetBuilder builder;
  for (PlaceId place = 0; place < net.place_count(); ++place)
    builder.add_place(fmt::format("p{}", place), net.tokens(place));
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    builder.add_transition(fmt::format("t{}", transition), net.rate(transition));
    for (const Arc& arc : net.inputs(transition)) builder.add_input(transition, arc.place, arc.weight);
    for (const Arc& arc : net.outputs(transition)) {
      if (matters(arc.place)) builder.add_output(transition, arc.place, arc.weight);
    }
  }
  return std::move(builder).build();
}

}  // namespace

void require_idle_capacities(const Net& net, const Budget& budget) {
  const std::vector<NodeLook>& looks = net.look().places;
  const auto first = std::ranges::find_if(looks, [](const NodeLook& look) { return look.capacity > 0; });
  if (first == looks.end()) return;
  auto binding = static_cast<PlaceId>(first - looks.begin());
  const Net watched = with_capacities_watched(net);
  MarkingGraph graph(watched);
  const auto overflows = [&](MarkingId id) {
    return std::ranges::any_of(graph.marking(id), [&](const auto& held) {
      const Tokens capacity = net.place_look(held.first).capacity;
      if (capacity == 0 || held.second <= capacity) return false;
      binding = held.first;
      return true;
    });
  };
  const auto result = graph.search(overflows, budget);
  if (result == MarkingGraph::Search::absent) return;
  const std::string id(net.place_id(binding));
  throw InputError::about(
      id, fmt::format("capacities that {} bind are not supported, and {} has the capacity {}; model it "
                      "with a place that holds the free room",
                      result == MarkingGraph::Search::found ? "do" : "may", quote(id),
                      net.place_look(binding).capacity));
}

}  // namespace sdpn
