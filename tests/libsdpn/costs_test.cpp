#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/solve.hpp>
#include <sdpn/verify.hpp>

#include "formats/io/strings.hpp"
#include "formats/reports/finishing.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/cost_checks.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

Net with_costs(Net net, const std::map<std::string_view, Rational>& prices) {
  std::vector<Rational> costs(net.transition_count());
  for (const auto& [id, cost] : prices) costs[net.find_transition(id).value()] = cost;
  net.set_costs(std::move(costs));
  return net;
}

Net finishing(Net net) {
  net.set_must_finish(true);
  return net;
}

}  // namespace

TEST_CASE("costs and finishing agree with all interleavings, in every engine and by every route") {
  std::map<CostAnswer, int> seen;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    INFO("seed " << seed);
    REQUIRE_NOTHROW(++seen[check_costs(random_costly_net(seed), seed % 19 == 0 ? WithZ3::yes : WithZ3::no)]);
  }
  CHECK(seen[CostAnswer::optimum] > 50);
  CHECK(seen[CostAnswer::no_policy] > 5);
  CHECK(seen[CostAnswer::endless_cost] > 5);
}

TEST_CASE("positional policies with costs have the reference's value, and that of the written process") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    INFO("seed " << seed);
    REQUIRE_NOTHROW(check_positional_costs(random_costly_net(seed)));
  }
}

// The loop is left with probability 1/4, so `work` fires four times on average.
TEST_CASE("a cost is paid on every firing, and a reward once") {
  Net net = with_costs(net_of("a", {"work: a -> b", "again@3: b -> a", "done: b -> c"}), {{"work", 2}});
  reward(net, {"b=5"});
  CHECK(optimum_of(net) == 5 - 4 * 2);
}

TEST_CASE("stranding every run saves its costs, unless runs must finish") {
  const Net net = with_costs(net_of("a", {"cheap!: a -> b", "dear!: a -> b", "end: b -> c"}),
                             {{"cheap", 1}, {"dear", 4}, {"end", 2}});
  const Solution free = solve(net);
  CHECK(free.value.lower == 0);
  const Finishing stranded = finishing_under(net, free.witness, Effort::slight, Budget::standard());
  CHECK(stranded.probability == Rational(0));
  CHECK(has(stranded.warning.value_or(""), "--must-finish"));
  const Solution bound = solve(finishing(net));
  CHECK(bound.value.lower == -3);
  CHECK(bound.witness == Witness{0, 1});
}

TEST_CASE("a refusal shows the run that gets stuck, or the loop") {
  const Net stuck = finishing(net_of("a", {"left!: a -> b", "right!: a -> c", "join: b c -> d"}));
  CHECK(has(error_of([&] { solve(stuck); }),
            "no policy lets every run finish; with nothing deactivated, after 'left', a run is stuck in the "
            "marking {b}"));
  const Net loop = with_costs(net_of("a", {"go: a -> b", "back: b -> a", "exit!: b -> c"}), {{"back", 1}});
  CHECK(has(error_of([&] { solve(loop); }),
            "with 'exit' deactivated and after 'go', a run never leaves the loop 'back', 'go'"));
  CHECK(optimum_of(finishing(loop)) == -1);
}

// Each branch passes with probability 1/2 once `mend` is off, and can be stuck whatever the others do.
TEST_CASE("sixty branches that can each get stuck are not combined") {
  std::vector<std::string> lines;
  std::string marked;
  std::string join = "join:";
  Rational expected = 1;
  for (int branch = 0; branch < 60; ++branch) {
    const std::string name = std::to_string(branch);
    put(marked, " a", name);
    put(lines.emplace_back(), "good", name, ": a", name, " -> b", name);
    put(lines.emplace_back(), "bad", name, ": a", name, " -> c", name);
    put(lines.emplace_back(), "mend", name, "!: c", name, " -> b", name);
    put(join, " b", name);
    expected /= 2;
  }
  lines.push_back(join + " -> end");
  const Net net = net_of(marked, {lines.begin(), lines.end()});
  CHECK(finishing_under(net, Witness(60, 1), Effort::slight, Budget::standard()).probability == expected);
}

TEST_CASE("verify notices a target that forgets a cost, or lets a run get stuck") {
  const Net net = net_of("a", {"go!: a -> b", "again: b -> a", "done: b -> c"});
  const Net asked = finishing(with_costs(net, {{"go", 1}}));
  CHECK(verify(asked, *net_to_safc(asked).target).ok());
  CHECK_FALSE(verify(asked, *net_to_safc(with_costs(net, {{"go", 1}})).target).ok());
  CHECK_FALSE(verify(asked, *net_to_safc(finishing(with_costs(net, {{"go", 2}}))).target).ok());
}

}  // namespace sdpn::test
