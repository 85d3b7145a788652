// The controls are set one at a time, in the order in which a run meets them. Once none is open in a
// component, its nodes form a Markov chain. The expected visits solve one linear system, and give the
// probability of each exit as a fraction. A run that is trapped leaves by an idle link. It then goes on
// through whatever these settings decide.
//
// So V = G + sum of p_t V_t, for an expected gain G and probabilities p_t of later nodes. With V = low +
// width u at every node, u = (G + sum of p_t low_t - low) / width + sum of (p_t width_t / width) u_t. The
// ranges hold for every policy, so these coefficients are not negative and add up to at most 1: they are the
// probabilities of a turn.
#include "libsdpn/reduce/net_to_safc/exits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <set>
#include <string>
#include <utility>

#include "libsdpn/analysis/costs/steps.hpp"
#include "libsdpn/analysis/decisions/end_components.hpp"
#include "libsdpn/analysis/decisions/relaxation.hpp"
#include "libsdpn/analysis/structure.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/support/linear/lifting.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

std::string describe_component(const Net& net, const DecisionGraph& graph, DecisionGraph::Loop component) {
  std::vector<TransitionId> controls;
  for (std::uint32_t node = component.begin; node < component.end; ++node)
    append(controls, controls_of(graph.nodes[node]));
  sort_unique(controls);
  if (controls.empty()) return "the exits of the net's loops";
  const NetComponents components = strong_components_of(net);
  std::set<std::uint32_t> loops;
  for (const TransitionId control : controls) {
    for (const Arc& arc : net.inputs(control)) loops.insert(components.of_place[arc.place]);
  }
  std::vector<TransitionId> members = indices(net.transition_count());
  std::erase_if(members,
                [&](TransitionId member) { return !loops.contains(components.of_transition[member]); });
  const std::string where =
      members.empty() ? "one choice" : "the loop through " + describe_activities(net, members);
  return fmt::format("the cases for the {} {}, which share {},", counted(controls.size(), "control"),
                     describe_activities(net, controls), where);
}

// For leaf_behind(), the range of a node with controls has to cover each of its links, and not only their
// means. It does if every move counts as optional.
DecisionGraph with_free_choices(DecisionGraph graph) {
  for (std::uint32_t index = 0; index < graph.nodes.size(); ++index) {
    DecisionGraph::Node& node = graph.nodes[index];
    const std::vector<TransitionId> controls = controls_of(node);
    const DecisionGraph::Loop component = component_of(graph, index);
    if (controls.empty() || can_idle(node) || component.end - component.begin > 1) continue;
    node.idle = node.moves.front().link;
    for (DecisionGraph::Move& move : node.moves) move.control = controls.front();
  }
  return graph;
}

}  // namespace

ExitDiagram::ExitDiagram(const Net& net, const DecisionGraph& graph, const Budget& budget)
    : net_(net),
      graph_(graph),
      budget_(budget),
      ranges_(value_ranges(with_free_choices(graph), reward_span(net), budget)),
      settings_(net.transition_count(), kNone) {}

void ExitDiagram::Flow::add(const Rational& probability, const DecisionGraph::Link& link) {
  gain += probability * link.gain;
  if (link.node != kNone) at[link.node] += probability;
}

bool ExitDiagram::is_open(const DecisionGraph::Move& move) const {
  return move.control != kNone && settings_[move.control] == kNone;
}

bool ExitDiagram::is_active(const DecisionGraph::Move& move) const {
  return move.control == kNone || settings_[move.control] == 0;
}

// Returns the first open control that the flow can meet in its highest component; if there is none, reached_
// is complete.
TransitionId ExitDiagram::explore(const Flow& flow, DecisionGraph::Loop component) {
  std::vector<bool> found(component.end - component.begin);
  reached_.clear();
  const auto reach = [&](std::uint32_t node) {
    if (node == kNone || node < component.begin || found[node - component.begin]) return;
    found[node - component.begin] = true;
    reached_.push_back(node);
  };
  for (auto entry = flow.at.lower_bound(component.begin); entry != flow.at.end(); ++entry)
    reach(entry->first);
  for (std::size_t next = 0; next < reached_.size();) {
    const std::uint32_t node = reached_[next++];
    if (ranges_[node].is_exact()) continue;
    for (const DecisionGraph::Move& move : graph_.nodes[node].moves) {
      if (is_open(move)) return move.control;
      if (is_active(move)) reach(move.link.node);
    }
  }
  std::ranges::sort(reached_);
  return kNone;
}

// Moves the flow out of the nodes that were reached. With y_i the expected visits to i over its total rate
// R_i, the flows balance: R_j y_j = what arrives at j from outside + the sum of r y_i over the moves from i
// to j. That has the form of a chain's system with its steps reversed.
void ExitDiagram::pass_through(Flow& flow) {
  std::vector<std::vector<DecisionGraph::Move>> active(reached_.size());
  Rows<Arrow> arrows;
  for (std::uint32_t state = 0; state < reached_.size(); ++state) {
    const Interval& range = ranges_[reached_[state]];
    if (range.is_exact()) active[state] = {{1, kNone, {range.lower}}};
    for (const DecisionGraph::Move& move : graph_.nodes[reached_[state]].moves) {
      if (!range.is_exact() && is_active(move)) active[state].push_back(move);
    }
    for (const DecisionGraph::Move& move : active[state])
      arrows.push({position_in_sorted(reached_, move.link.node), false});
    arrows.close_row();
  }
  const std::vector<std::uint32_t> trap_of = end_components(arrows);
  std::vector<std::pair<std::uint32_t, Chain<Rational>::Step>> reversed;
  std::vector<Rational> surplus(reached_.size());
  std::vector<Rational> arriving(reached_.size());
  for (std::uint32_t state = 0; state < reached_.size(); ++state) {
    if (auto entry = flow.at.extract(reached_[state])) arriving[state] = std::move(entry.mapped());
    if (trap_of[state] != kNone) active[state] = {{1, kNone, graph_.nodes[reached_[trap_of[state]]].idle}};
    for (const DecisionGraph::Move& move : active[state]) {
      surplus[state] += move.rate;
      const std::uint32_t target = position_in_sorted(reached_, move.link.node);
      if (target == kNone) continue;
      surplus[target] -= move.rate;
      reversed.push_back({target, {state, move.rate}});
    }
  }
  const std::vector<Rational> visits =
      solve_exactly({Rows<Chain<Rational>::Step>::grouped(reached_.size(), reversed), std::move(surplus)},
                    arriving, budget_);
  for (std::uint32_t state = 0; state < reached_.size(); ++state) {
    for (const DecisionGraph::Move& move : active[state]) {
      if (visits[state].is_zero()) continue;
      if (position_in_sorted(reached_, move.link.node) == kNone) {
        flow.add(visits[state] * move.rate, move.link);
      } else if (!move.link.gain.is_zero()) {
        flow.gain += visits[state] * move.rate * move.link.gain;
      }
    }
  }
  // A move of a chain that is solved exactly costs about as much as this many table entries.
  constexpr double kSizeOfMove = 8;
  size_ += kSizeOfMove * static_cast<double>(reached_.size() + arrows.items().size());
}

// As far as the settings decide. Returns an open control that the flow meets at `lowest_asked` or above;
// below, it waits.
TransitionId ExitDiagram::advance(Flow& flow, std::uint32_t lowest_asked) {
  std::map<std::uint32_t, Rational> waiting;
  while (!flow.at.empty()) {
    budget_.check();
    const DecisionGraph::Loop component = component_of(graph_, flow.at.rbegin()->first);
    const TransitionId open = explore(flow, component);
    if (open != kNone && component.begin >= lowest_asked) return open;
    if (open == kNone) pass_through(flow);
    while (!flow.at.empty() && flow.at.rbegin()->first >= component.begin)
      waiting.insert(flow.at.extract(std::prev(flow.at.end())));
  }
  flow.at = std::move(waiting);
  return kNone;
}

std::uint32_t ExitDiagram::leaf(std::uint32_t node, const Flow& flow) {
  const auto width = [&](std::uint32_t of) { return ranges_[of].upper - ranges_[of].lower; };
  Turn turn = {flow.gain - ranges_[node].lower, {}};
  for (const auto& [next, probability] : flow.at) {
    turn.win += probability * ranges_[next].lower;
    if (!ranges_[next].is_exact()) turn.onward[next] = probability * width(next) / width(node);
  }
  turn.win /= width(node);
  const auto [known, is_new] = leaves_.try_emplace(turn, count_of(items_));
  if (is_new) items_.push_back({kNone, kNone, kNone, std::move(turn)});
  return known->second;
}

std::uint32_t ExitDiagram::leaf_behind(std::uint32_t node, const DecisionGraph::Link& link) {
  Flow flow;
  flow.add(1, link);
  advance(flow, kNone);
  return leaf(node, flow);
}

std::uint32_t ExitDiagram::test(TransitionId control, std::uint32_t if_off, std::uint32_t if_on) {
  if (if_off == if_on) return if_on;
  const auto [known, is_new] = tests_.try_emplace({control, if_off, if_on}, count_of(items_));
  if (is_new) items_.push_back({control, if_off, if_on});
  return known->second;
}

std::uint32_t ExitDiagram::entry(std::uint32_t node, Reach reach) {
  const DecisionGraph::Loop component = component_of(graph_, node);
  std::uint32_t& result = entries_.try_emplace({node, reach}, kNone).first->second;
  std::vector<std::pair<TransitionId, std::uint32_t>>
      path;  // each control, and once it is on, its item for off
  while (result == kNone) {
    if (!budget_.allows_size(size_)) {
      budget_.require_size(size_, describe_component(net_, graph_, component),
                           "control fewer of them; 'sdpn solve' and pnml2smt take loops as they are");
    }
    Flow flow = {0, {{node, 1}}};
    if (const TransitionId open = advance(flow, reach == Reach::everything ? 0 : component.begin);
        open != kNone) {
      settings_[open] = 1;
      path.emplace_back(open, kNone);
      continue;
    }
    std::uint32_t item = leaf(node, flow);
    for (; !path.empty() && path.back().second != kNone; path.pop_back()) {
      item = test(path.back().first, path.back().second, item);
      settings_[path.back().first] = kNone;
    }
    if (path.empty()) {
      result = item;
    } else {
      path.back().second = item;
      settings_[path.back().first] = 0;
    }
  }
  return result;
}

}  // namespace sdpn
