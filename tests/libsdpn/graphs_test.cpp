#include <cstdint>
#include <limits>
#include <string>
#include <utility>
#include <vector>

#include <sdpn/solve.hpp>

#include "corpus/families/family.hpp"
#include "libsdpn/analysis/decisions/reduced_net.hpp"
#include "libsdpn/analysis/decisions/rewards_apart.hpp"
#include "libsdpn/solve/witnesses.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

Net mined_model(std::uint32_t size, std::uint64_t seed,
                const std::vector<std::pair<std::string, std::string>>& dials) {
  corpus::Recipe recipe(corpus::family_named("process"), size, seed);
  for (const auto& [dial, value] : dials) recipe.set(dial, value);
  return std::get<Net>(recipe.generate().instance);
}

void check_reduced_net(Net net, const std::vector<Reward>& rewards) {
  const ReducedNet reduced = reduced_net(net, rewards);
  net.set_rewards(rewards);
  const std::vector<TransitionId> controls = net.controllable_transitions();
  const Instance whole = net;
  const Instance small = reduced.net;
  const Evaluator of_whole = evaluator_for(whole, Engine::reference);
  const Evaluator of_small = evaluator_for(small, Engine::reference);
  const std::vector<Choice> choices = choices_of(whole);
  Witness policy = first_witness(whole);
  do {
    Witness own;
    for (const TransitionId control : reduced.net.controllable_transitions())
      own.push_back(policy[position_in_sorted(controls, reduced.controls[control])]);
    REQUIRE(of_small(own) == of_whole(policy));
  } while (next_witness(choices, policy));
}

}  // namespace

TEST_CASE("a reduced net has the reference's value under every policy") {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    const Net net = seed % 3 == 0
                        ? mined_model(8, seed, {{"loops", "25"}, {"control", "50"}, {"rewards", "30"}})
                        : random_looping_net(random);
    check_reduced_net(net, net.rewards());
    check_reduced_net(net, {net.rewards().back()});
  }
}

TEST_CASE("a model without controls reduces to one step for a reward on its end") {
  const Net net = mined_model(500, GENERATE(range(0U, 5U)), {{"control", "0"}});
  const PlaceId sink = 1;
  REQUIRE(net.place_id(sink) == "sink");
  CHECK(reduced_net(net, {{{sink}, 1}}).net.transition_count() == 1);
}

TEST_CASE("rewards that go apart name the given net's run when tokens pile up") {
  Net net = net_of("s q", {"enter: s -> a", "pump: a -> a b", "race: a q -> end", "use: b q -> c"});
  reward(net, {"c=1", "end=1"});
  RewardsApart apart(net, Budget::standard());
  CHECK(has(error_of([&] { apart.advance(std::numeric_limits<double>::infinity()); }),
            "after 'enter', repeating 'pump' piles up tokens on 'b'"));
}

}  // namespace sdpn::test
