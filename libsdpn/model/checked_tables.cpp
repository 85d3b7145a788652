#include "libsdpn/model/checked_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <string>
#include <utility>

#include <sdpn/error.hpp>

#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/support/gmp_bridge.hpp"
#include "libsdpn/support/graph.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// Decimals nearly always fit over one 64-bit denominator, which saves a gcd per entry.
Rational sum_of(std::span<const Rational> row) {
  std::int64_t numerator = 0;
  std::int64_t denominator = 1;
  Rational rest;
  for (const Rational& entry : row) {
    if (entry.is_zero()) continue;
    if (const auto small = GmpBridge::small(entry)) {
      const std::int64_t widening = denominator % small->denominator == 0
                                        ? 1
                                        : small->denominator / std::gcd(denominator, small->denominator);
      std::int64_t common = 0;
      std::int64_t so_far = 0;
      std::int64_t added = 0;
      if (!__builtin_mul_overflow(denominator, widening, &common) &&
          !__builtin_mul_overflow(numerator, widening, &so_far) &&
          !__builtin_mul_overflow(small->numerator, common / small->denominator, &added) &&
          !__builtin_add_overflow(so_far, added, &so_far)) {
        numerator = so_far;
        denominator = common;
        continue;
      }
    }
    rest += entry;
  }
  return rest + (numerator == denominator ? Rational(1) : Rational(numerator, denominator));
}

void check_shape(std::span<const Variable> variables, const Variable& variable, NodeKind kind) {
  if (variable.states.empty()) refuse(variable, "has no states");
  if (kind == NodeKind::utility && variable.states.size() > 1)
    refuse(variable, "is a utility, and has several states");
  std::vector<std::string_view> states(variable.states.begin(), variable.states.end());
  std::ranges::sort(states);
  if (const auto twice = std::ranges::adjacent_find(states); twice != states.end()) {
    refuse(variable, fmt::format("has the state {} twice", quote(*twice)));
  }
  std::vector<VariableId> parents = variable.parents;
  sort_unique(parents);
  if (parents.size() != variable.parents.size()) refuse(variable, "lists one parent twice");
  if (!parents.empty() && parents.back() >= variables.size()) refuse(variable, "has an undeclared parent");
  const double entries = kind == NodeKind::decision ? 0 : entries_needed(variables, variable);
  if (entries != static_cast<double>(variable.table.size())) {
    refuse(variable, fmt::format("needs {:.0f} table entries, but has {}", entries, variable.table.size()));
  }
}

// Returns the sums, or nothing if all are 1.
std::vector<Rational> normalise(std::span<const Variable> variables, Variable& variable) {
  std::vector<Rational> sums;
  const std::size_t width = variable.states.size();
  for (std::size_t row = 0; row < variable.row_count(); ++row) {
    const std::span<Rational> entries = std::span(variable.table).subspan(row * width, width);
    if (std::ranges::any_of(entries, [](const Rational& entry) { return entry.sign() < 0; })) {
      refuse(variable, "has a negative entry in " + describe_row(variables, variable, row));
    }
    const Rational sum = sum_of(entries);
    if (sum == 1) continue;
    if (sum.is_zero()) refuse(variable, "has only zeros in " + describe_row(variables, variable, row));
    const Rational factor = 1 / sum;
    for (Rational& entry : entries) entry *= factor;
    sums.resize(variable.row_count(), 1);
    sums[row] = sum;
  }
  return sums;
}

}  // namespace

void refuse(const Variable& variable, std::string_view fault) {
  throw InputError::about(variable.name, fmt::format("variable {} {}", quote(variable.name), fault));
}

CheckedTables check_tables(std::vector<Variable>& variables, std::span<const NodeKind> kinds) {
  const auto kind_of = [&](VariableId id) { return kinds.empty() ? NodeKind::chance : kinds[id]; };
  CheckedTables checked;
  std::vector<Edge> edges;
  for (const Variable& variable : variables) {
    if (variable.name.empty()) throw InputError("a variable has an empty name");
    const auto entry = checked.names.intern(variable.name);
    if (!entry.is_new) refuse(variable, "is declared twice");
    check_shape(variables, variable, kind_of(entry.index));
    for (const VariableId parent : variable.parents) {
      if (kind_of(parent) == NodeKind::utility)
        refuse(variable, fmt::format("has the utility {} as a parent", quote(variables[parent].name)));
      edges.emplace_back(parent, entry.index);
    }
  }
  Ordering ordering = topological_order(count_of(variables), edges);
  if (!ordering.cycle.empty()) {
    std::vector<std::string> names;
    for (const VariableId id : ordering.cycle) names.push_back(quote(variables[id].name));
    names.push_back(names.front());
    refuse(variables[ordering.cycle.front()], "depends on itself: " + abridged_list(names, " -> "));
  }
  checked.causal_order = std::move(ordering.order);
  checked.given_sums.resize(variables.size());
  for (VariableId id = 0; id < variables.size(); ++id) {
    if (kind_of(id) == NodeKind::chance) checked.given_sums[id] = normalise(variables, variables[id]);
  }
  return checked;
}

}  // namespace sdpn
