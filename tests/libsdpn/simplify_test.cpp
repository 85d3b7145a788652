// What shrinks a product before it is computed, against the definition in exact arithmetic.
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "libsdpn/factors/clauses/consequences.hpp"
#include "libsdpn/factors/clauses/subsumption.hpp"
#include "libsdpn/factors/tables/product.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_products.hpp"

namespace sdpn::test {
namespace {

using solving::Product;
using solving::Pruning;

Product product_to_simplify(Random& random) {
  return random.percent(40) ? random_product(random)
                            : random_formula(random, random.pick(std::array{0U, 30U, 100U}));
}

Product simplified(const Product& product) {
  return solving::simplify(product, solving::Assignment(product.decisions.size(), kNone),
                           Pruning::drop_hopeless_decisions, Budget::standard());
}

// Each choice that agrees with the fixed decisions keeps its value. Only one that is worth 0 may be gone.
void check_kept(const Product& before, const Product& after, const solving::Assignment& fixed,
                Pruning pruning) {
  const Definition kept(after);
  std::size_t found = 0;
  for (const auto& [choice, value] : Definition(before).values) {
    if (!std::ranges::equal(choice, fixed,
                            [](auto own, auto wanted) { return wanted == kNone || own == wanted; }))
      continue;
    const auto same = kept.values.find(choice);
    REQUIRE(value * before.weight == (same == kept.values.end() ? 0 : same->second * after.weight));
    REQUIRE((same != kept.values.end() || pruning != Pruning::keep_decisions || after.weight.is_zero()));
    if (same != kept.values.end()) ++found;
  }
  REQUIRE((found == kept.values.size() || after.weight.is_zero()));
  REQUIRE(kept.maximum <= 1);
  for (const solving::ExactTable& factor : after.factors) REQUIRE(std::ranges::max(factor.values) <= 1);
}

// Fair coins under clauses, whose literals are as in DIMACS.
Product coins_under(std::uint32_t coins, const std::vector<std::vector<int>>& clauses) {
  Product product = {1, std::vector<std::uint32_t>(coins, 2), {}, {}};
  for (solving::Var coin = 0; coin < coins; ++coin) product.factors.push_back({{coin}, {{1, 2}, {1, 2}}});
  for (const std::vector<int>& clause : clauses) {
    solving::ExactTable factor = {{}, std::vector<Rational>(std::size_t{1} << clause.size(), 1)};
    std::size_t falsifying = 0;
    for (const int literal : clause) {
      factor.scope.push_back(static_cast<solving::Var>(std::max(literal, -literal) - 1));
      falsifying = 2 * falsifying + (literal < 0 ? 1U : 0U);
    }
    factor.values[falsifying] = 0;
    product.factors.push_back(std::move(factor));
  }
  return product;
}

}  // namespace

TEST_CASE("simplifying keeps the value of every choice, and leaves nothing for a second time") {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    const Product product = product_to_simplify(random);
    solving::Assignment fixed;
    for (const Product::Decision& decision : product.decisions)
      fixed.push_back(random.percent(25) ? random.below(count_of(decision.values)) : kNone);
    const Pruning pruning = random.pick(
        std::array{Pruning::keep_decisions, Pruning::drop_hopeless_values, Pruning::drop_hopeless_decisions});
    const Product once = solving::simplify(product, fixed, pruning, Budget::standard());
    check_kept(product, once, fixed, pruning);
    const auto chosen = std::ranges::count(once.decision_mask(), true);
    REQUIRE((pruning == Pruning::drop_hopeless_decisions || chosen == std::ssize(once.decisions)));
    const Product twice = solving::simplify(once, fixed, pruning, Budget::standard());
    REQUIRE(twice.sizes == once.sizes);
    REQUIRE(twice.entries() == once.entries());
  }
}

TEST_CASE("a long chain of copies becomes one variable, from either end") {
  constexpr int kLength = 20'000;
  std::vector<std::vector<int>> clauses;
  for (int link = 1; link < kLength; ++link)
    append(clauses, std::vector<std::vector<int>>{{link, link + 1}, {-link, -link - 1}});
  if (GENERATE(false, true)) std::ranges::reverse(clauses);
  CHECK(simplified(coins_under(kLength, clauses)).sizes.size() == 1);
}

TEST_CASE("subsumption and reasoning keep the value of every choice, whatever the work") {
  std::size_t subsumed = 0;
  std::size_t swept = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    const Product product = product_to_simplify(random);
    const solving::Assignment open(product.decisions.size(), kNone);
    Product changed = product;
    if (solving::subsume(changed, Budget::standard())) {
      ++subsumed;
      check_kept(product, changed, open, Pruning::keep_decisions);
    }
    const auto reasoned = [&](double work) {
      return solving::simplify_by_reasoning(simplified(product),
                                            {Budget::standard(), 1, {.reasoning_work = work}});
    };
    changed = reasoned(random.pick(std::array{0.02, 0.2, 1e6}));
    check_kept(product, changed, open, Pruning::drop_hopeless_decisions);
    if (changed.sizes.size() < reasoned(0).sizes.size()) ++swept;
  }
  CHECK(subsumed > 60);
  CHECK(swept > 20);
}

TEST_CASE("reasoning finds what no single clause shows") {
  const auto left_by_reasoning = [](const Product& product) {
    const Product plain = simplified(product);
    REQUIRE(plain.sizes == product.sizes);
    return solving::simplify_by_reasoning(plain, {Budget::standard()});
  };
  // A cycle of implications is one variable.
  CHECK(left_by_reasoning(coins_under(4, {{-1, 2}, {-2, 3}, {-3, 1}, {1, 4}})).sizes.size() == 2);
  // 1 would imply both 2 and 3, which exclude each other.
  CHECK(left_by_reasoning(coins_under(3, {{-1, 2}, {-1, 3}, {-2, -3}})).sizes.size() == 2);
  // The first clause subsumes the second, which alone has 3.
  CHECK(left_by_reasoning(coins_under(3, {{1, 2}, {1, 2, 3}})).sizes.size() == 2);
  // Resolving the two leaves 1 or 2.
  CHECK(left_by_reasoning(coins_under(3, {{1, 2, 3}, {1, 2, -3}})).sizes.size() == 2);
}

}  // namespace sdpn::test
