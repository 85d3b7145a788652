// Each clause is a factor of zeros and ones. But most formulas are circuits, and a solver can skip the gates
// that nothing depends on. So variables are placed one by one, and one that its clauses over placed variables
// never leave a choice becomes a function of those. That also proves an inner variable determined, so that
// summing over it is maximising. Inner variables that are placed otherwise are left to require_determined().
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/reduce/factors/counting.hpp"
#include "libsdpn/reduce/factors/determined.hpp"
#include "libsdpn/reduce/factors/product_builder.hpp"

namespace sdpn {
namespace {

// Tables double with each parent.
constexpr std::size_t kMostInputs = 8;
constexpr std::size_t kMostGateClauses = 1U << kMostInputs;

// Which rows of a table over some variables falsify a clause's literals on those.
struct Falsifying {
  std::uint32_t mask = 0;
  std::uint32_t bits = 0;

  Falsifying(std::span<const Literal> clause, std::span<const VariableId> scope) {
    for (const Literal literal : clause) {
      const std::size_t position = position_of(scope, index_of(literal));
      if (position == scope.size()) continue;
      const std::uint32_t bit = 1U << (scope.size() - 1 - position);
      mask |= bit;
      if (literal < 0) bits |= bit;
    }
  }
  [[nodiscard]] bool includes(std::uint32_t row) const { return (row & mask) == bits; }
};

Factor factor_of_clause(std::span<const Literal> clause) {
  Factor factor = {{}, std::vector<Rational>(std::size_t{1} << clause.size(), 1)};
  for (const Literal literal : clause) factor.scope.push_back(index_of(literal));
  factor.entries[Falsifying(clause, factor.scope).bits] = 0;
  return factor;
}

// A long clause is cut down by new variables, each the disjunction of a few literals.
void add_clause_factor(std::vector<Literal> clause, ProductBuilder& builder, std::size_t& links) {
  constexpr std::size_t kLinkInputs = 4;
  const std::size_t longest = clause.size() > kMostInputs ? kLinkInputs : kMostInputs;
  while (clause.size() > longest) {
    const Factor any = factor_of_clause(std::span(clause).last(kLinkInputs));
    Factor table = {any.scope, {}};
    table.scope.push_back(builder.add_variable("or" + std::to_string(links++), 2));
    for (const Rational& entry : any.entries) append(table.entries, std::vector{1 - entry, entry});
    clause.resize(clause.size() - kLinkInputs);
    clause.push_back(literal_of(table.scope.back(), true));
    builder.set_table(std::move(table));
  }
  builder.add_factor(factor_of_clause(clause));
}

// A weight of 0 rules a value out, as a clause does.
Rows<Literal> proper_clauses(const CountingFormula& formula) {
  Rows<Literal> clauses;
  for (std::uint32_t index = 0; index < formula.clauses.clause_count(); ++index) {
    if (const auto literals = distinct_literals(formula.clauses.clause(index))) clauses.add_row(*literals);
  }
  for (std::uint32_t index = 0; index < formula.variables.size(); ++index) {
    if (formula.variables[index].if_false.is_zero()) clauses.add_row(std::vector{literal_of(index, true)});
    if (formula.variables[index].if_true.is_zero()) clauses.add_row(std::vector{literal_of(index, false)});
  }
  return clauses;
}

class GateFinder {
 public:
  GateFinder(const CountingFormula& formula, const Budget& budget)
      : variables_(formula.variables),
        clauses_(proper_clauses(formula)),
        budget_(budget),
        is_placed_(variables_.size()),
        is_queued_(variables_.size()),
        waiting_(variables_.size()),
        is_implied_(clauses_.size()) {
    builder_.multiply(formula.scale);
    std::vector<std::pair<std::uint32_t, std::uint32_t>> uses;
    for (std::uint32_t index = 0; index < clauses_.size(); ++index) {
      for (const Literal literal : clauses_[index]) uses.emplace_back(index_of(literal), index);
      unplaced_.push_back(count_of(clauses_[index]));
      if (unplaced_.back() == 1) hand_to_last_variable(index);
    }
    clauses_of_ = Rows<std::uint32_t>::grouped(variables_.size(), uses);
  }

  BayesNet build() && {
    BayesQuestion question;
    const bool has_inner =
        std::ranges::count(variables_, Quantifier::inner, &CountedVariable::quantifier) > 0;
    for (VariableId id = 0; id < variables_.size(); ++id) {
      budget_.check_at(id);
      builder_.add_variable(std::to_string(id + 1), 2);
      const Quantifier quantifier = variables_[id].quantifier;
      if (quantifier == Quantifier::chosen) question.map.push_back(id);
      if (quantifier == Quantifier::chosen || (quantifier == Quantifier::summed && has_inner))
        place_as_root(id);
    }
    take_gates();
    const std::vector<bool> given = is_placed_;
    std::vector<std::uint32_t> doubtful;
    for (VariableId id = 0; id < variables_.size(); ++id) {
      if (is_placed_[id]) continue;
      if (has_inner && clauses_of_[id].empty()) {
        builder_.set_table({{id}, {1, 0}});  // either value will do
        continue;
      }
      if (has_inner) doubtful.push_back(id);
      place_as_root(id);
      take_gates();
    }
    require_determined(clauses_, given, doubtful, budget_);

    std::size_t links = 0;
    for (std::uint32_t index = 0; index < clauses_.size(); ++index) {
      budget_.check_at(index);
      if (!is_implied_[index]) add_clause_factor(to_vector(clauses_[index]), builder_, links);
    }
    BayesNet network = std::move(builder_).build();
    network.set_question(std::move(question));
    return network;
  }

 private:
  void hand_to_last_variable(std::uint32_t clause) {
    const VariableId id = index_of(*std::ranges::find_if(
        clauses_[clause], [&](Literal literal) { return !is_placed_[index_of(literal)]; }));
    if (clauses_[clause].size() > kMostInputs + 1 || waiting_[id].size() == kMostGateClauses) return;
    waiting_[id].push_back(clause);
    if (!is_queued_[id]) queue_.push_back(id);
    is_queued_[id] = true;
  }

  void place(VariableId id) {
    is_placed_[id] = true;
    for (const std::uint32_t clause : clauses_of_[id]) {
      if (--unplaced_[clause] == 1) hand_to_last_variable(clause);
    }
  }

  [[nodiscard]] Factor weights_of(VariableId id) const {
    return {{id}, {variables_[id].if_false, variables_[id].if_true}};
  }

  void place_as_root(VariableId id) {
    if (variables_[id].if_false + variables_[id].if_true == 1) {
      builder_.set_table(weights_of(id));
    } else {
      builder_.add_factor(weights_of(id));
    }
    place(id);
  }

  void take_gates() {
    for (; next_ < queue_.size(); ++next_) {
      budget_.check_at(next_);
      const VariableId id = queue_[next_];
      is_queued_[id] = false;
      if (is_placed_[id] || !define(id)) continue;
      builder_.add_factor(weights_of(id));
      place(id);
    }
  }

  // Where the clauses demand both values, the variable is false, and those that demand true stay as factors.
  bool define(VariableId id) {
    std::vector<VariableId> inputs;
    for (const std::uint32_t clause : waiting_[id]) {
      for (const Literal literal : clauses_[clause]) {
        if (index_of(literal) != id && !contains(inputs, index_of(literal)))
          inputs.push_back(index_of(literal));
      }
      if (inputs.size() > kMostInputs) return false;
    }
    std::vector<Falsifying> needing_false;
    std::vector<Falsifying> needing_true;
    for (const std::uint32_t clause : waiting_[id])
      (contains(clauses_[clause], literal_of(id, true)) ? needing_true : needing_false)
          .emplace_back(clauses_[clause], inputs);
    Factor table = {inputs, {}};
    std::vector<std::uint32_t> conflicts;
    for (std::uint32_t row = 0; row < 1U << inputs.size(); ++row) {
      const auto applies = [&](const Falsifying& rows) { return rows.includes(row); };
      const bool is_false = std::ranges::any_of(needing_false, applies);
      const bool is_true = std::ranges::any_of(needing_true, applies);
      if (!is_false && !is_true) return false;
      if (is_false && is_true) conflicts.push_back(row);
      table.entries.emplace_back(is_false ? 1 : 0);
      table.entries.emplace_back(is_false ? 0 : 1);
    }
    for (const std::uint32_t clause : waiting_[id]) {
      const Falsifying rows(clauses_[clause], inputs);
      is_implied_[clause] =
          contains(clauses_[clause], literal_of(id, false)) ||
          std::ranges::none_of(conflicts, [&](std::uint32_t row) { return rows.includes(row); });
    }
    table.scope.push_back(id);
    builder_.set_table(std::move(table));
    return true;
  }

  const std::vector<CountedVariable>& variables_;
  Rows<Literal> clauses_;
  const Budget& budget_;
  ProductBuilder builder_;
  Rows<std::uint32_t> clauses_of_;
  std::vector<bool> is_placed_;
  std::vector<bool> is_queued_;
  std::vector<std::vector<std::uint32_t>>
      waiting_;                          // per variable, short clauses in which it alone is unplaced
  std::vector<bool> is_implied_;         // per clause, by a gate's table
  std::vector<std::uint32_t> unplaced_;  // per clause
  std::vector<VariableId> queue_;
  std::size_t next_ = 0;
};

}  // namespace

BayesNet network_of(const CountingFormula& formula, const Budget& budget) {
  return GateFinder(formula, budget).build();
}

}  // namespace sdpn
