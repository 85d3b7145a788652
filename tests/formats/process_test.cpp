#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/solve.hpp>

#include "formats/io/strings.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

struct Action {
  double reward;
  std::vector<std::pair<std::size_t, double>> successors;
};

std::vector<std::vector<Action>> read_drn(std::string_view text) {
  const auto number = [](std::string_view word) { return Rational::parse(word).value().to_double(); };
  std::vector<std::vector<Action>> states;
  for (std::string_view line : split(text.substr(text.find("@model\n") + 7), '\n')) {
    const std::string_view first = take_word(line);
    take_word(line);
    const std::string_view last = take_word(line);
    if (first == "state") states.emplace_back();
    if (first == "action") states.back().push_back({number(last.substr(1, last.size() - 2)), {}});
    if (const auto target = parse_as<std::size_t>(first))
      states.back().back().successors.emplace_back(*target, number(last));
  }
  return states;
}

// From 0, this converges to the best total reward if no reward is negative.
double by_value_iteration(const std::vector<std::vector<Action>>& states) {
  std::vector<double> values(states.size());
  for (double change = 1; change > 1e-13;) {
    change = 0;
    for (std::size_t state = 0; state < states.size(); ++state) {
      for (const Action& action : states[state]) {
        double value = action.reward;
        for (const auto& [next, probability] : action.successors) value += probability * values[next];
        change = std::max(change, value - values[state]);
        values[state] = std::max(values[state], value);
      }
    }
  }
  return values.front();
}

}  // namespace

TEST_CASE("value iteration on the written process gives the best positional value") {
  Random random(11);
  for (int round = 0; round < 300; ++round) {
    INFO("round " << round);
    const Net net = round % 2 == 0 ? random_bounded_net(random) : random_looping_net(random);
    Rational penalties;
    for (const Reward& term : net.rewards()) penalties += std::min<Rational>(term.value, 0);
    const Rational best = solve(net, {.policy = PolicyKind::positional}).value.lower;
    REQUIRE(std::abs(by_value_iteration(read_drn(write(net, Format::drn, {.shift_rewards = true}))) -
                     (best - penalties).to_double()) < 1e-8);
    if (penalties.is_zero())
      REQUIRE(std::abs(by_value_iteration(read_drn(write(net, Format::drn))) - best.to_double()) < 1e-8);
  }
}

TEST_CASE("a state with many controls has a number of actions that is linear in them") {
  // Control i pays i. Alone the best is 30. Beside a step that pays 0, the best m of them give m (61 - m) / 2
  // over m + 1, which is largest at m = 7.
  const bool can_fail = GENERATE(false, true);
  std::vector<std::string> lines(can_fail ? 1 : 0, "fail: a ->");
  std::vector<std::string> rewards;
  for (int i = 1; i <= 30; ++i) {
    put(lines.emplace_back(), 't', std::to_string(i), "!: a -> p", std::to_string(i));
    put(rewards.emplace_back(), 'p', std::to_string(i), '=', std::to_string(i));
  }
  Net net = net_of("a", {lines.begin(), lines.end()});
  reward(net, {rewards.begin(), rewards.end()});
  const std::string text = write(net, Format::drn, {.shift_rewards = GENERATE(false, true)});
  CHECK(text.size() < 20'000);
  CHECK(std::abs(by_value_iteration(read_drn(text)) - (can_fail ? 189.0 / 8 : 30)) < 1e-8);
}

TEST_CASE("a DRN file without rewards has one that cannot be reached, since Storm needs one") {
  const auto states = read_drn(write(net_of("a", {"t: a -> b"}), Format::drn));
  CHECK(states.back().front().reward == 1);
  CHECK(by_value_iteration(states) == 0);
}

TEST_CASE("a PRISM model has a command for each action, and names only in comments") {
  Net net = net_of("init", {"endmodule!: init -> module", "u@2: init ->"});
  reward(net, {"module=3"});
  const std::string text = write(net, Format::prism);
  CHECK(has(text,
            "  [a0] s=0 -> 1/3:(s'=1) + 2/3:(s'=2);\n  [a1] s=0 -> 1:(s'=2); // deactivates endmodule\n"));
  CHECK(has(text, "rewards \"reward\"\n  [a0] s=1 : 3;\nendrewards\n"));
  CHECK(has(error_of([&] { write(net, Format::prism, {}, Budget(std::nullopt, std::nullopt, 10)); }),
            "limit: "));
}

}  // namespace sdpn::test
