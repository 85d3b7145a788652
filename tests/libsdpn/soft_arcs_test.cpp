// The search with soft arc consistency, against the definition in exact arithmetic.
#include <array>
#include <cstdint>
#include <vector>

#include "libsdpn/solve/kit/products/arc_search.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_products.hpp"

namespace sdpn::test {
namespace {

// Many tables over pairs, between which costs can flow.
solving::Product dense_pairs(Random& random) {
  solving::Product product = {1, {}, {}, {}};
  const std::uint32_t percent_of_zeros = random.pick(std::array{0U, 15U});
  const int levels = random.pick(std::array{2, 1000});
  for (solving::Var variable = 0; variable < 6; ++variable) {
    const std::uint32_t size = product.sizes.emplace_back(2 + random.below(3));
    product.decisions.push_back({variable, variable, indices(size)});
    for (std::uint32_t more = variable; more > 0; --more) {
      solving::ExactTable& factor =
          product.factors.emplace_back(solving::ExactTable{{random.below(variable), variable}, {}});
      for (std::uint32_t entries = size * product.sizes[factor.scope[0]]; entries > 0; --entries)
        factor.values.emplace_back(random.percent(percent_of_zeros) ? 0 : random.between(1, levels), levels);
      random.shuffle(factor.scope);
    }
  }
  return product;
}

solving::Product product_of_decisions(Random& random) {
  return random.percent(40)   ? dense_pairs(random)
         : random.percent(70) ? random_product(random, 100)
                              : random_formula(random, 100);
}

}  // namespace

TEST_CASE("every bound of a search with soft arcs holds, and its exact pass finds the maximum") {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    const solving::Product product = product_of_decisions(random);
    const Definition truth(product);
    solving::ArcSearch search(product, Budget::standard());
    solving::Turns::Request request = {.work = random.pick(std::array{0.0, 1.0, 1e9}),
                                       .is_cancelled = [] { return false; }};
    solving::Outcome outcome;
    double lower = solving::kLogZero;
    while (!outcome.is_complete) {
      outcome = search.take(request);
      REQUIRE(solving::power_of_two(outcome.upper + outcome.error) >= truth.maximum);
      if (outcome.best.lower <= request.incumbent) continue;
      request.incumbent = outcome.best.lower;
      lower = outcome.best.lower - outcome.error;
      REQUIRE(solving::power_of_two(lower) <= truth.value_of(outcome.best.values));
    }
    REQUIRE(solving::power_of_two(outcome.upper + outcome.error) <= solving::power_of_two(lower + 1e-5));
    if (truth.maximum.is_zero()) continue;
    for (request.floor = lower; !outcome.exact;) outcome = search.take_exactly(request);
    REQUIRE(*outcome.exact == truth.maximum);
    REQUIRE(truth.value_of(outcome.best.values) == truth.maximum);
  }
}

TEST_CASE("a search with soft arcs tells on which side of a floor the maximum lies") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    const solving::Product product = product_of_decisions(random);
    const Definition truth(product);
    if (truth.maximum.is_zero()) continue;
    const bool is_above = random.percent(50);
    const double floor = solving::log_of(truth.maximum) + (is_above ? -1e-3 : 1e-3);
    const solving::Outcome outcome =
        solving::ArcSearch(product, Budget::standard())
            .take({.work = 1e9, .floor = floor, .is_cancelled = [] { return false; }});
    REQUIRE(solving::power_of_two(outcome.upper + outcome.error) >= truth.maximum);
    REQUIRE((is_above ? outcome.best.lower - outcome.error > floor : outcome.upper + outcome.error <= floor));
    REQUIRE(outcome.is_complete == is_above);
  }
}

}  // namespace sdpn::test
