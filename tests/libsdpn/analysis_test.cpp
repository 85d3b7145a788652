#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/analysis.hpp>
#include <sdpn/reduce.hpp>

#include "corpus/families/family.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/analysis/safc.hpp"
#include "libsdpn/analysis/safety.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

std::string why_not_safc(const Net& net) {
  return error_of([&] { require_safc(net, Budget::standard()); });
}

std::size_t places_left_to_sat(const Net& net) {
  const Safc safc = require_safc(net, Budget::standard());
  return doubtful_places(safc.cells, safc.groups, Budget::standard()).size();
}

// The same net with its transitions in another order.
Net shuffled(const Net& net, Random& random) {
  NetBuilder builder;
  for (PlaceId place = 0; place < net.place_count(); ++place)
    builder.add_place(net.place_id(place), net.tokens(place));
  std::vector<TransitionId> order = indices(net.transition_count());
  random.shuffle(order);
  for (const TransitionId old : order) {
    const TransitionId transition = builder.add_transition(net.transition_id(old), net.rate(old));
    for (const Arc& arc : net.inputs(old)) builder.add_input(transition, arc.place);
    for (const Arc& arc : net.outputs(old)) builder.add_output(transition, arc.place);
  }
  return std::move(builder).build();
}

}  // namespace

TEST_CASE("a net that is not SAFC is told why") {
  CHECK(has(why_not_safc(net_of("a", {"t: a -> 2*b"})), "the arc between 't' and 'b' has weight 2"));
  CHECK(has(why_not_safc(net_of("a", {"t: a -> b", "u: b -> a"})),
            "the cycle 'a' -> 't' -> 'b' -> 'u' -> 'a'"));
  CHECK(has(why_not_safc(net_of("a b", {"t: a -> c", "u: a b -> d"})),
            "'t' and 'u' share the input place 'a'"));
  CHECK(has(why_not_safc(net_of("a z", {"idle: z ->", "fork: a -> b c", "t: b -> d", "u: c -> d"})),
            "the run 'fork', 't', 'u' puts two tokens on 'd'"));
  CHECK(has(why_not_safc(net_of("a b", {"t: a -> b"})), "the run 't' puts two tokens on 'b'"));
  CHECK(has(why_not_safc(net_of("2*a", {"t: a ->"})), "'a' starts with 2 tokens"));
  CHECK(has(why_not_safc(net_of("", {"source: -> a"})), "the run 'source', 'source'"));
  CHECK(why_not_safc(net_of("a b", {"never@0: a -> b"})).empty());
}

TEST_CASE("an occurrence net has neither backward conflicts nor self-conflicts") {
  CHECK(analyse(net_of("a", {"t: a -> b c", "u: a -> d", "v: b c -> e"})).net_class == NetClass::fcon);
  CHECK(analyse(net_of("a", {"t: a -> b", "u: a -> b"})).net_class == NetClass::safc);
  const NetReport report = analyse(net_of("a", {"t: a -> b", "u: a -> c", "w: c -> d", "v: b d -> e"}));
  CHECK(report.net_class == NetClass::safc);
  CHECK(has(report.reasons.at(0), "compete for 'a'"));
}

TEST_CASE("safety agrees with a search of all markings") {
  Random random(7);
  std::array<int, 2> seen{};
  for (int round = 0; round < 600; ++round) {
    const Net net = random_acyclic_net(random, round % 4 != 0);
    const bool safe = is_safe_by_search(net);
    ++seen.at(safe ? 1 : 0);
    INFO("round " << round);
    REQUIRE(analyse(net).safe == safe);
  }
  CHECK(std::ranges::min(seen) > 100);
}

TEST_CASE("the safety of a cyclic net is decided by search, or left open") {
  CHECK(analyse(net_of("a", {"t: a -> b", "u: b -> a"})).safe == true);
  CHECK(analyse(net_of("a", {"t: a -> a b"})).safe == false);
  std::vector<std::string> lines;
  std::string marked;
  for (int ring = 0; ring < 40; ++ring) {
    const std::string n = std::to_string(ring);
    put(marked, " a", n);
    put(lines.emplace_back(), 't', n, ": a", n, " -> b", n);
    put(lines.emplace_back(), 'u', n, ": b", n, " -> a", n);
  }
  CHECK_FALSE(analyse(net_of(marked, {lines.begin(), lines.end()})).safe.has_value());
}

TEST_CASE("structure alone proves workflow nets safe, and nets made from networks in any order") {
  const corpus::Recipe workflow(corpus::family_named("workflow"), 2000, 3);
  CHECK(places_left_to_sat(std::get<Net>(workflow.generate().instance)) == 0);

  corpus::Recipe recipe(corpus::family_named("bayes"), 60, GENERATE(1U, 2U, 3U));
  recipe.set("states", "3");
  recipe.set("determinism", "30");
  const Reduction reduction = bayes_to_net(std::get<BayesNet>(recipe.generate().instance));
  Random random(recipe.seed());
  CHECK(places_left_to_sat(std::get<Net>(*reduction.target)) == 0);
  CHECK(places_left_to_sat(shuffled(std::get<Net>(*reduction.target), random)) == 0);
}

TEST_CASE("a token that an earlier choice leads is safe by structure, unless both ways can be taken") {
  const auto led_by = [](std::string_view on, std::string_view off) {
    return net_of("switch other start",
                  {on, off, "go: start -> a b", "left: yes a -> end", "right: no b -> end"});
  };
  CHECK(analyse(led_by("on: switch -> yes", "off: switch -> no")).safe == true);
  CHECK(analyse(led_by("on: switch -> yes", "off: other -> no")).safe == false);
  CHECK(analyse(led_by("on: switch -> yes no", "off: switch -> no")).safe == false);

  Random random(11);
  for (int round = 0; round < 100; ++round) {
    INFO("round " << round);
    const Reduction reduction = net_to_safc(random_looping_net(random));
    REQUIRE(places_left_to_sat(std::get<Net>(*reduction.target)) == 0);
  }
}

TEST_CASE("priorities are refused exactly where they could matter") {
  const auto refusal = [](Net net, PolicyKind kind = PolicyKind::constant) {
    net.set_precedence(net.find_transition("high").value(), {1, false});
    return error_of([&] { require_no_priorities(net, kind); });
  };
  CHECK(
      has(refusal(net_of("a", {"high: a -> b", "low: a -> c"})), "'high' (immediate, priority 1) and 'low'"));
  CHECK(refusal(net_of("a b", {"high: a -> c", "low: b -> d"})).empty());
  CHECK(refusal(net_of("a", {"high: a -> b", "low: b -> a"})).empty());
  // A loop can starve a concurrent transition, and a race can decide a conflict that is not free-choice.
  CHECK_FALSE(refusal(net_of("a b", {"high: a -> a", "low: b -> c"})).empty());
  CHECK_FALSE(refusal(net_of("a b", {"high: a -> c", "t: b -> d", "u: b c -> e"})).empty());
  CHECK_FALSE(refusal(net_of("a b", {"high: a -> c", "low: b -> d"}), PolicyKind::positional).empty());
}

}  // namespace sdpn::test
