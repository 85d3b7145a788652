#include "tests/support/cost_checks.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <sdpn/explain.hpp>
#include <sdpn/verify.hpp>

#include "corpus/families/family.hpp"
#include "formats/io/strings.hpp"
#include "formats/reports/finishing.hpp"
#include "libsdpn/analysis/costs/cost_graph.hpp"
#include "libsdpn/model/plain.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/reduce/net_to_mdp.hpp"
#include "libsdpn/solve/kit/graphs/graph_search.hpp"
#include "libsdpn/solve/reference/linear_system.hpp"
#include "libsdpn/solve/witnesses.hpp"
#include "libsdpn/support/decimal.hpp"
#include "tests/support/interleavings.hpp"
#include "tests/support/program_checks.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

Net small_process(Random& random) {
  corpus::Recipe recipe(corpus::family_named("process"), 3 + random.below(5), random.below(1U << 30U));
  recipe.set("loops", "30");
  recipe.set("concurrency", "30");
  recipe.set("control", "60");
  recipe.set("rewards", "40");
  Net net = std::get<Net>(recipe.generate().instance);
  for (int more = 0; more < 2; ++more) net.set_controllable(random.below(net.transition_count()), true);
  return net;
}

// Most of the markings in which a run can end. Nothing if the net has too many markings.
std::optional<std::vector<Marking>> some_dead_markings(const Net& net, Random& random) {
  constexpr std::uint32_t kMostMarkings = 120;
  MarkingGraph graph(net);
  graph.set_caps(std::vector(net.place_count(), Interleavings::kMostCounted));
  graph.cap_sinks();
  if (graph.search([&](MarkingId /*id*/) { return graph.size() > kMostMarkings; }, Budget::standard()) !=
      MarkingGraph::Search::absent)
    return std::nullopt;
  std::vector<Marking> dead;
  for (MarkingId id = 0; id < graph.size(); ++id) {
    const auto is_counted = [](const auto& held) { return held.second < Interleavings::kMostCounted; };
    if (graph.steps(id).empty() && std::ranges::all_of(graph.marking(id), is_counted))
      dead.push_back(graph.marking(id));
  }
  random.shuffle(dead);
  if (dead.size() > 1 && random.percent(50)) dead.resize(random.percent(50) ? 1 : dead.size() - 1);
  return dead;
}

struct PolicyTruth {
  Rational finishing;
  bool is_allowed = true;
  std::optional<Rational> value = std::nullopt;  // empty if it is not allowed, or pays for ever
};

using Policies = std::map<Witness, PolicyTruth>;

PolicyTruth by_definition(const Net& net, const Witness& policy) {
  const Interleavings all(net, policy);
  PolicyTruth truth = {all.finishing()};
  truth.is_allowed = !net.must_finish() || truth.finishing == 1;
  if (!truth.is_allowed) return truth;
  Rational value = evaluate(plain_part(net), policy, {.engine = Engine::reference}).lower;
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    if (net.cost(transition).is_zero()) continue;
    const std::optional<Rational> count = all.frequency(std::array{transition}).expected_count;
    if (!count) return truth;
    value -= net.cost(transition) * *count;
  }
  truth.value = std::move(value);
  return truth;
}

Policies all_policies(const Instance& instance) {
  Policies policies;
  const std::vector<Choice> choices = choices_of(instance);
  Witness policy = first_witness(instance);
  do {
    policies[policy] = by_definition(std::get<Net>(instance), policy);
  } while (next_witness(choices, policy));
  return policies;
}

std::vector<Engine> engines_for(const Net& net, WithZ3 z3) {
  std::vector<Engine> engines = {Engine::automatic, Engine::reference, Engine::graph};
  if (!is_safc(net) || (net.must_finish() && net.look().final_markings.size() > 1)) return engines;
  append(engines, std::array{Engine::elimination, Engine::rewrite});
  if (z3 == WithZ3::yes) engines.push_back(Engine::smt);
  return engines;
}

void check_policies(const Instance& instance, const Policies& policies, WithZ3 z3) {
  const Net& net = std::get<Net>(instance);
  for (const Engine engine : engines_for(net, z3)) {
    for (const auto& entry : policies) {
      const PolicyTruth& truth = entry.second;
      const SolveOptions options = {.engine = engine, .approximate = truth.finishing.hash() % 2 == 0};
      Interval value;
      const std::string error = error_of([&] { value = evaluate(instance, entry.first, options); });
      expect(truth.value ? error.empty() && encloses(value, *truth.value)
                         : has(error, truth.is_allowed ? "for ever" : "runs must finish"),
             "another value of a policy " + error, name_of(engine));
    }
  }
  Net unconstrained = net;
  unconstrained.set_must_finish(false);
  for (const auto& [policy, truth] : policies) {
    const Finishing found = finishing_under(unconstrained, policy, Effort::full, Budget::standard());
    expect(found.probability == truth.finishing, "another probability", "finishing");
    expect(found.warning.has_value() == (truth.finishing < policies.begin()->second.finishing),
           "a wrong warning", "finishing");
  }
}

void check_optima(const Instance& instance, const Policies& policies, const Rational& optimum, WithZ3 z3) {
  const Net& net = std::get<Net>(instance);
  for (const Engine engine : engines_for(net, z3)) {
    for (int mode = 0; mode < 4; ++mode) {
      const SolveOptions options = {.engine = engine, .decide = mode % 2 == 1, .approximate = mode >= 2};
      const Solution found = solve(instance, options);
      const std::optional<Rational>& own = policies.at(found.witness).value;
      expect(own && encloses(found.value, *own), "the witness has another value", name_of(engine));
      expect(options.approximate || found.value.is_exact(), "the value is not exact", name_of(engine));
      expect(found.upper_bound >= optimum && found.exceeds == (optimum > net.threshold().value()),
             "another verdict", name_of(engine));
      expect(options.decide || (found.optimal && encloses(found.value, optimum)), "another optimum",
             name_of(engine));
    }
  }
  // Without patience, every piece is split down to its last control.
  const CostGraph whole = graph_with_costs(net, Purpose::search, Budget::standard());
  solving::GraphSearch search(net, whole.graph, whole.magnitude, Precision::exact, Budget::standard(), 0);
  while (!search.run({}, 1)) expect(search.bounds().upper >= optimum, "too low a bound", "splitting");
  search.make_value_exact();
  expect(search.value().lower == optimum && policies.at(search.witness()).value == optimum, "another optimum",
         "splitting");
}

void check_flips(const Net& net, const Policies& policies) {
  const auto valued =
      std::ranges::find_if(policies, [](const auto& entry) { return entry.second.value.has_value(); });
  if (valued == policies.end()) return;
  const NetExplanation explanation = explain(net, valued->first);
  Rational total = -explanation.expected_cost;
  for (std::size_t index = 0; index < net.rewards().size(); ++index)
    total += net.rewards()[index].value * explanation.reward_probabilities[index];
  expect(total == valued->second.value && total == explanation.value, "the parts do not add up", "explain");
  for (std::size_t position = 0; position < valued->first.size(); ++position) {
    Witness flipped = valued->first;
    flipped[position] ^= 1U;
    expect(explanation.flips[position].value == policies.at(flipped).value, "another flip", "explain");
  }
}

using Route = std::pair<std::string_view, std::function<Reduction()>>;

std::vector<Route> routes_from(const Instance& instance, WithZ3 z3) {
  const auto to = [&instance](Problem goal, Encoding encoding) {
    return [&instance, goal, encoding] { return reduce(identity(instance), goal, {.encoding = encoding}); };
  };
  std::vector<Route> routes = {{"to a SAFC net", [&] { return net_to_safc(std::get<Net>(instance)); }},
                               {"to a network", to(Problem::bayes, Encoding::linear)}};
  if (z3 == WithZ3::no) return routes;
  routes.insert(routes.end(), {{"to SAT", to(Problem::cnf, Encoding::linear)},
                               {"to automatic SAT", to(Problem::cnf, Encoding::automatic)},
                               {"to linear SMT", to(Problem::smt, Encoding::linear)},
                               {"to automatic SMT", to(Problem::smt, Encoding::automatic)},
                               {"to the paper's SMT", to(Problem::smt, Encoding::paper)}});
  return routes;
}

void check_route(const Instance& instance, const Policies& policies, const Rational& optimum,
                 const Route& route) {
  const Reduction reduction = route.second();
  const Instance& target = *reduction.target;
  const Rational threshold = threshold_of(instance).value();
  const Evaluator in_target = evaluator_for(target);
  std::vector<Rational> allowed;
  std::vector<Rational> forbidden;
  for (const auto& [policy, truth] : policies) {
    const Rational image = in_target(reduction.forward(policy));
    (truth.value ? allowed : forbidden).push_back(image);
    expect((image > threshold_of(target).value()) == (truth.value && *truth.value > threshold),
           "the way forward changes a verdict", route.first);
    expect(!truth.value || !reduction.value_map || image == (*reduction.value_map)(*truth.value),
           "the way forward changes a value", route.first);
  }
  expect(!reduction.value_map || forbidden.empty() || std::ranges::max(forbidden) < std::ranges::min(allowed),
         "a policy that is not allowed beats one that is", route.first);
  if (problem_of(target) != Problem::smt) {
    const Solution best = solve(target, {.decide = !reduction.value_map});
    const std::optional<Rational>& lifted = policies.at(lift(reduction, best.witness)).value;
    expect(best.exceeds == (optimum > threshold), "another verdict", route.first);
    expect(reduction.value_map ? lifted == optimum : (lifted > threshold) == best.exceeds,
           "the best witness does not carry back", route.first);
  }
  const Verification result = verify(instance, target, {.samples = 4});
  expect(result.ok() && result.matches_construction,
         result.counterexample ? result.counterexample->description : "verify does not know the construction",
         route.first);
}

// With a discount this slight it is the best total reward, to many digits, whatever the rewards' signs.
Rational best_discounted_reward(const Mdp& process) {
  const Rational discount = 1 - power_of_ten(-15);
  std::vector<std::size_t> chosen(process.states.size());
  while (true) {
    std::vector<Equation> equations;
    for (std::size_t state = 0; state < chosen.size(); ++state) {
      const Mdp::Action& action = process.states[state].actions[chosen[state]];
      Equation& equation = equations.emplace_back(Equation{action.reward, {}});
      for (const auto& [next, probability] : action.successors)
        equation.weights[next] += discount * probability;
    }
    std::vector<Rational> values = solve_transient(std::move(equations), Budget::standard());
    const std::vector<std::size_t> before = chosen;
    for (std::size_t state = 0; state < chosen.size(); ++state) {
      Rational best = values[state];
      for (std::size_t index = 0; index < process.states[state].actions.size(); ++index) {
        const Mdp::Action& action = process.states[state].actions[index];
        Rational worth = action.reward;
        for (const auto& [next, probability] : action.successors)
          worth += discount * probability * values[next];
        if (worth <= best) continue;
        best = std::move(worth);
        chosen[state] = index;
      }
    }
    if (chosen == before) return values.front();
  }
}

void check_process(const Net& net, const Rational& optimum, bool shifted) {
  constexpr std::size_t kMostStates = 40;
  Mdp process;
  const std::string error = error_of([&] { process = net_to_mdp(net, shifted, Budget::standard()); });
  expect(error.empty() || (shifted && net.must_finish() && has(error, "cannot be shifted")), error,
         "process");
  for (const Mdp::State& state : process.states) {
    for (const Mdp::Action& action : state.actions)
      expect(!shifted || action.reward.sign() >= 0, "a negative reward", "shifted process");
  }
  if (!error.empty() || process.states.size() > kMostStates) return;
  expect((best_discounted_reward(process) - process.shift - optimum).abs() < power_of_ten(-6),
         "another optimum", shifted ? "shifted process" : "process");
}

}  // namespace

Net random_costly_net(std::uint64_t seed) {
  Random random(seed);
  while (true) {
    Net net = seed % 4 == 0   ? random_safc_net(random)
              : seed % 4 == 1 ? small_process(random)
                              : random_looping_net(random);
    NetLook look;
    look.final_markings = some_dead_markings(net, random).value_or(std::vector<Marking>());
    if (look.final_markings.empty()) continue;
    net.set_look(std::move(look));
    net.set_must_finish(random.percent(60));
    const std::uint32_t share = random.pick(std::array{0U, 15U, 40U, 100U});
    const int lowest = random.percent(50) ? 1 : -2;
    std::vector<Rational> costs(net.transition_count());
    for (Rational& cost : costs) {
      if (random.percent(share)) cost = Rational(random.between(lowest, 4)) / 2;
    }
    if (seed % 7 == 6) {
      const Net usual = net;
      make_numerically_hard(net, random);
      for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
        if (usual.rate(transition).is_zero()) net.set_rate(transition, 0);
      }
    }
    net.set_costs(std::move(costs));
    if (!is_plain(net)) return net;
  }
}

CostAnswer check_costs(Net net, WithZ3 z3) {
  const Policies policies = all_policies(net);
  std::optional<Rational> optimum;
  bool is_endless = false;
  for (const auto& [policy, truth] : policies) {
    optimum = std::max(optimum, truth.value);
    is_endless = is_endless || (truth.is_allowed && !truth.value);
  }
  const Rational best = optimum.value_or(0);
  net.set_threshold(
      best - std::array{Rational(), Rational(1, 7), power_of_ten(-30), Rational(1000)}.at(best.hash() % 4));
  const Instance instance = net;
  check_round_trip(instance, Format::pnml);
  check_policies(instance, policies, z3);
  check_flips(net, policies);
  if (optimum && !is_endless) {
    check_optima(instance, policies, best, z3);
    for (const Route& route : routes_from(instance, z3)) check_route(instance, policies, best, route);
    check_program(
        net, [&](const Witness& policy) { return policies.at(policy).value; }, z3);
    return CostAnswer::optimum;
  }
  const std::string_view cause = is_endless ? "for ever" : "finish";
  for (const Engine engine : engines_for(net, z3))
    expect(has(error_of([&] { solve(instance, {.engine = engine}); }), cause), "no refusal", name_of(engine));
  for (const Route& route : routes_from(instance, z3))
    expect(has(error_of([&] { route.second(); }), cause), "no refusal", route.first);
  expect(has(error_of([&] { write(instance, Format::lp); }), cause), "no refusal", "to a program");
  return is_endless ? CostAnswer::endless_cost : CostAnswer::no_policy;
}

void check_positional_costs(const Net& net) {
  const auto best_by = [&](Engine engine, PolicyKind kind) {
    std::optional<Solution> best;
    error_of([&] { best = solve(net, {.engine = engine, .policy = kind}); });
    return best;
  };
  const std::optional<Solution> best = best_by(Engine::graph, PolicyKind::positional);
  const std::optional<Solution> reference = best_by(Engine::reference, PolicyKind::positional);
  expect(best.has_value() == reference.has_value(), "only one engine refuses", "positional");
  if (!best || !reference) {
    expect(!error_of([&] { net_to_mdp(net, false, Budget::standard()); }).empty(), "no refusal", "process");
    return;
  }
  expect(best->value.lower == reference->value.lower, "another optimum", "positional");
  const std::optional<Solution> constant = best_by(Engine::reference, PolicyKind::constant);
  expect(!constant || constant->value.lower <= best->value.lower, "a constant policy is better",
         "positional");
  Net unconstrained = net;
  unconstrained.set_must_finish(false);
  expect(
      !net.must_finish() || finishing_under(unconstrained, best->rules, Budget::standard()).probability == 1,
      "the rules strand runs", "positional");

  // The discount is not slight beside rates that are many orders of magnitude apart.
  const auto is_moderate = [&](TransitionId transition) {
    return net.rate(transition).is_zero() || (net.rate(transition) < 100 && net.rate(transition) * 100 > 1);
  };
  if (!std::ranges::all_of(indices(net.transition_count()), is_moderate) || reward_span(net) > 1000) return;
  for (const bool shifted : {false, true}) check_process(net, best->value.lower, shifted);
}

}  // namespace sdpn::test
