#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/solve.hpp>
#include <sdpn/verify.hpp>

#include "corpus/families/family.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/solve/witnesses.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/linear/lifting.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

Net net_of_lines(std::string_view marked, const std::vector<std::string>& lines) {
  return net_of(marked, {lines.begin(), lines.end()});
}

// A token walks between 0 and `length`, twice as likely down as up.
std::vector<std::string> ruin(const std::string& name, int length) {
  std::vector<std::string> lines;
  for (int at = 1; at < length; ++at) {
    const std::string here = name + std::to_string(at);
    put(lines.emplace_back(), "up", here, ": ", here, " -> ", name, std::to_string(at + 1));
    put(lines.emplace_back(), "down", here, "@2: ", here, " -> ", name, std::to_string(at - 1));
  }
  return lines;
}

}  // namespace

TEST_CASE("the graph engine agrees with the reference on nets with loops, traps, tokens and confusion") {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    INFO("seed " << seed);
    REQUIRE_NOTHROW(check_engines(random_looping_question(seed), WithZ3::no));
  }
}

TEST_CASE("every route from such a net keeps its values and witnesses") {
  for (std::uint64_t seed = 1000; seed < 1150; ++seed) {
    INFO("seed " << seed);
    REQUIRE_NOTHROW(
        check_reductions(random_looping_question(seed), seed % 15 == 0 ? WithZ3::yes : WithZ3::no));
  }
}

TEST_CASE("mined models have the reference's optimum, by every route") {
  const std::uint64_t seed = GENERATE(range(0U, 12U));
  corpus::Recipe recipe(corpus::family_named("process"), 7, seed);
  recipe.set("loops", "30");
  recipe.set("concurrency", "35");
  recipe.set("control", "50");
  recipe.set("rewards", "50");
  Instance net = recipe.generate().instance;
  set_threshold(net, 0);
  CHECK_NOTHROW(check_engines(net, WithZ3::no));
  CHECK_NOTHROW(check_reductions(net, WithZ3::no));
}

// With `leave` off, the first token circles for ever, and the second must still get its turn.
TEST_CASE("a trapped token starves no other, in the solver or in a script") {
  Net net = net_of("a x", {"go: a -> b", "back: b -> a", "leave!: b -> out", "win: x -> won",
                           "lose@2: x -> lost", "stay!: b -> c", "return!: c -> a"});
  reward(net, {"won=3", "out=-5", "out won=1", "c=1/2"});
  const Instance instance = net;
  CHECK(evaluate(instance, {1, 0, 0}).lower == Rational(3, 2));
  CHECK(evaluate(instance, {1, 1, 0}).lower == 1);
  // verify asks z3 for the script's value under each policy, and whether there is another.
  const Verification result = verify(instance, *net_to_smt(net).target);
  CHECK((result.ok() && result.method == Method::exhaustive));
}

// `fast` must fire before `rival` for `late` to have a chance, so the order of firing matters here.
TEST_CASE("a race between cells is interleaved") {
  Net net = net_of("a p", {"fast@3: a -> b", "rival: p -> gone", "late: p b -> won"});
  reward(net, {"won=1"});
  CHECK(optimum_of(net) == Rational(3, 4) * Rational(1, 2));
}

TEST_CASE("many concurrent loops are not interleaved") {
  std::vector<std::string> lines;
  std::string marked;
  std::string goal;
  Rational all_win = 1;
  for (int walker = 0; walker < 40; ++walker) {
    const std::string name = "w" + std::to_string(walker) + '_';
    append(lines, ruin(name, 4));
    put(marked, ' ', name, '2');
    put(goal, ' ', name, '4');
    all_win *= Rational(4 - 1, 16 - 1);
  }
  Net net = net_of_lines(marked, lines);
  reward(net, {goal + "=1"});
  CHECK(optimum_of(net) == all_win);
  const Interval rough = solve(net, {.approximate = true}).value;
  CHECK((rough.lower <= all_win && all_win <= rough.upper && rough.upper - rough.lower < all_win / 1000));
}

TEST_CASE("a long chain is solved exactly, for constant and positional policies") {
  Net net = net_of_lines("p1", ruin("p", 730));
  reward(net, {"p730=1"});
  Rational odds = 1;
  for (int step = 0; step < 730; ++step) odds *= 2;
  CHECK(optimum_of(net) == 1 / (odds - 1));
  CHECK(solve(net, {.policy = PolicyKind::positional}).value.lower == 1 / (odds - 1));
}

TEST_CASE("lifting solves the system that was made from a known solution") {
  // The second rate is the prime that the lifting works modulo, and makes a pivot vanish.
  const Rational special = GENERATE(Rational(1), Rational((std::int64_t{1} << 61) - 1), power_of_ten(-300));
  Random random(5);
  constexpr std::uint32_t kStates = 60;
  std::vector<Rational> solution;
  while (solution.size() < kStates)
    solution.push_back(random.between(-99, 99) / (power_of_ten(random.between(0, 60)) + 7));
  Chain<Rational> chain = {{}, {special}};
  chain.steps.close_row();
  std::vector<Rational> income = {special * solution[0]};
  for (std::uint32_t state = 1; state < kStates; ++state) {
    chain.leaving.emplace_back(random.below(2));
    income.push_back(chain.leaving.back() * solution[state]);
    for (const std::uint32_t target : {state - 1, (state + 1 + random.below(kStates - 1)) % kStates}) {
      const Rational rate = Rational(random.between(1, 9), 7);
      chain.steps.push({target, rate});
      income.back() += rate * (solution[state] - solution[target]);
    }
    chain.steps.close_row();
  }
  CHECK(solve_exactly(chain, income, Budget::standard()) == solution);
}

TEST_CASE("a place that nothing consumes does not make a net unbounded") {
  Net net = net_of("a", {"again: a -> a log", "stop!@3: a -> done"});
  reward(net, {"log=1", "done=1/2"});
  for (const Engine engine : {Engine::automatic, Engine::reference}) {
    CHECK(evaluate(net, {0}, {.engine = engine}).lower == Rational(3, 4));
    CHECK(solve(net, {.engine = engine}).value.lower == 1);
    CHECK(solve(net, {.engine = engine, .policy = PolicyKind::positional}).value.lower == Rational(3, 2));
  }
}

TEST_CASE("tokens that pile up behind a free cell are refused, or do not matter") {
  Net net = net_of("a q", {"pump: a -> a b", "race: a q -> end", "use!: b -> c"});
  reward(net, {"c=1", "end=1"});
  CHECK(has(error_of([&] { solve(net); }), "the net is unbounded"));
  reward(net, {"end=1"});
  CHECK(optimum_of(net) == 1);
}

TEST_CASE("a tie with both sides on, or neither, carries back to a policy that is no worse") {
  Net net = net_of("a", {"go!: a -> b", "quit!: a -> out", "back: b -> a", "win!: b -> won"});
  reward(net, {"won=2", "out=-1", "b=-1"});
  const Reduction reduction = net_to_safc(net);
  const std::vector<Choice> choices = choices_of(*reduction.target);
  REQUIRE(choices.size() == 6);
  Witness policy = first_witness(*reduction.target);
  do {
    CHECK(evaluate(net, lift(reduction, policy), {.engine = Engine::reference}).lower >=
          evaluate(*reduction.target, policy, {.engine = Engine::reference}).lower);
  } while (next_witness(choices, policy));
}

TEST_CASE("too many controls in one loop are named, and a script does not mind them") {
  std::vector<std::string> lines = {"again: b -> a", "win: b -> won"};
  for (int i = 1; i <= 14; ++i)
    put(lines.emplace_back(), 'c', std::to_string(i), "!@", std::to_string(i * i),
        i % 2 == 0 ? ": a -> b" : ": a ->");
  Net net = net_of_lines("a", lines);
  reward(net, {"won=1"});
  const Budget small(std::nullopt, std::nullopt, 10'000);
  const std::string message = error_of([&] { net_to_safc(net, small); });
  CHECK((has(message, "14 controls 'c1', 'c2'") && has(message, "the loop through 'again', 'c2'") &&
         has(message, "--max-size")));
  CHECK_NOTHROW(net_to_smt(net, {}, small));
}

// One token crosses a grid. It has 1,600 markings, but a variable per place would need tables over a whole
// row.
TEST_CASE("a SAFC net that is too wide to eliminate is solved on its graph") {
  constexpr int kSide = 40;
  std::vector<std::string> lines;
  const auto at = [](int row, int column) {
    return "p" + std::to_string(row) + '_' + std::to_string(column % kSide);
  };
  for (int row = 0; row < kSide; ++row) {
    for (int column = 0; column < kSide; ++column) {
      for (const int shift : {0, 1, 7})
        put(lines.emplace_back(), at(row, column), 't', std::to_string(shift), ": ", at(row, column), " -> ",
            at(row + 1, column + shift));
    }
  }
  Net net = net_of_lines("p0_0", lines);
  reward(net, {"p40_3=1"});
  const Rational truth = solve(net, {.engine = Engine::reference}).value.lower;
  CHECK(solve(net, {.engine = Engine::elimination}).value.lower == truth);
  CHECK(evaluate(net, {}).lower == truth);
}

}  // namespace sdpn::test
