#include "tests/support/differential.hpp"

#include <fmt/format.h>

#include <array>

#include <sdpn/verify.hpp>

#include "formats/registry.hpp"
#include "libsdpn/reduce/anonymous.hpp"
#include "libsdpn/solve/elimination/engine.hpp"
#include "libsdpn/solve/kit/graphs/frontier_search.hpp"
#include "libsdpn/verify/difference.hpp"
#include "tests/support/random_instances.hpp"

namespace sdpn::test {
namespace {

void expect(bool holds, std::string_view what, std::string_view where) {
  if (!holds) throw std::logic_error(fmt::format("{}: {}", where, what));
}

struct Truth {
  explicit Truth(const Instance& instance)
      : value_of(evaluator_for(instance, Engine::reference)),
        optimum(solve(instance, {.engine = Engine::reference}).value.lower),
        exceeds(optimum > threshold_of(instance).value()) {}

  Evaluator value_of;
  Rational optimum;
  bool exceeds;
};

bool encloses(const Interval& interval, const Rational& value) {
  return interval.lower <= value && value <= interval.upper;
}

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
  expect(options.approximate ? (solution.value.upper - solution.value.lower) * 1'000'000'000 < 1
                             : solution.value.is_exact(),
         "the value is too vague", where);
}

// Switching points so low that even a tiny instance reaches the searches, the bounds and the conditioning.
void check_tuned(const Instance& instance, const SolveOptions& options, const Truth& truth, Random& random) {
  const auto low = [&] { return random.pick(std::array{0.0, 2.0, 8.0, 1e6}); };
  const solving::Tuning tuning = {low(),
                                  low(),
                                  1 + low(),
                                  random.pick(std::array{1e-9, 1.0}),
                                  random.pick(std::array{0.0, 0.0, 512.0}),
                                  2 + low(),
                                  random.pick(std::array{1.0, 1e9})};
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

// The engine turns to it only when its own search takes long.
void check_frontier_search(const Net& net, const Truth& truth) {
  const Safc safc = require_safc(net, Budget::standard());
  for (const bool decide : {false, true}) {
    auto search = solving::FrontierSearch::within(safc, solving::Turn(), Budget::standard()).value();
    const std::optional<Rational> threshold = decide ? net.threshold() : std::nullopt;
    for (std::uint64_t work = 1;
         !search.run({threshold, threshold}, solving::Turn(static_cast<double>(work))); work *= 2)
      expect(encloses(search.bounds(), truth.optimum), "wrong bounds between turns", "frontier search");
    const Interval bounds = search.bounds();
    expect(truth.value_of(search.witness()) == bounds.lower, "the witness has another value",
           "frontier search");
    expect(encloses(bounds, truth.optimum) && (decide || bounds.is_exact()), "another optimum",
           "frontier search");
    expect(!decide || (truth.exceeds ? bounds.lower > threshold : bounds.upper <= threshold), "no verdict",
           "frontier search");
  }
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

}  // namespace

Instance random_question(std::uint64_t seed) {
  Random random(seed);
  Instance instance = seed % 4 < 2    ? Instance(random_safc_net(random))
                      : seed % 4 == 2 ? Instance(random_network(random))
                                      : Instance(random_formula(random));
  const Rational optimum = solve(instance, {.engine = Engine::reference}).value.lower;
  set_threshold(instance, optimum - random.pick(std::array<Rational, 4>{0, 0, Rational(1, 7),
                                                                        Rational::parse("1e-30").value()}));
  return instance;
}

void check_engines(const Instance& instance, WithZ3 z3) {
  const Truth truth(instance);
  Random random(truth.optimum.hash());
  std::vector<SolveOptions> engines = {{.engine = Engine::automatic}, {.engine = Engine::elimination}};
  if (const auto* net = std::get_if<Net>(&instance)) {
    check_frontier_search(*net, truth);
    engines.push_back({.engine = Engine::rewrite});
  }
  if (z3 == WithZ3::yes && problem_of(instance) != Problem::bayes)
    engines.push_back({.engine = Engine::smt, .integer_policy = random.percent(30)});
  if (z3 == WithZ3::yes && problem_of(instance) == Problem::net)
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
  all.emplace_back("to a network and back", reduce(all.back().second, Problem::net));
  const Reduction network = reduce(start, Problem::bayes, {.cascade = problem_of(instance) == Problem::cnf});
  all.emplace_back("to a plain network", network);
  all.emplace_back("split", compose(network, split_tables(std::get<BayesNet>(*network.target))));
  if (z3 == WithZ3::yes) {
    all.emplace_back("to SAT", reduce(net, Problem::cnf, {.three_literals = truth.optimum.hash() % 3 == 0}));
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
  expect(write(again, format) == text, "the second writing differs from the first", name_of(format));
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
  expect(std::ranges::equal(choices_of(again), choices_of(expected), {}, &Choice::name, &Choice::name),
         "other choices come back", name_of(format));
}

void check_round_trips(const Instance& instance) {
  for (const FormatRow& row : all_formats()) {
    if (row.problem == problem_of(instance) && row.read != nullptr && row.write != nullptr && !row.is_export)
      check_round_trip(instance, row.format);
  }
}

}  // namespace sdpn::test
