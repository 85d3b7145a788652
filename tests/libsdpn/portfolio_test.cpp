#include "libsdpn/solve/portfolio/portfolio.hpp"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <sdpn/error.hpp>

#include "libsdpn/solve/kit/maxsat/clause_searches.hpp"
#include "libsdpn/support/random.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

using solving::Allowance;
using solving::Findings;
using solving::Portfolio;
using solving::Proof;
using solving::Role;

// Works in steps of 100, and then proves that `name` is worth 5, or gives up.
class Scripted final : public solving::Search {
 public:
  Scripted(std::uint32_t name, double work, bool gives_up = false)
      : name_(name), work_(work), gives_up_(gives_up) {}

  solving::Resumable<> run(Allowance& allowance) override {
    while (allowance.spent() < work_) {
      co_await allowance.wait_for(100);
      allowance.charge(100);
    }
    if (gives_up_) throw LimitError("too hard");
    found_ = Findings{{name_}, Interval::exactly(5), 5, Proof::full};
  }
  [[nodiscard]] std::optional<Findings> findings() const override { return found_; }

 private:
  std::uint32_t name_;
  double work_;
  bool gives_up_;
  std::optional<Findings> found_;
};

// Finds a witness worth 3 and no more. As a judge, it waits for a floor, and shows that nothing exceeds that.
class Partial final : public solving::Search {
 public:
  explicit Partial(bool is_judge) : is_judge_(is_judge) {}

  solving::Resumable<> run(Allowance& allowance) override {
    while (is_judge_ && !allowance.goals().floor) co_await allowance.next_turn(1);
    found_ =
        is_judge_ ? Findings{{0}, {0, 0}, *allowance.goals().floor} : Findings{{7}, Interval::exactly(3), 10};
  }
  [[nodiscard]] std::optional<Findings> findings() const override { return found_; }

 private:
  bool is_judge_;
  std::optional<Findings> found_;
};

struct Stage {
  explicit Stage(unsigned threads = 1, Findings start = {{0}, {0, 10}, 10})
      : payer({Budget::standard(), threads, {.first_turn = 16}}), portfolio(std::move(start), payer) {}

  const Findings& play(const solving::Goals& goals = {}) {
    portfolio.run([&] { return goals; }, Proof::full).result();
    return portfolio.findings();
  }
  [[nodiscard]] const MethodReport& report_of(Role role) const {
    const auto found = std::ranges::find(payer.reports(), row_of(role).method, &MethodReport::method);
    REQUIRE(found != payer.reports().end());
    return *found;
  }

  Allowance payer;
  Portfolio portfolio;
};

solving::WeightedClauses random_weighted_clauses(Random& random) {
  solving::WeightedClauses formula;
  formula.variable_count = 1 + random.below(9);
  formula.constant = random.below(5);
  const bool has_equal_weights = random.percent(40);
  for (std::uint32_t count = 1 + random.below(8 * formula.variable_count); count > 0; --count) {
    std::vector<Literal> clause;
    for (Literal variable = 1; variable <= static_cast<Literal>(formula.variable_count); ++variable) {
      if (random.below(formula.variable_count) < 2)
        clause.push_back(random.percent(50) ? variable : -variable);
    }
    if (!clause.empty())
      formula.add(clause, has_equal_weights ? 1 : Rational(1 + random.below(40), 1 + random.below(3)));
  }
  return formula;
}

Rational maximum_by_listing(const solving::WeightedClauses& formula) {
  solving::Assignment values(formula.variable_count);
  const std::vector<std::uint32_t> sizes(values.size(), 2);
  Rational maximum = formula.value_at(values);
  while (next_setting(values, sizes)) maximum = std::max(maximum, formula.value_at(values));
  return maximum;
}

}  // namespace

TEST_CASE("searches get work in the ratio of their shares, whatever the threads") {
  const unsigned threads = GENERATE(1U, 2U, 5U);
  Stage stage(threads);
  stage.portfolio.add(Role::cubes, std::make_unique<Scripted>(1, 1e9));
  stage.portfolio.add(Role::trees, std::make_unique<Scripted>(2, 2e6));
  stage.portfolio.add(Role::sat, std::make_unique<Scripted>(3, 2e6));
  CHECK(stage.play().best == solving::Assignment{2});
  CHECK(stage.report_of(Role::trees).work == 2e6);
  CHECK(stage.report_of(Role::trees).proofs == 1);
  CHECK(stage.report_of(Role::sat).proofs == 0);
  CHECK(stage.report_of(Role::sat).work < 2e6);
  CHECK(std::abs(stage.report_of(Role::cubes).work / (2e6 * row_of(Role::cubes).share) - 1) <= 0.15);
}

TEST_CASE("a search that gives up leaves the work to the others, and to its stand-in") {
  Stage stage;
  stage.portfolio.add(Role::smt, std::make_unique<Scripted>(1, 100));
  SECTION("the stand-in waits for its own role") {
    stage.portfolio.add(Role::induction, std::make_unique<Scripted>(2, 100, true));
    stage.portfolio.add(Role::token_game, std::make_unique<Scripted>(3, 1e4));
    CHECK(stage.play().best == solving::Assignment{3});
    CHECK(stage.report_of(Role::induction).limit == "too hard");
  }
  SECTION("and then takes over") {
    stage.portfolio.add(Role::listing_of_sets, std::make_unique<Scripted>(2, 100, true));
    CHECK(stage.play().best == solving::Assignment{1});
  }
  SECTION("if nobody is left, the cause is thrown") {
    stage.portfolio.add(Role::induction, std::make_unique<Scripted>(2, 100, true));
    CHECK(error_of([&] { stage.play(); }).ends_with("too hard"));
  }
}

TEST_CASE("one search's witness and another's bound make a proof together") {
  Stage stage;
  stage.portfolio.add(Role::sat, std::make_unique<Partial>(true));
  stage.portfolio.add(Role::local_search, std::make_unique<Partial>(false));
  const Findings& found = stage.play();
  CHECK((found.proof == Proof::full && found.best == solving::Assignment{7} && found.upper_bound == 3));
}

TEST_CASE("cores and branching each find the maximum of weighted clauses, or its side of a threshold") {
  const bool by_cores = GENERATE(false, true);
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    const solving::WeightedClauses formula = random_weighted_clauses(random);
    const Rational maximum = maximum_by_listing(formula);
    const solving::Assignment zeros(formula.variable_count);
    Stage stage(1, {zeros, Interval::exactly(formula.value_at(zeros)), formula.constant});
    stage.portfolio.add(Role::sat, by_cores ? make_core_search(formula) : make_clause_branching(formula));
    solving::Goals goals;
    if (random.percent(30)) goals.floor = goals.enough = maximum + Rational(random.between(-2, 2), 2);
    const Findings& found = stage.play(goals);
    REQUIRE(formula.value_at(found.best) == found.value.lower);
    REQUIRE(found.upper_bound >= maximum);
    REQUIRE(
        (goals.are_met_by(found.bounds()) || (found.proof == Proof::full && found.value.lower == maximum)));
  }
}

}  // namespace sdpn::test
