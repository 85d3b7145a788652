// A value of a decision dominates if it is at least as good as every other in every context. Choosing it then
// loses nothing, whatever the contexts' probabilities are, so the decision needs no search.
#include "libsdpn/solve/elimination/dominance.hpp"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <numeric>
#include <span>

#include "libsdpn/analysis/decisions/active_set.hpp"

namespace sdpn::solving {
namespace {

// Calls visit with the entries for all values of the variable, once for each setting of the others.
template <class Visit>
void for_each_context(const ExactTable& table, Var variable, Sizes sizes, const Visit& visit) {
  const std::size_t stride = stride_of(table.scope, variable, sizes);
  std::vector<const Rational*> entries(sizes[variable]);
  for (std::size_t block = 0; block < table.values.size(); block += stride * entries.size()) {
    for (std::size_t base = block; base < block + stride; ++base) {
      for (std::size_t value = 0; value < entries.size(); ++value)
        entries[value] = &table.values[base + value * stride];
      visit(entries);
    }
  }
}

const Rational& highest(const std::vector<const Rational*>& entries) {
  return **std::ranges::max_element(entries, [](const Rational* a, const Rational* b) { return *a < *b; });
}

}  // namespace

std::uint32_t dominant_value(const ExactTable& table, Var decision, Sizes sizes) {
  std::vector<std::uint32_t> candidates = indices(sizes[decision]);
  for_each_context(table, decision, sizes, [&](const std::vector<const Rational*>& entries) {
    if (candidates.empty()) return;
    const Rational& best = highest(entries);
    std::erase_if(candidates, [&](std::uint32_t value) { return *entries[value] != best; });
  });
  return candidates.empty() ? kNone : candidates.front();
}

std::vector<Rational> distribution_of(const Contest& contest, std::uint32_t size) {
  std::vector<Rational> row(size);
  Rational total;
  for (std::size_t i = 0; i < contest.entrants.size(); ++i) {
    if (!contest.active[i]) continue;
    row[contest.entrants[i].value] += contest.entrants[i].rate;
    total += contest.entrants[i].rate;
  }
  for (Rational& entry : row) entry /= total;
  return row;
}

bool settle(Contest& contest, const ExactTable& table, Var variable, Sizes sizes) {
  std::vector<Rational> chosen;
  bool dominant = true;
  for_each_context(table, variable, sizes, [&](const std::vector<const Rational*>& entries) {
    std::vector<Option<Rational>> options;
    for (const Contest::Entrant& entrant : contest.entrants)
      options.push_back(
          {count_of(options), entrant.controllable, false, entrant.rate, *entries[entrant.value]});
    if (std::ranges::count(options, options.front().worth, &Option<Rational>::worth) == std::ssize(options))
      return;
    const Rational best = take_best(std::span(options));
    if (chosen.empty()) {
      for (const Option<Rational>& option : options) contest.active[option.index] = option.taken;
      chosen = distribution_of(contest, sizes[variable]);
    }
    Rational value;
    for (std::size_t i = 0; i < chosen.size(); ++i) value += chosen[i] * *entries[i];
    dominant = dominant && value == best;
  });
  return dominant;
}

std::optional<Dominance> dominant_rule(const ExactTable& table, Var decision,
                                       const DecisionNetwork& network) {
  const Sizes sizes = network.sizes;
  const std::size_t width = sizes[decision];
  Dominance result = {{decision, {}}, {table.scope, {}}};
  std::vector<Var>& context = result.rest.scope;
  Table<std::uint32_t>& best = result.rule.best;
  std::erase(context, decision);
  std::ranges::copy_if(context, std::back_inserter(best.scope),
                       [&](Var other) { return network.nodes[other].is_decision(); });

  std::vector<std::size_t> strides;
  for (const Var other : context) strides.push_back(stride_of(best.scope, other, sizes));
  const std::vector<std::uint32_t> radices = sizes_of(context, sizes);
  std::vector<std::uint32_t> setting(context.size());
  std::vector<bool> beaten(static_cast<std::size_t>(entries_over(best.scope, sizes)) * width);
  for_each_context(table, decision, sizes, [&](const std::vector<const Rational*>& entries) {
    const Rational& top = result.rest.values.emplace_back(highest(entries));
    const std::size_t row =
        std::inner_product(setting.begin(), setting.end(), strides.begin(), std::size_t{0});
    for (std::size_t value = 0; value < width; ++value) {
      if (*entries[value] != top) beaten[row * width + value] = true;
    }
    next_setting(setting, radices);
  });

  for (std::size_t start = 0; start < beaten.size(); start += width) {
    std::uint32_t value = 0;
    while (value < width && beaten[start + value]) ++value;
    if (value == width) return std::nullopt;
    best.values.push_back(value);
  }
  return result;
}

}  // namespace sdpn::solving
