#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/solve.hpp>

#include "corpus/families/family.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/analysis/decisions/frontier.hpp"
#include "libsdpn/solve/estimates.hpp"
#include "libsdpn/solve/kit/graphs/graph_search.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/lists.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

corpus::Generated generated(std::string_view family, std::uint32_t size, std::uint64_t seed,
                            const std::vector<std::pair<std::string_view, std::string_view>>& dials = {}) {
  corpus::Recipe recipe(corpus::family_named(family), size, seed);
  for (const auto& [dial, value] : dials) recipe.set(dial, value);
  return recipe.generate();
}

// Cells in a row, each with `width` controllable transitions that pay 1 to `width` and go on, and one that
// stops.
Net wide_cells(int count, int width) {
  std::vector<std::string> lines;
  std::vector<std::string> rewards;
  for (int cell = 0; cell < count; ++cell) {
    const std::string own = "c" + std::to_string(cell);
    put(lines.emplace_back(), own, "stop: ", own, " ->");
    for (int i = 1; i <= width; ++i) {
      const std::string paid = own + "p" + std::to_string(i);
      put(lines.emplace_back(), paid, "t!: ", own, " -> ", paid, " c", std::to_string(cell + 1));
      put(rewards.emplace_back(), paid, '=', std::to_string(i));
    }
  }
  Net net = net_of("c0", {lines.begin(), lines.end()});
  reward(net, {rewards.begin(), rewards.end()});
  return net;
}

}  // namespace

TEST_CASE("every engine agrees with the reference on random instances") {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    INFO("seed " << seed);
    REQUIRE_NOTHROW(check_engines(random_question(seed), seed % 15 == 0 ? WithZ3::yes : WithZ3::no));
  }
}

TEST_CASE("a tie below a branch does not reopen that branch") {
  CHECK_NOTHROW(check_engines(random_question(798), WithZ3::no));
}

TEST_CASE("the paper's families have their closed-form optimum, far beyond its sizes") {
  const corpus::Generated family = generated(GENERATE("n1", "n2", "n3"), 3000, 5);
  const Solution solution = solve(family.instance);
  CHECK(solution.engine == Engine::elimination);
  CHECK(solution.value.lower == family.answer().optimum);
  CHECK(evaluate(family.instance, solution.witness).lower == solution.value.lower);
}

TEST_CASE("the paper's own methods reach the closed-form optimum at its sizes") {
  const auto [name, size] =
      GENERATE(table<std::string_view, std::uint32_t>({{"n1", 25}, {"n2", 15}, {"n3", 9}}));
  corpus::Generated family = generated(name, size, 1);
  const Rational optimum = family.answer().optimum;
  CHECK(solve(family.instance, {.engine = Engine::rewrite}).value.lower == optimum);
  const Solution by_z3 = solve(family.instance, {.engine = Engine::smt, .encoding = Encoding::paper});
  CHECK((by_z3.optimal && by_z3.value.lower == optimum));
  CHECK(evaluate(family.instance, by_z3.witness).lower == optimum);

  set_threshold(family.instance, optimum);
  const Solution decided = solve(family.instance, {.engine = Engine::rewrite, .decide = true});
  CHECK((decided.exceeds == false && decided.upper_bound == optimum && decided.value.is_exact()));
}

TEST_CASE("larger instances have one optimum, whichever way they are solved") {
  const std::uint64_t seed = GENERATE(range(0U, 4U));
  for (const char* family : {"fcon", "safc", "workflow"}) {
    const Instance net = generated(family, 25, seed).instance;
    CHECK(optimum_of(net) == solve(net, {.engine = Engine::smt}).value.lower);
    CHECK(optimum_of(net) == solve(net, {.engine = Engine::rewrite}).value.lower);
  }
  const Instance formula = generated("3sat", 40, seed, {{"ratio", "6"}}).instance;
  const Rational most = solve(formula, {.engine = Engine::smt}).value.lower;
  CHECK(optimum_of(formula) == most);
  CHECK(optimum_of(*cnf_to_net(std::get<Cnf>(formula)).target) == most);
}

TEST_CASE("many wide rewards on shared decisions are weighed together") {
  const auto [family, size, seed] = GENERATE(table<std::string_view, std::uint32_t, std::uint64_t>(
      {{"workflow", 300, 0}, {"workflow", 300, 1}, {"safc", 200, 2}}));
  Instance net = generated(family, size, seed).instance;
  const Rational optimum = solve(net, {.engine = Engine::smt}).value.lower;
  std::vector<Interval> reports;
  const Solution solution =
      solve(net, {.on_progress = [&](const Interval& bounds) { reports.push_back(bounds); }});
  CHECK((solution.optimal && solution.value.lower == optimum));
  CHECK(evaluate(net, solution.witness).lower == optimum);
  CHECK(std::ranges::all_of(
      reports, [&](const Interval& bounds) { return bounds.lower <= optimum && optimum <= bounds.upper; }));
  for (const bool just_below : {true, false}) {
    set_threshold(net, optimum - (just_below ? power_of_ten(-40) : 0));
    CHECK(solve(net, {.decide = true}).exceeds == just_below);
  }
}

// Heads pays 1 with a, tails pays 1 + excess with b, and the policy cannot see the coin.
TEST_CASE("the frontier search tells policies apart far below a double's precision") {
  const int sign = GENERATE(-1, 1);
  const Rational excess = sign * power_of_ten(-30);
  Net net = net_of("coin s", {"heads: coin -> h", "tails: coin -> t", "left!: s -> a", "right!: s -> b"});
  net.set_rate(3, power_of_ten(GENERATE(0, -400, 400)));
  reward(net, {"h a=1", "t b=" + (1 + excess).to_string()});
  const Safc safc = require_safc(net, Budget::standard());
  solving::GraphSearch search(net, frontier_graph(safc, Budget::standard()), Precision::exact,
                              Budget::standard());
  REQUIRE(search.run({}));
  search.make_value_exact();
  CHECK(search.witness() == (sign > 0 ? Witness{1, 0} : Witness{0, 1}));
  CHECK((search.bounds().is_exact() && search.value().lower == std::max<Rational>(1, 1 + excess) / 2));
}

TEST_CASE("a wide formula that misses several clauses has one optimum, whoever finishes the search") {
  const Instance formula = generated("3sat", 101, 12, {{"ratio", "4.5"}}).instance;
  const Solution solution = solve(formula);
  CHECK(solution.optimal);
  CHECK(solution.value.lower < std::get<Cnf>(formula).clause_count() - 1);
  CHECK(solution.value.lower == solve(formula, {.engine = Engine::smt}).value.lower);
}

TEST_CASE("a cell of 40 controllable transitions is solved by sorting") {
  // The best m of them give m (81 - m) / 2 over m + 1, which is largest at m = 8.
  CHECK(optimum_of(wide_cells(1, 40)) == Rational(292, 9));
  const Instance chain = wide_cells(2, 9);
  CHECK(optimum_of(chain) == solve(chain, {.engine = Engine::smt}).value.lower);

  // Here the best set depends on a coin that the policy cannot see.
  std::vector<std::string> lines = {"heads: coin -> h", "tails: coin -> t", "stop: a ->"};
  std::vector<std::string> rewards;
  for (int i = 0; i < 9; ++i) {
    const std::string n = std::to_string(i);
    put(lines.emplace_back(), 'u', n, "!: a -> p", n);
    put(rewards.emplace_back(), "h p", n, '=', std::to_string(i * i));
    put(rewards.emplace_back(), "t p", n, '=', std::to_string(70 - 9 * i));
  }
  Net entangled = net_of("coin a", {lines.begin(), lines.end()});
  reward(entangled, {rewards.begin(), rewards.end()});
  CHECK(optimum_of(entangled) == solve(entangled, {.engine = Engine::reference}).value.lower);
}

TEST_CASE("cycles are solved exactly") {
  // The gambler's ruin from 1 of 3, winning each round with probability 1/3: (2 - 1) / (8 - 1).
  Net ruin = net_of("p1", {"a: p1 -> p2", "b@2: p1 -> p0", "c: p2 -> p3", "d@2: p2 -> p1"});
  reward(ruin, {"p3=1"});
  CHECK(optimum_of(ruin) == Rational(1, 7));
  CHECK(solve(ruin).engine == Engine::graph);

  // Circling for ever avoids the penalty, and the first round has paid already.
  Net circle = net_of("a", {"go: a -> b", "back: b -> a", "leave!: b -> bad"});
  reward(circle, {"b=1", "bad=-5"});
  const Solution solution = solve(circle, {.policy = PolicyKind::positional});
  CHECK(solution.value.lower == 1);
  CHECK(solution.rules.at(0).deactivated == std::vector<TransitionId>{2});

  Net pump = net_of("s", {"start: s -> a", "t: a -> b", "u: b -> a c", "v: c d -> e", "w: b -> a d"});
  reward(pump, {"e=1"});
  for (const Engine engine : {Engine::reference, Engine::graph}) {
    CHECK(has(error_of([&] { solve(pump, {.engine = engine}); }),
              "unbounded: after 'start', repeating 't', 'u' piles up tokens on 'c'"));
  }
}

TEST_CASE("the positional table attains its value, and no other table does better") {
  Random random(3);
  for (int round = 0; round < 300; ++round) {
    INFO("round " << round);
    const Net net = round % 2 == 0 ? random_bounded_net(random) : random_looping_net(random);
    const Solution best = solve(net, {.policy = PolicyKind::positional});
    REQUIRE(best.value.lower ==
            solve(net, {.engine = Engine::reference, .policy = PolicyKind::positional}).value.lower);
    const auto follow = [&](Situation now) {
      std::erase_if(now.seen, [&](PlaceId place) {
        return std::ranges::none_of(net.rewards(),
                                    [&](const Reward& term) { return contains(term.places, place); });
      });
      const auto rule = std::ranges::find(best.rules, now, &PolicyRule::situation);
      return rule == best.rules.end() ? std::vector<TransitionId>() : rule->deactivated;
    };
    REQUIRE(evaluate_positional(net, follow) == best.value.lower);
    REQUIRE(optimum_of(net) <= best.value.lower);
    for (int rival = 0; rival < 5; ++rival) {
      const auto deviate = [&](const Situation& now) {
        std::vector<TransitionId> off = net.controllable_transitions();
        std::erase_if(off, [&](TransitionId /*any*/) { return random.percent(50); });
        return random.percent(70) ? follow(now) : off;
      };
      REQUIRE(evaluate_positional(net, deviate) <= best.value.lower);
    }
  }
}

TEST_CASE("an approximate value is enclosed far below the range of a double, and decides a tie exactly") {
  std::vector<Variable> variables = {{"root", {"0", "1"}, {}, {1, 1}}};
  BayesQuestion question = {{}, {0}, Objective::joint, {}};
  for (VariableId id = 1; id <= 500; ++id) {
    variables.push_back({"x" + std::to_string(id), {"0", "1"}, {0}, {1, 9, 1, 19}});
    question.evidence.push_back({id, 0});
  }
  const Rational exact = power_of_ten(-500) / 2;
  Instance instance = BayesNet(std::move(variables));
  std::get<BayesNet>(instance).set_question(question);
  const Interval value = solve(instance, {.approximate = true}).value;
  CHECK(
      (value.lower < exact && exact < value.upper && (value.upper - value.lower) / exact < power_of_ten(-9)));
  for (const bool just_below : {true, false}) {
    set_threshold(instance, exact - (just_below ? power_of_ten(-600) : 0));
    CHECK(solve(instance, {.approximate = true}).exceeds == just_below);
    CHECK((evaluate(instance, {0}, {.approximate = true}).lower > threshold_of(instance)) == just_below);
  }
}

TEST_CASE("a search that is cut off returns a witness and valid bounds") {
  const corpus::Generated pigeons = generated("pigeonhole", 14, 0);
  const Instance net = *cnf_to_net(std::get<Cnf>(pigeons.instance)).target;
  const auto& [instance, engine] =
      GENERATE_REF(table<const Instance*, Engine>({{&pigeons.instance, Engine::elimination},
                                                   {&pigeons.instance, Engine::smt},
                                                   {&pigeons.instance, Engine::reference},
                                                   {&net, Engine::elimination}}));
  const Solution solution = solve(*instance, {.engine = engine}, Budget(std::chrono::milliseconds(200)));
  CHECK(solution.limit == "the time limit was reached");
  CHECK_FALSE(solution.optimal);
  CHECK(solution.upper_bound >= pigeons.answer().optimum);
  const Rational value = evaluate(*instance, solution.witness).lower;
  CHECK((solution.value.lower <= value && value <= solution.value.upper));

  Budget cancelled;
  cancelled.cancel();
  CHECK(solve(*instance, {.engine = engine}, cancelled).limit == "interrupted");
}

TEST_CASE("an engine refuses what it cannot take") {
  CHECK(has(error_of([] { solve(example("dmap.bif"), {.engine = Engine::rewrite}); }),
            "does not take a Bayesian network"));
  CHECK(has(error_of([] { solve(example("memory.pnml"), {.engine = Engine::elimination}); }), "the cycle"));
  CHECK(has(error_of([] { evaluate(example("safc.pnml"), {0}); }), "needs 3"));
}

// The treewidth of a moralised n by n grid is n; greedy orders end near one and a half times that.
TEST_CASE("a grid is eliminated in one sweep") {
  constexpr VariableId kSide = 20;
  std::vector<Variable> variables;
  for (VariableId id = 0; id < kSide * kSide; ++id) {
    Variable& variable = variables.emplace_back(Variable{std::to_string(id), {"0", "1"}, {}, {}});
    if (id >= kSide) variable.parents.push_back(id - kSide);
    if (id % kSide > 0) variable.parents.push_back(id - 1);
    variable.table.assign(std::size_t{2} << variable.parents.size(), Rational(1, 2));
  }
  const Instance grid = BayesNet(std::move(variables), "grid");
  CHECK(estimate_width(grid, Budget::standard()).value() <= kSide + 1);
}

}  // namespace sdpn::test
