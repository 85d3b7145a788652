#pragma once

#include <cstdint>
#include <vector>

#include "libsdpn/factors/bounds/logarithms.hpp"
#include "libsdpn/factors/tables/table.hpp"

// What an AND/OR search needs to know of a product: how its subproblems branch, and what bounds them.
namespace sdpn::solving {

/// A subproblem is the maximum or the sum of its branches. A branch is a weight times independent
/// subproblems. All numbers are logarithms. Branches are entered and left like a stack.
class SearchSpace {
 public:
  /// Valid until the branch that named it is left.
  using Id = std::uint32_t;
  /// The product without its weight. It is a choice with one branch.
  static constexpr Id kWhole = kNone;
  static constexpr double kNoBound = -kLogZero;

  struct Child {
    Id id;
    double bound;
    /// The bound is its value.
    bool is_tight = false;
  };
  struct Branch {
    /// kNone stands for a relaxation of a choice, which is only a bound on all its other branches.
    std::uint32_t value;
    double bound;
  };

  SearchSpace() = default;
  SearchSpace(const SearchSpace&) = delete;
  SearchSpace& operator=(const SearchSpace&) = delete;
  virtual ~SearchSpace() = default;

  /// Whether it is a maximum. A sum has no decisions.
  [[nodiscard]] virtual bool is_choice(Id id) const = 0;
  /// Appends what identifies it: subproblems with equal keys have equal branches.
  virtual void append_key(Id id, std::vector<std::uint32_t>& key) const = 0;
  /// Appends its branches, the most promising first. Those that cannot matter may be missing.
  virtual void append_branches(Id id, std::vector<Branch>& branches) = 0;
  /// Appends the subproblems of one of the branches that were last listed for it, and returns the weight.
  virtual double enter(Id id, std::uint32_t value, std::vector<Child>& children) = 0;
  virtual void leave() = 0;

  /// Of the branch that was entered last. Within one subproblem, values that are made of these weights are in
  /// the same ratios as those made of the logarithms, and for kWhole they are the same.
  [[nodiscard]] virtual Rational exact_weight() const = 0;
  /// The product's variable that a subproblem's listed branches set.
  [[nodiscard]] virtual Var variable_of(Id id) const = 0;
  /// Per variable of the product, its value in the entered branches; the best for a decision that they left
  /// free.
  [[nodiscard]] virtual Assignment assignment() const = 0;

  bool has_decisions = false;
  /// What one addition or log_sum() can be off by. The search calls two values tied that are this close.
  double rounding = 0;
  /// What any value or bound can be off by, with a tie and the search's own roundings at each variable.
  double error = 0;
  /// So far, in about microseconds, but counted from sizes.
  double work = 0;
};

}  // namespace sdpn::solving
