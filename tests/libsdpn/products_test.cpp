// The methods for wide products, against the definition in exact arithmetic.
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <tuple>
#include <utility>
#include <vector>

#include <sdpn/solve.hpp>

#include "libsdpn/factors/bounds/cost_shifting.hpp"
#include "libsdpn/factors/bounds/hopeless_values.hpp"
#include "libsdpn/factors/bounds/tree_balancing.hpp"
#include "libsdpn/reduce/factors/markov.hpp"
#include "libsdpn/solve/kit/products/cube_space.hpp"
#include "libsdpn/solve/kit/products/product_search.hpp"
#include "libsdpn/support/random.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_products.hpp"

namespace sdpn::test {
namespace {

using solving::Product;
using solving::Var;

std::unique_ptr<solving::SearchSpace> random_tree(const Product& product, const Definition& truth,
                                                  Random& random) {
  const Budget& budget = Budget::standard();
  std::vector<Var> order = indices(product.sizes.size());
  random.shuffle(order);
  const std::vector<bool> is_decision = product.decision_mask();
  std::stable_partition(order.begin(), order.end(), [&](Var variable) { return !is_decision[variable]; });
  solving::LogModel model = solving::log_model_of(product, order, budget);
  if (random.percent(50))
    model = solving::balance_trees(model, random.pick(std::array{1.0, 100.0}), budget).model;
  if (!product.has_chance())
    model = solving::without_hopeless_values(
        model, solving::log_of(truth.maximum) - random.pick(std::array{1e-9, 1.0}), budget);
  if (random.percent(50)) {
    const solving::JoinGraph small = solving::join_graph_of(model, random.pick(std::array{1.0, 8.0}), budget);
    model = solving::shift_costs(model, small, 1 + random.below(5), budget);
  }
  const solving::JoinGraph graph =
      solving::join_graph_of(model, random.pick(std::array{1.0, 16.0, 1e6}), budget);
  return std::make_unique<solving::TreeSpace>(product, std::move(model), graph, budget);
}

// It is stopped as often as it can be, and each time its bounds must hold.
void check_space(std::unique_ptr<solving::SearchSpace> space, const Definition& truth, Random& random) {
  solving::Turns turns(std::move(space), random.pick(std::array{0.0, 3e3, 1e9}));
  solving::Turns::Request request = {.work = 1e-3, .is_cancelled = [] { return false; }};
  solving::Outcome outcome;
  double lower = solving::kLogZero;
  for (; !outcome.is_complete; request.work *= 2) {
    outcome = turns.take(request);
    REQUIRE(solving::power_of_two(outcome.upper + outcome.error) >= truth.maximum);
    if (outcome.best.lower <= request.incumbent) continue;
    request.incumbent = outcome.best.lower;
    lower = outcome.best.lower - outcome.error;
    REQUIRE(solving::power_of_two(lower) <= truth.value_of(outcome.best.values));
  }
  REQUIRE(solving::power_of_two(outcome.upper + outcome.error) <= solving::power_of_two(lower + 1e-5));
  if (truth.maximum.is_zero()) return;
  for (request.floor = lower; !outcome.exact; request.work *= 2) outcome = turns.take_exactly(request);
  REQUIRE(*outcome.exact == truth.maximum);
  REQUIRE(truth.value_of(outcome.best.values) == truth.maximum);
}

// Each two variables have a factor that is `gain` where they agree, and else 1.
BayesNet clique_of_agreement(std::uint32_t size, const Rational& gain) {
  Markov markov = {std::vector<std::uint32_t>(size, 2), {}};
  for (VariableId one = 0; one < size; ++one) {
    for (VariableId other = 0; other < one; ++other)
      markov.factors.push_back({{other, one}, {gain, 1, 1, gain}});
  }
  return network_of(std::move(markov), Budget::standard());
}

Rational gain_if_all_agree(std::uint32_t count, const Rational& gain) {
  Rational power = 1;
  for (std::uint32_t pair = 0; 2 * pair + count < count * count; ++pair) power *= gain;
  return power;
}

struct ProductPortfolio {
  ProductPortfolio(const Product& searched, unsigned threads, const solving::Tuning& tuning)
      : product(searched),
        allowance({Budget::standard(), threads, tuning}),
        portfolio({solving::Assignment(product.sizes.size()), {0, product.weight}, product.weight},
                  allowance) {
    add_product_searches(portfolio, product, product.sizes.size());
  }

  // Per variable of the product.
  [[nodiscard]] solving::Assignment best() const {
    solving::Assignment values(product.sizes.size());
    for (const Product::Decision& decision : product.decisions)
      values[decision.variable] = portfolio.findings().best[decision.index];
    return values;
  }

  const Product& product;
  solving::Allowance allowance;
  solving::Portfolio portfolio;
};

}  // namespace

TEST_CASE("every bound of a search along a tree holds, and its exact pass finds the maximum") {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    const Product product = random_product(random);
    const Definition truth(product);
    check_space(random_tree(product, truth, random), truth, random);
  }
}

TEST_CASE("every bound of a search on cubes holds, and its exact pass finds the maximum") {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    const Product product = random_product(random);
    check_space(std::make_unique<solving::CubeSpace>(product, Budget::standard()), Definition(product),
                random);
  }
}

TEST_CASE(
    "the rounds of a product's search only narrow its bounds, and meet a threshold beside the maximum") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    const Product product = random_product(random);
    const Definition truth(product);
    const Rational maximum = truth.maximum * product.weight;
    solving::Tuning tuning = {.first_turn = 1e-3, .first_round = 1e-3};
    tuning.most_entries = random.pick(std::array{2.0, 16.0, 1e18});
    solving::Goals goals;
    if (random.percent(50)) goals.floor = goals.enough = maximum * Rational(random.between(8, 12), 10);
    ProductPortfolio searches(product, 1, tuning);
    const solving::Findings& found = searches.portfolio.findings();
    Rational bound_before = found.upper_bound;
    const auto check_round = [&] {
      REQUIRE(found.upper_bound <= std::exchange(bound_before, found.upper_bound));
      REQUIRE(found.upper_bound >= maximum);
      REQUIRE(found.value.lower <= truth.value_of(searches.best()) * product.weight);
    };
    searches.portfolio.run([&] { return goals; }, solving::Proof::near_ties_aside, check_round).result();
    if (found.proof == solving::Proof::none) {
      REQUIRE(goals.are_met_by(found.bounds()));
      continue;
    }
    searches.portfolio.run([] { return solving::Goals(); }, solving::Proof::full, check_round).result();
    REQUIRE(found.bounds().is_exact());
    REQUIRE(found.value.lower == maximum);
    REQUIRE(truth.value_of(searches.best()) * product.weight == maximum);
  }
}

TEST_CASE("two searches side by side find in each round what they find one after the other") {
  Random random(1);
  Product product = {1, std::vector<std::uint32_t>(40, 2), {}, {}};
  for (Var variable = 0; variable < 20; ++variable) {
    product.decisions.push_back({variable, variable, {0, 1}});
    product.factors.push_back({{20 + variable}, {Rational(1, 3), Rational(2, 3)}});
  }
  for (std::vector<Var> all = indices(40); product.factors.size() < 180;) {
    random.shuffle(all);
    product.factors.push_back({{all[0], all[1], all[2], all[3]}, std::vector<Rational>(16, 1)});
    product.factors.back().values[random.below(16)] = 0;
  }
  // Rounds of this length are worth a thread.
  const solving::Tuning tuning = {.first_turn = 1e5, .first_round = 80};
  const auto history_with = [&](unsigned threads) {
    ProductPortfolio searches(product, threads, tuning);
    std::vector<std::tuple<solving::Assignment, Rational, Rational>> history;
    const solving::Findings& found = searches.portfolio.findings();
    const auto note = [&] { history.emplace_back(found.best, found.value.lower, found.upper_bound); };
    const auto stop_after_three = [&] { return solving::Goals{.floor = history.size() < 2 ? 0 : 1}; };
    searches.portfolio.run(stop_after_three, solving::Proof::near_ties_aside, note).result();
    return history;
  };
  const auto alone = history_with(1);
  REQUIRE(alone.size() > 1);
  CHECK(std::get<1>(alone.front()) > 0);
  CHECK(alone == history_with(2));
}

TEST_CASE("the largest product of a clique of 60 is found and proved") {
  BayesNet network = clique_of_agreement(60, 2);
  BayesQuestion question = network.question();
  question.map = indices(60);
  network.set_question(question);
  const Solution solution = solve(network);
  CHECK(solution.optimal);
  CHECK(solution.value.is_exact());
  CHECK(solution.value.lower == gain_if_all_agree(60, 2));
}

TEST_CASE("a sum that is stopped far beyond the treewidth has a lower and an upper bound") {
  constexpr std::uint32_t kSize = 60;
  const Rational gain(9, 8);
  Rational sum;
  Rational subsets = 1;
  for (std::uint32_t ones = 0; ones <= kSize; ++ones) {
    sum += subsets * gain_if_all_agree(ones, gain) * gain_if_all_agree(kSize - ones, gain);
    subsets *= Rational(kSize - ones, ones + 1);
  }
  Budget budget;
  SolveOptions options = {.approximate = true};
  options.on_progress = [&](const Interval& bounds) {
    if (bounds.lower > 0) budget.cancel();
  };
  const Solution solution = solve(clique_of_agreement(kSize, gain), options, budget);
  CHECK(solution.limit.has_value());
  // Both beat what the largest term tells.
  const Rational largest = gain_if_all_agree(kSize, gain);
  CHECK((largest < solution.value.lower && solution.value.lower <= sum));
  CHECK((sum <= solution.upper_bound && solution.upper_bound < largest * (std::uint64_t{1} << (kSize - 1))));
}

}  // namespace sdpn::test
