#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/analysis.hpp>
#include <sdpn/budget.hpp>
#include <sdpn/instance.hpp>
#include <sdpn/reduce.hpp>

// The optimum of an instance, and the value of one witness.
namespace sdpn {

/// All engines give the same exact optimum. One that cannot take an instance throws InputError.
enum class Engine : std::uint8_t {
  automatic,    ///< chooses one of the others
  reference,    ///< the definitions, with no reduction
  rewrite,      ///< the paper's reward rewriting, and a search over all policies
  smt,          ///< z3
  elimination,  ///< the fast one for SAFC nets, networks and formulas
  graph,        ///< the fast one for any bounded net
};

/// `auto`, `reference`, `rewrite`, `smt`, `elimination` or `graph`.
std::string_view name_of(Engine engine);

/// What a positional policy looks at.
struct Situation {
  std::vector<std::pair<PlaceId, Tokens>> marking;  ///< the marked places, ascending
  std::vector<PlaceId> seen;                        ///< marked now or earlier, ascending

  auto operator<=>(const Situation&) const = default;
};

struct PolicyRule {
  Situation situation;  ///< `seen` has only the rewarded places, as no other can matter to the optimum
  std::vector<TransitionId> deactivated;
};

struct Solution;

struct SolveOptions {
  Engine engine = Engine::automatic;
  PolicyKind policy = PolicyKind::constant;
  /// For the smt engine.
  Encoding encoding = Encoding::linear;
  bool integer_policy = false;
  /// Stop once the threshold question is answered.
  bool decide = false;
  /// Allow a narrow interval in place of the exact value. The threshold is still decided exactly.
  bool approximate = false;
  /// 0 for all cores. The result does not depend on it.
  unsigned threads = 0;
  /// Called now and then with bounds on the optimum.
  std::function<void(const Interval&)> on_progress = {};
  /// Called with a narrow interval around the value before a long exact computation.
  std::function<void(const Interval&)> on_estimate = {};
  /// Called with what a limit would leave, each time that it improves. A step of z3 or GMP can outlast the
  /// budget, and a caller who will not wait for it still has this.
  std::function<void(const Solution&)> on_record = {};
};

/// What one method of the solver contributed. The names of the methods may change between releases.
struct MethodReport {
  std::string method;
  /// In about microseconds, but counted from sizes, so that it is the same on every run.
  double work = 0;
  /// How often it found a better witness, lowered the upper bound, and proved a maximum. A method may work on
  /// many subproblems, each with a maximum of its own.
  std::uint64_t witnesses = 0;
  std::uint64_t bounds = 0;
  std::uint64_t proofs = 0;
  /// Why it gave up, if it did.
  std::optional<std::string> limit = std::nullopt;
};

struct Solution {
  Engine engine = Engine::automatic;  ///< the one that ran
  Witness witness;
  /// For a positional policy, in place of the witness: each situation that it reaches with a choice to make.
  std::vector<PolicyRule> rules;
  /// Of the witness. Exact unless `approximate` was allowed or a limit was reached.
  Interval value;
  /// No witness is worth more.
  Rational upper_bound;
  /// The optimum lies in `value`.
  bool optimal = false;
  /// Whether the optimum is strictly above the threshold; empty without one, or if a limit left it open.
  std::optional<bool> exceeds;
  /// What stopped the search early, if the budget did.
  std::optional<std::string> limit;
  /// The methods that got any work. The engines `reference`, `rewrite` and `smt` list none.
  std::vector<MethodReport> methods = {};
};

/// When the budget runs out during the search, the best witness so far comes back with `limit` set.
/// If a net has costs or its runs must finish, LimitError is thrown while no policy is known to be allowed.
/// InputError is thrown if none is allowed, or if one that is could pay a cost for ever.
Solution solve(const Instance& instance, const SolveOptions& options = {},
               const Budget& budget = Budget::standard());

/// The value of one witness; exact unless options.approximate, and never straddling the threshold.
/// Throws InputError for a policy that the net does not allow, or that pays a cost for ever.
Interval evaluate(const Instance& instance, const Witness& witness, const SolveOptions& options = {},
                  const Budget& budget = Budget::standard());

/// For the exact values of many witnesses: analyses the instance once. It and the budget must outlive the
/// result.
Evaluator evaluator_for(const Instance& instance, Engine engine = Engine::automatic,
                        const Budget& budget = Budget::standard());

/// Carries a witness of a reduction's target back to its source, with these engines as the judge.
Witness lift(const Reduction& reduction, const Witness& witness, const Budget& budget = Budget::standard());

/// The controllable transitions to deactivate in a situation.
using PositionalPolicy = std::function<std::vector<TransitionId>(const Situation&)>;

/// The exact value of a caller's own policy on a bounded net.
Rational evaluate_positional(const Net& net, const PositionalPolicy& policy,
                             const Budget& budget = Budget::standard());

}  // namespace sdpn
