#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "libsdpn/factors/rules/limid.hpp"
#include "libsdpn/factors/tables/plan.hpp"

// The steps that eliminate all variables of a Limid, planned on scopes alone.
//
// A decision is eliminated after all that it influences, and before all that it sees, by taking its best
// value in each entry of a table. If that table is over nothing but what the decision sees, this settles its
// rule. If not, the decision is *open*: it has chosen with more knowledge than it has, and the result is an
// upper bound.
namespace sdpn::solving {

struct Step {
  enum class Kind : std::uint8_t {
    node,     ///< the table of the chance node `subject`
    utility,  ///< the utility with the index `subject`
    product,  ///< of the inputs, summed over the variable `subject` unless that is kNone
    sum,      ///< of the inputs; a variable of theirs that is not in the scope has its first value
    choice,   ///< the best value of the decision `subject`, which changes fastest in the one input
  };

  Kind kind;
  std::uint32_t subject;
  std::vector<Var> scope;
  /// Earlier steps. Only the first input of a product can hold utilities.
  std::vector<std::uint32_t> inputs = {};
  /// For the choice of an open decision, its position in RulePlan::open.
  std::uint32_t open = kNone;
  /// It depends on the choice of an open decision.
  bool is_live = false;
  /// The step after which its table can be freed; kNone if a live step needs it again.
  std::uint32_t last_use = kNone;
};

struct RulePlan {
  /// The last one gives the result.
  std::vector<Step> steps;
  /// The open decisions, from the last to the first.
  std::vector<Var> open;
  /// Per node that is a decision with a step, that step.
  std::vector<std::uint32_t> choice_of;
  /// In which the variables were eliminated.
  std::vector<Var> order = {};
  /// The patience made a difference.
  bool is_hasty = false;
  /// The multiplications and additions of all steps, and of the live ones.
  double cost = 0;
  double live_cost = 0;
  /// Bounds the relative error of the result in floating point, in units of one rounding.
  double roundings = 0;
};

struct RulePlanRequest {
  /// A decision is taken while still open, once all else would need a table with more entries than this.
  double patience = kUnaffordable;
  /// Variables that are not eliminated. There must then be no decisions but these.
  std::vector<Var> kept = {};
  /// Planning gives up at this cost.
  double ceiling = 1e14;
};

/// Looks for better plans for as long as that costs little beside following the best one. The Limid must
/// have a utility.
class RulePlanning {
 public:
  RulePlanning(const Limid& limid, RulePlanRequest request) : limid_(limid), request_(std::move(request)) {}

  /// Makes one more attempt. False if that was the last one worth making.
  bool improve(const Resources& resources);
  /// Throws LimitError if there is none.
  [[nodiscard]] RulePlan best() &&;

 private:
  const Limid& limid_;
  RulePlanRequest request_;
  std::optional<RulePlan> best_;
  std::uint32_t attempts_ = 0;
  double work_ = 0;
};

/// The most that exists at one time, if each step's table takes so many bytes an entry.
double peak_bytes(const RulePlan& plan, Sizes sizes, const std::vector<double>& bytes_per_entry);

}  // namespace sdpn::solving
