#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <sdpn/explain.hpp>

#include "corpus/families/family.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/solve/witnesses.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/interleavings.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

Witness drawn_witness(const Instance& instance, Random& random) {
  Witness witness;
  for (const Choice& choice : choices_of(instance)) witness.push_back(random.pick(choice.allowed));
  return witness;
}

// Some transitions are silent, and others share a label.
Net with_random_labels(Net net, Random& random) {
  NetLook look = net.look();
  look.transitions.assign(net.transition_count(), {});
  for (NodeLook& transition : look.transitions) {
    transition.invisible = random.percent(15);
    if (random.percent(40)) transition.label = "activity " + std::to_string(random.below(2));
  }
  net.set_look(std::move(look));
  return net;
}

Rational by_reference(const Net& net, const Witness& policy) {
  return evaluate(net, policy, {.engine = Engine::reference}).lower;
}

void check_explanation(const Net& net, const Witness& policy) {
  const NetExplanation explanation = explain(net, policy);
  REQUIRE(explanation.value == by_reference(net, policy));

  REQUIRE(explanation.flips.size() == policy.size());
  for (std::uint32_t position = 0; position < policy.size(); ++position) {
    Witness flipped = policy;
    flipped[position] ^= 1U;
    REQUIRE(explanation.flips[position].control == net.controllable_transitions()[position]);
    REQUIRE(explanation.flips[position].value == by_reference(net, flipped));
  }

  REQUIRE(explanation.reward_probabilities.size() == net.rewards().size());
  for (std::uint32_t index = 0; index < net.rewards().size(); ++index) {
    Net alone = net;
    alone.set_rewards({{net.rewards()[index].places, 1}});
    REQUIRE(explanation.reward_probabilities[index] == by_reference(alone, policy));
  }

  const Interleavings all(net, policy);
  std::vector<int> listed(net.transition_count());
  for (const ActivityFigures& activity : explanation.activities) {
    INFO(activity.name);
    const Frequency expected = all.frequency(activity.transitions);
    REQUIRE(activity.frequency.probability == expected.probability);
    REQUIRE(activity.frequency.expected_count == expected.expected_count);
    for (const TransitionId transition : activity.transitions) ++listed[transition];
  }
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition)
    REQUIRE(listed[transition] == (net.transition_look(transition).invisible ? 0 : 1));
}

Frequency frequency_of(const Net& net, const std::string& name) {
  const NetExplanation explanation = explain(net, first_witness(net));
  return std::ranges::find(explanation.activities, name, &ActivityFigures::name)->frequency;
}

// P(these observations), as the sum over all joint states.
Rational summed_probability(const BayesNet& network, const std::vector<Observation>& observations) {
  std::vector<Choice> choices;
  for (const Variable& variable : network.variables())
    choices.push_back({"", indices(variable.states.size())});
  for (const auto& [variable, state] : observations) choices[variable].allowed = {state};
  Witness states;
  for (const Choice& choice : choices) states.push_back(choice.allowed.front());
  Rational sum;
  do {
    Rational product = 1;
    for (VariableId id = 0; id < network.variable_count(); ++id) {
      std::size_t row = 0;
      for (const VariableId parent : network.variable(id).parents)
        row = row * network.variable(parent).states.size() + states[parent];
      product *= network.variable(id).row(row)[states[id]];
    }
    sum += product;
  } while (next_witness(choices, states));
  return sum;
}

}  // namespace

TEST_CASE("an explanation agrees with all interleavings on nets with loops, traps, tokens and confusion") {
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    Net net = seed % 6 == 0   ? random_safc_net(random)
              : seed % 6 == 1 ? random_bounded_net(random)
                              : random_looping_net(random);
    net = with_random_labels(std::move(net), random);
    check_explanation(net, drawn_witness(net, random));
  }
}

TEST_CASE("an explanation agrees with all interleavings on mined models") {
  const std::uint64_t seed = GENERATE(range(0U, 20U));
  corpus::Recipe recipe(corpus::family_named("process"), 8, seed);
  recipe.set("loops", "30");
  recipe.set("concurrency", "35");
  recipe.set("control", "50");
  Random random(seed);
  const Net net = std::get<Net>(recipe.generate().instance);
  check_explanation(net, drawn_witness(net, random));
}

TEST_CASE("a loop that is taken with probability 3/4 is taken three times on average") {
  const Net net = net_of("a", {"work: a -> b", "again@3: b -> a", "done: b -> c"});
  CHECK(frequency_of(net, "work") == Frequency{1, 4});
  CHECK(frequency_of(net, "again") == Frequency{Rational(3) / 4, 3});
  CHECK(frequency_of(net, "done") == Frequency{1, 1});
}

TEST_CASE("a token that is caught in a trap holds up no other") {
  const Net net = net_of("a x", {"enter: a -> b", "leave@2: a -> c", "spin: b -> b", "left: x -> y",
                                 "right: x -> z", "follow: y -> b", "join: c z -> d"});
  CHECK(frequency_of(net, "spin") == Frequency{Rational(2) / 3, std::nullopt});
  CHECK(frequency_of(net, "follow") == Frequency{Rational(1) / 2, Rational(1) / 2});
  CHECK(frequency_of(net, "join") == Frequency{Rational(1) / 3, Rational(1) / 3});
}

TEST_CASE("a join of sixty parallel choices is explained without their combinations") {
  std::vector<std::string> lines;
  std::string marked;
  std::string join = "join:";
  Rational expected = 1;
  for (int branch = 0; branch < 60; ++branch) {
    const std::string name = std::to_string(branch);
    marked += " a" + name;
    lines.push_back(fmt::format("good{0}@2: a{0} -> b{0}", name));
    lines.push_back(fmt::format("bad{0}: a{0} -> c{0}", name));
    join += " b" + name;
    expected *= Rational(2) / 3;
  }
  lines.push_back(join + " -> end");
  CHECK(frequency_of(net_of(marked, {lines.begin(), lines.end()}), "join") == Frequency{expected, expected});
}

TEST_CASE("a net whose tokens pile up is not explained") {
  const Net net = net_of("a", {"make: a -> a b", "stop: a -> c", "use: b c -> c"});
  CHECK(has(error_of([&] { explain(net, {}); }), "the net is unbounded"));
}

TEST_CASE("the posterior is the joint probability over that of the evidence") {
  int impossible = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    INFO("seed " << seed);
    Random random(seed);
    const BayesNet network = random_network(random);
    const Witness assignment = drawn_witness(network, random);
    std::vector<Observation> observed = network.question().evidence;
    const Rational evidence = summed_probability(network, observed);
    for (std::uint32_t position = 0; position < assignment.size(); ++position)
      observed.push_back({network.question().map[position], assignment[position]});
    const Rational joint = summed_probability(network, observed);
    impossible += evidence.is_zero() ? 1 : 0;

    for (const bool approximate : {false, true}) {
      const auto encloses = [&](const Interval& found, const Rational& exact) {
        return found.lower <= exact && exact <= found.upper &&
               (approximate ? (found.upper - found.lower) * 1'000'000'000 <= exact : found.is_exact());
      };
      const NetworkExplanation explanation = explain(network, assignment, {.approximate = approximate});
      REQUIRE(encloses(explanation.joint, joint));
      REQUIRE(encloses(explanation.evidence_probability, evidence));
      REQUIRE(explanation.posterior.has_value() == !evidence.is_zero());
      if (explanation.posterior) REQUIRE(encloses(*explanation.posterior, joint / evidence));
    }
  }
  CHECK(impossible > 0);
}

TEST_CASE("a formula's explanation lists the clauses that fail") {
  const Cnf formula = formula_of(2, {{1, 2}, {-1}, {}, {2, -2}, {-2, 1}, {2}});
  CHECK(explain(formula, {1, 0}).unsatisfied == std::vector<std::uint32_t>{1, 2, 5});
  CHECK(explain(formula, {0, 1}).unsatisfied == std::vector<std::uint32_t>{2, 4});
}

}  // namespace sdpn::test
