#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/factors/tables/product.hpp"

// Soft arc consistency: a bound on a product's largest term that follows the values as they are removed.
namespace sdpn::solving {

/// An entry's cost is its negative logarithm, rounded to a whole number of units, so that costs can be moved
/// without error. Moving them keeps the total cost of every assignment, and raises a constant that all pay.
class SoftArcs {
 public:
  using Cost = std::int64_t;

  /// All variables must be decisions.
  SoftArcs(const Product& product, const Budget& budget);

  /// The logarithm of a term that has this cost is within error() of the result.
  [[nodiscard]] double log_of_cost(Cost cost) const { return -unit_ * static_cast<double>(cost); }
  [[nodiscard]] double error() const { return error_; }
  /// The least cost whose logarithm is at most this one, or else that of a term which is 0.
  [[nodiscard]] Cost cost_of_log(double logarithm) const;

  /// No assignment of the remaining values costs less. With one value left for each variable, it costs this.
  [[nodiscard]] Cost bound() const { return cells_[kBound]; }
  [[nodiscard]] std::uint32_t variable_count() const { return count_of(sizes_); }
  [[nodiscard]] std::uint32_t values_left(Var variable) const {
    return static_cast<std::uint32_t>(cells_[left_at(variable)]);
  }
  /// A remaining value that adds nothing to the bound, if possible the favourite.
  [[nodiscard]] std::uint32_t cheapest_value(Var variable, std::uint32_t favourite) const;
  /// How many factors tie it to open variables, each counted once more for each failure that it caused.
  [[nodiscard]] double weighted_degree(Var variable);

  void assign(Var variable, std::uint32_t value);
  void remove(Var variable, std::uint32_t value);
  /// Moves costs, and removes the values that cost the limit or more. False if all assignments do.
  bool propagate(Cost limit);

  /// Marks are undone in reverse order. One is taken at the start, or after propagate() was true.
  [[nodiscard]] std::size_t mark() const { return trail_.size(); }
  void undo(std::size_t mark);

  /// So far, in about microseconds, but counted from sizes.
  [[nodiscard]] double work() const;

 private:
  // The product of the factors over one scope, which ascends. An entry costs its own cost less what was moved
  // from the table to each of its values.
  struct Arcs {
    std::vector<Var> scope;
    std::vector<Cost> costs;
    std::vector<std::size_t> moved;  // per variable, where that is in cells_
    double failures = 1;
  };
  struct Use {
    std::uint32_t table;
    std::uint32_t position;
  };

  static constexpr std::size_t kBound = 0;
  [[nodiscard]] static std::size_t left_at(Var variable) { return 1 + variable; }
  [[nodiscard]] bool is_left(Var variable, std::uint32_t value) const {
    return cells_[unary_at_[variable] + value] >= 0;
  }

  void take_factors(const Product& product, const Budget& budget);
  void write(std::size_t cell, Cost value);
  void list_values(Var variable, std::vector<std::uint32_t>& values) const;
  void note_rise(Var variable);
  void move_to_value(const Arcs& table, std::uint32_t position, std::uint32_t value, Cost cost);
  void support_values(std::uint32_t index, std::uint32_t position);
  void support_fully(std::uint32_t index);
  [[nodiscard]] Cost cost_in(const Arcs& table, std::uint32_t first, std::uint32_t second) const;
  bool settle(Var variable);
  bool revise_around(Var variable);
  bool revise_before(Var variable);
  bool reach_fixpoint();

  std::vector<std::uint32_t> sizes_;
  double unit_ = 1;
  double error_ = 0;
  Cost ceiling_ = 0;  // above every term that is not 0
  std::vector<Arcs> tables_;
  Rows<Use> uses_;

  // All that changes: the bound, each variable's number of values, each value's cost (negative once it is
  // removed), and what was moved.
  std::vector<Cost> cells_;
  std::vector<std::size_t> unary_at_;
  std::vector<std::pair<std::size_t, Cost>> trail_;

  Cost limit_ = 0;
  std::vector<Var> shrunk_;  // their neighbours' values may have lost their supports
  std::vector<Var> risen_;   // a heap; their earlier neighbours' values may have lost their full supports
  std::vector<char> is_shrunk_;
  std::vector<char> is_risen_;
  std::vector<std::vector<std::uint32_t>> listed_;  // per position in a scope, the remaining values
  std::vector<Cost> least_;
  std::vector<std::uint32_t> digits_;
  std::vector<std::uint32_t> radices_;
  std::uint64_t steps_ = 0;
};

}  // namespace sdpn::solving
