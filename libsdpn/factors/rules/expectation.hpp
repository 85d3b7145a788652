#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "libsdpn/factors/rules/rule_plan.hpp"

// The expected utility of a Limid as an expression, from which variables are eliminated one by one.
namespace sdpn::solving {

/// The value is the sum, over the remaining variables and the *gains*, of the gain times all *weights* that
/// it has not absorbed. A weight starts as the table of a chance node, and a gain as a utility. Gains stay
/// apart for as long as they can, and nothing is ever divided, so exact numbers can be kept as integers.
class Expectation {
 public:
  explicit Expectation(const Limid& limid);

  /// What eliminating a variable would take, in table entries.
  struct Outlook {
    double largest = 0;
    double made = 0;
    double freed = 0;
    /// For a chance node: it has no children left, so no new weight arises.
    bool is_leaf = true;
    /// For a decision: it would be open.
    bool is_open = false;
  };

  Outlook outlook(Var variable);
  /// The tables that have the variable.
  [[nodiscard]] std::uint32_t degree(Var variable) const { return degrees_[variable]; }
  /// Returns the variables whose outlook may have changed.
  std::vector<Var> eliminate(Var variable);
  /// Once only the kept variables are left. The result is over those, in their order.
  RulePlan finish(const std::vector<Var>& eliminated, const std::vector<Var>& kept) &&;

  /// The scopes that were looked at so far.
  [[nodiscard]] double effort() const { return effort_; }

 private:
  using Id = std::uint32_t;
  struct Term {
    std::vector<Var> scope;  // ascending
    std::uint32_t step;
    /// For a weight, how many of its variables it gives the distribution of; 0 for a gain.
    std::uint32_t heads;
    /// For a gain; ascending. Its scope includes theirs.
    std::vector<Id> absorbed = {};
    bool is_spent = false;
  };
  struct Bucket {
    std::vector<Id> weights;
    std::vector<Id> gains;
  };

  Bucket bucket_of(Var variable);
  std::vector<Var> scope_of(std::span<const Id> terms);
  [[nodiscard]] bool is_open(Var decision, const std::vector<Var>& scope) const;
  std::uint32_t add_step(Step step);
  Id add_term(Term term);
  void spend(Id term);
  std::uint32_t product_step(Id gain, const std::vector<Id>& weights, Var summed);
  Term total_of(const std::vector<Id>& gains, const std::vector<Id>& weights = {});
  std::vector<Id> with_nested_ones_added(std::vector<Id> gains);
  void sum_out(Var variable, const Bucket& bucket);
  void choose(Var decision, const Bucket& bucket);

  const Limid& limid_;
  std::vector<Term> terms_;
  std::vector<std::vector<Id>> mentions_;  // per variable; may still list spent terms
  std::vector<std::uint32_t> degrees_;
  std::vector<Step> steps_;
  double effort_ = 0;
};

}  // namespace sdpn::solving
