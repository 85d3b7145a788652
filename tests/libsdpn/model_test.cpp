#include <gmpxx.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/graph.hpp"
#include "libsdpn/support/random.hpp"
#include "libsdpn/support/text.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {

TEST_CASE("numbers are read exactly") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"0.1", "1/10"},
      {".5", "1/2"},
      {"5.", "5"},
      {"+007", "7"},
      {"-0", "0"},
      {"9.99901E-05", "999901/10000000000"},
      {"-6/4", "-3/2"},
      {"1e3", "1000"},
      {"0.5/0.25", "2"},
      {"9223372036854775808", "9223372036854775808"},
      {"0.00000000000000000000025", "1/4000000000000000000000"}};
  for (const auto& [text, value] : cases) CHECK(Rational::parse(text).value().to_string() == value);
  for (const char* text : {"", "-", ".", "1,5", "1/0", "1e", "1e99999", "0x10", "nan", "1 ", "--1", "1/-2"})
    CHECK_FALSE(Rational::parse(text).has_value());
}

TEST_CASE("arithmetic agrees with GMP's, also around the 64-bit edge") {
  Random random(1);
  const auto draw = [&] {
    constexpr std::array<std::int64_t, 9> kEdges = {
        1, 2, 3, 10, 1 << 30, 3037000499, std::int64_t{1} << 62, INT64_MAX - 1, INT64_MAX};
    const std::int64_t numerator =
        random.percent(5) ? INT64_MIN : random.pick(kEdges) * random.between(-1, 1);
    return Rational(numerator, random.pick(kEdges));
  };
  const auto in_gmp = [](const Rational& value) { return mpq_class(value.to_string()); };
  std::size_t wrong = 0;
  for (int round = 0; round < 20'000; ++round) {
    const Rational a = round % 2 == 0 ? draw() : draw() * draw();
    const Rational b = draw();
    const auto check = [&](const Rational& ours, const mpq_class& theirs) {
      wrong += ours == Rational::parse(theirs.get_str()) ? 0U : 1U;
    };
    check(a + b, in_gmp(a) + in_gmp(b));
    check(a - b, in_gmp(a) - in_gmp(b));
    check(a * b, in_gmp(a) * in_gmp(b));
    if (!b.is_zero()) check(a / b, in_gmp(a) / in_gmp(b));
    wrong += (a < b) == (in_gmp(a) < in_gmp(b)) ? 0U : 1U;
  }
  CHECK(wrong == 0);
  CHECK_THROWS_AS(Rational(1, 0), std::domain_error);
}

TEST_CASE("decimals are exact or rounded as asked") {
  CHECK(exact_decimal(Rational(-1, 80)) == "-0.0125");
  CHECK_FALSE(exact_decimal(Rational(1, 3)).has_value());
  CHECK(rounded_decimal(Rational(2, 3), 3) == "0.667");
  CHECK(rounded_decimal(Rational(9999, 10000), 3) == "1");
  CHECK(rounded_decimal(Rational(101, 100), 2, Rounding::away_from_zero) == "1.1");
  CHECK(rounded_decimal(power_of_ten(-400) / 3, 2) == "3.3e-401");
}

TEST_CASE("the generator is SplitMix64") {
  // The first outputs of the reference implementation for the seed 0.
  Random random(0);
  CHECK(random.next() == 0xE220A8397B1DCDAF);
  CHECK(random.next() == 0x6E789E6AA1B965F4);
}

TEST_CASE("a net adds up parallel arcs and rewards on one set") {
  Net net = net_of("a", {"t: a a -> b"});
  CHECK(net.inputs(0).size() == 1);
  CHECK(net.inputs(0).front().weight == 2);
  reward(net, {"a b=1", "b a a=2", "a=1", "a=-1"});
  CHECK(net.rewards() == std::vector<Reward>{{{0, 1}, 3}});
  CHECK(error_of([] { net_of("t", {"t: t ->"}); }).find("used twice") != std::string::npos);
  CHECK(error_of([] { net_of("a", {"t@-1: a ->"}); }).find("negative rate") != std::string::npos);
}

TEST_CASE("rewards on one set add up in the place of the first, however far apart they stand") {
  Net net = net_of("a", {"t: a -> b c d"});
  std::vector<Reward> rewards;
  for (int round = 1; round <= 20; ++round)
    rewards.insert(rewards.end(),
                   {{{3, 1}, round}, {{2}, 1}, {{}, -1}, {{1}, round % 2 == 0 ? 1 : -1}, {{0, 1}, 2}});
  net.set_rewards(std::move(rewards));
  CHECK(net.rewards() == std::vector<Reward>{{{1, 3}, 210}, {{2}, 20}, {{}, -20}, {{0, 1}, 40}});
}

TEST_CASE("interning agrees with a map, on keys that come in runs and on others") {
  Random random(1);
  Interner<std::uint32_t> interner;
  std::map<std::vector<std::uint32_t>, std::uint32_t> expected;
  for (std::uint32_t step = 0; step < 20'000; ++step) {
    std::vector<std::uint32_t> key(random.below(3), random.below(4));
    if (step % 100 != 0) key.push_back(random.percent(50) ? step / 2 : random.below(500) << 16U);
    const auto [known, is_new] = expected.try_emplace(key, count_of(expected));
    REQUIRE(interner.find(key) == (is_new ? std::nullopt : std::optional(known->second)));
    const auto entry = interner.intern(key);
    REQUIRE((entry.index == known->second && entry.is_new == is_new));
  }
}

TEST_CASE("a name is found whatever it begins with, and no other is") {
  const std::array<std::string_view, 7> known = {"", "p", "p1", "p10", "t10", "\xFF\xFE!", "pp"};
  Names names;
  for (const std::string_view name : known) names.intern(name);
  for (std::uint32_t index = 0; index < known.size(); ++index) CHECK(names.find(known[index]) == index);
  for (const std::string_view other : {"t", "p11", "q10", "\xFF\xFE"}) CHECK(!names.find(other));
}

TEST_CASE("a network names its cycle, and a question that makes no sense") {
  const auto copy_of = [](std::string name, VariableId parent) {
    return Variable{std::move(name), {"0", "1"}, {parent}, {1, 0, 0, 1}};
  };
  CHECK(error_of([&] {
          static_cast<void>(BayesNet({copy_of("a", 1), copy_of("b", 0)}));
        }) == "0:0: variable 'a' depends on itself: 'a' -> 'b' -> 'a'");
  BayesNet network({{"a", {"0", "1"}, {}, {1, 3}}, copy_of("b", 0)});
  CHECK(network.variable(0).table.back() == Rational(3, 4));
  CHECK_THROWS_AS(network.set_question({{{0, 0}}, {0}, Objective::joint, {}}), InputError);
  CHECK_THROWS_AS(network.set_question({{{0, 0}, {0, 1}}, {}, Objective::joint, {}}), InputError);
  CHECK_THROWS_AS(network.set_question({{}, {1}, Objective::conditional, {}}), InputError);
}

TEST_CASE("a path of a million nodes is ordered without recursion") {
  constexpr std::uint32_t kCount = 1'000'000;
  std::vector<Edge> edges;
  for (std::uint32_t node = 1; node < kCount; ++node) edges.emplace_back(node, node - 1);
  CHECK(topological_order(kCount, edges).order.front() == kCount - 1);
  edges.emplace_back(0, kCount - 1);
  CHECK(topological_order(kCount, edges).cycle.size() == kCount);
}

TEST_CASE("names are made unique, quoted and suggested") {
  UniqueNames names;
  names.reserve("a_2");
  CHECK(names.take("a") == "a");
  CHECK(names.take("a") == "a_3");
  CHECK(names.take("b", [](std::string_view name) { return name != "b_3"; }) == "b_3");
  CHECK(quote("a\nb") == "'a\\x0Ab'");
  const std::array<std::string_view, 2> known = {"HYPOVOLEMIA", "BP"};
  CHECK(suggestion("hypovolaemia", known) == "; did you mean 'HYPOVOLEMIA'?");
  CHECK(suggestion("weather", known).empty());
}

}  // namespace sdpn::test
