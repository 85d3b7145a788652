#include "libsdpn/analysis/structure.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string_view>
#include <utility>

#include "libsdpn/support/graph.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

using ArcsOf = std::span<const Arc> (Net::*)(TransitionId) const;

Rows<TransitionId> transitions_by_place(const Net& net, ArcsOf arcs_of) {
  std::vector<Edge> pairs;
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    for (const Arc& arc : (net.*arcs_of)(transition)) pairs.emplace_back(arc.place, transition);
  }
  return Rows<TransitionId>::grouped(net.place_count(), pairs);
}

// Transitions are numbered after the places.
std::vector<Edge> arcs_as_edges(const Net& net) {
  std::vector<Edge> edges;
  edges.reserve(net.arc_count());
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    for (const Arc& arc : net.inputs(transition))
      edges.emplace_back(arc.place, net.place_count() + transition);
    for (const Arc& arc : net.outputs(transition))
      edges.emplace_back(net.place_count() + transition, arc.place);
  }
  return edges;
}

Fault fault_at(std::string_view id, std::string reason) { return {std::string(id), std::move(reason)}; }

// Searches the causal past of each join for two transitions that compete for one place. The past of a join
// that lies inside a past without conflict has none either, so later joins come first.
std::optional<Fault> self_conflict(const Net& net, std::span<const TransitionId> order,
                                   const Rows<TransitionId>& producers) {
  std::vector<TransitionId> visited_for(net.transition_count(), kNone);
  std::vector<std::pair<TransitionId, TransitionId>> taken(net.place_count(),
                                                           {kNone, kNone});  // join, consumer
  for (auto join = order.rbegin(); join != order.rend(); ++join) {
    if (net.inputs(*join).size() < 2 || visited_for[*join] != kNone) continue;
    std::vector<TransitionId> pending = {*join};
    while (!pending.empty()) {
      const TransitionId transition = pending.back();
      pending.pop_back();
      for (const Arc& arc : net.inputs(transition)) {
        if (taken[arc.place].first == *join) {
          return fault_at(
              net.transition_id(*join),
              fmt::format("{} depends on both {} and {}, which compete for {}",
                          quote(net.transition_id(*join)), quote(net.transition_id(taken[arc.place].second)),
                          quote(net.transition_id(transition)), quote(net.place_id(arc.place))));
        }
        taken[arc.place] = {*join, transition};
        for (const TransitionId cause : producers[arc.place]) {
          if (std::exchange(visited_for[cause], *join) != *join) pending.push_back(cause);
        }
      }
    }
  }
  return std::nullopt;
}

}  // namespace

Rows<TransitionId> producers_of(const Net& net) { return transitions_by_place(net, &Net::outputs); }

Rows<TransitionId> consumers_of(const Net& net) { return transitions_by_place(net, &Net::inputs); }

Rows<TransitionId> cells_by_inputs(const Net& net) {
  std::vector<Edge> membership;
  Interner<std::uint64_t> presets;
  std::vector<std::uint64_t> key;
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    key.clear();
    for (const Arc& arc : net.inputs(transition)) key.insert(key.end(), {arc.place, arc.weight});
    membership.emplace_back(presets.intern(key).index, transition);
  }
  return Rows<TransitionId>::grouped(presets.size(), membership);
}

std::optional<Fault> ordinary_fault(const Net& net) {
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    for (const auto arcs : {net.inputs(transition), net.outputs(transition)}) {
      for (const Arc& arc : arcs) {
        if (arc.weight == 1) continue;
        const std::string_view id = net.transition_id(transition);
        return fault_at(id, fmt::format("the net is not ordinary: the arc between {} and {} has weight {}",
                                        quote(id), quote(net.place_id(arc.place)), arc.weight));
      }
    }
  }
  return std::nullopt;
}

std::optional<Fault> free_choice_fault(const Net& net) {
  std::vector<TransitionId> first_consumer(net.place_count(), kNone);
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    const auto inputs = net.inputs(transition);
    for (const Arc& arc : inputs) {
      const TransitionId rival = first_consumer[arc.place];
      if (rival == kNone) {
        first_consumer[arc.place] = transition;
        continue;
      }
      // A rival with equal inputs is the first consumer of all of them.
      if (std::ranges::equal(inputs, net.inputs(rival), {}, &Arc::place, &Arc::place)) break;
      const std::string_view id = net.transition_id(transition);
      return fault_at(
          id, fmt::format("the net is not free-choice: {} and {} share the input place {} but not all others",
                          quote(net.transition_id(rival)), quote(id), quote(net.place_id(arc.place))));
    }
  }
  return std::nullopt;
}

CausalOrder causal_order(const Net& net) {
  const std::uint32_t places = net.place_count();  // transitions are numbered after them
  const Ordering ordering = topological_order(places + net.transition_count(), arcs_as_edges(net));
  CausalOrder result;
  for (const std::uint32_t node : ordering.order) {
    if (node >= places) result.transitions.push_back(node - places);
  }
  if (!ordering.cycle.empty()) {
    const auto id = [&](std::uint32_t node) {
      return node < places ? net.place_id(node) : net.transition_id(node - places);
    };
    std::vector<std::string> names;
    for (const std::uint32_t node : ordering.cycle) names.push_back(quote(id(node)));
    names.push_back(names.front());
    result.cycle = fault_at(id(ordering.cycle.front()),
                            "the net is not acyclic: it has the cycle " + abridged_list(names, " -> "));
  }
  return result;
}

NetComponents strong_components_of(const Net& net) {
  const std::uint32_t places = net.place_count();
  const Rows<std::uint32_t> components =
      strong_components(places + net.transition_count(), arcs_as_edges(net));
  NetComponents result = {std::vector<std::uint32_t>(places),
                          std::vector<std::uint32_t>(net.transition_count())};
  for (std::uint32_t index = 0; index < components.size(); ++index) {
    for (const std::uint32_t node : components[index])
      (node < places ? result.of_place[node] : result.of_transition[node - places]) = index;
  }
  return result;
}

std::optional<Fault> occurrence_fault(const Net& net, std::span<const TransitionId> causal_order) {
  const Rows<TransitionId> producers = producers_of(net);
  std::optional<Fault> fault;
  for (PlaceId place = 0; place < net.place_count() && !fault; ++place) {
    const std::string_view id = net.place_id(place);
    const auto name = [&](std::size_t index) { return quote(net.transition_id(producers[place][index])); };
    if (producers[place].size() > 1) {
      fault = fault_at(id, fmt::format("both {} and {} produce {}", name(0), name(1), quote(id)));
    } else if (!producers[place].empty() && net.tokens(place) > 0) {
      fault = fault_at(id, fmt::format("{} produces the initially marked {}", name(0), quote(id)));
    }
  }
  if (!fault) fault = self_conflict(net, causal_order, producers);
  if (fault) fault->reason.insert(0, "the net is not an occurrence net: ");
  return fault;
}

std::string describe_run(const Net& net, std::span<const TransitionId> run) {
  std::vector<std::string> names;
  for (const TransitionId transition : run) names.push_back(quote(net.transition_id(transition)));
  return abridged_list(names);
}

}  // namespace sdpn
