#include "tests/support/diagram_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "formats/registry.hpp"
#include "libsdpn/analysis/information.hpp"
#include "libsdpn/model/strategy.hpp"
#include "libsdpn/solve/elimination/engine.hpp"
#include "libsdpn/solve/witnesses.hpp"
#include "libsdpn/support/random.hpp"
#include "libsdpn/support/text.hpp"
#include "libsdpn/verify/diagram_difference.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

constexpr double kMostStrategies = 600;

double strategy_count(const Diagram& diagram) {
  double count = 1;
  for (const std::uint32_t states : strategy_radices(diagram)) count *= states;
  return count;
}

Rational random_entry(NodeKind kind, Random& random) {
  if (kind == NodeKind::chance) return random.percent(25) ? 0 : random.between(1, 4);
  const Rational whole = random.between(-4, 4);
  const Rational hair = Rational(1, 1'000'000'000'000) * Rational(1, 1'000'000'000'000);
  return random.percent(10) ? whole / 3 : random.percent(10) ? whole + hair : whole;
}

Variable random_node(NodeKind kind, std::string name, const std::vector<Variable>& earlier, Random& random) {
  Variable node = {std::move(name), {"0"}, indices(earlier.size()), {}};
  const std::size_t states =
      kind == NodeKind::utility ? 1 : random.pick(std::array<std::size_t, 7>{1, 2, 2, 2, 2, 2, 3});
  while (node.states.size() < states) node.states.emplace_back(node.states.size() == 1 ? "yes, sir" : "No");
  random.shuffle(node.parents);
  node.parents.resize(
      std::min<std::size_t>(earlier.size(), random.pick(std::array<std::size_t, 6>{0, 1, 1, 2, 2, 3})));
  std::size_t rows = kind == NodeKind::decision ? 0 : 1;
  for (const VariableId parent : node.parents) rows *= earlier[parent].states.size();
  for (std::size_t row = 0; row < rows; ++row) {
    std::vector<Rational> entries;
    while (entries.size() < states) entries.push_back(random_entry(kind, random));
    if (kind == NodeKind::chance) entries[random.below(states)] += 1;
    append(node.table, entries);
  }
  return node;
}

// The nodes are put in another order, so that parents need not come first.
Diagram shuffled(const std::vector<Variable>& nodes, const std::vector<NodeKind>& kinds, Random& random) {
  std::vector<VariableId> place = indices(nodes.size());
  if (random.percent(50)) random.shuffle(place);
  std::vector<Variable> moved(nodes.size());
  std::vector<NodeKind> moved_kinds(nodes.size());
  for (VariableId id = 0; id < nodes.size(); ++id) {
    moved[place[id]] = nodes[id];
    moved_kinds[place[id]] = kinds[id];
    for (VariableId& parent : moved[place[id]].parents) parent = place[parent];
  }
  return {std::move(moved), std::move(moved_kinds)};
}

Diagram any_random_diagram(Random& random) {
  constexpr std::array kNames = {"x", "x", "x", "X", "node", "a b", "1st", "é", "p.x", "<&>"};
  UniqueNames names;
  std::vector<Variable> nodes;
  std::vector<NodeKind> kinds;
  for (int left = random.between(1, 7); left > 0; --left) {
    kinds.push_back(random.percent(45) ? NodeKind::decision : NodeKind::chance);
    nodes.push_back(random_node(kinds.back(), names.take(random.pick(kNames)), nodes, random));
    const bool follows_a_decision = kinds.size() > 1 && kinds[kinds.size() - 2] == NodeKind::decision;
    if (kinds.back() == NodeKind::decision && follows_a_decision && random.percent(30))
      nodes.back().parents = nodes[nodes.size() - 2].parents;
  }
  const std::vector<Variable> others = nodes;
  for (int left = random.between(1, 4); left > 0; --left) {
    kinds.push_back(NodeKind::utility);
    nodes.push_back(random_node(NodeKind::utility, names.take("u"), others, random));
  }
  return shuffled(nodes, kinds, random);
}

Witness random_digits(const std::vector<std::uint32_t>& radices, Random& random) {
  Witness digits;
  for (const std::uint32_t radix : radices) digits.push_back(random.below(radix));
  return digits;
}

// Calls visit(states, probability, sum of the utilities) for all states that the strategy can lead to.
template <class Visit>
void for_each_outcome(const Diagram& diagram, const Witness& strategy, const Visit& visit) {
  std::vector<std::uint32_t> sizes;
  for (const Variable& node : diagram.nodes()) sizes.push_back(count_of(node.states));
  std::vector<StateId> states(sizes.size());
  do {
    Rational probability = 1;
    Rational utility;
    std::size_t rule = 0;
    for (VariableId id = 0; id < sizes.size() && !probability.is_zero(); ++id) {
      std::size_t row = 0;
      for (const VariableId parent : diagram.node(id).parents) row = row * sizes[parent] + states[parent];
      if (diagram.kinds()[id] == NodeKind::chance)
        probability *= diagram.node(id).table[row * sizes[id] + states[id]];
      if (diagram.kinds()[id] == NodeKind::utility) utility += diagram.node(id).table[row];
      if (diagram.kinds()[id] != NodeKind::decision) continue;
      if (strategy[rule + row] != states[id]) probability = 0;
      rule += static_cast<std::size_t>(diagram.row_count(id));
    }
    if (!probability.is_zero()) visit(states, probability, utility);
  } while (next_setting(states, sizes));
}

void check_strategy_found(const Diagram& diagram, const Solution& solution, const SolveOptions& options,
                          const Rational& optimum, std::string_view where) {
  expect(encloses(solution.value, value_by_definition(diagram, solution.witness)),
         "the strategy has another value", where);
  expect(solution.upper_bound >= optimum, "the upper bound is too low", where);
  if (options.decide) return;
  expect(solution.optimal && encloses(solution.value, optimum), "another optimum", where);
  expect(options.approximate || solution.value.is_exact(), "the value is not exact", where);
}

solving::Tuning random_tuning(Random& random) {
  solving::Tuning tuning;
  tuning.first_turn = random.pick(std::array{0.01, 1.0, 4096.0});
  tuning.rule_patience = random.pick(std::array{0.0, 2.0, 4.0});
  return tuning;
}

void check_explanation(const Diagram& diagram, const Witness& strategy) {
  const DiagramExplanation explanation = explain(diagram, strategy);
  const Rational value = value_by_definition(diagram, strategy);
  expect(explanation.value == value, "another value", "explain");
  for (const RuleSpan& rule : rule_spans(diagram)) {
    std::vector<Rational> probabilities(rule.rows);
    for_each_outcome(
        diagram, strategy,
        [&](const std::vector<StateId>& states, const Rational& probability, const Rational& /*utility*/) {
          std::size_t row = 0;
          for (const VariableId parent : diagram.node(rule.decision).parents)
            row = row * diagram.node(parent).states.size() + states[parent];
          probabilities[row] += probability;
        });
    for (std::size_t row = 0; row < rule.rows; ++row) {
      const RowFigures& figures = explanation.rows[rule.first + row];
      expect(figures.probability == probabilities[row], "a row has another probability", "explain");
      expect(figures.values.empty() == probabilities[row].is_zero(), "a row has values without a probability",
             "explain");
      for (StateId state = 0; state < figures.values.size(); ++state) {
        Witness changed = strategy;
        changed[rule.first + row] = state;
        const Rational gain = figures.values[state] - figures.values[strategy[rule.first + row]];
        expect(value + figures.probability * gain == value_by_definition(diagram, changed),
               "a state has another value", "explain");
      }
    }
  }
}

void check_changes_of_sight(const Diagram& diagram, const Rational& optimum) {
  expect(optimum_by_definition(without_useless_observations(diagram)) == optimum, "another optimum",
         "useless observations");
  std::optional<Diagram> remembering;
  if (!error_of([&] { remembering = with_no_forgetting(diagram); }).empty()) return;
  expect(!something_forgotten(*remembering), "something is still forgotten", "no forgetting");
  expect(something_forgotten(diagram).has_value() == first_difference(diagram, *remembering).has_value(),
         "another opinion on what is forgotten", "no forgetting");
  const Solution best = solve(*remembering);
  expect(best.value.lower >= optimum && best.value.lower == value_by_definition(*remembering, best.witness),
         "another value", "no forgetting");
  if (strategy_count(*remembering) <= kMostStrategies)
    expect(best.value.lower == optimum_by_definition(*remembering), "another optimum", "no forgetting");
}

void expect_verified(const Verification& result, std::string_view where) {
  expect(result.ok() && result.matches_construction,
         result.counterexample ? result.counterexample->description : "verify does not know the construction",
         where);
}

}  // namespace

Diagram random_diagram(std::uint64_t seed) {
  Random random(seed);
  while (true) {
    Diagram diagram = any_random_diagram(random);
    if (strategy_count(diagram) > kMostStrategies) continue;
    diagram.set_threshold(optimum_by_definition(diagram) -
                          (random.percent(50) ? 0 : Rational(1, 1'000'000'000'000'000'000)));
    return diagram;
  }
}

Rational value_by_definition(const Diagram& diagram, const Witness& strategy) {
  Rational value;
  for_each_outcome(diagram, strategy,
                   [&](const std::vector<StateId>& /*states*/, const Rational& probability,
                       const Rational& utility) { value += probability * utility; });
  return value;
}

Rational optimum_by_definition(const Diagram& diagram) {
  const std::vector<std::uint32_t> radices = strategy_radices(diagram);
  Witness strategy(radices.size());
  Rational best = value_by_definition(diagram, strategy);
  while (next_setting(strategy, radices)) best = std::max(best, value_by_definition(diagram, strategy));
  return best;
}

void check_diagram_solving(const Diagram& diagram) {
  Random random(diagram.node_count());
  const Rational optimum = optimum_by_definition(diagram);
  const bool exceeds = optimum > diagram.threshold().value();
  const Instance net = *diagram_to_net(diagram).target;
  for (int mode = 0; mode < 4; ++mode) {
    SolveOptions options = {.decide = mode % 2 == 1, .approximate = mode >= 2};
    const Solution solution = solve(diagram, options);
    check_strategy_found(diagram, solution, options, optimum, "diagram");
    expect(solution.exceeds == exceeds, "another verdict", "diagram");

    const Precision precision = options.approximate ? Precision::approximate : Precision::exact;
    Record record(diagram.threshold(), options, {first_strategy(diagram), utility_range(diagram)});
    make_tuned_solver(diagram, options, Budget::standard(), random_tuning(random))
        ->optimise(record, precision);
    Solution tuned = record.solution();
    tuned.optimal = tuned.optimal || record.settled();
    check_strategy_found(diagram, tuned, options, optimum, "tuned diagram");

    const Solution of_net = solve(net, options);
    expect(of_net.exceeds == exceeds && (options.decide || encloses(of_net.value, optimum)), "another answer",
           "the net");
  }
  check_strategy_found(diagram, solve(diagram, {.engine = Engine::reference}), {}, optimum, "reference");
  const Witness strategy = random_digits(strategy_radices(diagram), random);
  expect(evaluate(diagram, strategy).lower == value_by_definition(diagram, strategy), "another value",
         "evaluate");
  check_explanation(diagram, strategy);
  check_changes_of_sight(diagram, optimum);
}

void check_diagram_reductions(const Diagram& diagram, WithZ3 z3) {
  Random random(diagram.node_count());
  const Rational optimum = optimum_by_definition(diagram);
  const Reduction to_net = diagram_to_net(diagram);
  const Instance& net = *to_net.target;
  expect(is_safc(net) && threshold_of(net) == diagram.threshold(), "no SAFC net with that threshold",
         "to a net");
  for (int round = 0; round < 3; ++round) {
    const Witness strategy = random_digits(strategy_radices(diagram), random);
    expect(evaluate(net, to_net.forward(strategy), {.engine = Engine::graph}).lower ==
               value_by_definition(diagram, strategy),
           "another value", "to a net");
    const Witness policy = random_digits(std::vector<std::uint32_t>(first_witness(net).size(), 2), random);
    const Rational value = evaluate(net, policy).lower;
    expect(value == evaluate(net, policy, {.engine = Engine::graph}).lower, "the engines differ",
           "a policy of the net");
    expect(value_by_definition(diagram, lift(to_net, policy)) >= value, "a worse strategy", "from a net");
  }
  expect(value_by_definition(diagram, lift(to_net, solve(net).witness)) == optimum, "another optimum",
         "from a net");
  expect_verified(verify(diagram, net, {.samples = 2}), "to a net");

  constexpr std::size_t kMostControlsToGoOn = 10;
  if (first_witness(net).size() > kMostControlsToGoOn) return;
  const Reduction to_network = reduce(to_net, Problem::bayes);
  expect(value_by_definition(diagram, lift(to_network, solve(*to_network.target).witness)) == optimum,
         "another optimum", "from a network");
  const ReductionToDiagram again = net_to_diagram(std::get<Net>(net));
  expect(value_by_definition(diagram, lift(to_net, again.back(solve(again.target).witness))) == optimum,
         "another optimum", "from the net's diagram");
  if (z3 == WithZ3::no) return;
  expect(solve(net, {.engine = Engine::smt}).value.lower == optimum, "another optimum", "z3");
  const Reduction to_formula = reduce(to_net, Problem::cnf, {.encoding = Encoding::automatic});
  expect(solve(*to_formula.target, {.decide = true}).exceeds == (optimum > diagram.threshold().value()),
         "another verdict", "to a formula");
}

void check_diagram_of_net(const Net& net) {
  const Instance instance = net;
  std::optional<Solution> truth;
  if (!error_of([&] { truth = solve(instance, {.engine = Engine::reference}); }).empty()) return;
  const ReductionToDiagram reduction = net_to_diagram(net);
  expect(reduction.target.threshold() == net.threshold(), "another threshold", "to a diagram");
  const Solution best = solve(reduction.target);
  expect(best.value.lower == truth->value.lower, "another optimum", "to a diagram");
  expect(evaluate(instance, reduction.back(best.witness), {.engine = Engine::reference}).lower ==
             truth->value.lower,
         "a worse policy", "from a diagram");
  expect(evaluate(reduction.target, reduction.forward(truth->witness)).lower == truth->value.lower,
         "another value", "to a diagram");
  expect_verified(verify(instance, reduction.target, {.samples = 2}), "to a diagram");
  check_diagram_round_trips(reduction.target);
}

void check_diagram_round_trips(const Diagram& diagram) {
  for (const FormatRow& row : all_formats()) {
    if (!holds_diagrams(row.format)) continue;
    const std::string text = write(diagram, row.format);
    const DiagramDocument again = std::get<DiagramDocument>(read_any(text, "written"));
    expect(again.format == row.format, "another format is detected", row.name);
    std::optional<std::string> difference = node_difference(diagram, again.diagram);
    if (!difference) difference = first_difference(diagram, again.diagram);
    expect(!difference, difference.value_or(""), row.name);
    expect(again.diagram.threshold() == diagram.threshold(), "another threshold comes back", row.name);
    // XDSL puts parents first.
    const bool keeps_order = row.format != Format::xdsl || std::ranges::is_sorted(diagram.causal_order());
    expect(!keeps_order || write(again.diagram, row.format) == text,
           "the second writing differs from the first", row.name);
  }
}

}  // namespace sdpn::test
