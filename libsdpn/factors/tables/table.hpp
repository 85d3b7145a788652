#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/rational.hpp>

#include "libsdpn/support/lists.hpp"

// Functions of a few finite variables, as flat lists of entries.
namespace sdpn::solving {

using Var = std::uint32_t;
/// The number of values of each variable.
using Sizes = std::span<const std::uint32_t>;
/// A value per variable; kNone for one that is still open.
using Assignment = std::vector<std::uint32_t>;

/// A function of some variables, the last of them changing fastest.
template <class Number>
struct Table {
  std::vector<Var> scope;
  std::vector<Number> values;
};

using ExactTable = Table<Rational>;

/// Where the engine switches from one method to another. No setting changes a value, so the tests lower them
/// to reach every method on instances that the reference engine can check.
struct Tuning {
  /// Beyond a table of this size, eliminating in a free order beats the reverse causal one.
  double induction_entries = 1 << 10;
  /// A product is listed over its decisions up to this size.
  double listed_entries = 1 << 10;
  /// Below this cost, solving a product outright is cheaper than thinking about anything else.
  double outright_cost = 1 << 23;
  /// A search needs some dozens of bounds, so solving outright may cost as much as that.
  double bounds_per_search = 32;
  /// Eliminating a sum costs less than setting up a search does, up to this many entries a variable.
  double cheap_sum_entries = 1 << 9;
  /// The most table entries that may exist at once, whatever the memory.
  double most_entries = 1e18;
  /// The work of a portfolio's first round.
  double first_turn = 1 << 11;
  /// The work of an AND/OR search's first turn, per factor.
  double first_round = 8;
  /// The work of looking for forced and equivalent variables before a search, per factor.
  double reasoning_work = 5;
  /// The learned clauses at which half of them are first forgotten.
  std::size_t most_learned = 2000;
  /// Beyond a table of this size, and of its square, one search each lets a decision know more than it does.
  double rule_patience = 1 << 7;
};

/// What a computation may use.
struct Resources {
  const Budget& budget;
  unsigned threads = 1;
  Tuning tuning = {};
  /// If not null, it counts the work, in about microseconds but from sizes.
  double* work = nullptr;
};

/// Tells the system that the memory will be filled whole, so that it may hand it out in large pages. That
/// halves the time of an elimination whose tables take hundreds of megabytes.
void expect_to_fill(void* memory, std::size_t bytes);

/// The entries for a new table.
template <class Number>
std::vector<Number> zeros(std::size_t count) {
  std::vector<Number> entries;
  entries.reserve(count);
  expect_to_fill(entries.data(), count * sizeof(Number));
  entries.resize(count);
  return entries;
}

/// As a double, so that it can be compared with a limit before anything is allocated.
inline double entries_over(std::span<const Var> scope, Sizes sizes) {
  double entries = 1;
  for (const Var variable : scope) entries *= sizes[variable];
  return entries;
}

inline std::vector<std::uint32_t> sizes_of(std::span<const Var> scope, Sizes sizes) {
  std::vector<std::uint32_t> own;
  own.reserve(scope.size());
  for (const Var variable : scope) own.push_back(sizes[variable]);
  return own;
}

/// How far apart two entries are that differ by one in the variable; 0 if it is not in the scope.
inline std::size_t stride_of(std::span<const Var> scope, Var variable, Sizes sizes) {
  std::size_t stride = 1;
  for (std::size_t i = scope.size(); i-- > 0; stride *= sizes[scope[i]]) {
    if (scope[i] == variable) return stride;
  }
  return 0;
}

/// The entry for an assignment that covers the scope.
template <class Number>
const Number& entry_at(const Table<Number>& table, const Assignment& assignment, Sizes sizes) {
  std::size_t index = 0;
  for (const Var variable : table.scope) index = index * sizes[variable] + assignment[variable];
  return table.values[index];
}

/// The table with one of its variables fixed.
ExactTable slice(const ExactTable& table, Var variable, std::uint32_t value, Sizes sizes);

/// The table with every assigned variable fixed.
ExactTable condition(ExactTable table, const Assignment& assignment, Sizes sizes);

/// Adds up tables with equal scopes.
void merge_equal_scopes(std::vector<ExactTable>& tables);

}  // namespace sdpn::solving
