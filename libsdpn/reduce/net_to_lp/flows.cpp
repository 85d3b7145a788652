// A node's flow is its expected number of visits. What flows in flows out, along the active moves and in the
// ratio of their rates. Without the switches these rows are the usual program of a decision process, so the
// linear relaxation is never above the best policy that chooses anew at each node. The switches tie the nodes
// together through bounds on the flows, and the tighter those are, the less a solver has to branch.
//
// A run that is trapped stops at the first node of the trap that it meets, and takes the idle link there. So
// all flows are finite.
#include "libsdpn/reduce/net_to_lp/flows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "libsdpn/analysis/decisions/cases.hpp"
#include "libsdpn/reduce/net_to_lp/arrivals.hpp"
#include "libsdpn/reduce/net_to_lp/loop_visits.hpp"
#include "libsdpn/reduce/net_to_lp/rounding.hpp"
#include "libsdpn/reduce/net_to_lp/traps.hpp"
#include "libsdpn/support/graph.hpp"

namespace sdpn::lp {
namespace {

class Flows {
 public:
  Flows(const DecisionGraph& graph, ProgramBuilder& program, const Budget& budget)
      : graph_(graph),
        program_(program),
        budget_(budget),
        trap_of_(traps_of(graph)),
        permits_(add_trap_rows(graph, trap_of_, program)),
        arrivals_(graph, budget),
        inflows_(graph.nodes.size()) {}

  void add() && {
    for (const DecisionGraph::Link& root : graph_.roots) send({1}, root);
    std::vector<bool> needs_bound;
    for (std::uint32_t node = 0; node < graph_.nodes.size(); ++node)
      needs_bound.push_back(!controls_of(graph_.nodes[node]).empty() || is_watched(node) || may_stop(node));
    for (std::uint32_t end = count_of(graph_.nodes); end > 0;) {
      const DecisionGraph::Loop component = component_of(graph_, end - 1);
      add_component(component, needs_bound);
      end = component.begin;
    }
    for (const auto& [key, uses] : uses_) tie_together(key.first, key.second, uses);
  }

 private:
  using Node = DecisionGraph::Node;

  // A node's variables count in units of the most that can arrive, so that a solver's tolerances are relative
  // to that. A loop's bound is no unit, since most policies stay far below it.
  struct Site {
    std::uint32_t index;
    Rational unit;
    Interval range;  // of its flow, in units
  };

  // Of one control, the nodes outside loops in one piece, and their flows while it is active and while not.
  struct Uses {
    std::vector<std::uint32_t> nodes;
    Sum on;
    Sum off;
  };

  static Rational short_most(double most) {
    constexpr int kDigits = 5;
    return most == 1 ? 1 : decimal_above(most, kDigits);
  }

  // Two bounds that nearly meet would trouble a solver, and the upper ones then imply the lower.
  static Rational short_least(const Arrivals::Range& range) {
    constexpr int kDigits = 4;
    constexpr double kSlight = 0.002;
    const bool helps = range.least > kSlight * range.most && range.least < (1 - kSlight) * range.most;
    return helps ? decimal_below(range.least, kDigits) : 0;
  }

  [[nodiscard]] bool is_watched(std::uint32_t node) const { return !permits_.to_move[node].entries.empty(); }
  [[nodiscard]] bool may_stop(std::uint32_t node) const { return !permits_.to_stop[node].entries.empty(); }

  void send(const Sum& flow, const DecisionGraph::Link& link) {
    program_.gain(link.gain * flow);
    if (link.node != kNone) inflows_[link.node] += flow;
  }

  void add_component(DecisionGraph::Loop component, const std::vector<bool>& needs_bound) {
    const bool is_loop = component.end - component.begin > 1;
    const Arrivals::Range& arriving = arrivals_.at(component.begin);
    const Rational unit = short_most(arriving.most);
    const std::vector<Rational> visits =
        is_loop ? most_visits(graph_, component, needs_bound, trap_of_, budget_) : std::vector<Rational>{1};
    std::vector<Sum> outflows;
    for (std::uint32_t node = component.begin; node < component.end; ++node) {
      const Site site = {
          node, unit, {is_loop ? 0 : short_least(arriving) / unit, visits[node - component.begin]}};
      Sum flow = controls_of(graph_.nodes[node]).size() <= kMostControlsByFlows ? by_cases(site, is_loop)
                                                                                : by_rates(site);
      // Rounded numbers could let a trap without controls make or lose flow by going round for ever.
      if (is_watched(node) || (may_stop(node) && controls_of(graph_.nodes[node]).empty())) {
        program_.require_at_most(fmt::format("move{}", node), flow,
                                 site.range.upper * (is_watched(node) ? permits_.to_move[node] : Sum{1}));
      }
      if (may_stop(node)) {
        const Sum stop = program_.variable(fmt::format("stop{}", node));
        program_.require_at_most(fmt::format("trap{}", node), stop, permits_.to_stop[node]);
        send(unit * stop, graph_.nodes[node].idle);
        flow += stop;
      }
      outflows.push_back(std::move(flow));
    }
    for (std::uint32_t node = component.begin; node < component.end; ++node) {
      program_.require_equal(fmt::format("node{}", node), outflows[node - component.begin],
                             1 / unit * std::exchange(inflows_[node], {}));
    }
  }

  // The flow is 0 unless the indicator is 1, and then in the range.
  void tie(const std::string& name, const Sum& flow, const Sum& indicator, const Interval& range) {
    if (!flow.entries.empty()) program_.require_at_most("if_" + name, flow, range.upper * indicator);
    if (!range.lower.is_zero()) program_.require_at_most("min_" + name, range.lower * indicator, flow);
  }

  // One flow for each set of active controls.
  Sum by_cases(const Site& site, bool is_in_loop) {
    const Node& node = graph_.nodes[site.index];
    const std::vector<TransitionId> controls = controls_of(node);
    const std::vector<std::vector<Branch>> cases = cases_of(node);
    Sum all;
    std::vector<Sum> on(controls.size());
    std::vector<Sum> off(controls.size());
    for (std::size_t active = 0; active < cases.size(); ++active) {
      if (node.idling != DecisionGraph::Idling::allowed && cases[active].front().link == &node.idle) continue;
      const Sum flow = program_.variable(fmt::format("flow{}_{}", site.index, active));
      for (const Branch& branch : cases[active]) send(site.unit * branch.probability * flow, *branch.link);
      all += flow;
      for (std::size_t bit = 0; bit < controls.size(); ++bit)
        ((active >> bit & 1U) != 0 ? on : off)[bit] += flow;
    }
    for (std::size_t bit = 0; bit < controls.size(); ++bit) {
      tie(fmt::format("on{}_{}", site.index, bit), on[bit], program_.on(controls[bit]), site.range);
      tie(fmt::format("off{}_{}", site.index, bit), off[bit], program_.off(controls[bit]), site.range);
      if (is_in_loop) continue;
      Uses& uses = uses_[{controls[bit], arrivals_.piece_of(site.index)}];
      uses.nodes.push_back(site.index);
      uses.on += site.unit * on[bit];
      uses.off += site.unit * off[bit];
    }
    return all;
  }

  // One flow for each move. The pace is what a move of the lowest possible total rate would carry, so it is
  // at most the node's flow. An active move carries the pace times its rate over that one.
  Sum by_rates(const Site& site) {
    const Node& node = graph_.nodes[site.index];
    const Rational& most = site.range.upper;
    Rational fixed;
    for (const DecisionGraph::Move& move : node.moves) fixed += move.control == kNone ? move.rate : 0;
    const Rational lowest =
        fixed.is_zero() ? std::ranges::min_element(node.moves, {}, &DecisionGraph::Move::rate)->rate : fixed;
    const Sum pace = program_.variable(fmt::format("pace{}", site.index), most);
    Sum all = fixed.is_zero() ? Sum() : pace;
    Sum idle;
    if (fixed.is_zero() && node.idling == DecisionGraph::Idling::allowed) {
      all = idle = program_.variable(fmt::format("idle{}", site.index));
      send(site.unit * idle, node.idle);
    }
    for (std::size_t index = 0; index < node.moves.size(); ++index) {
      const DecisionGraph::Move& move = node.moves[index];
      const Rational ratio = move.rate / lowest;
      if (move.control == kNone) {
        send(site.unit * ratio * pace, move.link);
        continue;
      }
      const std::string tag = fmt::format("{}_{}", site.index, index);
      const Sum flow = program_.variable("flow" + tag);
      send(site.unit * flow, move.link);
      all += flow;
      tie("on" + tag, flow, program_.on(move.control), {0, most * move.rate / (fixed + move.rate)});
      tie("off" + tag, ratio * pace - flow, program_.off(move.control), {0, most * ratio});
      tie("idle" + tag, idle, program_.off(move.control), {0, 1});
      program_.require_at_most("rate" + tag, flow, ratio * pace);
    }
    return all;
  }

  // Nodes that exclude each other cannot all have their most at once.
  void tie_together(TransitionId control, std::uint32_t piece, const Uses& uses) {
    constexpr double kWorthwhile = 0.95;
    if (uses.nodes.size() < 2) return;
    double apart = 0;
    for (const std::uint32_t node : uses.nodes) apart += arrivals_.at(node).most;
    const Arrivals::Range together = arrivals_.at_all(uses.nodes);
    if (together.most > kWorthwhile * apart) return;
    const Rational unit = short_most(together.most);
    const Interval range = {short_least(together) / unit, 1};
    tie(fmt::format("any_on{}_{}", piece, control), 1 / unit * uses.on, program_.on(control), range);
    tie(fmt::format("any_off{}_{}", piece, control), 1 / unit * uses.off, program_.off(control), range);
  }

  const DecisionGraph& graph_;
  ProgramBuilder& program_;
  const Budget& budget_;
  std::vector<std::uint32_t> trap_of_;
  Permits permits_;
  Arrivals arrivals_;
  std::vector<Sum> inflows_;                                     // per node
  std::map<std::pair<TransitionId, std::uint32_t>, Uses> uses_;  // by control and piece
};

}  // namespace

void add_flows(const DecisionGraph& graph, ProgramBuilder& program, const Budget& budget) {
  Flows(graph, program, budget).add();
}

}  // namespace sdpn::lp
