#pragma once

#include <gmpxx.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "libsdpn/factors/rules/rule_plan.hpp"

// Follows a RulePlan with numbers: forwards to a bound, and backwards to a strategy.
namespace sdpn::solving {

inline constexpr double kTwiceARounding = 0x1p-52;

/// Per open decision, and for each of its rows and values: 1 if it may be chosen. Each row allows one or
/// more.
using Allowed = std::vector<std::vector<std::uint8_t>>;

Allowed everything_allowed(const Limid& limid, const RulePlan& plan);

/// A strategy for the open decisions that comes as close to the bound as one pass can.
struct Projection {
  struct Row {
    std::uint32_t open;
    std::uint32_t row;
    std::uint32_t value;
  };

  /// One value for each row.
  Allowed chosen;
  /// In floating point, about how far it stays below the bound.
  double loss = 0;
  /// The row that loses most by not knowing more. It allows several values. If there is none, the strategy
  /// attains the bound.
  std::optional<Row> worst_row = std::nullopt;
};

/// `Number` is double, or mpz_class for exact results. The utilities must be normalised. All that it is given
/// must outlive it.
template <class Number>
class RuleTables {
 public:
  /// Throws LimitError if the tables will not fit.
  RuleTables(const Limid& limid, const RulePlan& plan, const Resources& resources);

  /// What the next call of compute() takes at most.
  [[nodiscard]] double work() const { return has_run_ ? live_work_ : work_; }
  /// Repeats only the steps that the changes since the last call concern.
  void compute(const Allowed& allowed);

  /// Of the last step. It is the best value if each row allows one value, and else an upper bound.
  [[nodiscard]] const Table<Number>& result() const { return tables_.back(); }
  /// Holds what an entry of the result stands for.
  [[nodiscard]] Interval enclosure(const Number& entry) const;

  enum class Freedom : std::uint8_t {
    allowed_values,
    all_values,  ///< improves a complete strategy, by letting each decision respond to the others
  };
  [[nodiscard]] Projection project(Freedom freedom) const;

  /// Of all decisions, if each row allowed one value.
  [[nodiscard]] Rules rules() const;

 private:
  void prepare_scales();
  void retire(std::vector<Number> entries);
  std::vector<Number> spare_for(std::uint32_t index);
  Table<Number> compute_step(std::uint32_t index);
  Table<Number> compute_sum(std::uint32_t index);
  Table<Number> compute_choice(std::uint32_t index);
  std::vector<std::uint32_t> project_rows(std::uint32_t index, const Table<Number>& reach, Freedom freedom,
                                          Projection& projection, Number& worst_loss) const;
  [[nodiscard]] RuleTable settled_rule(std::uint32_t index, const Rules& earlier) const;

  const Limid& limid_;
  const RulePlan& plan_;
  Resources resources_;
  double* spent_;
  double work_ = 0;
  double live_work_ = 0;
  bool has_run_ = false;
  Allowed allowed_;
  std::array<std::vector<Number>, 2> spares_;
  // All per step.
  std::vector<double> works_;
  std::vector<Table<Number>> tables_;
  std::vector<mpz_class> scales_;  // in exact numbers, what the table has been multiplied by
  std::vector<RuleTable> choices_;
  std::vector<std::vector<std::uint32_t>> rows_;  // of an open decision, per entry of its choice
};

extern template class RuleTables<double>;
extern template class RuleTables<mpz_class>;

/// For each setting of the kept variables, the sum over all others of the probability times the utilities.
/// It is exact. Each decision must be kept, and the utilities must be normalised.
ExactTable expected_utility(const Limid& limid, const RulePlanRequest& request, const Resources& resources);

}  // namespace sdpn::solving
