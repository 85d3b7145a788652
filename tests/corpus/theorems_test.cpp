#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <sdpn/solve.hpp>

#include "corpus/families/family.hpp"
#include "corpus/families/theorems/wiring.hpp"
#include "libsdpn/solve/estimates.hpp"
#include "libsdpn/support/lists.hpp"
#include "tests/support/catch.hpp"

namespace sdpn::test {
namespace {

using Dials = std::map<std::string_view, std::string_view>;

corpus::Generated made(std::string_view family, std::uint32_t size, std::uint64_t seed,
                       const Dials& dials = {}) {
  corpus::Recipe recipe(corpus::family_named(family), size, seed);
  for (const auto& [dial, value] : dials) recipe.set(dial, value);
  return recipe.generate();
}

// For a net, it leaves a transition on in each cell, since any other policy is worth nothing.
Witness lively_witness(const Instance& instance, bool may_mix, Random& random) {
  Witness witness = first_witness(instance);
  for (std::uint32_t& choice : witness) choice = random.below(2);
  const auto* net = std::get_if<Net>(&instance);
  if (net == nullptr) return witness;
  const std::vector<TransitionId> controls = net->controllable_transitions();
  std::map<PlaceId, std::size_t> first_of_cell;
  for (std::size_t i = 0; i < controls.size(); ++i) {
    const auto [first, is_new] = first_of_cell.emplace(net->inputs(controls[i]).front().place, i);
    if (!is_new && (witness[first->second] == 1 || !may_mix)) witness[i] = 1 - witness[first->second];
  }
  return witness;
}

struct Small {
  std::string_view family;
  std::uint32_t size;
  Dials dials = {};
};

}  // namespace

TEST_CASE("a theorem gives the solver's optimum, and the solver's value of any witness") {
  const std::vector<Small> cases = {
      {"cosets", 14},
      {"cosets", 9, {{"degree", "4"}, {"arity", "3"}}},
      {"cosets", 8, {{"degree", "2"}, {"arity", "8"}}},
      {"derangement", 2},
      {"derangement", 6, {{"weights", "1000"}}},
      {"cipher", 4, {{"choices", "150"}}},
      {"cipher", 5, {{"rounds", "3"}}},
      {"cipher", 7, {{"choices", "0"}}},
      {"majority", 3, {{"layers", "2"}}},
      {"majority", 6},
      {"majority", 7, {{"layers", "4"}, {"choices", "0"}}},
      {"exchange", 3, {{"layers", "2"}, {"choices", "170"}, {"switched", "100"}}},
      {"exchange", 4},
      {"exchange", 6, {{"choices", "0"}}}};
  for (const auto& [family, size, dials] : cases) {
    for (std::uint64_t seed = 0; seed < 3; ++seed) {
      INFO(family << ' ' << size << ' ' << seed);
      const corpus::Generated generated = made(family, size, seed, dials);
      const corpus::Known known = generated.answer();
      CHECK(solve(generated.instance).value.lower == known.optimum);
      const Evaluator by_engine = evaluator_for(generated.instance);
      CHECK(by_engine(known.witness) == known.optimum);
      Random random(seed);
      std::vector<Witness> witnesses = {known.witness, Witness(known.witness.size(), 1)};
      while (witnesses.size() < 6) witnesses.push_back(lively_witness(generated.instance, true, random));
      for (const Witness& witness : witnesses) CHECK(generated.closed_form(witness) == by_engine(witness));
    }
  }
}

TEST_CASE("the theorems give the textbook's numbers") {
  // Five guests have 44 derangements among 4^5 draws.
  CHECK(made("derangement", 5, 1, {{"weights", "1"}}).answer().optimum == Rational(44, 1024));
  CHECK(made("majority", 101, 1).answer().optimum == Rational(1, 2));
  CHECK(made("cipher", 7, 1).answer().optimum == Rational(27, 64));
  // The edges of a triangle add up to 0, and those of a path do not.
  CHECK(corpus::binary_rank({{0, 70}, {70, 129}, {129, 0}}, 130) == 2);
  CHECK(corpus::binary_rank({{0, 70}, {70, 129}, {129, 1}}, 130) == 3);
}

TEST_CASE("lanes make a SAFC net, whose value by the firing rule is the product form's") {
  const corpus::Generated generated = made("exchange", 2, 3, {{"layers", "2"}, {"choices", "0"}});
  CHECK(evaluate(generated.instance, {}, {.engine = Engine::reference}).lower == generated.answer().optimum);
  CHECK(analyse(std::get<Net>(made("exchange", 12, 0).instance)).net_class == NetClass::safc);
}

TEST_CASE("regular scopes hold each node equally often, and none twice") {
  Random random(0);
  for (const std::uint32_t nodes : {5U, 6U, 40U}) {
    std::vector<std::uint32_t> degrees(nodes);
    for (corpus::Scope scope : corpus::regular_scopes(nodes, 5, 5, random)) {
      sort_unique(scope);
      for (const std::uint32_t node : scope) ++degrees[node];
    }
    CHECK(degrees == std::vector<std::uint32_t>(nodes, 5));
  }
}

TEST_CASE("a hard choice is not found by guessing, and its count is wide") {
  for (const std::string_view family : {"cipher", "majority", "exchange"}) {
    INFO(family);
    const corpus::Generated generated = made(family, 40, 0);
    const corpus::Known known = generated.answer();
    const std::size_t count = known.witness.size();
    Rational best_guess =
        std::max(generated.closed_form(Witness(count, 0)), generated.closed_form(Witness(count, 1)));
    Random random(1);
    for (int guess = 0; guess < 300; ++guess)
      best_guess =
          std::max(best_guess, generated.closed_form(lively_witness(generated.instance, false, random)));
    CHECK((best_guess > 0 && best_guess < known.optimum * Rational(99, 100)));
    CHECK(estimate_width(made(family, 64, 0, {{"choices", "0"}}).instance, Budget::standard()).value_or(64) >
          30);
  }
}

}  // namespace sdpn::test
