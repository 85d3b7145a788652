// Fixed switches force most columns, one row at a time, and Gaussian elimination settles the loops. z3 gets
// what is left, which is mostly the traps that a run can reach.
#include "libsdpn/verify/fixed_program.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/support/lists.hpp"

namespace sdpn {
namespace {

class FixedProgram {
 public:
  FixedProgram(const LinearProgram& program, std::span<const std::uint32_t> switches, const Witness& policy,
               const Rational& slack)
      : columns_(program.columns), uses_(columns_.size()) {
    for (Column& column : columns_) {
      if (column.upper && !column.is_integer) *column.upper += slack * column.upper->abs();
      if (column.lower && column.upper && *column.lower > *column.upper) is_feasible_ = false;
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

  /// The rows that are left, and the columns that are in them or have no best value. The others' part of the
  /// objective is added to `constant`. Nothing if there is no solution.
  std::optional<LinearProgram> rest(Rational& constant, const Budget& budget) && {
    propagate_all(budget);
    for (std::uint32_t row = 0; row < rows_.size() && is_feasible_ && work_ < kMostWork; ++row) {
      eliminate_by(row, budget);
      propagate_all(budget);
    }
    if (!is_feasible_) return std::nullopt;
    std::erase_if(rows_, [](const Row& row) { return row.entries.empty(); });
    LinearProgram left = {{}, std::move(rows_)};
    std::vector<std::uint32_t> renumbered(columns_.size(), kNone);
    const auto keep = [&](std::uint32_t column) {
      if (renumbered[column] != kNone) return renumbered[column];
      left.columns.push_back(columns_[column]);
      return renumbered[column] = count_of(left.columns) - 1;
    };
    for (Row& row : left.rows) {
      for (Entry& entry : row.entries) entry.column = keep(entry.column);
      collect_entries(row.entries);
    }
    for (std::uint32_t index = 0; index < columns_.size(); ++index) {
      const Column& column = columns_[index];
      const std::optional<Rational>& best = column.gain.sign() > 0 ? column.upper : column.lower;
      if (renumbered[index] == kNone && best && (!column.is_integer || best->is_integer())) {
        constant += column.gain * *best;
      } else {
        keep(index);
      }
    }
    return left;
  }

 private:
  using Column = LinearProgram::Column;
  using Entry = LinearProgram::Entry;
  using Row = LinearProgram::Row;
  using Sense = LinearProgram::Sense;

  // Entries that elimination may compute.
  static constexpr std::size_t kMostWork = 50'000;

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

  void propagate_all(const Budget& budget) {
    while (!pending_.empty() && is_feasible_) {
      budget.check();
      propagate(rows_[pending_.extract(pending_.begin()).value()]);
    }
  }

  // An equation takes one of its columns out of the later equations.
  void eliminate_by(std::uint32_t index, const Budget& budget) {
    const Row& row = rows_[index];
    if (row.sense != Sense::equal || row.entries.empty()) return;
    const auto later_uses = [&](const Entry& entry) {
      std::vector<std::uint32_t> later = uses_[entry.column];
      std::erase_if(
          later, [&](std::uint32_t other) { return other <= index || rows_[other].sense != Sense::equal; });
      return later;
    };
    const Entry pivot =
        std::ranges::min(row.entries, {}, [&](const Entry& entry) { return later_uses(entry).size(); });
    for (const std::uint32_t other : later_uses(pivot)) {
      budget.check();
      Row& changed = rows_[other];
      const auto own = std::ranges::find(changed.entries, pivot.column, &Entry::column);
      if (own == changed.entries.end()) continue;
      const Rational factor = -own->coefficient / pivot.coefficient;
      changed.bound += factor * row.bound;
      for (const Entry& entry : row.entries) {
        changed.entries.push_back({entry.column, factor * entry.coefficient});
        if (!contains(uses_[entry.column], other)) uses_[entry.column].push_back(other);
      }
      work_ += changed.entries.size();
      collect_entries(changed.entries);
      pending_.insert(other);
    }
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

  std::vector<Column> columns_;
  std::vector<std::vector<std::uint32_t>> uses_;  // per column, its rows
  std::vector<Row> rows_;
  std::set<std::uint32_t> pending_;  // rows
  std::size_t work_ = 0;
  bool is_feasible_ = true;
};

}  // namespace

OptimumIs PolicyOptima::compare(const Witness& policy, const std::optional<Interval>& expected) {
  Rational constant;
  const std::optional<LinearProgram> rest =
      FixedProgram(program_, switches_, policy, slack_).rest(constant, budget_);
  if (!rest) return OptimumIs::absent;
  if (!rest->columns.empty())
    return ask_z3(*rest, expected ? std::optional(*expected + Interval::exactly(-constant)) : std::nullopt);
  if (!expected || constant > expected->upper) return OptimumIs::higher;
  return constant < expected->lower ? OptimumIs::lower : OptimumIs::as_expected;
}

OptimumIs PolicyOptima::ask_z3(const LinearProgram& rest, const std::optional<Interval>& expected) {
  using Sense = LinearProgram::Sense;
  constexpr unsigned kMostSteps = 2'000'000;
  std::vector<Term> reals;
  std::vector<Term> gains;
  std::vector<Term> rules;
  const auto times = [&](const Rational& factor, Term real) {
    return terms_.apply(Op::product, {terms_.number(factor), real});
  };
  const auto relation = [&](Term sum, Sense sense, const Rational& bound) {
    const Term number = terms_.number(bound);
    return sense == Sense::at_least
               ? terms_.apply(Op::at_most, {number, sum})
               : terms_.apply(sense == Sense::equal ? Op::equal : Op::at_most, {sum, number});
  };
  for (const LinearProgram::Column& column : rest.columns) {
    const Term constant = terms_.declare(column.name, column.is_integer ? Sort::integer : Sort::real);
    const Term real =
        reals.emplace_back(column.is_integer ? terms_.apply(Op::to_real, {constant}) : constant);
    if (column.lower) rules.push_back(relation(real, Sense::at_least, *column.lower));
    if (column.upper) rules.push_back(relation(real, Sense::at_most, *column.upper));
    if (!column.gain.is_zero()) gains.push_back(times(column.gain, real));
  }
  for (const LinearProgram::Row& row : rest.rows) {
    std::vector<Term> summands;
    summands.reserve(row.entries.size());
    for (const auto& [column, coefficient] : row.entries)
      summands.push_back(times(coefficient, reals[column]));
    rules.push_back(relation(terms_.apply(Op::sum, summands), row.sense, row.bound));
  }
  if (!solver_) solver_.emplace(terms_, budget_);
  const Term all = terms_.apply(Op::conjunction, rules);
  const auto allows = [&](Term formula) {
    return solver_->satisfiable_within(kMostSteps, std::array{all, formula});
  };
  const auto verdict = [](std::optional<bool> found, OptimumIs if_so, OptimumIs if_not) {
    return found ? (*found ? if_so : if_not) : OptimumIs::undecided;
  };
  if (!expected) return verdict(allows(all), OptimumIs::higher, OptimumIs::absent);
  const Term value = terms_.apply(Op::sum, gains);
  const std::optional<bool> reaches = allows(relation(value, Sense::at_least, expected->lower));
  if (!reaches) return OptimumIs::undecided;
  if (!*reaches) return verdict(allows(all), OptimumIs::lower, OptimumIs::absent);
  return verdict(allows(terms_.apply(Op::greater, {value, terms_.number(expected->upper)})),
                 OptimumIs::higher, OptimumIs::as_expected);
}

}  // namespace sdpn
