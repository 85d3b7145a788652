#include "tests/support/differential.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <sdpn/verify.hpp>

#include "formats/registry.hpp"
#include "libsdpn/analysis/decisions/contraction.hpp"
#include "libsdpn/analysis/decisions/frontier.hpp"
#include "libsdpn/analysis/decisions/rewards_apart.hpp"
#include "libsdpn/analysis/decisions/token_game.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/reduce/anonymous.hpp"
#include "libsdpn/reduce/factors/counting.hpp"
#include "libsdpn/solve/elimination/engine.hpp"
#include "libsdpn/solve/kit/graphs/graph_search.hpp"
#include "libsdpn/solve/witnesses.hpp"
#include "libsdpn/verify/difference.hpp"
#include "tests/support/program_checks.hpp"
#include "tests/support/random_instances.hpp"

namespace sdpn::test {
namespace {

Evaluator remembering(Evaluator evaluate) {
  return [evaluate = std::move(evaluate),
          known = std::make_shared<std::map<Witness, Rational>>()](const Witness& witness) {
    return known->contains(witness) ? known->at(witness) : (*known)[witness] = evaluate(witness);
  };
}

struct Truth {
  explicit Truth(const Instance& instance)
      : value_of(remembering(evaluator_for(instance, Engine::reference))),
        optimum(solve(instance, {.engine = Engine::reference}).value.lower),
        exceeds(optimum > threshold_of(instance).value()) {}

  Evaluator value_of;
  Rational optimum;
  bool exceeds;
};

Witness random_witness(const Instance& instance, Random& random) {
  Witness witness;
  for (const Choice& choice : choices_of(instance)) witness.push_back(random.pick(choice.allowed));
  return witness;
}

void check_solution(const Solution& solution, const SolveOptions& options, const Truth& truth,
                    std::string_view where) {
  expect(encloses(solution.value, truth.value_of(solution.witness)), "the witness has another value", where);
  expect(solution.upper_bound >= truth.optimum, "the upper bound is too low", where);
  if (options.decide) return;
  expect(encloses(solution.value, truth.optimum), "another optimum", where);
  expect(options.approximate || solution.value.is_exact(), "the value is not exact", where);
}

// Switching points so low that even a tiny instance reaches the searches and the bounds.
void check_tuned(const Instance& instance, const SolveOptions& options, const Truth& truth, Random& random) {
  const auto low = [&] { return random.pick(std::array{0.0, 2.0, 8.0, 1e6}); };
  const solving::Tuning tuning = {low(),
                                  low(),
                                  1 + low(),
                                  random.pick(std::array{1e-9, 1.0}),
                                  random.pick(std::array{0.0, 0.0, 512.0}),
                                  2 + low(),
                                  random.pick(std::array{1.0, 4096.0}),
                                  random.pick(std::array{1e-3, 0.1, 8.0}),
                                  random.pick(std::array{0.0, 0.1, 5.0}),
                                  random.pick(std::array{0U, 2000U})};
  const auto* net = std::get_if<Net>(&instance);
  const std::optional<Safc> safc =
      net != nullptr ? std::optional(require_safc(*net, Budget::standard())) : std::nullopt;
  const auto solver =
      make_tuned_solver({instance, safc ? &*safc : nullptr, options, Budget::standard()}, tuning);
  Record record(instance, options);
  solver->optimise(record, options.approximate ? Precision::approximate : Precision::exact);
  check_solution(record.solution(), options, truth, "tuned elimination");
  expect(options.approximate || record.exceeds() == truth.exceeds, "another verdict", "tuned elimination");
  const Witness witness = random_witness(instance, random);
  expect(solver->evaluate(witness, Precision::exact).lower == truth.value_of(witness), "another value",
         "tuned elimination");
}

// Soft arcs search only where nothing is summed, which a drawn question seldom asks for.
void check_likeliest_state(BayesNet network, Random& random) {
  constexpr std::size_t kMostVariables = 6;
  if (network.variable_count() > kMostVariables) return;
  BayesQuestion question = network.question();
  question.objective = Objective::joint;
  question.map = indices(network.variable_count());
  for (const auto& [observed, state] : question.evidence) std::erase(question.map, observed);
  network.set_question(std::move(question));
  const Instance instance = std::move(network);
  const Truth truth(instance);
  for (int mode = 0; mode < 4; ++mode) {
    SolveOptions options = {.engine = Engine::elimination};
    options.decide = mode % 2 == 1;
    options.approximate = mode >= 2;
    check_tuned(instance, options, truth, random);
  }
}

// Every policy has its value on the graph, and a search that is stopped and resumed finds the best.
void check_graph(const Instance& instance, const DecisionGraph& graph, const Truth& truth,
                 std::string_view where) {
  const Net& net = std::get<Net>(instance);
  Relaxation relaxation(graph, reward_span(net), Budget::standard());
  const std::vector<Choice> choices = choices_of(instance);
  const std::vector<TransitionId> controls = net.controllable_transitions();
  Witness policy = first_witness(instance);
  do {
    Settings settings;
    for (const TransitionId control : relaxation.controls())
      settings.push_back(policy[position_of(controls, control)]);
    expect(encloses(relaxation.roughly(settings), truth.value_of(policy)),
           "a value is outside its error bound", where);
    expect(relaxation.exactly(settings) == truth.value_of(policy), "another value", where);
  } while (next_witness(choices, policy));
  const Interval rough = relaxation.roughly(relaxation.all_open());
  const Rational bound = relaxation.exactly(relaxation.all_open());
  expect(encloses(rough, bound) && bound >= truth.optimum, "a wrong bound", where);

  // Without patience, every piece is split down to its last control.
  for (int mode = 0; mode < 8; ++mode) {
    const bool decide = mode % 2 == 1;
    const Precision precision = mode / 2 % 2 == 1 ? Precision::approximate : Precision::exact;
    solving::GraphSearch search(net, graph, precision, Budget::standard(), mode < 4 ? 0 : 1e9);
    const std::optional<Rational> threshold = decide ? net.threshold() : std::nullopt;
    while (!search.run({threshold, threshold}, 1))
      expect(encloses(search.bounds(), truth.optimum), "wrong bounds between turns", where);
    search.make_value_exact();
    expect(truth.value_of(search.witness()) == search.value().lower, "the witness has another value", where);
    expect(encloses(search.bounds(), truth.optimum), "wrong bounds", where);
    expect(decide || precision == Precision::approximate || search.bounds().is_exact(), "another optimum",
           where);
  }
}

// An engine takes only the first graph that it finds.
void check_graphs(const Instance& instance, const Truth& truth) {
  const Net& net = std::get<Net>(instance);
  const Budget& budget = Budget::standard();
  if (is_safc(instance))
    check_graph(instance, contract(frontier_graph(require_safc(net, budget), budget), budget), truth,
                "frontiers");
  for (const Sharing sharing : {Sharing::all, Sharing::outside_loops}) {
    TokenGame game(net, sharing, budget);
    game.advance(std::numeric_limits<double>::infinity());
    check_graph(instance, contract(std::move(game).graph(), budget), truth, "token game");
  }
  RewardsApart apart(net, budget);
  expect(apart.advance(std::numeric_limits<double>::infinity()), "no graph", "rewards apart");
  check_graph(instance, contract(std::move(apart).graph(), budget), truth, "rewards apart");
}

void check_reduction(const Instance& source, const Reduction& reduction, const Truth& truth,
                     std::string_view where) {
  const Instance& target = *reduction.target;
  const Rational threshold = threshold_of(source).value();
  const Rational bar = threshold_of(target).value();
  const Evaluator in_target = evaluator_for(target);
  Random random(1);
  for (int round = 0; round < 2; ++round) {
    const Witness ours = random_witness(source, random);
    const Rational image = in_target(reduction.forward(ours));
    expect((image > bar) == (truth.value_of(ours) > threshold), "the way forward changes a verdict", where);
    expect(!reduction.value_map || image == (*reduction.value_map)(truth.value_of(ours)),
           "the way forward changes a value", where);
    const Witness theirs = random_witness(target, random);
    expect(!reduction.value_map ||
               (*reduction.value_map)(truth.value_of(lift(reduction, theirs))) >= in_target(theirs),
           "the way back loses value", where);
  }
  if (problem_of(target) == Problem::smt) return;
  const Solution solution = solve(target, {.decide = !reduction.value_map});
  expect(solution.exceeds == truth.exceeds, "another verdict", where);
  const Rational lifted = truth.value_of(lift(reduction, solution.witness));
  expect(reduction.value_map
             ? lifted == truth.optimum && solution.value.lower == (*reduction.value_map)(truth.optimum)
             : (lifted > threshold) == truth.exceeds,
         "the best witness does not carry back", where);
}

Instance with_close_threshold(Instance instance, Random& random) {
  const Rational optimum = solve(instance, {.engine = Engine::reference}).value.lower;
  set_threshold(instance, optimum - random.pick(std::array<Rational, 4>{0, 0, Rational(1, 7),
                                                                        Rational::parse("1e-30").value()}));
  return instance;
}

}  // namespace

void expect(bool holds, std::string_view what, std::string_view where) {
  if (!holds) throw std::logic_error(fmt::format("{}: {}", where, what));
}

bool encloses(const Interval& interval, const Rational& value) {
  return interval.lower <= value && value <= interval.upper;
}

bool is_safc(const Instance& instance) {
  const auto* net = std::get_if<Net>(&instance);
  return net != nullptr && std::holds_alternative<Safc>(check_safc(*net, Budget::standard()));
}

Instance random_question(std::uint64_t seed) {
  Random random(seed);
  return with_close_threshold(seed % 4 < 2    ? Instance(random_safc_net(random))
                              : seed % 4 == 2 ? Instance(random_network(random))
                                              : Instance(random_formula(random)),
                              random);
}

Instance random_looping_question(std::uint64_t seed) {
  Random random(seed);
  Net net = random_looping_net(random);
  if (seed % 3 == 2) make_numerically_hard(net, random);
  return with_close_threshold(std::move(net), random);
}

void check_engines(const Instance& instance, WithZ3 z3) {
  const Truth truth(instance);
  Random random(truth.optimum.hash());
  const bool is_net = problem_of(instance) == Problem::net;
  const bool safc = is_safc(instance);
  std::vector<SolveOptions> engines = {{.engine = Engine::automatic}};
  if (is_net) check_graphs(instance, truth);
  if (const auto* network = std::get_if<BayesNet>(&instance)) check_likeliest_state(*network, random);
  if (safc || !is_net) engines.push_back({.engine = Engine::elimination});
  if (safc) engines.insert(engines.end(), {{.engine = Engine::rewrite}, {.engine = Engine::graph}});
  if (z3 == WithZ3::yes && (safc || problem_of(instance) == Problem::cnf))
    engines.push_back({.engine = Engine::smt, .integer_policy = random.percent(30)});
  if (z3 == WithZ3::yes && safc)
    engines.push_back(
        {.engine = Engine::smt, .encoding = Encoding::paper, .integer_policy = random.percent(30)});
  for (SolveOptions options : engines) {
    const Witness witness = random_witness(instance, random);
    expect(evaluate(instance, witness, options).lower == truth.value_of(witness), "another value",
           name_of(options.engine));
    for (int mode = 0; mode < (options.engine == Engine::smt ? 2 : 4); ++mode) {
      options.decide = mode % 2 == 1;
      options.approximate = mode >= 2;
      const Solution solution = solve(instance, options);
      check_solution(solution, options, truth, name_of(options.engine));
      expect((solution.value.upper - solution.value.lower) * 100'000'000 <= solution.value.lower.abs(),
             "the value is too vague", name_of(options.engine));
      expect(solution.exceeds == truth.exceeds && !solution.limit && (solution.optimal || options.decide),
             "another verdict", name_of(options.engine));
      if (options.engine == Engine::elimination) check_tuned(instance, options, truth, random);
    }
  }
}

void check_reductions(const Instance& instance, WithZ3 z3) {
  const Truth truth(instance);
  const Reduction start = identity(instance);
  const Reduction net = reduce(start, Problem::net);
  std::vector<std::pair<std::string_view, Reduction>> all = {{"to a net", net},
                                                             {"to a network", reduce(net, Problem::bayes)}};
  check_program(std::get<Net>(*net.target),
                evaluator_for(*net.target,
                              problem_of(instance) == Problem::net ? Engine::reference : Engine::automatic),
                z3);
  all.emplace_back("to a network and back", reduce(all.back().second, Problem::net));
  // The plain construction is exponential in a place's producers, and an unrolled loop can have many.
  const bool is_unrolled = problem_of(instance) == Problem::net && !is_safc(instance);
  const bool is_wide =
      problem_of(instance) == Problem::cnf ||
      (is_unrolled && std::get<Net>(*net_to_safc(std::get<Net>(instance)).target).transition_count() > 16);
  all.emplace_back("to a network of chains", reduce(net, Problem::bayes, {.narrow = false}));
  const Reduction network = reduce(start, Problem::bayes, {.cascade = is_wide});
  all.emplace_back("to a plain network", network);
  all.emplace_back("split", compose(network, split_tables(std::get<BayesNet>(*network.target))));
  if (is_unrolled) {
    const Reduction safc = net_to_safc(std::get<Net>(instance));
    expect(is_safc(*safc.target), "the target is not SAFC", "to a SAFC net");
    all.emplace_back("to a SAFC net", safc);
    all.emplace_back("to a SAFC net and a network", reduce(safc, Problem::bayes));
  }
  if (z3 == WithZ3::yes && problem_of(instance) == Problem::bayes) {
    const Budget& budget = Budget::standard();
    const BayesNet counted = network_of(formula_of(std::get<BayesNet>(instance), budget), budget);
    expect(solve(counted).value.lower == truth.optimum, "another optimum", "to a counting formula and back");
  }
  if (z3 == WithZ3::yes) {
    all.emplace_back("to SAT", reduce(net, Problem::cnf, {.three_literals = truth.optimum.hash() % 3 == 0}));
    const ReduceOptions automatic = {.encoding = Encoding::automatic,
                                     .integer_policy = truth.optimum.hash() % 4 == 0};
    Reduction piped = net;
    piped.made_from = nullptr;
    for (const Problem goal : {Problem::cnf, Problem::smt}) {
      all.emplace_back("to an automatic encoding", reduce(net, goal, automatic));
      if (net.made_from)
        all.emplace_back("to an automatic encoding in a pipe", reduce(piped, goal, automatic));
    }
    all.emplace_back("to linear SMT", reduce(net, Problem::smt));
    all.emplace_back("to the paper's SMT",
                     reduce(net, Problem::smt, {.encoding = Encoding::paper, .integer_policy = true}));
  }
  for (const auto& [where, reduction] : all) {
    check_reduction(instance, reduction, truth, where);
    const bool is_long_detour = where == "to a network and back" && problem_of(instance) != Problem::net;
    if (is_long_detour || reduction.target == net.target) continue;
    const Verification result = verify(instance, *reduction.target, {.samples = 2});
    expect(
        result.ok() && result.matches_construction,
        result.counterexample ? result.counterexample->description : "verify does not know the construction",
        where);
  }
}

void check_round_trip(const Instance& instance, Format format) {
  const std::string text = write(instance, format);
  const Instance again = read(text, "written", {.ignore_priorities = true}).instance;
  // A product's scale is spread over its factors anew each time, and XDSL puts parents first.
  const bool keeps_order =
      format != Format::xdsl || std::ranges::is_sorted(std::get<BayesNet>(instance).causal_order());
  expect(text.starts_with("MARKOV") || !keeps_order || write(again, format) == text,
         "the second writing differs from the first", name_of(format));
  Instance expected = instance;
  if (format == Format::uai) {
    std::get<BayesNet>(expected).set_question({});
    expected = *anonymise(std::get<BayesNet>(expected)).target;
  }
  expect(problem_of(again) == problem_of(expected) && have_same_nodes(expected, again),
         "other nodes come back", name_of(format));
  const std::optional<std::string> difference = first_difference(expected, again);
  expect(!difference, difference.value_or(""), name_of(format));
  expect(threshold_of(again) == threshold_of(expected), "another threshold comes back", name_of(format));
  const auto is_same = [](const Choice& one, const Choice& other) { return one.name == other.name; };
  expect(keeps_order ? std::ranges::equal(choices_of(again), choices_of(expected), is_same)
                     : std::ranges::is_permutation(choices_of(again), choices_of(expected), is_same),
         "other choices come back", name_of(format));
}

void check_round_trips(const Instance& instance) {
  for (const FormatRow& row : all_formats()) {
    if (row.format == Format::wmc && !first_witness(instance).empty()) continue;
    if (row.problem == problem_of(instance) && row.read != nullptr && row.write != nullptr && !row.is_export)
      check_round_trip(instance, row.format);
  }
}

}  // namespace sdpn::test
