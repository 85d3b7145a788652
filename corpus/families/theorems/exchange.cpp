// A net in product form. Lanes run side by side, and lane i starts loaded with the odds w(i) : 5. Where two
// lanes meet and only one is loaded, the load moves from i to j with probability w(j) / d. Then w(i) w(j) / d
// flows in each direction, so after any junctions the lanes are independent, with the odds that they started
// with.
//
// The policy sets switches. A switch changes the d of its junctions, which keeps that balance, so the goal
// that each lane ends in a given state is independent of the switches. Each constraint of the puzzle that
// they satisfy pays 1 at that goal.
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "corpus/families/family.hpp"
#include "corpus/families/theorems/disguised_net.hpp"
#include "corpus/families/theorems/puzzle.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn::corpus {
namespace {

constexpr std::uint32_t kHighestRate = 9;
constexpr std::uint32_t kEmptyRate = 5;
constexpr std::array<std::uint32_t, 2> kJunctionRates = {10, 20};  // d, by the state of a switch

// One place for false or empty, and one for true or loaded. At most one of them is ever marked.
using Rails = std::array<PlaceId, 2>;

struct Lane {
  Rails state;
  std::uint32_t weight;
};

struct Switch {
  Rails state;
  std::array<std::uint32_t, 2> rates;
};

Rails add_rails(DisguisedNet& net) { return {net.add_place(), net.add_place()}; }

Lane add_lane(DisguisedNet& net, Random& random) {
  const Lane lane = {add_rails(net), 1 + random.below(kHighestRate)};
  const PlaceId start = net.add_place(1);
  net.add({{start}, {lane.state[0]}, kEmptyRate});
  net.add({{start}, {lane.state[1]}, lane.weight});
  return lane;
}

// Either of its two controllable transitions marks `is_set`.
Switch add_switch(DisguisedNet& net, PlaceId is_set, Random& random) {
  const Switch added = {add_rails(net), {1 + random.below(kHighestRate), 1 + random.below(kHighestRate)}};
  const PlaceId start = net.add_place(1);
  for (const std::size_t state : {0U, 1U})
    net.add({{start}, {added.state[state], is_set}, added.rates[state], true});
  return added;
}

void add_junction(DisguisedNet& net, Lane& left, Lane& right, const Switch* pace) {
  const Rails from_left = std::exchange(left.state, add_rails(net));
  const Rails from_right = std::exchange(right.state, add_rails(net));
  for (const std::size_t load : {0U, 1U}) {
    const std::size_t other = 1 - load;
    net.add({{net.copy_of(from_left[load]), net.copy_of(from_right[load])},
             {left.state[load], right.state[load]}});
    const std::uint32_t moving = load == 1 ? right.weight : left.weight;
    for (std::size_t state = 0; state < (pace != nullptr ? 2U : 1U); ++state) {
      std::vector<PlaceId> inputs = {net.copy_of(from_left[load]), net.copy_of(from_right[other])};
      if (pace != nullptr) inputs.push_back(net.copy_of(pace->state[state]));
      net.add({inputs, {left.state[other], right.state[load]}, moving});
      net.add({inputs, {left.state[load], right.state[other]}, kJunctionRates[state] - moving});
    }
  }
}

// The switches are independent. One with both transitions active falls by their rates, and one with none
// keeps the goal from being reached. This is linear in each switch, so no policy beats the best assignment.
Rational expected_satisfied(const Puzzle& puzzle, const std::vector<Switch>& switches,
                            const Witness& policy) {
  std::vector<Rational> is_true;
  for (std::size_t i = 0; i < switches.size(); ++i) {
    const std::uint32_t to_false = policy[2 * i] == 0 ? switches[i].rates[0] : 0;
    const std::uint32_t to_true = policy[2 * i + 1] == 0 ? switches[i].rates[1] : 0;
    if (to_false + to_true == 0) return 0;
    is_true.emplace_back(to_true, to_false + to_true);
  }
  Rational sum = 0;
  for (const auto& [scope, allows] : puzzle.constraints) {
    for (Pattern pattern = 0; pattern < allows.size(); ++pattern) {
      Rational term = allows[pattern] ? 1 : 0;
      for (std::uint32_t i = 0; i < scope.size(); ++i)
        term *= bit_of(pattern, i) ? is_true[scope[i]] : 1 - is_true[scope[i]];
      sum += term;
    }
  }
  return sum;
}

void add_rewards(DisguisedNet& net, PlaceId goal, const Puzzle& puzzle, const std::vector<Switch>& switches) {
  if (switches.empty()) net.add_reward({{goal}, 1});
  for (const auto& [scope, allows] : puzzle.constraints) {
    for (Pattern pattern = 0; pattern < allows.size(); ++pattern) {
      if (!allows[pattern]) continue;
      std::vector<PlaceId> places = {goal};
      for (std::uint32_t i = 0; i < scope.size(); ++i)
        places.push_back(switches[scope[i]].state[bit_of(pattern, i) ? 1 : 0]);
      net.add_reward({std::move(places), 1});
    }
  }
}

}  // namespace

Generated generate_exchange(const Recipe& recipe, Random& random) {
  const Puzzle puzzle = odd_parity_puzzle(recipe, random);
  DisguisedNet net;
  std::vector<PlaceId> needed;  // by the goal
  std::vector<Switch> switches;
  Witness best;
  for (const std::uint32_t state : puzzle.best) {
    switches.push_back(add_switch(net, needed.emplace_back(net.add_place()), random));
    append(best, std::array{state, 1 - state});
  }
  std::vector<Lane> lanes;
  while (lanes.size() < recipe.size()) lanes.push_back(add_lane(net, random));

  std::size_t junctions = 0;
  std::size_t switched = 0;
  for (std::uint32_t layer = 0; layer < recipe.whole("layers"); ++layer) {
    random.shuffle(lanes);
    for (std::size_t i = 0; i + 1 < lanes.size(); i += 2) {
      const bool has_switch = !switches.empty() && 100 * switched < ++junctions * recipe.whole("switched");
      add_junction(net, lanes[i], lanes[i + 1],
                   has_switch ? &switches[switched++ % switches.size()] : nullptr);
    }
  }

  // Half of the lanes end loaded, which leaves the most ways to get there.
  Rational at_goal = 1;
  for (std::size_t i = 0; i < lanes.size(); ++i) {
    needed.push_back(lanes[i].state[i % 2]);
    at_goal *= Rational(i % 2 == 1 ? lanes[i].weight : kEmptyRate, lanes[i].weight + kEmptyRate);
  }
  const PlaceId goal = net.add_place();
  net.add({needed, {goal}});
  add_rewards(net, goal, puzzle, switches);
  const auto value = [=](const Witness& policy) {
    return switches.empty() ? at_goal : at_goal * expected_satisfied(puzzle, switches, policy);
  };
  return net.finish(value, best, random);
}

}  // namespace sdpn::corpus
