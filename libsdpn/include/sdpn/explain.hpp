#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <sdpn/solve.hpp>

// What the value of a witness is made of.
namespace sdpn {

/// How often a run fires transitions of some set.
struct Frequency {
  /// That it fires one at all.
  Rational probability;
  /// Empty if it is infinite.
  std::optional<Rational> expected_count = Rational();

  bool operator==(const Frequency&) const = default;
};

/// What becomes of a policy when one control is switched the other way.
struct Flip {
  TransitionId control = 0;
  /// Empty if that policy has no value.
  std::optional<Rational> value = std::nullopt;
  /// Why it has none.
  std::string refusal = {};
};

/// The visible transitions that have one label. Without a label, a transition goes by its id.
struct ActivityFigures {
  std::string name;
  std::vector<TransitionId> transitions;
  Frequency frequency = {};
  Rational expected_cost = {};
};

/// Every figure is exact. The value is the sum of each reward times its probability, less the expected cost.
struct NetExplanation {
  Rational value;
  std::vector<Flip> flips;                     ///< in the order of a Witness
  std::vector<Rational> reward_probabilities;  ///< in the order of Net::rewards()
  std::vector<ActivityFigures> activities;     ///< in the order of their first transitions
  Rational expected_cost;                      ///< of all transitions, also the silent ones
};

/// For the assignment f and the evidence e. A product of factors gives weights in place of the first two
/// probabilities.
struct NetworkExplanation {
  Interval joint;                     ///< P(f, e)
  Interval evidence_probability;      ///< P(e)
  std::optional<Interval> posterior;  ///< P(f | e); empty if P(e) is 0
};

/// The value is the number of the other clauses.
struct FormulaExplanation {
  std::vector<std::uint32_t> unsatisfied;  ///< clauses, ascending and counted from 0
};

/// Throws InputError if the policy has no value, or lets tokens pile up on a place that is consumed.
NetExplanation explain(const Net& net, const Witness& policy, const SolveOptions& options = {},
                       const Budget& budget = Budget::standard());

/// Exact unless options.approximate.
NetworkExplanation explain(const BayesNet& network, const Witness& assignment,
                           const SolveOptions& options = {}, const Budget& budget = Budget::standard());

FormulaExplanation explain(const Cnf& formula, const Witness& assignment);

}  // namespace sdpn
