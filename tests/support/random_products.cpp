#include "tests/support/random_products.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "libsdpn/support/decimal.hpp"

namespace sdpn::test {
namespace {

using solving::Assignment;
using solving::ExactTable;
using solving::Product;
using solving::Var;

enum class Entries : std::uint8_t { logical, tied, nearly_tied, extreme, varied };

Rational random_entry(Entries kind, Random& random) {
  if (random.percent(12)) return 0;
  switch (kind) {
    case Entries::logical:
      return 1;
    case Entries::tied:
      return {1, random.between(1, 2)};
    case Entries::nearly_tied:
      return Rational(1, 2) + random.between(-1, 1) * power_of_ten(-random.pick(std::array{12, 17, 40}));
    case Entries::extreme:
      return power_of_ten(-random.pick(std::array{0, 1, 200, 900}));
    case Entries::varied:
      break;
  }
  return {random.between(1, 97), 97};
}

ExactTable random_factor(Var last, const Product& product, Entries kind, Random& random) {
  ExactTable factor;
  for (std::uint32_t more = random.below(4); more > 0 && last > 0; --more)
    factor.scope.push_back(random.below(last));
  sort_unique(factor.scope);
  random.shuffle(factor.scope);
  factor.scope.push_back(last);
  factor.values.resize(static_cast<std::size_t>(solving::entries_over(factor.scope, product.sizes)));
  for (Rational& entry : factor.values) entry = random_entry(kind, random);
  return factor;
}

// Each row becomes a distribution, or a gate's one value.
void make_table(ExactTable& factor, std::uint32_t size, bool is_gate, Random& random) {
  for (std::size_t first = 0; first < factor.values.size(); first += size) {
    const auto row = std::span(factor.values).subspan(first, size);
    Rational sum;
    for (Rational& entry : row) sum += entry *= is_gate ? 0 : 1;
    if (sum.is_zero()) sum = row[random.below(size)] = 1;
    for (Rational& entry : row) entry /= sum;
  }
}

ExactTable random_nogood(std::uint32_t length, const Product& product, Random& random) {
  ExactTable factor = {indices(product.sizes.size()), {}};
  random.shuffle(factor.scope);
  factor.scope.resize(length);
  factor.values.assign(static_cast<std::size_t>(solving::entries_over(factor.scope, product.sizes)), 1);
  factor.values[random.below(count_of(factor.values))] = 0;
  return factor;
}

}  // namespace

Product random_product(Random& random, std::optional<std::uint32_t> percent_chosen) {
  const auto kind = static_cast<Entries>(random.below(5));
  const std::uint32_t percent_of_decisions =
      percent_chosen.value_or(random.pick(std::array{0U, 30U, 60U, 100U}));
  Product product = {random.pick(std::array{Rational(1), Rational(7, 3), power_of_ten(1962)}), {}, {}, {}};
  for (Var variable = 0, count = 1 + random.below(9); variable < count; ++variable) {
    const std::uint32_t size = product.sizes.emplace_back(random.percent(20) ? 3 : 2);
    if (random.percent(percent_of_decisions)) {
      product.decisions.push_back({variable, count_of(product.decisions), indices(size)});
    } else {
      product.factors.push_back(random_factor(variable, product, kind, random));
      const bool is_gate =
          product.factors.back().scope.size() > 1 && random.percent(kind == Entries::logical ? 100 : 40);
      make_table(product.factors.back(), size, is_gate, random);
    }
    for (std::uint32_t more = random.below(3); more > 0; --more)
      product.factors.push_back(random_factor(variable, product, kind, random));
  }
  return product;
}

Product random_formula(Random& random, std::uint32_t percent_chosen) {
  const std::uint32_t percent_of_gates = random.pick(std::array{0U, 0U, 30U, 70U});
  Product product = {Rational(7, 3), {}, {}, {}};
  const std::uint32_t count = 6 + random.below(6);
  for (Var variable = 0; variable < count; ++variable) {
    const std::uint32_t size = product.sizes.emplace_back(random.percent(10) ? 3 : 2);
    const bool is_chosen = random.percent(percent_chosen);
    if (is_chosen) product.decisions.push_back({variable, count_of(product.decisions), indices(size)});
    ExactTable table = {{variable}, {}};
    for (std::uint32_t value = 0; value < size; ++value) table.values.emplace_back(random.between(1, 5), 5);
    const bool is_gate = random.percent(percent_of_gates);
    if (is_gate) table = random_factor(variable, product, Entries::logical, random);
    make_table(table, size, is_gate, random);
    product.factors.push_back(std::move(table));
  }
  const std::uint32_t percent_of_pairs = random.pick(std::array{0U, 20U, 60U});
  for (std::uint32_t more = random.below(count * (100 - percent_of_gates) / 20); more > 0; --more)
    product.factors.push_back(
        random_nogood(random.percent(percent_of_pairs) ? 2 : 3 + random.below(5) / 4, product, random));
  return product;
}

Definition::Definition(const Product& product) : decisions_(product.decisions) {
  Assignment all(product.sizes.size());
  do {
    Rational term = 1;
    for (std::size_t index = product.factors.size(); index-- > 0 && !term.is_zero();)
      term *= solving::entry_at(product.factors[index], all, product.sizes);
    maximum = std::max(maximum, values[choice_in(all)] += term);
  } while (next_setting(all, product.sizes));
}

Assignment Definition::choice_in(const Assignment& all) const {
  Assignment choice(decisions_.size());
  for (const Product::Decision& decision : decisions_)
    choice[decision.index] = decision.values[all[decision.variable]];
  return choice;
}

}  // namespace sdpn::test
