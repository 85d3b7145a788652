// A counter's number is in the terms of the file that it got. It is mapped back to those of the source, and
// checked against the exact value of the witness where there is one, or nothing to choose.
#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "formats/answers/readings.hpp"
#include "formats/answers/tolerances.hpp"
#include "formats/io/source.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/model/nouns.hpp"
#include "libsdpn/reduce/factors/counting.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// A foreign formula's variables are named by their numbers, and ours are numbered as formula_of() says.
Witness witness_of_strategy(const Instance& target, const Answer& answer, bool by_names) {
  const auto& network = std::get<BayesNet>(target);
  const std::map<std::string, std::string> values(answer.named.begin(), answer.named.end());
  const auto bit = [&](const std::string& number) {
    const auto found = values.find(number);
    if (found != values.end()) return found->second == "true" ? 1U : 0U;
    throw InputError(
        fmt::format("the strategy has no variable {}; is this the answer to another question?", number),
        answer.location);
  };
  Witness witness;
  std::size_t next = 1;
  for (const Choice& choice : choices_of(target)) {
    const Variable& variable = network.variable(network.question().map[witness.size()]);
    StateId state = 0;
    for (std::size_t step = 1; step < variable.states.size(); ++step)
      state += bit(by_names ? variable.name : std::to_string(next++));
    // Where all is worth 0, a solver may choose what the clauses forbid.
    witness.push_back(contains(choice.allowed, state) ? state : choice.allowed.front());
  }
  return witness;
}

// A strategy gives the outer existential variables, or all of them. Its numbers beyond those of the formula
// can only be the padding that a writer adds, which is two variables.
bool fits_prefix(const Answer& answer, const CountingFormula& formula) {
  const auto count = [&](Quantifier quantifier) {
    return std::ranges::count(formula.variables, quantifier, &CountedVariable::quantifier);
  };
  std::ptrdiff_t given = 0;
  for (const auto& [name, truth] : answer.named) {
    const std::size_t number = parse_as<std::size_t>(name).value_or(0);
    if (number == formula.variables.size() + 2) continue;
    if (number == 0 || number > formula.variables.size() ||
        formula.variables[number - 1].quantifier == Quantifier::summed)
      return false;
    ++given;
  }
  return given == count(Quantifier::chosen) || given == count(Quantifier::chosen) + count(Quantifier::inner);
}

// Our files have 20 digits of a weight that is no decimal, so each such weight moves the count by less than
// 1e-19 of it.
Rational rounding_of_weights(const CountingFormula& formula) {
  constexpr int kShareOfOne = -19;
  const auto rounded = std::ranges::count_if(
      formula.variables, [](const CountedVariable& variable) { return !exact_decimal(variable.if_true); });
  return (rounded + (exact_decimal(formula.scale) ? 0 : 1)) * power_of_ten(kShareOfOne);
}

// Runs the check of a number. One that is out of reach leaves the number as the solver's word.
template <class Compute>
std::optional<Interval> within_limits(const Compute& compute, Lifted& lifted) {
  try {
    return compute();
  } catch (const LimitError& error) {
    lifted.remarks.push_back(fmt::format("the solver's value is not checked: {}", error.what()));
    return std::nullopt;
  }
}

Lifted lift_number_of_models(const LiftTask& task, const Answer& answer) {
  const Cnf& formula = std::get<Cnf>(task.source);
  Lifted lifted;
  lifted.route = {Problem::cnf};
  lifted.remarks = answer.remarks;
  lifted.reported = answer.value;
  const std::optional<Interval> models = within_limits(
      [&] {
        constexpr double kBytesOfVariable = 500;
        task.budget.require_bytes(formula.variable_count() * kBytesOfVariable, "the formula's variables");
        const CountingFormula unweighted = {formula, std::vector<CountedVariable>(formula.variable_count())};
        return evaluate(network_of(unweighted, task.budget), {}, {}, task.budget);
      },
      lifted);
  if (models) lifted.models = models->lower;
  lifted.is_checked = models && answer.range;
  lifted.contradicts_claim = lifted.is_checked && !overlap(answer.range.value(), models.value());
  return lifted;
}

// `own_scale` is set if the file is a foreign formula, and else its clauses are those that we write.
Reading read_count_on(const Conversion& conversion, const std::optional<Rational>& own_scale,
                      const LiftTask& task, const Answer& answer) {
  const Reduction& reduction = conversion.reduction;
  const auto& network = std::get<BayesNet>(*reduction.target);
  const std::size_t choices = network.question().map.size();
  if (choices > 0 && !answer.is_probability && !answer.has_witness) {
    throw InputError(
        fmt::format("this solver only sums, and the question has {} to maximise over, so its number is no "
                    "value of the source",
                    counted(choices, "choice")),
        answer.location);
  }
  const bool needs_formula =
      answer.is_probability || answer.has_witness || (answer.range && answer.range->is_exact());
  const CountingFormula written =
      !own_scale && needs_formula ? formula_of(network, task.budget) : CountingFormula();
  const Rational scale = own_scale.value_or(answer.is_probability ? written.scale : 1);
  const std::optional<AffineMap>& map = reduction.value_map;

  Reading reading = {conversion.description, {}};
  Lifted& lifted = reading.lifted;
  lifted.route = conversion.route;
  lifted.remarks = answer.remarks;
  if (answer.value && map) lifted.reported = (*answer.value * scale - map->offset) / map->scale;
  if (choices > 0 && !answer.has_witness) {
    lifted.remarks.emplace_back("the solver printed no witness; SharpSSAT's -k writes one, to a .blif file");
    return reading;
  }
  const Witness witness =
      lift(reduction, witness_of_strategy(*reduction.target, answer, own_scale.has_value()), task.budget);
  reading.fits_exactly = own_scale || choices == 0 || fits_prefix(answer, written);
  if (!reading.fits_exactly) {
    lifted.remarks.push_back(
        fmt::format("the strategy has other variables than {}; its first ones are taken for the "
                    "choices, and --target would leave no doubt",
                    conversion.description));
  }
  const auto compute = [&] { return task.value_of(witness); };
  lifted.value = answer.has_witness || !lifted.reported ? compute() : within_limits(compute, lifted);
  if (lifted.value) lifted.witness = witness;
  lifted.is_checked = lifted.value && lifted.reported && answer.range;
  if (lifted.is_checked) {
    const Rational slack = rounding_of_weights(written);
    const Interval expected = {around(map.value()(lifted.value.value().lower) / scale, slack).lower,
                               around(map.value()(lifted.value.value().upper) / scale, slack).upper};
    reading.is_borne_out = overlap(answer.range.value(), expected);
    lifted.contradicts_claim = !reading.is_borne_out;
  }
  if (answer.is_unweighted && !own_scale && !reading.is_borne_out)
    lifted.remarks.emplace_back(
        "the solver says that it counted without weights; Ganak needs --mode 1 for them");
  return reading;
}

// A multiplier stands in a comment. Ganak applies Arjun's, and other counters skip it.
Reading read_count_on_file(const Conversion& conversion, const Document& file, const LiftTask& task,
                           const Answer& answer) {
  const std::optional<Rational>& scale = file.positions->formula_scale;
  Reading reading = read_count_on(conversion, scale, task, answer);
  if (file.format != Format::wmc || scale.value_or(1) == 1 || reading.is_borne_out) return reading;
  if (!reading.lifted.is_checked) {
    reading.lifted.remarks.emplace_back(
        "the solver's number is multiplied by the file's multiplier, which Ganak has already done");
    return reading;
  }
  Reading multiplied = read_count_on(conversion, Rational(1), task, answer);
  return multiplied.is_borne_out ? multiplied : reading;
}

Lifted lift_count_on_target(const LiftTask& task, const Answer& answer) {
  const Document& target = *task.known.target;
  const Conversion conversion = Conversion::to_target(task);
  const bool is_counted_formula =
      conversion.route == std::vector{Problem::cnf} && !answer.is_probability && !answer.has_witness;
  if (is_counted_formula) return lift_number_of_models(task, answer);
  if (problem_of(target.instance) != Problem::bayes) {
    throw InputError(fmt::format("the target is {}, and what a solver counts there is no value of the source",
                                 noun_of(problem_of(target.instance))),
                     answer.location);
  }
  Reading reading = read_count_on_file(conversion, target, task, answer);
  if (!reading.fits_exactly)
    throw InputError(
        "the strategy has other variables than the target; is this the answer to another question?",
        answer.location);
  return std::move(reading.lifted);
}

}  // namespace

Lifted lift_count(const LiftTask& task, const Answer& answer) {
  if (task.known.target != nullptr) return lift_count_on_target(task, answer);
  const bool is_stochastic = answer.is_probability || answer.has_witness;
  // Every conversion of a formula has choices, so a plain sum can only be about the formula itself.
  if (problem_of(task.source) == Problem::cnf && !is_stochastic &&
      (!task.via || problem_of(*task.via) == Problem::cnf))
    return lift_number_of_models(task, answer);

  const auto after = [&](const Conversion& start) {
    const Problem stop = task.via ? problem_of(*task.via) : problem_of(task.source);
    return read_count_on(start.through({stop, Problem::bayes}, task), std::nullopt, task, answer);
  };
  std::vector<ReadingAttempt> attempts;
  const Document* own = task.known.source;
  if (own != nullptr && own->positions->formula_scale && !task.via &&
      is_stochastic == (own->format == Format::sdimacs)) {
    attempts.emplace_back([&] {
      Conversion none = Conversion::direct(task);
      none.description = "the source's own file";
      Reading reading = read_count_on_file(none, *own, task, answer);
      // The rounded weights of a conversion must not excuse a wrong number of models.
      reading.is_decisive =
          reading.is_borne_out || (!is_stochastic && answer.value && answer.value->is_integer());
      return reading;
    });
  }
  attempts.emplace_back([&] { return after(Conversion::direct(task)); });
  attempts.emplace_back([&] {
    const std::optional<Conversion> start = is_stochastic ? Conversion::piped(task) : std::nullopt;
    return start ? std::optional(after(*start)) : std::nullopt;
  });
  return agreed_reading(attempts, answer, task.budget);
}

}  // namespace sdpn
