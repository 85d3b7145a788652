// Each step keeps the product as a function, whatever the steps before it did.
#include "libsdpn/factors/clauses/subsumption.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace sdpn::solving {
namespace {

// Per entry of the whole, whether the part is not 0 there.
std::vector<bool> entries_that_matter(const ExactTable& whole, const ExactTable& part, Sizes sizes) {
  const std::vector<std::uint32_t> radices = sizes_of(whole.scope, sizes);
  std::vector<std::size_t> strides;
  for (const Var variable : whole.scope) strides.push_back(stride_of(part.scope, variable, sizes));
  std::vector<std::uint32_t> digits(radices.size());
  std::vector<bool> matters;
  do {
    std::size_t index = 0;
    for (std::size_t axis = 0; axis < digits.size(); ++axis) index += digits[axis] * strides[axis];
    matters.push_back(!part.values[index].is_zero());
  } while (next_setting(digits, radices));
  return matters;
}

// Gives all entries that differ only in the variable the value of those among them that matter, if they
// agree.
bool level_along(ExactTable& table, Var variable, const std::vector<bool>& matters, Sizes sizes) {
  const std::size_t stride = stride_of(table.scope, variable, sizes);
  const std::size_t span = stride * sizes[variable];
  std::vector<std::size_t> sources(table.values.size());
  for (std::size_t block = 0; block < table.values.size(); block += span) {
    for (std::size_t first = block; first < block + stride; ++first) {
      std::size_t source = first;
      for (std::size_t index = first; index < block + span; index += stride) {
        if (matters[index] && !matters[source]) source = index;
        if (matters[index] && table.values[index] != table.values[source]) return false;
      }
      for (std::size_t index = first; index < block + span; index += stride) sources[index] = source;
    }
  }
  bool has_changed = false;
  for (std::size_t index = 0; index < sources.size(); ++index) {
    if (table.values[index] == table.values[sources[index]]) continue;
    table.values[index] = table.values[sources[index]];
    has_changed = true;
  }
  return has_changed;
}

bool strengthen(ExactTable& whole, const ExactTable& part, Sizes sizes) {
  const std::vector<bool> matters = entries_that_matter(whole, part, sizes);
  bool is_subsumed = true;
  for (std::size_t index = 0; is_subsumed && index < matters.size(); ++index)
    is_subsumed = !matters[index] || whole.values[index] == 1;
  if (is_subsumed) {
    whole = {{}, {1}};
    return true;
  }
  return std::ranges::any_of(part.scope,
                             [&](Var variable) { return level_along(whole, variable, matters, sizes); });
}

}  // namespace

bool subsume(Product& product, const Budget& budget) {
  constexpr std::size_t kMostEntries = 1 << 10;
  constexpr std::size_t kMostCandidates = 1 << 8;
  // Two constraints on one pair are a matter for simplify().
  std::vector<std::pair<std::uint32_t, std::uint32_t>> uses;
  for (std::uint32_t index = 0; index < product.factors.size(); ++index) {
    const ExactTable& factor = product.factors[index];
    if (factor.scope.size() < 3 || factor.values.size() > kMostEntries) continue;
    for (const Var variable : factor.scope) uses.emplace_back(variable, index);
  }
  const auto factors_of = Rows<std::uint32_t>::grouped(product.sizes.size(), uses);
  bool has_changed = false;
  for (std::uint32_t index = 0; index < product.factors.size(); ++index) {
    budget.check_at(index);
    const ExactTable& part = product.factors[index];
    if (part.scope.size() < 2 || std::ranges::none_of(part.values, &Rational::is_zero)) continue;
    const auto candidates =
        factors_of[std::ranges::min(part.scope, {}, [&](Var one) { return factors_of[one].size(); })];
    for (const std::uint32_t other : candidates.first(std::min(candidates.size(), kMostCandidates))) {
      ExactTable& whole = product.factors[other];
      const auto is_in_whole = [&](Var variable) { return contains(whole.scope, variable); };
      if (other != index && std::ranges::all_of(part.scope, is_in_whole) &&
          strengthen(whole, part, product.sizes))
        has_changed = true;
    }
  }
  return has_changed;
}

}  // namespace sdpn::solving
