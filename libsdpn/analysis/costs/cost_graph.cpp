// Expectation is linear, so the costs get a root of their own beside the graph of the rewards. They need no
// record of what a run has seen, and their graph has one node for each marking of one firing order.
//
// Where runs must finish, that graph keeps every token and forbids its traps and dead ends. Then no allowed
// policy is ever held up in the graph of the rewards either, which contracts much further for knowing so.
#include "libsdpn/analysis/costs/cost_graph.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "libsdpn/analysis/costs/endless.hpp"
#include "libsdpn/analysis/decisions/contraction.hpp"
#include "libsdpn/model/plain.hpp"
#include "libsdpn/model/rewards.hpp"

namespace sdpn {
namespace {

using Idling = DecisionGraph::Idling;

struct CostPart {
  DecisionGraph graph;
  Witness allowed;
};

CostPart costs_of_finishing_runs(const Net& net, const Budget& budget, const StepWatch& watch) {
  const Finish finish = require_finish(net);
  const MarkingGraph markings = markings_in_one_order(net, finish, budget, watch);
  const StateSpace space = space_of(net, finish, markings);
  Witness allowed = finishing_policy(space, budget);

  // All that no finishing run comes by is one dead end, the last node.
  const std::vector<bool> is_used = states_of_finishing_runs(space, true);
  const std::vector<bool> is_final = final_states(space);
  const auto node_of = [&](MarkingId id) {
    return is_final[id] ? kNone : is_used[id] ? id : markings.size();
  };
  DecisionGraph graph = {
      std::vector<DecisionGraph::Node>(markings.size() + 1, {{}, {}, false, Idling::forbidden}),
      {},
      {{0, node_of(0)}}};
  for (MarkingId id = 0; id < markings.size(); ++id) {
    for (const auto& [transition, target] : markings.steps(id)) {
      if (!is_used[id]) break;
      graph.nodes[id].moves.push_back({net.rate(transition),
                                       net.is_controllable(transition) ? transition : kNone,
                                       {-net.cost(transition), node_of(target)}});
    }
  }
  return {contract(std::move(graph), budget), std::move(allowed)};
}

// A reward on a place that every costly transition marks makes the token game follow just what matters to
// them.
CostPart costs_of_all_runs(const Net& net, const Budget& budget, const StepWatch& watch) {
  constexpr double kWorkBetweenChecks = 4096;
  std::vector<TransitionId> costly = indices(net.transition_count());
  std::erase_if(costly, [&](TransitionId transition) { return net.cost(transition).is_zero(); });
  Net followed = plain_part_with_sinks(net, {{"paid", std::move(costly)}});
  followed.set_rewards({{{net.place_count()}, 1}});
  TokenGame game(followed, Sharing::all, budget);
  game.pay_nothing_and_go_on();
  while (!game.advance(game.work() + kWorkBetweenChecks)) {
    if (watch) watch(game.move_count());
  }
  const Rows<TransitionId> fired = game.fired();
  DecisionGraph graph = std::move(game).graph();
  Steps steps;
  for (std::uint32_t index = 0; index < graph.nodes.size(); ++index) {
    DecisionGraph::Node& node = graph.nodes[index];
    for (std::size_t move = 0; move < node.moves.size(); ++move) {
      node.moves[move].link.gain = -net.cost(fired[index][move]);
      steps.push({fired[index][move], node.moves[move].link.node});
    }
    steps.push({kNone, node.idle.node});
    steps.close_row();
  }
  refuse_endless_costs(net, steps, first_switches(net, true), PolicyKind::constant, budget);
  return {contract(std::move(graph), budget), Witness(net.controllable_transitions().size())};
}

CostPart cost_part(const Net& net, const Budget& budget, const StepWatch& watch) {
  return (net.must_finish() ? costs_of_finishing_runs : costs_of_all_runs)(net, budget, watch);
}

DecisionGraph for_allowed_policies(const Net& net, DecisionGraph rewards, const Budget& budget) {
  if (!net.must_finish()) return rewards;
  for (DecisionGraph::Node& node : rewards.nodes) {
    node.idle = {};
    node.idling = Idling::forbidden_elsewhere;
  }
  return contract(std::move(rewards), budget);
}

void add_summand(DecisionGraph& sum, DecisionGraph summand) {
  const std::uint32_t offset = count_of(sum.nodes);
  for (DecisionGraph::Node& node : summand.nodes) {
    for_each_link(node, [&](DecisionGraph::Link& link) { link.node += offset; });
    sum.nodes.push_back(std::move(node));
  }
  for (const DecisionGraph::Loop& loop : summand.loops)
    sum.loops.push_back({loop.begin + offset, loop.end + offset});
  for (DecisionGraph::Link& root : summand.roots)
    sum.roots.push_back({std::move(root.gain), root.node == kNone ? kNone : root.node + offset});
}

// `of_component` makes the figure of a component from the highest one behind it. Returns the highest of all.
template <class Figure>
Rational highest_along_paths(const DecisionGraph& graph, const Figure& of_component) {
  std::vector<Rational> figures(graph.nodes.size());
  for (std::uint32_t begin = 0; begin < graph.nodes.size();) {
    const DecisionGraph::Loop component = component_of(graph, begin);
    Rational behind;
    for (std::uint32_t node = begin; node < component.end; ++node) {
      for_each_link(graph.nodes[node],
                    [&](const DecisionGraph::Link& link) { behind = std::max(behind, figures[link.node]); });
    }
    std::fill(figures.begin() + begin, figures.begin() + component.end, of_component(component, behind));
    begin = component.end;
  }
  return figures.empty() ? 0 : std::ranges::max(figures);
}

Rational largest_gain(const DecisionGraph& graph, DecisionGraph::Loop range) {
  Rational largest;
  for (std::uint32_t node = range.begin; node < range.end; ++node) {
    largest = std::max(largest, graph.nodes[node].idle.gain.abs());
    for (const DecisionGraph::Move& move : graph.nodes[node].moves)
      largest = std::max(largest, move.link.gain.abs());
  }
  return largest;
}

// Bounds the magnitude of what a run gains until it ends or is trapped, from the root or from any node.
Rational most_gained(const DecisionGraph& graph) {
  Rational most = highest_along_paths(graph, [&](DecisionGraph::Loop component, const Rational& behind) {
    const Rational steps = component.end - component.begin == 1 ? 1 : most_steps(graph, component) + 1;
    return behind + steps * (largest_gain(graph, component).floor() + 1);
  });
  for (const DecisionGraph::Link& root : graph.roots) most += root.gain.abs();
  return most;
}

// A policy that is not allowed has a path without repetition to where it is trapped, and so gets there at
// least once in `odds` runs.
void penalise(DecisionGraph& costs, const Net& net, const Budget& budget) {
  for (DecisionGraph::Node& node : costs.nodes) node.idling = Idling::allowed;
  const std::vector<Interval> ranges = value_ranges(costs, reward_span(net), budget);
  Interval range = {-reward_span(net), reward_span(net)};
  for (const DecisionGraph::Link& root : costs.roots)
    range = range + Interval::exactly(root.gain) + (root.node == kNone ? Interval() : ranges[root.node]);
  const Rational odds =
      highest_along_paths(costs, [&](DecisionGraph::Loop component, const Rational& behind) {
        return std::max(behind, Rational(1)) * longest_odds(costs, component);
      });
  const Rational lowest = std::min(range.lower, net.threshold().value_or(range.lower));
  const Rational penalty = ((range.upper - lowest) * odds).floor() + 1;
  for (DecisionGraph::Node& node : costs.nodes) node.idle = {-penalty, kNone};
}

}  // namespace

CostGraph graph_with_costs(const Net& net, Purpose purpose, const Budget& budget) {
  CostPart costs = cost_part(net, budget, {});
  const Rational span = reward_span(net);
  const Magnitude magnitude(std::max(span, largest_gain(costs.graph, {0, count_of(costs.graph.nodes)})),
                            span + most_gained(costs.graph));
  const Net plain = plain_part(net);
  DecisionGraph graph = for_allowed_policies(
      net, GraphFinder(plain, purpose, budget).advance(std::numeric_limits<double>::infinity()).value(),
      budget);
  add_summand(graph, std::move(costs.graph));
  return {std::move(graph), magnitude, std::move(costs.allowed)};
}

DecisionGraph graph_with_penalty(const Net& net, Purpose purpose, const Budget& budget) {
  if (is_plain(net)) return graph_within_size_limit(net, purpose, budget);
  DecisionGraph costs = cost_part(net, budget, size_limit_of(budget)).graph;
  if (net.must_finish()) penalise(costs, net, budget);
  DecisionGraph graph =
      for_allowed_policies(net, graph_within_size_limit(plain_part(net), purpose, budget), budget);
  for (DecisionGraph::Node& node : graph.nodes) node.idling = Idling::allowed;
  add_summand(graph, std::move(costs));
  return graph;
}

StepWatch size_limit_of(const Budget& budget) {
  return [&budget](std::size_t steps) { require_room_for_moves(steps, budget); };
}

bool has_gain_in_trap(const DecisionGraph& graph) {
  const std::vector<std::uint32_t> trap_of = traps_of(graph);
  for (std::uint32_t node = 0; node < trap_of.size(); ++node) {
    const auto gains_inside = [&](const DecisionGraph::Move& move) {
      return move.link.node != kNone && trap_of[move.link.node] == trap_of[node] && !move.link.gain.is_zero();
    };
    if (trap_of[node] != kNone && std::ranges::any_of(graph.nodes[node].moves, gains_inside)) return true;
  }
  return false;
}

}  // namespace sdpn
