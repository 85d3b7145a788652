// A program against the first release's public headers. It is frozen: if it stops compiling or passing, the
// library has broken a user's program. Aggregates are initialised by position, which pins their members'
// order.
#include <chrono>
#include <cstdint>
#include <filesystem>
#include <iostream>
#include <sstream>
#include <stdexcept>
#include <string>
#include <vector>

#include <sdpn/analysis.hpp>
#include <sdpn/bayes_net.hpp>
#include <sdpn/budget.hpp>
#include <sdpn/cnf.hpp>
#include <sdpn/error.hpp>
#include <sdpn/formats.hpp>
#include <sdpn/instance.hpp>
#include <sdpn/net.hpp>
#include <sdpn/rational.hpp>
#include <sdpn/reduce.hpp>
#include <sdpn/solve.hpp>
#include <sdpn/verify.hpp>

// Later releases may add members at the end of an aggregate.
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

namespace {

using namespace sdpn;

int failures = 0;

void expect(bool holds, int line = __builtin_LINE()) {
  if (!holds) std::cerr << "FAILED at line " << line << '\n';
  failures += holds ? 0 : 1;
}

template <class Error, class Action>
bool throws(const Action& action) {
  try {
    action();
  } catch (const Error&) {
    return true;
  }
  return false;
}

template <class... Enumerators>
constexpr bool count_from_zero(Enumerators... enumerators) {
  int next = 0;
  return ((static_cast<int>(enumerators) == next++) && ...);
}

static_assert(count_from_zero(NetClass::fcon, NetClass::safc, NetClass::general));
static_assert(count_from_zero(PolicyKind::constant, PolicyKind::positional));
static_assert(count_from_zero(Objective::joint, Objective::conditional));
static_assert(count_from_zero(Problem::net, Problem::bayes, Problem::cnf, Problem::smt));
static_assert(count_from_zero(Encoding::linear, Encoding::paper));
static_assert(count_from_zero(Engine::automatic, Engine::reference, Engine::rewrite, Engine::smt,
                              Engine::elimination));
static_assert(count_from_zero(Method::exhaustive, Method::symbolic, Method::sampled));
static_assert(count_from_zero(Format::pnml, Format::pipe, Format::slpn, Format::bif, Format::xmlbif,
                              Format::uai, Format::hugin, Format::dimacs, Format::smt2, Format::prism,
                              Format::drn));
static_assert(Arc::kNoLook == UINT32_MAX && Net::kMaxTokens >= INT64_MAX &&
              Cnf::kMaxVariables >= 100'000'000 && Rational::kMaxExponent >= 10'000 &&
              Budget::kDefaultSize >= 10'000'000);

void use_numbers() {
  const Rational half(1, 2);
  Rational number = Rational::parse("-1.5").value();
  expect(number.to_string() == "-3/2" && number.to_double() == -1.5 && number.sign() == -1);
  expect(number.numerator() == -3 && number.denominator() == 2 && number.floor() == -2 &&
         number.abs() == -number);
  expect(Rational().is_zero() && !half.is_integer() && Rational(7).to_integer() == 7);
  expect(half.hash() == Rational(2, 4).hash() && half < 1 && (half + half - 3) * half / 2 == -half);
  number += 2;
  number -= 1;
  number *= 4;
  number /= 3;
  std::ostringstream text;
  text << number;
  expect(text.str() == "-2/3");
  const Interval sum = Interval{0, 1} + Interval::exactly(half);
  expect(sum.lower == half && sum.upper == 3 * half && !sum.is_exact());
}

void use_errors_and_budgets() {
  const InputError error("cause", Location{"file", 2, 3});
  expect(error.location().file == "file" && error.location().line == 2 && error.location().column == 3);
  expect(InputError::about("t", "cause").subject() == "t");
  expect(throws<std::runtime_error>([] { throw LimitError("limit"); }));

  Budget budget(std::chrono::hours(1), std::size_t{1} << 40U, 10);
  budget.check();
  budget.check_at(0);
  budget.require_bytes(1, "a byte");
  expect(budget.free_bytes() > 0 && throws<LimitError>([&] { budget.require_size(11, "items", "advice"); }));
  budget.cancel();
  expect(budget.exhausted() && throws<LimitError>([&] { budget.fail(); }));
  expect(!budget.renewed(std::chrono::hours(1)).exhausted() && !Budget::standard().exhausted());
}

// Win has rate 1, and lose rate 3 unless it is deactivated: the values are 1/4 and 1.
Net use_nets() {
  NetBuilder builder;
  const PlaceId start = builder.add_place("start", 1);
  const PlaceId won = builder.add_place("won");
  const TransitionId win = builder.add_transition("win");
  const TransitionId lose = builder.add_transition("lose", 2, false);
  builder.add_input(win, start);
  builder.add_input(lose, start, 1, Arc::kNoLook);
  builder.add_output(win, won, 1, 0);
  expect(builder.find_place("won") == won && builder.find_transition("lose") == lose);
  Net net = std::move(builder).build();
  net.set_tokens(start, Tokens{1});
  net.set_rate(lose, 3);
  net.set_controllable(lose, true);
  net.set_precedence(win, Precedence{0, false});
  net.set_rewards({Reward{{won}, 1}});
  net.set_threshold(Rational(1, 2));
  const NodeLook node = {"Start", Point{1, 2}, true};
  net.set_look(NetLook{"id", "label", {node}, {NodeLook{"Win", {}, false}}, {ArcLook{"arc", {Point{3, 4}}}}});

  expect(net.place_count() == 2 && net.transition_count() == 2 && net.arc_count() == 3);
  expect(net.place_id(won) == "won" && net.transition_id(win) == "win");
  expect(net.find_place("start") == start && net.find_transition("win") == win);
  const Arc arc = {won, 0, 1};
  expect(net.outputs(win)[0].place == arc.place && net.outputs(win)[0].look == arc.look &&
         net.inputs(win)[0].weight == arc.weight);
  expect(net.tokens(start) == 1 && net.rate(lose) == 3 && net.is_controllable(lose));
  expect(net.controllable_transitions() == std::vector{lose} && net.threshold() == Rational(1, 2));
  expect(net.precedence(win) == Precedence{.priority = 0, .timed = false});
  expect(net.rewards()[0] == Reward{.places = {won}, .value = 1});
  expect(net.place_look(start) ==
         NodeLook{.label = "Start", .position = Point{.x = 1, .y = 2}, .invisible = true});
  const NetLook& look = net.look();
  expect(look.id == "id" && look.label == "label" && look.places[0] == node &&
         look.transitions[0] == net.transition_look(win));
  expect(look.arcs[0].id == "arc" && look.arcs[0].bends[0].y == 4);

  const NetReport report = analyse(net, Budget::standard());
  expect(report.cells == 1 && report.ordinary && report.free_choice && report.acyclic && report.safe == true);
  expect(report.occurrence && name_of(report.net_class) == "FCON" && report.reasons.empty());
  const NetReport made = {2, true, false, true, std::nullopt, false, NetClass::safc, {"reason"}};
  expect(made.ordinary && !made.free_choice && made.acyclic && !made.occurrence);
  require_no_priorities(net, PolicyKind::positional, Budget::standard());
  return net;
}

// P(rain, wet) = 1/4 * 9/10 beats P(no rain, wet) = 3/4 * 1/10.
BayesNet use_networks() {
  const Variable rain = {"rain", {"no", "yes"}, {}, {3, 1}, {"note"}};
  const Variable wet = {"wet", {"no", "yes"}, {VariableId{0}}, {9, 1, 1, 9}};
  BayesNet network({rain, wet}, "garden", {"property"});
  network.set_question(BayesQuestion{{Observation{1, StateId{1}}}, {0}, Objective::joint, Rational(1, 5)});
  expect(network.name() == "garden" && network.properties().size() == 1 && network.variable_count() == 2);
  expect(network.find_variable("wet") == 1U && network.entry_count() == 6 && network.max_parents() == 1);
  expect(network.causal_order() == std::vector<VariableId>{0, 1} && network.given_sum(0, 0) == 4);
  network.forget_given_sums();
  const Variable& child = network.variables()[1];
  expect(child.name == "wet" && child.states[1] == "yes" && child.parents[0] == 0 && child.row_count() == 2);
  expect(child.row(1)[1] == Rational(9, 10) && child.table.size() == 4 &&
         network.variable(0).properties[0] == "note");
  expect(network.question() == BayesQuestion{.evidence = {{.variable = 1, .state = 1}},
                                             .map = {0},
                                             .objective = Objective::joint,
                                             .threshold = Rational(1, 5)});
  return network;
}

// Both clauses hold only if both variables are true.
Cnf use_formulas() {
  Cnf formula(1);
  const Literal second = formula.add_variable();
  formula.add_clause(std::vector<Literal>{1});
  formula.add_clause(std::vector<Literal>{-1, second});
  expect(formula.variable_count() == 2 && formula.clause_count() == 2 && formula.clause(1)[1] == 2);
  formula.set_threshold(std::nullopt);
  expect(formula.longest_clause() == 2 && formula.threshold() == 1 && formula.asks_satisfiability());
  formula.add_symbol(Symbol{"x", 1, 2});
  expect(formula.symbols()[0] == Symbol{.name = "x", .first = 1, .width = 2});
  formula.clear_symbols();
  return formula;
}

void use_instances(Instance net) {
  expect(name_of(problem_of(net)) == "net");
  set_threshold(net, Rational(2));
  const Choice expected = {"lose", {0, 1}};
  expect(choices_of(net)[0].name == expected.name && choices_of(net)[0].allowed == expected.allowed);
  expect(threshold_of(net) == Rational(2) && first_witness(net) == Witness{0});
  expect(throws<InputError>([&] { check_witness(net, {2}); }));
}

void use_solvers(const Net& net) {
  const auto ignore = [](const Interval& /*bounds*/) {};
  for (const Engine engine :
       {Engine::automatic, Engine::reference, Engine::rewrite, Engine::smt, Engine::elimination}) {
    const SolveOptions options = {
        engine, PolicyKind::constant, Encoding::paper, true, false, false, 1, ignore, ignore};
    expect(options.integer_policy && !options.decide && !options.approximate && options.threads == 1);
    const Solution best = solve(net, options, Budget::standard());
    expect(best.witness == Witness{1} && best.value.lower == 1 && best.upper_bound == 1 && best.optimal);
    expect(best.exceeds == true && !best.limit && best.rules.empty() && name_of(best.engine) != "auto");
    expect(evaluate(net, {0}, options, Budget::standard()).lower == Rational(1, 4));
  }
  const SolveOptions positional = {.engine = Engine::automatic,
                                   .policy = PolicyKind::positional,
                                   .encoding = Encoding::linear,
                                   .on_progress = {},
                                   .on_estimate = {}};
  const PolicyRule rule = {Situation{{{0, 1}}, {}}, {1}};
  const Solution made = {Engine::smt, {}, {rule}, {0, 1}, 1, false, std::nullopt, "limit"};
  const Solution best = solve(net, positional);
  expect(best.rules[0].situation == made.rules[0].situation && best.rules[0].deactivated == rule.deactivated);
  const PositionalPolicy policy = [](const Situation& situation) {
    return situation.marking.size() == 1 && situation.seen.size() < 2 ? std::vector<TransitionId>{1}
                                                                      : std::vector<TransitionId>{};
  };
  expect(evaluate_positional(net, policy, Budget::standard()) == 1);
}

void use_reductions(const Net& net, const BayesNet& network, const Cnf& formula) {
  const Budget& budget = Budget::standard();
  const ReduceOptions options = {true, Encoding::linear, false, true, false, 3, true};
  expect(options.cascade && options.encoding == Encoding::linear && !options.integer_policy &&
         options.maximize);
  expect(!options.three_literals && options.max_parents == 3 && options.only_smaller);
  const Judge judge = [&](const Instance& instance) -> Evaluator {
    return evaluator_for(instance, Engine::automatic, budget);
  };

  const Reduction to_network = net_to_bayes(net, options, budget);
  const Solution best = solve(*to_network.target);
  expect(best.value.lower == (*to_network.value_map)(1) && to_network.forward({1}) == best.witness);
  expect(lift(to_network, best.witness, budget) == Witness{1} &&
         to_network.back(best.witness, judge) == Witness{1});
  const AffineMap map = {2, 3};
  const Reduction made = {to_network.target, map, to_network.forward, to_network.back};
  const Reduction twice = compose(made, identity(*made.target));
  expect(twice.value_map->scale == 2 && twice.value_map->offset == 3);

  const Reduction to_script = net_to_smt(net, options, budget);
  const SmtScript& script = std::get<SmtProblem>(*to_script.target).script();
  const SmtProblem same(std::shared_ptr<const SmtScript>(to_script.target, &script));
  expect(evaluate(same, to_script.forward({0})).lower == Rational(1, 4));
  expect(solve(*net_to_cnf(net, options, budget).target).exceeds == true);
  expect(solve(*cnf_to_net(formula, budget).target).value.lower == 2);
  expect(solve(*bayes_to_net(network, budget).target).exceeds == true);
  expect(solve(*split_tables(network, options, budget).target).value.lower == Rational(9, 40));
  expect(route(Problem::cnf, Problem::smt) == std::vector{Problem::cnf, Problem::net, Problem::smt});

  const VerifyOptions how = {7, 16, false};
  const Verification right =
      verify(formula, *reduce(identity(formula), Problem::bayes, options, budget).target, how, budget);
  expect(how.seed == 7 && how.samples == 16U && !how.anonymous_target);
  expect(right.ok() && name_of(right.method) == "exhaustive" && right.route.size() == 3 &&
         right.matches_construction);
  Net changed = net;
  changed.set_rate(1, 1);
  const Counterexample found = verify(net, changed).counterexample.value();
  const Verification wrong = {
      Method::sampled, {}, 1, 2, false, Counterexample{"text", Witness{0}, Rational(1, 4), Rational(1, 2)}};
  expect(wrong.carried_forward == 1 && wrong.carried_back == 2 && !found.description.empty());
  expect(found.witness == wrong.counterexample->witness &&
         found.source_value == wrong.counterexample->source_value &&
         found.target_value == wrong.counterexample->target_value);
}

void use_formats(const Net& net, const BayesNet& network, const std::string& scratch) {
  int warnings = 0;
  const WarningHandler count = [&](const Location& /*where*/, const std::string& /*text*/) { ++warnings; };
  const ReadOptions reading = {Format::dimacs, false, true, false, "", "UTF-8", count};
  expect(reading.format == format_named("dimacs") && !reading.normalize && reading.lenient &&
         !reading.ignore_priorities);
  expect(reading.net_id.empty() && reading.charset == "UTF-8" && reading.warn != nullptr);
  const Document formula = read("p cnf 1 2\n1 0\n", "name", reading, Budget::standard());
  expect(warnings == 1 && name_of(formula.format) == "dimacs" && problem_of(formula.format) == Problem::cnf);

  const WriteOptions writing = {false, {{"status", "sat"}}, true, count};
  expect(!writing.ask_for_model && writing.script_info.size() == 1 && writing.shift_rewards &&
         writing.warn != nullptr);
  expect(write(formula.instance, Format::smt2, writing, Budget::standard()).find(":status sat") !=
         std::string::npos);
  expect(!write(net, Format::prism).empty() && !write(net, Format::drn).empty());
  write_file(network, Format::bif, scratch, writing, Budget::standard());
  const Document stored = read_file(scratch, {}, Budget::standard());
  std::filesystem::remove(scratch);
  const Document copy = {stored.instance, stored.format, stored.positions};
  expect(copy.locate("wet").line > copy.locate("rain").line &&
         solve(copy.instance).value.lower == Rational(9, 40));
}

}  // namespace

int main() {
  use_numbers();
  use_errors_and_budgets();
  const Net net = use_nets();
  const BayesNet network = use_networks();
  use_instances(net);
  use_solvers(net);
  use_reductions(net, network, use_formulas());
  use_formats(net, network, "first_release_program.bif");
  return failures == 0 ? 0 : 1;
}
