// What makes a reduction answerable for an outside solver: its width, its sums and its counting.
#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/solve.hpp>
#include <sdpn/verify.hpp>

#include "corpus/families/family.hpp"
#include "libsdpn/model/clauses.hpp"
#include "libsdpn/model/smt_script.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/reduce/net_to_smt/encodings.hpp"
#include "libsdpn/reduce/sums/summed_graph.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

ReduceOptions automatic_encoding() { return {.encoding = Encoding::automatic}; }

Instance member_of(std::string_view family, std::uint32_t size,
                   const std::map<std::string, std::string>& dials = {}) {
  corpus::Recipe recipe(corpus::family_named(family), size, 1);
  for (const auto& [dial, value] : dials) recipe.set(dial, value);
  return recipe.generate().instance;
}

// By the definition, and apart from the planner that the reduction uses.
std::size_t min_fill_width(const Reduction& reduction) {
  const auto& network = std::get<BayesNet>(*reduction.target);
  std::vector<std::set<VariableId>> neighbours(network.variable_count());
  const auto connect = [&](const std::set<VariableId>& clique) {
    for (const VariableId member : clique) {
      neighbours[member].insert(clique.begin(), clique.end());
      neighbours[member].erase(member);
    }
  };
  for (VariableId id = 0; id < network.variable_count(); ++id) {
    std::set<VariableId> family(network.variable(id).parents.begin(), network.variable(id).parents.end());
    family.insert(id);
    connect(family);
  }
  std::vector<std::size_t> fills(neighbours.size());
  const auto count_fill = [&](VariableId id) {
    fills[id] = 0;
    for (const VariableId a : neighbours[id]) {
      for (const VariableId b : neighbours[id]) fills[id] += a < b && !neighbours[a].contains(b) ? 1U : 0U;
    }
  };
  for (const VariableId id : indices(fills.size())) count_fill(id);
  std::size_t width = 0;
  for (std::size_t step = 0; step < fills.size(); ++step) {
    const VariableId next = position_of(fills, std::ranges::min(fills));
    const std::set<VariableId> around = std::exchange(neighbours[next], {});
    width = std::max(width, around.size());
    fills[next] = SIZE_MAX;
    connect(around);
    std::set<VariableId> changed = around;
    for (const VariableId other : around) {
      neighbours[other].erase(next);
      changed.insert(neighbours[other].begin(), neighbours[other].end());
    }
    for (const VariableId other : changed) count_fill(other);
  }
  return width;
}

Witness any_witness(const Instance& instance, Random& random) {
  Witness witness;
  for (const Choice& choice : choices_of(instance)) witness.push_back(random.pick(choice.allowed));
  return witness;
}

bool circuit_holds(const Reduction& reduction, const Witness& witness) {
  const Cnf& circuit = std::get<Cnf>(*reduction.target);
  return satisfied_clauses(circuit, reduction.forward(witness)) == circuit.clause_count();
}

}  // namespace

TEST_CASE("a net's network is narrow, and has as many variables as with chains") {
  const std::string family = GENERATE("safc", "fcon", "workflow");
  const Net net = std::get<Net>(member_of(family, 500, {{"control", "0"}}));
  const Reduction narrow = net_to_bayes(net);
  CHECK(min_fill_width(narrow) <= 16);
  CHECK(optimum_of(*narrow.target) == (*narrow.value_map)(optimum_of(net)));
  const Reduction chains = net_to_bayes(net, {.narrow = false});
  CHECK(std::get<BayesNet>(*narrow.target).variable_count() ==
        std::get<BayesNet>(*chains.target).variable_count());
  CHECK(verify(net, *chains.target, {.samples = 0}).matches_construction);
}

TEST_CASE("the summed graph has the net's value under every set of controls, however little is summed") {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    INFO("seed " << seed);
    const Reduction made = reduce(identity(random_question(seed)), Problem::net);
    const Net& net = std::get<Net>(*made.target);
    const Safc safc = require_safc(net, Budget::standard());
    const Evaluator truth = evaluator_for(*made.target, seed % 4 < 2 ? Engine::reference : Engine::automatic);
    Random random(seed);
    for (const double work : {0.0, 1e3, 1e9}) {
      const ValueGraph values = {summed_graph(safc, 1e6, work, Budget::standard()).value(), true};
      const Instance script =
          SmtProblem(std::make_shared<const SmtScript>(linear_encoding(net, values, {}, Budget::standard())));
      const Evaluator encoded = evaluator_for(script);
      for (int round = 0; round < 3; ++round) {
        const Witness policy = any_witness(*made.target, random);
        REQUIRE(encoded(complement(policy)) == truth(policy));
      }
    }
  }
}

TEST_CASE("a network's script grows with its choices, and not with its chance variables") {
  // 2^3 assignments make a tree of 7 reals, beside the value.
  const Instance few = member_of("bayes", 200);
  const Reduction summed = reduce(identity(few), Problem::smt, automatic_encoding());
  const Terms& terms = std::get<SmtProblem>(*summed.target).script().terms;
  CHECK(std::ranges::count_if(indices(terms.size()), [&](Term term) {
          return terms.op(term) == Op::constant && terms.sort(term) == Sort::real;
        }) <= 8);
  CHECK(verify(few, *summed.target).ok());

  const Instance many = member_of("bayes", 80, {{"map", "40"}, {"evidence", "10"}});
  const Reduction swept = reduce(identity(many), Problem::smt, automatic_encoding());
  const Witness best = solve(many).witness;
  CHECK(evaluate(*swept.target, swept.forward(best)).lower == optimum_of(many));
}

TEST_CASE("a piped network is summed too, and keeps the value of mixed policies") {
  const Instance net = *bayes_to_net(std::get<BayesNet>(member_of("bayes", 40, {{"evidence", "8"}}))).target;
  const auto terms_of = [](const Reduction& reduction) {
    return std::get<SmtProblem>(*reduction.target).script().terms.size();
  };
  const Reduction summed = net_to_smt(std::get<Net>(net), automatic_encoding());
  CHECK(2 * terms_of(summed) < terms_of(net_to_smt(std::get<Net>(net))));
  const Verification result = verify(net, *summed.target, {.samples = 64});
  CHECK((result.ok() && result.matches_construction && result.method == Method::exhaustive));
}

TEST_CASE("counted clauses hold exactly above the threshold") {
  for (std::uint64_t seed = 0; seed < 20; ++seed) {
    Random random(seed);
    Cnf formula = random_formula(random);
    for (std::int64_t halves = -2; halves <= 2 * std::int64_t{formula.clause_count()} + 1; ++halves) {
      formula.set_threshold(Rational(halves, 2));
      Reduction net = reduce(identity(formula), Problem::net);
      if (seed % 2 == 0) net.made_from = nullptr;
      const Reduction counted = reduce(net, Problem::cnf, automatic_encoding());
      const Witness assignment = any_witness(formula, random);
      REQUIRE(circuit_holds(counted, assignment) ==
              (satisfied_clauses(formula, assignment) > formula.threshold()));
    }
  }
}

TEST_CASE("weights too large for a counter are added in binary") {
  Net net = net_of("a b", {"s!: a -> x", "t!: b -> y"});
  reward(net, {"x=1000000", "y=2000001", "x y=-2500000"});
  // Per policy, with s as the high bit of "deactivated".
  const std::vector<Rational> values = {500'001, 1'000'000, 2'000'001, 0};
  for (const Rational threshold : {0, 500'000, 500'001, 999'999, 1'000'000, 2'000'000, 2'000'001}) {
    net.set_threshold(threshold);
    const Reduction counted = net_to_cnf(net, automatic_encoding());
    CHECK(std::get<Cnf>(*counted.target).clause_count() < 2000);
    for (const std::uint32_t off : indices(4))
      CHECK(circuit_holds(counted, {off / 2, off % 2}) == (values[off] > threshold));
  }
}

TEST_CASE("MAP variables that copy each other are worth 0 where they disagree") {
  const Instance network = parse(
      "network n {} variable a { type discrete [2] {x, y}; property sdpn_map = true; }"
      "variable b { type discrete [2] {x, y}; property sdpn_map = true; }"
      "probability (a) { table 0.25, 0.75; } probability (b | a) { (x) 0, 1; (y) 1, 0; }");
  const Reduction script = reduce(identity(network), Problem::smt, automatic_encoding());
  const Evaluator value_of = evaluator_for(*script.target);
  CHECK(value_of(script.forward({0, 0})) == 0);
  CHECK(value_of(script.forward({0, 1})) == Rational(1, 4));
  CHECK(value_of(script.forward({1, 0})) == Rational(3, 4));
  CHECK(value_of(script.forward({1, 1})) == 0);
}

TEST_CASE("a chain's formula is linear at a threshold close to its optimum") {
  // Each step goes on with probability 1/2, or 2/3 if its trap is deactivated.
  constexpr int kSteps = 200;
  std::vector<std::string> lines;
  Rational optimum = 1;
  for (int step = 0; step < kSteps; ++step, optimum *= Rational(2, 3)) {
    lines.push_back(fmt::format("on{0}@2: p{0} -> p{1}", step, step + 1));
    lines.push_back(fmt::format("out{0}: p{0} ->", step));
    lines.push_back(fmt::format("trap{0}!: p{0} ->", step));
  }
  Net chain = net_of("p0", {lines.begin(), lines.end()});
  reward(chain, {fmt::format("p{}=1", kSteps)});
  // One active trap costs a quarter, and two cost 7/16.
  chain.set_threshold(optimum * Rational(7, 10));
  const Reduction compared = net_to_cnf(chain, automatic_encoding());
  CHECK(std::get<Cnf>(*compared.target).clause_count() <= 8 * kSteps);
  Witness policy(kSteps, 1);
  policy[17] = 0;
  CHECK(circuit_holds(compared, policy));
  policy[150] = 0;
  CHECK(!circuit_holds(compared, policy));
}

}  // namespace sdpn::test
