#include <algorithm>
#include <array>
#include <barrier>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <set>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include <sdpn/solve.hpp>

#include "corpus/families/family.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/factors/tables/contract.hpp"
#include "libsdpn/solve/estimates.hpp"
#include "libsdpn/support/decimal.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

// At thresholds on and around the optimum, every mode gives the verdict, and a value that is narrow and true.
void check_verdicts(Instance instance, const Rational& optimum) {
  const Rational size = optimum.is_zero() ? 1 : optimum.abs();
  for (const Rational& distance : {Rational(0), power_of_ten(-40), power_of_ten(-14), power_of_ten(-3)}) {
    for (const int side : {-1, 1}) {
      const Rational threshold = optimum + side * distance * size;
      set_threshold(instance, threshold);
      for (const int mode : {1, 2, 3}) {
        const Solution solution = solve(instance, {.decide = mode % 2 == 1, .approximate = mode >= 2});
        const Interval& value = solution.value;
        const Rational worth = evaluate(instance, solution.witness).lower;
        REQUIRE(solution.exceeds == (optimum > threshold));
        REQUIRE((value.lower <= worth && worth <= value.upper && optimum <= solution.upper_bound));
        REQUIRE((value.upper - value.lower) * power_of_ten(8) <= value.lower.abs());
        REQUIRE((!solution.optimal || optimum <= value.upper));
        REQUIRE((optimum <= threshold || worth > threshold));
      }
    }
  }
}

}  // namespace

TEST_CASE("extreme rates and near ties mislead no engine") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    Net net = random_safc_net(random);
    make_numerically_hard(net, random);
    net.set_threshold(solve(net, {.engine = Engine::reference}).value.lower -
                      (seed % 2) * power_of_ten(-900));
    REQUIRE_NOTHROW(check_engines(net, WithZ3::no));
  }
}

TEST_CASE("a net of several parts is worth the sum of their optima, and is always decided") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    std::vector<Net> parts;
    Rational optimum;
    for (std::uint32_t count = 2 + random.below(5); count > 0; --count) {
      parts.push_back(seed % 4 == 3 ? random_looping_net(random) : random_safc_net(random));
      if (seed % 3 == 0) make_numerically_hard(parts.back(), random);
      optimum += solve(parts.back(), {.engine = Engine::reference}).value.lower;
    }
    check_verdicts(disjoint_union(parts), optimum);
  }
}

TEST_CASE("larger nets with wide rewards are decided beside their optimum") {
  const std::uint64_t seed = GENERATE(range(0U, 6U));
  Random random(seed);
  std::vector<Net> parts;
  Rational optimum;
  for (const char* family : {"safc", "workflow", "safc"}) {
    corpus::Recipe recipe(corpus::family_named(family), 40, random.next());
    parts.push_back(std::get<Net>(recipe.generate().instance));
    if (seed % 3 == 0) make_numerically_hard(parts.back(), random);
    optimum += solve(parts.back(), {.engine = Engine::smt}).value.lower;
  }
  check_verdicts(disjoint_union(parts), optimum);
}

TEST_CASE("an approximate value at the very end of its range is narrow") {
  std::vector<std::string> lines;
  std::string coins;
  std::string heads;
  Rational all_heads = 1;
  for (int coin = 0; coin < 12; ++coin) {
    const std::string n = std::to_string(coin);
    put(lines.emplace_back(), 'y', n, "@1e20: s", n, " -> a", n);
    put(lines.emplace_back(), 'n', n, ": s", n, " ->");
    put(coins, " s", n);
    put(heads, " a", n);
    all_heads *= power_of_ten(20) / (power_of_ten(20) + 1);
  }
  Net net = net_of(coins, {lines.begin(), lines.end()});
  const int value = GENERATE(-1000, 1000);
  reward(net, {heads + '=' + std::to_string(value)});
  check_verdicts(net, value * all_heads);
}

TEST_CASE("what a limit would leave is reported before any search, and stays true") {
  const Instance net = example("safc.pnml");
  const Engine engine =
      GENERATE(Engine::smt, Engine::elimination, Engine::graph, Engine::reference, Engine::rewrite);
  std::vector<Solution> records;
  solve(net, {.engine = engine, .on_record = [&](const Solution& record) { records.push_back(record); }});
  REQUIRE(records.size() >= 2);
  for (const Solution& record : records) {
    const Rational worth = evaluate(net, record.witness, {.engine = Engine::reference}).lower;
    CHECK(
        (record.value.lower <= worth && worth <= record.value.upper && record.upper_bound >= Rational(3, 4)));
  }
}

// No thread gets past its first chunk before the other two have taken theirs.
TEST_CASE("a large table is shared out among the threads, each chunk once") {
  std::mutex mutex;
  std::set<std::thread::id> threads;
  std::vector<int> visits(100);
  std::barrier all_started(3);
  solving::for_each_chunk(visits.size(), 7, {Budget::standard(), 3}, [&](std::size_t begin, std::size_t end) {
    for (std::size_t index = begin; index < end; ++index) ++visits[index];
    std::unique_lock lock(mutex);
    const bool is_first = threads.insert(std::this_thread::get_id()).second;
    lock.unlock();
    if (is_first) all_started.arrive_and_wait();
  });
  CHECK(threads.size() == 3);
  CHECK(std::ranges::count(visits, 1) == 100);
}

// Each pair of 21 coins has an observed child, so some table has 2^20 entries, which is 32 chunks.
TEST_CASE("threads change no result") {
  constexpr VariableId kCoins = 21;
  Random random(4);
  std::vector<Variable> variables;
  BayesQuestion question = {{}, {0, 1}, Objective::joint, {}};
  for (VariableId coin = 0; coin < kCoins; ++coin)
    variables.push_back({"c" + std::to_string(coin), {"0", "1"}, {}, {1, 2}});
  for (VariableId pair = 0; pair < kCoins * kCoins; ++pair) {
    if (pair / kCoins >= pair % kCoins) continue;
    question.evidence.push_back({count_of(variables), 0});
    Variable& child = variables.emplace_back(
        Variable{"e" + std::to_string(pair), {"0", "1"}, {pair / kCoins, pair % kCoins}, {}});
    while (child.table.size() < 8) child.table.emplace_back(random.between(1, 9));
  }
  Instance network = BayesNet(std::move(variables));
  std::get<BayesNet>(network).set_question(question);
  REQUIRE(estimate_width(network, Budget::standard()) == kCoins - 1);
  const Solution alone = solve(network, {.approximate = true, .threads = 1});
  const Solution together = solve(network, {.approximate = true, .threads = 3});
  CHECK(alone.witness == together.witness);
  CHECK((alone.value.lower == together.value.lower && alone.value.lower.sign() > 0));
}

}  // namespace sdpn::test
