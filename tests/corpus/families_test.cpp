#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/solve.hpp>

#include "corpus/build/rendering.hpp"
#include "corpus/families/family.hpp"
#include "corpus/manifest.hpp"
#include "corpus/run/solvers.hpp"
#include "formats/io/strings.hpp"
#include "formats/nets/recorders.hpp"
#include "libsdpn/analysis/reachability.hpp"
#include "libsdpn/analysis/structure.hpp"
#include "libsdpn/solve/estimates.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/diagram_checks.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {

using corpus::family_named;
using corpus::Recipe;

TEST_CASE("an answer by construction is the reference engine's") {
  for (const char* name : {"n1", "n2", "n3", "3sat", "pigeonhole", "parity"}) {
    for (std::uint64_t seed = 0; seed < 5; ++seed) {
      INFO(name << ' ' << seed);
      Recipe recipe(family_named(name), name == std::string_view("pigeonhole") ? 3 : 5, seed);
      if (name == std::string_view("3sat")) recipe.set("planted", "1");
      const corpus::Generated generated = recipe.generate();
      const corpus::Known known = generated.answer();
      CHECK(solve(generated.instance, {.engine = Engine::reference}).value.lower == known.optimum);
      CHECK(evaluate(generated.instance, known.witness).lower == known.optimum);
    }
  }
}

TEST_CASE("generated nets are in their class, whatever the dials") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    for (const std::string_view name : {"fcon", "safc", "workflow"}) {
      INFO(name << ' ' << seed);
      Recipe recipe(family_named(name), 8, seed);
      recipe.set("concurrency", std::to_string(seed % 3 * 50));
      if (name == "safc") recipe.set("conflicts", "90");
      const Net net = std::get<Net>(recipe.generate().instance);
      CHECK(is_safe_by_search(net));
      CHECK(analyse(net).net_class <= (name == "fcon" ? NetClass::fcon : NetClass::safc));
    }
  }
}

TEST_CASE("a process model is sound, safe and free-choice, and has the controls and rewards of its dials") {
  std::size_t with_loops = 0;
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    INFO(seed);
    Recipe recipe(family_named("process"), 10, seed);
    for (const auto& [dial, value] :
         {std::pair("control", "30"), std::pair("rewards", "40"), std::pair("loops", "15")})
      recipe.set(dial, value);
    const Net asked = std::get<Net>(recipe.generate().instance);
    CHECK(std::ranges::count(asked.look().transitions, false, &NodeLook::invisible) == 10);
    CHECK((asked.controllable_transitions().size() == 3 && asked.rewards().size() == 4));
    CHECK(asked.rewards()[0].value * asked.rewards()[1].value < 0);
    const Rows<TransitionId> producers = producers_of(asked);
    for (const Reward& each : asked.rewards()) CHECK(producers[each.places.at(0)].size() == 1);

    Net net = without_places(asked, recorders_of(asked));
    const NetReport report = analyse(net);
    CHECK((report.free_choice && is_safe_by_search(net)));
    with_loops += report.acyclic ? 0U : 1U;
    // The sink is reached for sure, and then no other token is left.
    const PlaceId sink = net.find_place("sink").value();
    net.set_rewards({{{sink}, 1}});
    CHECK(evaluate(net, Witness(3), {.engine = Engine::reference}).lower == 1);
    MarkingGraph graph(net);
    graph.complete(Budget::standard());
    for (MarkingId id = 0; id < graph.size(); ++id)
      REQUIRE(contains(graph.marking(id), std::pair<PlaceId, Tokens>(sink, 1)) ==
              (graph.marking(id) == Marking{{sink, 1}}));
  }
  CHECK(with_loops > 20);
}

// Rewards on pairs of nearby places couple each decision to its neighbours, so none is best on its own.
TEST_CASE("on generated nets with coupled decisions, elimination finds the optimum of the paper's method") {
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    INFO(seed);
    Recipe recipe(family_named(seed % 2 == 0 ? "fcon" : "safc"), 9, seed);
    for (const auto& [dial, value] : {std::pair("concurrency", "0"), std::pair("window", "3"),
                                      std::pair("control", "70"), std::pair("rewards", "300")})
      recipe.set(dial, value);
    const Instance net = recipe.generate().instance;
    const Solution found = solve(net, {.engine = Engine::elimination});
    CHECK(found.value.lower == solve(net, {.engine = Engine::rewrite}).value.lower);
    CHECK(found.value.lower == evaluate(net, found.witness, {.engine = Engine::reference}).lower);
  }
}

TEST_CASE("the last cell of N3 marks only its rewarded place") {
  const Net net = std::get<Net>(Recipe(family_named("n3"), 3, 0).generate().instance);
  CHECK((net.place_count() == 6 && net.outputs(0).size() == 2 && net.outputs(4).size() == 1 &&
         net.outputs(5).empty()));
}

TEST_CASE("dials do what they say") {
  Recipe recipe(family_named("bayes"), 80, 4);
  for (const auto& [dial, value] :
       {std::pair("treewidth", "4"), std::pair("parents", "4"), std::pair("states", "3"),
        std::pair("determinism", "100"), std::pair("map", "5")})
    recipe.set(dial, value);
  const Instance instance = recipe.generate().instance;
  const auto& network = std::get<BayesNet>(instance);
  CHECK(estimate_width(instance, Budget::standard()) == 4);
  CHECK((network.question().map.size() == 5 && network.variable(79).states.size() == 3));
  CHECK(optimum_of(instance) == 1);  // one world is certain, and the evidence is taken from it

  Recipe formula(family_named("3sat"), 50, 0);
  formula.set("ratio", "7/2");
  CHECK(std::get<Cnf>(formula.generate().instance).clause_count() == 175);
  CHECK(has(error_of([&] { formula.set("planted", "2"); }), "from 0 to 1"));
}

TEST_CASE("a generated diagram has the optimum of the enumeration, and seeing more never lowers it") {
  std::size_t gains = 0;
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    INFO(seed);
    const auto optimum = [&](const char* observations, const char* recall, const char* noise) {
      Recipe recipe(family_named("diagram"), 2, seed);
      recipe.set("hidden", "1");
      recipe.set("observations", observations);
      recipe.set("recall", recall);
      recipe.set("noise", noise);
      const Diagram diagram = recipe.generate().diagram.value();
      CHECK(diagram.nodes_of(NodeKind::decision).size() == 2);
      check_diagram_round_trips(diagram);
      Rational best = optimum_by_definition(diagram);
      CHECK(solve(diagram).value.lower == best);
      return best;
    };
    const Rational blind = optimum("0", "0", "20");
    const Rational forgetful = optimum("1", "0", "20");
    const Rational recalling = optimum("1", "1", "20");
    const Rational informed = optimum("1", "0", "0");
    CHECK((blind <= forgetful && forgetful <= recalling && recalling <= informed));
    CHECK(optimum("1", "0", "100") == blind);
    CHECK(optimum("1", "1", "0") == informed);
    gains += blind < informed ? 1U : 0U;
  }
  CHECK(gains > 0);
}

TEST_CASE("a seed of 0 is a seed like any other") {
  for (const corpus::Family& family : corpus::all_families()) {
    const Format format = family.problem == Problem::net     ? Format::pnml
                          : family.problem == Problem::bayes ? Format::bif
                                                             : Format::dimacs;
    const auto text = [&](std::uint64_t seed) {
      const corpus::Generated made = Recipe(family, 8, seed).generate();
      return made.diagram ? write(*made.diagram, Format::hugin) : write(made.instance, format);
    };
    CHECK(text(0) == text(0));
    CHECK(text(0) != text(1));
  }
}

TEST_CASE("thresholds keep their distance from the optimum, and few digits") {
  const Instance net = example("safc.pnml");
  const Interval around = corpus::thresholds_around(net, Rational(-1, 3), Rational(1, 100));
  CHECK((around.lower == Rational(-3367, 10'000) && around.upper == Rational(-33, 100)));
  CHECK(corpus::thresholds_around(Instance(formula_of(1, {{1}})), 1, Rational(1, 100)).lower ==
        Rational(1, 2));
}

TEST_CASE("a command is split like a shell's, and nothing in it is expanded") {
  CHECK(corpus::solver_of_command("run 'a b' \"$HOME\" --in={file} ;", std::nullopt).arguments ==
        std::vector<std::string>{"run", "a b", "$HOME", "--in={file}", ";"});
  CHECK(corpus::sha256("abc") ==
        "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");  // FIPS 180's example
}

}  // namespace sdpn::test
