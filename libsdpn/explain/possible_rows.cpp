#include "libsdpn/explain/possible_rows.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include <sdpn/error.hpp>

#include "libsdpn/factors/rules/rule_tables.hpp"

namespace sdpn {

// Only whether an entry is 0 matters, so each row is spread evenly over the others. That keeps the numbers
// short.
PossibleRows::PossibleRows(const Diagram& diagram)
    : variables_(solving::variables_of(diagram)), limid_(solving::lower_to_rules(diagram, nullptr).limid) {
  limid_.utilities = {solving::ExactTable{{}, {1}}};
  for (solving::Var node = 0; node < limid_.nodes.size(); ++node) {
    if (limid_.is_decision(node)) limid_.nodes[node] = solving::at_random({node}, limid_.sizes);
    for (std::span<Rational> rest = limid_.nodes[node].values; !rest.empty();
         rest = rest.subspan(limid_.sizes[node])) {
      const std::span<Rational> row = rest.first(limid_.sizes[node]);
      const Rational each(1,
                          std::ranges::count_if(row, [](const Rational& entry) { return !entry.is_zero(); }));
      for (Rational& entry : row) entry = entry.is_zero() ? 0 : each;
    }
  }
}

std::vector<bool> PossibleRows::of(const std::vector<VariableId>& nodes) {
  constexpr double kMostWork = 2e4;
  constexpr double kMostEntries = 1e5;
  std::vector<solving::Var> kept;
  for (const VariableId node : nodes) kept.push_back(variables_[node]);
  std::vector<bool> possible(static_cast<std::size_t>(solving::entries_over(kept, limid_.sizes)), true);
  if (work_ > kMostWork) return possible;
  try {
    const solving::ExactTable table = expected_utility(
        limid_, {.kept = std::move(kept), .ceiling = kMostEntries}, {Budget::standard(), 1, {}, &work_});
    for (std::size_t row = 0; row < possible.size(); ++row) possible[row] = !table.values[row].is_zero();
  } catch (const LimitError&) {
    return possible;
  }
  return possible;
}

}  // namespace sdpn
