// Clause learning, against the definition and against CaDiCaL.
#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "libsdpn/factors/clauses/nogood_solver.hpp"
#include "libsdpn/solve/kit/products/cube_space.hpp"
#include "libsdpn/solve/kit/products/turns.hpp"
#include "libsdpn/support/sat_solver.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_products.hpp"

namespace sdpn::test {
namespace {

// The count of a search that is stopped as often as it can be.
Rational count_by_cubes(const solving::Product& product, std::size_t most_learned, double cache_bytes) {
  solving::Turns turns(std::make_unique<solving::CubeSpace>(product, Budget::standard(), most_learned),
                       cache_bytes);
  solving::Turns::Request request = {.work = 1e-3, .is_cancelled = [] { return false; }};
  solving::Outcome outcome;
  for (; !outcome.is_complete; request.work *= 2) outcome = turns.take(request);
  if (outcome.upper == solving::kLogZero) return 0;
  for (; !outcome.exact; request.work *= 2) outcome = turns.take_exactly(request);
  return *outcome.exact;
}

// Two formulas side by side, whose clauses mostly hold only if one of two new variables has a certain value.
// Below those the formulas are components, of which one may have no solution while the other is counted.
struct Guarded {
  explicit Guarded(Random& random) {
    constexpr solving::Var kGuards = 2;
    product = {1, {2, 2}, {{{0}, {{1, 2}, {1, 2}}}, {{1}, {{1, 2}, {1, 2}}}}, {}};
    std::array<Rational, 4> terms;
    terms.fill({1, 4});
    for (int side = 0; side < 2; ++side) {
      const solving::Product formula = random_formula(random, 0);
      std::vector<solving::Product> cases(terms.size(), {1, formula.sizes, {}, {}});
      for (std::size_t index = 0; index < formula.factors.size(); ++index) {
        solving::ExactTable factor = formula.factors[index];
        const bool is_guarded = index >= formula.sizes.size() && random.percent(40);
        const solving::Var guard = random.below(kGuards);
        for (std::size_t guards = 0; guards < cases.size(); ++guards) {
          if (!is_guarded || (guards >> guard) % 2 == 0) cases[guards].factors.push_back(factor);
        }
        for (solving::Var& variable : factor.scope) variable += count_of(product.sizes);
        if (is_guarded) {
          factor.scope.insert(factor.scope.begin(), guard);
          factor.values.resize(2 * factor.values.size(), 1);
        }
        product.factors.push_back(factor);
      }
      append(product.sizes, formula.sizes);
      for (std::size_t guards = 0; guards < cases.size(); ++guards)
        terms.at(guards) *= Definition(cases[guards]).maximum;
    }
    for (const Rational& term : terms) count += term;
  }

  solving::Product product;
  Rational count;
};

}  // namespace

TEST_CASE(
    "the solver of nogoods agrees with CaDiCaL under changing assumptions, however little it remembers") {
  constexpr solving::Var kVariables = 60;
  std::array<int, 2> verdicts = {};
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    const auto random_setting = [&](solving::Var variable) {
      return solving::Setting{variable, random.below(2)};
    };
    const auto literal = [](solving::Setting setting) {
      return static_cast<SatSolver::Literal>(setting.variable + 1) * (setting.value == 1 ? 1 : -1);
    };
    solving::Cubes cubes;
    cubes.roles.resize(kVariables);
    for (solving::Var variable = 0; variable < kVariables; ++variable)
      cubes.value_weights.add_row(std::vector<Rational>{1, 1});
    SatSolver peer(kVariables, Budget::standard());
    std::vector<solving::Var> all = indices(kVariables);
    while (cubes.weights.size() < 4 * kVariables) {
      random.shuffle(all);
      const std::array nogood = {random_setting(all[0]), random_setting(all[1]), random_setting(all[2])};
      cubes.cubes.add_row(nogood);
      cubes.weights.emplace_back(0);
      peer.add_clause({-literal(nogood[0]), -literal(nogood[1]), -literal(nogood[2])});
    }

    solving::NogoodSolver solver(cubes, Budget::standard(), random.pick(std::array{0U, 8U, 1000U}));
    std::vector<SatSolver::Literal> assumed;
    for (int question = 0; question < 30; ++question) {
      assumed.resize(random.below(count_of(assumed) + 1));
      solver.keep_assumptions(assumed.size());
      for (std::uint32_t more = random.below(3); more > 0; --more) {
        const solving::Setting setting = random_setting(random.below(kVariables));
        solver.assume(setting);
        assumed.push_back(literal(setting));
      }
      std::optional<bool> verdict;
      for (double work = 1; !verdict; work *= 2) verdict = solver.solve(all, solver.work() + work);
      REQUIRE(*verdict == peer.satisfiable(assumed));
      ++verdicts.at(*verdict ? 1 : 0);
      if (!*verdict) continue;
      std::vector<SatSolver::Literal> model = assumed;
      for (const solving::Var variable : all) {
        model.push_back(literal({variable, solver.found_value(variable)}));
        if (solver.implied_value(variable) == kNone) continue;
        std::vector<SatSolver::Literal> opposite = assumed;
        opposite.push_back(-literal({variable, solver.implied_value(variable)}));
        REQUIRE(!peer.satisfiable(opposite));
      }
      REQUIRE(peer.satisfiable(model));
    }
  }
  CHECK(std::ranges::min(verdicts) > 200);
}

TEST_CASE("learned clauses change no count, also where a component has no solution") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    const Guarded guarded(random);
    REQUIRE(count_by_cubes(guarded.product, random.pick(std::array{0U, 1000U}),
                           random.pick(std::array{3e3, 1e9})) == guarded.count);
  }
}

}  // namespace sdpn::test
