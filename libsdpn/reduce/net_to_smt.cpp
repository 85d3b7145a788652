#include "libsdpn/reduce/net_to_smt.hpp"

#include <fmt/format.h>

#include <map>

#include "libsdpn/analysis/decisions/active_set.hpp"
#include "libsdpn/analysis/decisions/cell_cases.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/reduce/kit/rewriting.hpp"

namespace sdpn {
namespace {

// What both encodings share: the policy constants, and the definition of the value.
class ScriptBuilder {
 public:
  ScriptBuilder(const Net& net, const ReduceOptions& options) : policy_of_(net.transition_count(), kNone) {
    script_.threshold = net.threshold();
    script_.maximize = options.maximize;
    for (const TransitionId transition : net.controllable_transitions()) {
      const Sort sort = options.integer_policy ? Sort::integer : Sort::boolean;
      const Term constant = terms().declare(std::string(net.transition_id(transition)), sort);
      script_.policy.push_back(constant);
      policy_of_[transition] = constant;
      if (options.integer_policy) bound(constant, {0, 1});
    }
  }

  Terms& terms() { return script_.terms; }
  void require(Term formula) { script_.assertions.push_back(formula); }

  Term define(std::string name, Term definition) {
    const Term constant = terms().declare(std::move(name), Sort::real);
    require(terms().apply(Op::equal, {constant, definition}));
    return constant;
  }

  void bound(Term constant, const Interval& range) {
    const Sort sort = terms().sort(constant);
    require(terms().apply(Op::at_most, {terms().number(range.lower, sort), constant}));
    require(terms().apply(Op::at_most, {constant, terms().number(range.upper, sort)}));
  }

  Term is_active(TransitionId controllable) {
    const Term constant = policy_of_[controllable];
    if (terms().sort(constant) == Sort::boolean) return constant;
    return terms().apply(Op::equal, {constant, terms().number(1, Sort::integer)});
  }

  // The paper's chi(t) * Lambda(t). As a product with an integer, it would leave z3 without a decision
  // procedure.
  Term active_rate(TransitionId transition, const Rational& rate) {
    if (policy_of_[transition] == kNone) return terms().number(rate);
    return terms().apply(Op::choice, {is_active(transition), terms().number(rate), terms().number(0)});
  }

  Term scaled(const Rational& factor, Term term) {
    return factor == 1 ? term : terms().apply(Op::product, {terms().number(factor), term});
  }

  SmtScript finish(std::span<const Term> summands) && {
    script_.value = define("value", terms().apply(Op::sum, summands));
    return std::move(script_);
  }

 private:
  SmtScript script_;
  std::vector<Term> policy_of_;
};

// The sum over configurations of their reward times the product of their transitions' probabilities.
class PaperEncoding {
 public:
  PaperEncoding(const Cells& cells, const ReduceOptions& options)
      : net_(cells.net()),
        cells_(cells),
        script_(net_, options),
        total_(cells.size(), kNone),
        chance_(net_.transition_count(), kNone),
        ranges_(chance_ranges(cells, open_policy(net_))) {}

  SmtScript encode(const ConfigurationRewards& rewards, const Budget& budget) && {
    std::vector<Term> summands;
    for (const auto& [configuration, reward] : rewards) {
      budget.check_at(summands.size());
      std::vector<Term> factors = {script_.terms().number(reward)};
      for (const TransitionId transition : configuration) factors.push_back(chance(transition));
      summands.push_back(script_.terms().apply(Op::product, factors));
    }
    return std::move(script_).finish(summands);
  }

 private:
  Term total_rate(CellId cell) {
    if (total_[cell] != kNone) return total_[cell];
    std::vector<Term> rates;
    for (const TransitionId member : cells_.transitions(cell))
      rates.push_back(script_.active_rate(member, net_.rate(member)));
    return total_[cell] = script_.define(fmt::format("rate{}", cell), script_.terms().apply(Op::sum, rates));
  }

  // The paper takes 0/0 to be 0, and SMT-LIB leaves it open.
  Term chance(TransitionId transition) {
    if (chance_[transition] != kNone) return chance_[transition];
    Terms& terms = script_.terms();
    const Term total = total_rate(cells_.cell_of(transition));
    const Term zero = terms.number(0);
    const Term share =
        terms.apply(Op::quotient, {script_.active_rate(transition, net_.rate(transition)), total});
    const Term guarded = terms.apply(Op::choice, {terms.apply(Op::equal, {total, zero}), zero, share});
    chance_[transition] = script_.define(fmt::format("chance{}", transition), guarded);
    // Redundant, but they let a solver bound a product without trying every policy.
    script_.bound(chance_[transition], ranges_[transition]);
    return chance_[transition];
  }

  const Net& net_;
  const Cells& cells_;
  ScriptBuilder script_;
  std::vector<Term> total_;
  std::vector<Term> chance_;
  std::vector<Interval> ranges_;
};

// One real per node of the frontier graph whose value depends on the policy.
class LinearEncoding {
 public:
  LinearEncoding(const Cells& cells, const ReduceOptions& options)
      : net_(cells.net()), cells_(cells), script_(net_, options) {}

  SmtScript encode(const FrontierGraph& graph, const Budget& budget) && {
    for (const Node& node : graph.nodes) {
      budget.check_at(values_.size());
      values_.push_back(add(node));
    }
    Linear total;
    for (const Link& root : graph.roots) add_scaled(total, 1, root);
    const std::vector summands = {term_of(total)};
    return std::move(script_).finish(summands);
  }

 private:
  using Link = FrontierGraph::Link;
  using Node = FrontierGraph::Node;

  struct Value {
    Interval range;
    Term constant;  // kNone if the range is a point
  };
  struct Linear {
    Rational offset;
    std::map<Term, Rational> coefficients;
  };

  void add_scaled(Linear& sum, const Rational& factor, const Link& link) const {
    sum.offset += factor * link.gain;
    if (link.node == kNone) return;
    const Value& value = values_[link.node];
    if (value.constant == kNone) {
      sum.offset += factor * value.range.lower;
    } else {
      sum.coefficients[value.constant] += factor;
    }
  }

  Term term_of(const Linear& sum) {
    std::vector<Term> summands;
    if (!sum.offset.is_zero()) summands.push_back(script_.terms().number(sum.offset));
    for (const auto& [constant, factor] : sum.coefficients)
      summands.push_back(script_.scaled(factor, constant));
    return script_.terms().apply(Op::sum, summands);
  }

  // The highest (sign 1) or lowest (sign -1) value if the policy could choose anew at every node.
  [[nodiscard]] Rational extreme(const Node& node, int sign) const {
    const auto worth = [&](const Link& link) {
      if (link.node == kNone) return link.gain * sign;
      return (link.gain + (sign > 0 ? values_[link.node].range.upper : values_[link.node].range.lower)) *
             sign;
    };
    std::vector<Outcome> outcomes;
    for (std::size_t i = 0; i < node.fired.size(); ++i) {
      const TransitionId transition = cells_.transitions(node.cell)[i];
      outcomes.push_back({net_.rate(transition), worth(node.fired[i]), net_.is_controllable(transition)});
    }
    return best_active_set(outcomes, worth(node.idle)).value * sign;
  }

  Value add(const Node& node) {
    const Interval range = {extreme(node, -1), extreme(node, 1)};
    if (range.is_exact()) return {range, kNone};
    const std::vector<TransitionId> switches = switches_of(cells_, node.cell);
    std::string name = fmt::format("v{}", values_.size());
    const Term constant = switches.size() <= kMostSwitchesByCases
                              ? script_.define(std::move(name), cases(node, switches))
                              : balance(node, std::move(name));
    // Redundant, but without them z3 has to enumerate policies.
    script_.bound(constant, range);
    return {range, constant};
  }

  Term cases(const Node& node, std::span<const TransitionId> switches) {
    std::vector<Term> means;
    for (const std::vector<Branch>& branches : cases_of(cells_, node)) {
      Linear mean;
      for (const Branch& branch : branches) add_scaled(mean, branch.probability, *branch.link);
      means.push_back(term_of(mean));
    }
    return select_case(std::move(means), switches, [&](TransitionId transition, Term on, Term off) {
      return script_.terms().apply(Op::choice, {script_.is_active(transition), on, off});
    });
  }

  // v is the weighted mean of the active links w_i exactly if the sum of r_i (w_i - v) over them is 0.
  Term balance(const Node& node, std::string name) {
    Terms& terms = script_.terms();
    const Term value = terms.declare(std::move(name), Sort::real);
    const Term zero = terms.number(0);
    const auto excess = [&](const Rational& rate, const Link& link) {
      Linear sum = {0, {{value, -rate}}};
      add_scaled(sum, rate, link);
      return term_of(sum);
    };
    std::vector<Term> summands;
    std::vector<Term> switches;
    for (std::size_t i = 0; i < node.fired.size(); ++i) {
      const TransitionId transition = cells_.transitions(node.cell)[i];
      summands.push_back(excess(net_.rate(transition), node.fired[i]));
      if (!net_.is_controllable(transition)) continue;
      switches.push_back(script_.is_active(transition));
      summands.back() = terms.apply(Op::choice, {switches.back(), summands.back(), zero});
    }
    if (switches.size() == node.fired.size()) {
      summands.push_back(
          terms.apply(Op::choice, {terms.apply(Op::disjunction, switches), zero, excess(1, node.idle)}));
    }
    script_.require(terms.apply(Op::equal, {terms.apply(Op::sum, summands), zero}));
    return value;
  }

  const Net& net_;
  const Cells& cells_;
  ScriptBuilder script_;
  std::vector<Value> values_;
};

}  // namespace

SmtScript encode_as_smt(const Safc& safc, const ReduceOptions& options, const Budget& budget) {
  if (options.encoding == Encoding::paper) {
    return PaperEncoding(safc.cells, options).encode(rewrite_rewards(safc, budget), budget);
  }
  return LinearEncoding(safc.cells, options).encode(frontier_graph(safc, budget), budget);
}

Reduction net_to_smt(const Net& net, const ReduceOptions& options, const Budget& budget) {
  auto script = std::make_shared<const SmtScript>(encode_as_smt(require_safc(net, budget), options, budget));
  return {shared(SmtProblem(std::move(script))), AffineMap(), complement, without_judge(complement)};
}

}  // namespace sdpn
