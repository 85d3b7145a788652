#include "libsdpn/factors/lowering/facts.hpp"

#include <algorithm>
#include <cstddef>
#include <map>
#include <utility>

namespace sdpn::solving {
namespace {

Fact add_gate(const Fact& first, const Fact& second, bool conjunction, DecisionNetwork& network) {
  std::vector<ExactTable> inputs = {indicator(first, network.sizes), indicator(second, network.sizes)};
  Node node = {{{first.variable, second.variable, network.next_variable()}, {}}};
  for (const Rational& a : inputs[0].values) {
    for (const Rational& b : inputs[1].values) {
      const Rational holds = conjunction ? std::min(a, b) : std::max(a, b);
      node.table.values.insert(node.table.values.end(), {1 - holds, holds});
    }
  }
  if (!conjunction) node.exclusive_events = std::move(inputs);
  return {network.add(2, std::move(node)), {1}};
}

// Sorts by variable, and folds each fact into the one before it if that is on the same variable.
template <class Fold>
void fold_by_variable(std::vector<Fact>& facts, const Fold& fold) {
  if (facts.size() < 2) return;
  std::ranges::sort(facts, {}, &Fact::variable);
  std::size_t kept = 0;
  for (std::size_t next = 1; next < facts.size(); ++next) {
    if (facts[next].variable == facts[kept].variable) {
      fold(facts[kept].values, facts[next].values);
    } else {
      std::swap(facts[++kept], facts[next]);
    }
  }
  facts.resize(kept + 1);
}

using Values = std::vector<std::uint32_t>;

}  // namespace

std::optional<Cube> cube_of(std::vector<Fact> facts) {
  std::erase_if(facts, [](const Fact& fact) { return fact.is_true(); });
  fold_by_variable(facts, [](Values& kept, const Values& more) {
    std::erase_if(kept, [&](std::uint32_t value) { return !std::ranges::binary_search(more, value); });
  });
  if (std::ranges::any_of(facts, &Fact::is_false)) return std::nullopt;
  return facts;
}

ExactTable indicator(const Fact& fact, Sizes sizes) {
  ExactTable table = {{fact.variable}, std::vector<Rational>(sizes[fact.variable])};
  for (const std::uint32_t value : fact.values) table.values[value] = 1;
  return table;
}

std::vector<std::size_t> entries_where(const Cube& cube, std::span<const Var> scope, Sizes sizes) {
  std::vector<std::size_t> entries = {0};
  std::vector<std::size_t> longer;
  for (const Var variable : scope) {
    const auto fact = std::ranges::find(cube, variable, &Fact::variable);
    const Values any = indices(fact == cube.end() ? sizes[variable] : 0);
    longer.clear();
    for (const std::size_t entry : entries) {
      for (const std::uint32_t value : any.empty() ? fact->values : any)
        longer.push_back(entry * sizes[variable] + value);
    }
    std::swap(entries, longer);
  }
  return entries;
}

Fact one_of(std::vector<Fact> facts, DecisionNetwork& network) {
  std::erase_if(facts, [](const Fact& fact) { return fact.is_false(); });
  if (facts.empty()) return {};
  fold_by_variable(facts, [](Values& kept, const Values& more) { append(kept, more); });
  for (Fact& fact : facts) {
    sort_unique(fact.values);
    if (fact.is_true() || fact.values.size() == network.sizes[fact.variable]) return Fact::truth();
  }
  Fact any = std::move(facts.front());
  for (std::size_t next = 1; next < facts.size(); ++next) any = add_gate(any, facts[next], false, network);
  return any;
}

void narrow(Cube& cube, double most_rows, DecisionNetwork& network) {
  // The facts that stay as they are form a prefix; the others fold into one Boolean node.
  std::size_t kept = 0;
  for (double rows = 1; kept < cube.size(); ++kept) {
    rows *= network.sizes[cube[kept].variable];
    if (rows > most_rows) break;
  }
  for (; cube.size() > kept + 1; cube.pop_back()) {
    cube[cube.size() - 2] = add_gate(cube[cube.size() - 2], cube.back(), true, network);
  }
}

std::vector<ExactTable> tables_of(std::vector<Payment> payments, DecisionNetwork& network,
                                  const Budget& budget) {
  constexpr double kMostEntriesPerPayment = 1024;
  const auto scope_of = [](const Cube& cube) {
    std::vector<Var> scope;
    for (const Fact& fact : cube) scope.push_back(fact.variable);
    return scope;
  };
  std::map<std::vector<Var>, double> counts;
  for (const Payment& payment : payments) ++counts[scope_of(payment.condition)];
  std::vector<ExactTable> tables;
  std::map<std::vector<Var>, std::size_t> table_of;
  for (Payment& payment : payments) {
    budget.check_at(static_cast<std::size_t>(&payment - payments.data()));
    std::vector<Var> scope = scope_of(payment.condition);
    if (entries_over(scope, network.sizes) > kMostEntriesPerPayment * counts[scope]) {
      narrow(payment.condition, kMostRowsOfOneCube, network);
      scope = scope_of(payment.condition);
    }
    const auto [known, is_new] = table_of.try_emplace(scope, tables.size());
    if (is_new)
      tables.push_back(
          {scope, std::vector<Rational>(static_cast<std::size_t>(entries_over(scope, network.sizes)))});
    for (const std::size_t entry : entries_where(payment.condition, scope, network.sizes))
      tables[known->second].values[entry] += payment.value;
  }
  return tables;
}

}  // namespace sdpn::solving
