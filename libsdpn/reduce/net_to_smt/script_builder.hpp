#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <sdpn/net.hpp>
#include <sdpn/reduce.hpp>

#include "libsdpn/model/smt_script.hpp"

// What all encodings share: the policy constants, and the definition of the value.
namespace sdpn {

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

  // In each of the sets. Two members differ in some bit of their positions.
  Term at_most_one_active(const std::vector<std::vector<TransitionId>>& sets) {
    std::vector<Term> demands;
    for (const std::vector<TransitionId>& set : sets) {
      for (std::size_t bit = 1; bit < set.size(); bit *= 2) {
        std::vector<Term> with;
        std::vector<Term> without;
        for (std::size_t i = 0; i < set.size(); ++i)
          ((i & bit) != 0 ? with : without).push_back(is_active(set[i]));
        const Term both = terms().apply(
            Op::conjunction, {terms().apply(Op::disjunction, with), terms().apply(Op::disjunction, without)});
        demands.push_back(terms().apply(Op::negation, {both}));
      }
    }
    return terms().apply(Op::conjunction, demands);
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

}  // namespace sdpn
