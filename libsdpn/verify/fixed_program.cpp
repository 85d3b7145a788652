// Fixed switches force most columns, one row at a time. z3 gets what is left, which is the loops that a run
// can reach.
#include "libsdpn/verify/fixed_program.hpp"

#include <algorithm>
#include <cstddef>
#include <set>
#include <utility>
#include <vector>

#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/z3_solver.hpp"

namespace sdpn {
namespace {

class FixedProgram {
 public:
  FixedProgram(const LinearProgram& program, std::span<const std::uint32_t> switches, const Witness& policy,
               const Rational& slack)
      : columns_(program.columns), uses_(columns_.size()) {
    for (Column& column : columns_) {
      if (column.upper && !column.is_integer) *column.upper += slack * column.upper->abs();
    }
    for (std::size_t position = 0; position < switches.size(); ++position)
      fix(switches[position], policy[position] == 0 ? 1 : 0);
    for (const Row& given : program.rows) {
      Row& row = rows_.emplace_back(Row{{}, given.entries, given.sense, given.bound});
      drop_fixed(row);
      if (row.sense != Sense::equal)
        row.bound += slack * row.bound.abs() * (row.sense == Sense::at_most ? 1 : -1);
      for (const Entry& entry : row.entries) uses_[entry.column].push_back(count_of(rows_) - 1);
      pending_.insert(count_of(rows_) - 1);
    }
  }

  OptimumIs compare(const std::optional<Interval>& expected, const Budget& budget) && {
    while (!pending_.empty() && is_feasible_) {
      budget.check();
      propagate(rows_[pending_.extract(pending_.begin()).value()]);
    }
    if (!is_feasible_) return OptimumIs::absent;
    Rational constant;
    std::vector<Entry> objective;
    for (std::uint32_t column = 0; column < columns_.size(); ++column) {
      if (is_fixed(column)) constant += columns_[column].gain * columns_[column].lower.value();
      if (!is_fixed(column) && !columns_[column].gain.is_zero())
        objective.push_back({column, columns_[column].gain});
    }
    if (!std::ranges::all_of(indices(columns_.size()),
                             [&](std::uint32_t column) { return is_fixed(column); }))
      return ask_z3(objective, constant, expected, budget);
    if (!expected || constant > expected->upper) return OptimumIs::higher;
    return constant < expected->lower ? OptimumIs::lower : OptimumIs::as_expected;
  }

 private:
  using Column = LinearProgram::Column;
  using Entry = LinearProgram::Entry;
  using Row = LinearProgram::Row;
  using Sense = LinearProgram::Sense;

  [[nodiscard]] bool is_fixed(std::uint32_t column) const {
    return columns_[column].lower && columns_[column].lower == columns_[column].upper;
  }

  void narrow(std::uint32_t index, Sense sense, const Rational& bound) {
    Column& column = columns_[index];
    if (sense != Sense::at_most) column.lower = std::max(column.lower.value_or(bound), bound);
    if (sense != Sense::at_least) column.upper = std::min(column.upper.value_or(bound), bound);
    if (column.lower && column.upper && *column.lower > *column.upper) is_feasible_ = false;
    if (column.is_integer && is_fixed(index) && !column.lower.value().is_integer()) is_feasible_ = false;
    pending_.insert(uses_[index].begin(), uses_[index].end());
  }

  void fix(std::uint32_t column, const Rational& value) { narrow(column, Sense::equal, value); }

  void drop_fixed(Row& row) const {
    for (const Entry& entry : row.entries) {
      if (is_fixed(entry.column)) row.bound -= entry.coefficient * columns_[entry.column].lower.value();
    }
    std::erase_if(row.entries, [&](const Entry& entry) { return is_fixed(entry.column); });
  }

  // A row that has been used up is left as 0 = 0.
  void propagate(Row& row) {
    drop_fixed(row);
    if (row.entries.size() == 1) {
      const Entry& only = row.entries.front();
      const Sense mirrored = row.sense == Sense::at_most ? Sense::at_least : Sense::at_most;
      narrow(only.column, row.sense == Sense::equal || only.coefficient.sign() > 0 ? row.sense : mirrored,
             row.bound / only.coefficient);
      row = {};
      return;
    }
    if (row.sense != Sense::at_least) press(row, 1);
    if (row.sense != Sense::at_most) press(row, -1);
  }

  // For "side * sum <= side * bound": if it can only just hold, each column is at one of its bounds.
  void press(const Row& row, int side) {
    const auto best_of = [&](const Entry& entry) {
      return entry.coefficient.sign() == side ? columns_[entry.column].lower : columns_[entry.column].upper;
    };
    Rational excess = -row.bound;
    for (const Entry& entry : row.entries) {
      const std::optional<Rational> best = best_of(entry);
      if (!best) return;
      excess += entry.coefficient * *best;
    }
    if (excess.sign() == side) is_feasible_ = false;
    if (!excess.is_zero()) return;
    for (const Entry& entry : row.entries) fix(entry.column, best_of(entry).value());
  }

  [[nodiscard]] OptimumIs ask_z3(const std::vector<Entry>& objective, const Rational& constant,
                                 const std::optional<Interval>& expected, const Budget& budget) const {
    constexpr unsigned kMostSteps = 2'000'000;
    Terms terms;
    Z3Solver solver(terms, budget);
    std::vector<Term> reals(columns_.size(), kNone);
    const auto require = [&](Term sum, Sense sense, const Rational& bound) {
      const Term number = terms.number(bound);
      solver.require(sense == Sense::at_least
                         ? terms.apply(Op::at_most, {number, sum})
                         : terms.apply(sense == Sense::equal ? Op::equal : Op::at_most, {sum, number}));
    };
    const auto sum_of = [&](const std::vector<Entry>& entries) {
      std::vector<Term> summands;
      summands.reserve(entries.size());
      for (const Entry& entry : entries)
        summands.push_back(terms.apply(Op::product, {terms.number(entry.coefficient), reals[entry.column]}));
      return terms.apply(Op::sum, summands);
    };
    for (std::uint32_t index = 0; index < columns_.size(); ++index) {
      if (is_fixed(index)) continue;
      const Column& column = columns_[index];
      reals[index] = terms.declare(column.name, column.is_integer ? Sort::integer : Sort::real);
      if (column.is_integer) reals[index] = terms.apply(Op::to_real, {reals[index]});
      if (column.lower) require(reals[index], Sense::at_least, *column.lower);
      if (column.upper) require(reals[index], Sense::at_most, *column.upper);
    }
    for (const Row& row : rows_) {
      if (!row.entries.empty()) require(sum_of(row.entries), row.sense, row.bound);
    }
    const std::optional<bool> is_solvable = solver.satisfiable_within(kMostSteps, {});
    if (is_solvable != true) return is_solvable ? OptimumIs::absent : OptimumIs::undecided;
    if (!expected) return OptimumIs::higher;
    const Term value = sum_of(objective);
    const Term above = terms.apply(Op::greater, {value, terms.number(expected->upper - constant)});
    const Term within = terms.apply(Op::at_most, {terms.number(expected->lower - constant), value});
    const std::optional<bool> exceeds = solver.satisfiable_within(kMostSteps, {&above, 1});
    if (exceeds != false) return exceeds ? OptimumIs::higher : OptimumIs::undecided;
    const std::optional<bool> reaches = solver.satisfiable_within(kMostSteps, {&within, 1});
    return !reaches ? OptimumIs::undecided : *reaches ? OptimumIs::as_expected : OptimumIs::lower;
  }

  std::vector<Column> columns_;
  std::vector<std::vector<std::uint32_t>> uses_;  // per column, its rows
  std::vector<Row> rows_;
  std::set<std::uint32_t> pending_;  // rows
  bool is_feasible_ = true;
};

}  // namespace

OptimumIs compare_optimum(const LinearProgram& program, std::span<const std::uint32_t> switches,
                          const Witness& policy, const std::optional<Interval>& expected,
                          const Rational& slack, const Budget& budget) {
  return FixedProgram(program, switches, policy, slack).compare(expected, budget);
}

}  // namespace sdpn
