// One real per node of the decision graph whose value depends on the policy, equal to the mean of its active
// links. Every coefficient is a constant, so this is linear arithmetic.
//
// Those equations fix every value unless the policy traps the run in a set of nodes: any one number for the
// whole set would then satisfy them. So each node that can be trapped gets a rank, and either has the value
// of its idle link, or an active move that leaves or lowers the rank. The lowest node of a trap has no such
// move, which pins the trap to its true value. The true values are a model, with the distance to a trap or an
// exit as the rank.
#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "libsdpn/analysis/decisions/cases.hpp"
#include "libsdpn/analysis/decisions/end_components.hpp"
#include "libsdpn/analysis/decisions/relaxation.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/reduce/net_to_smt/encodings.hpp"
#include "libsdpn/reduce/net_to_smt/script_builder.hpp"
#include "libsdpn/support/decimal.hpp"

namespace sdpn {
namespace {

// The solutions of large loops and sums have thousands of digits, which would slow a solver down more than
// they help.
Interval shortened(const Interval& range) {
  constexpr int kDigits = 12;
  const auto outwards = [](const Rational& bound, int direction) {
    if (bound.denominator() < power_of_ten(2 * kDigits)) return bound;
    const Rational unit = power_of_ten(decimal_exponent(bound) - kDigits) * -direction;
    return (bound / unit).floor() * unit;
  };
  return {outwards(range.lower, -1), outwards(range.upper, 1)};
}

class LinearEncoding {
 public:
  LinearEncoding(const Net& net, const ValueGraph& values, const ReduceOptions& options, const Budget& budget)
      : values_(values),
        graph_(values.graph),
        script_(net, options),
        ranges_(value_ranges(graph_, reward_span(net), budget)),
        constants_(ranges_.size(), kNone) {}

  SmtScript encode(const Budget& budget) && {
    for (std::uint32_t node = 0; node < graph_.nodes.size();) {
      budget.check_at(node);
      const DecisionGraph::Loop component = component_of(graph_, node);
      if (component.end == node + 1) {
        add_node(node);
      } else {
        add_loop(component);
      }
      node = component.end;
    }
    Linear total;
    for (const Link& root : graph_.roots) add_scaled(total, 1, root);
    std::vector summands = {term_of(total)};
    if (!values_.picks.empty())
      summands = {script_.terms().apply(Op::choice, {script_.at_most_one_active(values_.picks),
                                                     summands.front(), script_.terms().number(0)})};
    return std::move(script_).finish(summands);
  }

 private:
  using Link = DecisionGraph::Link;
  using Node = DecisionGraph::Node;

  struct Linear {
    Rational offset;
    std::map<Term, Rational> coefficients;
  };

  void add_scaled(Linear& sum, const Rational& factor, const Link& link) const {
    sum.offset += factor * link.gain;
    if (link.node == kNone) return;
    if (const auto multiple = multiples_.find(link.node); multiple != multiples_.end()) {
      sum.offset += factor * multiple->second.offset;
      for (const auto& [constant, own] : multiple->second.coefficients)
        sum.coefficients[constant] += factor * own;
    } else if (constants_[link.node] == kNone) {
      sum.offset += factor * ranges_[link.node].lower;
    } else {
      sum.coefficients[constants_[link.node]] += factor;
    }
  }

  Term term_of(const Linear& sum) {
    std::vector<Term> summands;
    if (!sum.offset.is_zero()) summands.push_back(script_.terms().number(sum.offset));
    for (const auto& [constant, factor] : sum.coefficients)
      summands.push_back(script_.scaled(factor, constant));
    return script_.terms().apply(Op::sum, summands);
  }

  static bool goes_by_cases(const Node& node) { return controls_of(node).size() <= kMostControlsByCases; }
  void declare(std::uint32_t node) {
    constants_[node] = script_.terms().declare(fmt::format("v{}", node), Sort::real);
  }
  // Redundant, but without them z3 has to enumerate policies.
  void bound(std::uint32_t node) {
    script_.bound(constants_[node],
                  graph_.loops.empty() && !values_.is_summed ? ranges_[node] : shortened(ranges_[node]));
  }

  void add_node(std::uint32_t node) {
    if (ranges_[node].is_exact()) return;
    if (values_.is_summed && controls_of(graph_.nodes[node]).empty()) {
      Linear mean = mean_of(cases_of(graph_.nodes[node]).front());
      if (mean.coefficients.size() == 1) {
        multiples_.emplace(node, std::move(mean));
        return;
      }
    }
    if (is_pick(values_, graph_.nodes[node]) || goes_by_cases(graph_.nodes[node])) {
      constants_[node] = script_.define(fmt::format("v{}", node), cases(graph_.nodes[node]));
    } else {
      declare(node);
      balance(node);
    }
    bound(node);
  }

  void add_loop(DecisionGraph::Loop loop) {
    std::vector<std::uint32_t> members;
    for (std::uint32_t node = loop.begin; node < loop.end; ++node) {
      if (!ranges_[node].is_exact()) declare(members.emplace_back(node));
    }
    for (const std::uint32_t node : members) {
      if (goes_by_cases(graph_.nodes[node])) {
        script_.require(script_.terms().apply(Op::equal, {constants_[node], cases(graph_.nodes[node])}));
      } else {
        balance(node);
      }
      bound(node);
    }
    pin_traps(members);
  }

  [[nodiscard]] Linear mean_of(const std::vector<Branch>& branches) const {
    Linear mean;
    for (const Branch& branch : branches) add_scaled(mean, branch.probability, *branch.link);
    return mean;
  }

  Term cases(const Node& node) {
    const bool picks = is_pick(values_, node);
    std::vector<Term> means;
    for (const std::vector<Branch>& branches : picks ? picks_of(node) : cases_of(node))
      means.push_back(term_of(mean_of(branches)));
    const auto choose = [&](TransitionId transition, Term on, Term off) {
      return script_.terms().apply(Op::choice, {script_.is_active(transition), on, off});
    };
    return picks ? select_pick(std::move(means), controls_of(node), choose)
                 : select_case(std::move(means), controls_of(node), choose);
  }

  // rate * (the link's worth - the node's)
  Term excess(std::uint32_t node, const Rational& rate, const Link& link) {
    Linear sum = {0, {{constants_[node], -rate}}};
    add_scaled(sum, rate, link);
    return term_of(sum);
  }

  // v is the weighted mean of the active links w_i exactly if the sum of r_i (w_i - v) over them is 0.
  void balance(std::uint32_t node) {
    Terms& terms = script_.terms();
    const Term zero = terms.number(0);
    std::vector<Term> summands;
    std::vector<Term> controls;
    for (const DecisionGraph::Move& move : graph_.nodes[node].moves) {
      summands.push_back(excess(node, move.rate, move.link));
      if (move.control == kNone) continue;
      controls.push_back(script_.is_active(move.control));
      summands.back() = terms.apply(Op::choice, {controls.back(), summands.back(), zero});
    }
    if (can_idle(graph_.nodes[node])) {
      summands.push_back(terms.apply(Op::choice, {terms.apply(Op::disjunction, controls), zero,
                                                  excess(node, 1, graph_.nodes[node].idle)}));
    }
    script_.require(terms.apply(Op::equal, {terms.apply(Op::sum, summands), zero}));
  }

  // A node whose value is a constant needs no pinning, so a move to it counts as an exit.
  void pin_traps(const std::vector<std::uint32_t>& members) {
    Rows<Arrow> arrows;
    for (const std::uint32_t node : members) {
      for (const DecisionGraph::Move& move : graph_.nodes[node].moves)
        arrows.push({position_in_sorted(members, move.link.node), move.control != kNone});
      arrows.close_row();
    }
    const std::vector<std::uint32_t> trap_of = end_components(arrows);
    const auto stays = [&](std::uint32_t member, const Arrow& arrow) {
      return trap_of[member] != kNone && arrow.to != kNone && trap_of[arrow.to] == trap_of[member];
    };
    Terms& terms = script_.terms();
    std::vector<Term> ranks(members.size(), kNone);
    for (std::uint32_t member = 0; member < members.size(); ++member) {
      if (std::ranges::any_of(arrows[member], [&](const Arrow& arrow) { return stays(member, arrow); }))
        ranks[member] = terms.declare(fmt::format("rank{}", members[member]), Sort::real);
    }
    for (std::uint32_t member = 0; member < members.size(); ++member) {
      if (ranks[member] == kNone) continue;
      const Node& node = graph_.nodes[members[member]];
      std::vector<Term> ways = {
          terms.apply(Op::equal, {excess(members[member], 1, node.idle), terms.number(0)})};
      for (std::size_t index = 0; index < node.moves.size(); ++index) {
        const Arrow& arrow = arrows[member][index];
        std::vector<Term> conditions;
        if (arrow.optional) conditions.push_back(script_.is_active(node.moves[index].control));
        if (stays(member, arrow))
          conditions.push_back(terms.apply(Op::greater, {ranks[member], ranks[arrow.to]}));
        ways.push_back(terms.apply(Op::conjunction, conditions));
      }
      script_.require(terms.apply(Op::disjunction, ways));
    }
  }

  const ValueGraph& values_;
  const DecisionGraph& graph_;
  ScriptBuilder script_;
  std::vector<Interval> ranges_;
  std::vector<Term> constants_;                // per node; kNone if its range is a point, or it is a multiple
  std::map<std::uint32_t, Linear> multiples_;  // nodes that only scale another need no real of their own
};

}  // namespace

SmtScript linear_encoding(const Net& net, const ValueGraph& values, const ReduceOptions& options,
                          const Budget& budget) {
  return LinearEncoding(net, values, options, budget).encode(budget);
}

}  // namespace sdpn
