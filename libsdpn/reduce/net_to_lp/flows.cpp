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
#include <iterator>
#include <string>
#include <utility>
#include <vector>

#include "libsdpn/analysis/decisions/cases.hpp"
#include "libsdpn/reduce/net_to_lp/arrivals.hpp"
#include "libsdpn/reduce/net_to_lp/loop_visits.hpp"
#include "libsdpn/reduce/net_to_lp/rounding.hpp"
#include "libsdpn/reduce/net_to_lp/traps.hpp"
#include "libsdpn/support/decimal.hpp"

namespace sdpn::lp {
namespace {

// With more controls than this, a node does not get a flow for each set of them.
constexpr std::size_t kMostControlsByFlows = 4;

// A node's variables count in units of about the most that can arrive, so that a solver's tolerances are
// relative to that. A power of two changes no digit of a double.
Rational unit_for(double arrivals) {
  constexpr double kExcess = 1e-6;
  Rational unit = 1;
  for (double left = arrivals; left <= 0.5 + kExcess; left *= 2) unit /= 2;
  return unit;
}

class Flows {
 public:
  Flows(const DecisionGraph& graph, ProgramBuilder& program, const Budget& budget)
      : graph_(graph),
        program_(program),
        budget_(budget),
        trap_of_(traps_of(graph)),
        permits_(add_trap_rows(graph, trap_of_, program)),
        arrivals_(most_arrivals(graph, trap_of_, budget)),
        inflows_(graph.nodes.size()) {
    std::ranges::transform(arrivals_, std::back_inserter(units_), unit_for);
  }

  void add() && {
    for (const DecisionGraph::Link& root : graph_.roots) send({1}, root);
    for (std::uint32_t end = count_of(graph_.nodes); end > 0;) {
      const DecisionGraph::Loop own = component_of(graph_, end - 1);
      add_component(own, own.end - own.begin > 1 ? most_visits(graph_, own, trap_of_, budget_)
                                                 : std::vector<Rational>{1});
      end = own.begin;
    }
  }

 private:
  using Node = DecisionGraph::Node;

  [[nodiscard]] bool has_controls(std::uint32_t node) const {
    return !controls_of(graph_.nodes[node]).empty();
  }
  [[nodiscard]] bool is_watched(std::uint32_t node) const { return !permits_.to_move[node].entries.empty(); }
  [[nodiscard]] bool may_stop(std::uint32_t node) const { return !permits_.to_stop[node].entries.empty(); }

  void send(const Sum& flow, const DecisionGraph::Link& link) {
    program_.gain(link.gain * flow);
    if (link.node != kNone) inflows_[link.node] += flow;
  }

  // `visits` bounds those of a run that has arrived, per node of the loop or for the lone node.
  void add_component(DecisionGraph::Loop own, const std::vector<Rational>& visits) {
    std::vector<Sum> outflows;
    for (std::uint32_t node = own.begin; node < own.end; ++node)
      outflows.push_back(outflow_of(node, visits[node - own.begin]));
    for (std::uint32_t node = own.begin; node < own.end; ++node) {
      program_.require_equal(fmt::format("node{}", node), outflows[node - own.begin],
                             1 / units_[node] * std::exchange(inflows_[node], {}));
    }
  }

  // Each flow is in the node's units.
  Sum outflow_of(std::uint32_t node, const Rational& visits) {
    constexpr int kDigits = 5;
    constexpr int kManyVisits = 10'000;
    const auto shortened = [](const Rational& bound) {
      return round_to_digits(bound, kDigits, Rounding::away_from_zero);
    };
    const Rational arriving = fraction_above(arrivals_[node]) / units_[node];
    const Rational most = shortened(arriving * visits);
    Sum flow = controls_of(graph_.nodes[node]).size() <= kMostControlsByFlows ? by_cases(node, most)
                                                                              : by_rates(node, most);
    if (is_watched(node)) {
      tie(fmt::format("move{}", node), flow, permits_.to_move[node], most);
    } else if (!has_controls(node) && (may_stop(node) || visits > kManyVisits)) {
      // Rounded numbers could let a trap make or lose flow by going round without end. And a bound that
      // stands in the program tells its writer how much a loop multiplies a rounding error.
      tie(fmt::format("move{}", node), flow, {1}, most);
    }
    if (!may_stop(node)) return flow;
    const Sum stop = program_.variable(fmt::format("stop{}", node));
    tie(fmt::format("stop{}", node), stop, permits_.to_stop[node], shortened(arriving));
    send(units_[node] * stop, graph_.nodes[node].idle);
    return flow + stop;
  }

  // The flow is 0 if the indicator is.
  void tie(const std::string& name, const Sum& flow, const Sum& indicator, const Rational& most) {
    if (!flow.entries.empty()) program_.require_at_most("if_" + name, flow, most * indicator);
  }

  // One flow for each set of active controls.
  Sum by_cases(std::uint32_t at, const Rational& most) {
    const Node& node = graph_.nodes[at];
    const std::vector<TransitionId> controls = controls_of(node);
    const std::vector<std::vector<Branch>> cases = cases_of(node);
    Sum all;
    std::vector<Sum> on(controls.size());
    std::vector<Sum> off(controls.size());
    for (std::size_t active = 0; active < cases.size(); ++active) {
      if (node.idling != DecisionGraph::Idling::allowed && cases[active].front().link == &node.idle) continue;
      const Sum flow = program_.variable(fmt::format("flow{}_{}", at, active));
      for (const Branch& branch : cases[active]) send(units_[at] * branch.probability * flow, *branch.link);
      all += flow;
      for (std::size_t bit = 0; bit < controls.size(); ++bit)
        ((active >> bit & 1U) != 0 ? on : off)[bit] += flow;
    }
    for (std::size_t bit = 0; bit < controls.size(); ++bit) {
      tie(fmt::format("on{}_{}", at, bit), on[bit], program_.on(controls[bit]), most);
      tie(fmt::format("off{}_{}", at, bit), off[bit], program_.off(controls[bit]), most);
    }
    return all;
  }

  // One flow for each move. The pace is what a move of the lowest possible total rate would carry, so it is
  // at most the node's flow. An active move carries the pace times its rate over that one.
  Sum by_rates(std::uint32_t at, const Rational& most) {
    const Node& node = graph_.nodes[at];
    Rational fixed;
    for (const DecisionGraph::Move& move : node.moves) fixed += move.control == kNone ? move.rate : 0;
    const Rational lowest =
        fixed.is_zero() ? std::ranges::min_element(node.moves, {}, &DecisionGraph::Move::rate)->rate : fixed;
    const Sum pace = program_.variable(fmt::format("pace{}", at), most);
    Sum all = fixed.is_zero() ? Sum() : pace;
    Sum idle;
    if (fixed.is_zero() && node.idling == DecisionGraph::Idling::allowed) {
      all = idle = program_.variable(fmt::format("idle{}", at));
      send(units_[at] * idle, node.idle);
    }
    for (std::size_t index = 0; index < node.moves.size(); ++index) {
      const DecisionGraph::Move& move = node.moves[index];
      const Rational ratio = move.rate / lowest;
      if (move.control == kNone) {
        send(units_[at] * ratio * pace, move.link);
        continue;
      }
      const std::string tag = fmt::format("{}_{}", at, index);
      const Sum flow = program_.variable("flow" + tag);
      send(units_[at] * flow, move.link);
      all += flow;
      tie("on" + tag, flow, program_.on(move.control), most * move.rate / (fixed + move.rate));
      tie("off" + tag, ratio * pace - flow, program_.off(move.control), most * ratio);
      tie("idle" + tag, idle, program_.off(move.control), 1);
      program_.require_at_most("rate" + tag, flow, ratio * pace);
    }
    return all;
  }

  const DecisionGraph& graph_;
  ProgramBuilder& program_;
  const Budget& budget_;
  std::vector<std::uint32_t> trap_of_;
  Permits permits_;
  // Per node:
  std::vector<double> arrivals_;
  std::vector<Rational> units_;
  std::vector<Sum> inflows_;
};

}  // namespace

void add_flows(const DecisionGraph& graph, ProgramBuilder& program, const Budget& budget) {
  Flows(graph, program, budget).add();
}

}  // namespace sdpn::lp
