// The switches of an LP file are a policy of the net that it was written from, so the program itself is
// needed only to explain an objective that is not the policy's value.
#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <variant>

#include "formats/answers/dialects.hpp"
#include "formats/answers/readings.hpp"
#include "formats/answers/verify_program.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/analysis/finish.hpp"
#include "libsdpn/reduce/net_to_lp/net_to_lp.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

Witness policy_by_names(const Answer& answer, std::size_t controls) {
  const std::size_t listed = parse_as<std::size_t>(answer.named.back().first).value() - 1;
  if (listed != controls) {
    throw InputError(fmt::format("the solution is about {}, and the question has {}; were the same question "
                                 "flags given both ways?",
                                 counted(listed, "controllable transition"), controls),
                     answer.location);
  }
  Witness policy(controls, 1);
  for (const auto& [number, state] : answer.named) {
    if (state == "1") policy.at(parse_as<std::size_t>(number).value() - 1) = 0;
  }
  return policy;
}

Witness policy_by_positions(const Answer& answer, std::size_t controls) {
  Witness policy;
  for (std::size_t column = 0; column <= controls; ++column) {
    const auto value = column < answer.values.size() ? Rational::parse(answer.values[column]) : std::nullopt;
    const std::optional<bool> is_on = value ? switch_state(*value) : std::nullopt;
    if (!is_on || (column == controls && !*is_on)) {
      throw InputError(fmt::format("the solution does not start with a 0 or 1 for each of {}, and then a 1; "
                                   "were the same question flags given both ways?",
                                   counted(controls, "controllable transition")),
                       answer.location);
    }
    if (column < controls) policy.push_back(*is_on ? 0 : 1);
  }
  return policy;
}

// By how much the objective misses the value, as a share of it or of 1. A solution that is not the best may
// waste some of its policy's value.
Rational miss_of(const Answer& answer, const Interval& value, const Rational& scale) {
  const Rational& objective = answer.value.value();
  const Rational below = answer.claim == Claim::optimal ? value.lower * scale - objective : 0;
  return std::max(objective - value.upper * scale, below) / std::max(objective.abs(), Rational(1));
}

// Solvers accept a gap of 1e-4. Beyond twice that their tolerances have shown, and beyond a hundred times
// the claim has no ground.
void weigh_objective(const Answer& answer, const Net& net, const Interval& value, const LiftTask& task,
                     Reading& reading) {
  constexpr int kDigits = 7;
  const Rational slight(1, 5000);
  const Rational gross(1, 100);
  const Rational scale = miss_of(answer, value, 1) <= slight ? 1 : net_to_lp(net, task.budget).scale;
  const Rational miss = miss_of(answer, value, scale);
  reading.is_borne_out = reading.is_decisive = miss <= slight;
  reading.lifted.contradicts_claim = miss > gross;
  if (reading.is_borne_out) return;
  reading.lifted.remarks.push_back(fmt::format(
      "the solver's objective is {}, and should be {} for its policy, so a better policy may exist",
      rounded_decimal(answer.value.value(), kDigits), rounded_decimal(value.lower * scale, kDigits)));
}

Reading reading_of_program(const Conversion& conversion, const LiftTask& task, const Answer& answer) {
  const Reduction& reduction = conversion.reduction;
  const Net& net = std::get<Net>(*reduction.target);
  const std::size_t controls = net.controllable_transitions().size();
  if (!answer.has_witness && controls > 0) {
    throw InputError(
        "the solver printed no witness; ask for its solution, with --solution_file for HiGHS, 'solve "
        "solution "
        "FILE' for CBC, or -o for GLPK",
        answer.location);
  }
  const Witness policy = !answer.has_witness    ? Witness()
                         : answer.named.empty() ? policy_by_positions(answer, controls)
                                                : policy_by_names(answer, controls);
  Witness witness = lift(reduction, policy, task.budget);
  Interval value;
  try {
    value = task.value_of(witness);
  } catch (const NotAllowed& refusal) {
    throw NotAllowed(fmt::format("the solver's policy is not allowed: {}", refusal.what()), answer.location);
  }
  Reading reading = {conversion.description, {conversion.route, witness, value, std::nullopt, false, {}}};
  reading.is_decisive = !answer.value && !answer.named.empty();
  if (!answer.value || !reduction.value_map) return reading;
  // The way back can gain, where a policy mixes several witnesses of the source.
  const AffineMap& map = *reduction.value_map;
  const bool is_same = reduction.forward(witness) == policy;
  const Interval in_file = {map(value.lower), map(value.upper)};
  Answer claimed = answer;
  if (!is_same) claimed.claim = Claim::none;
  weigh_objective(claimed, net, in_file, task, reading);
  return reading;
}

}  // namespace

Lifted lift_program(const LiftTask& task, const Answer& answer) {
  if (task.known.target != nullptr)
    throw InputError("this is the answer to an LP file, and the target is none", answer.location);
  const std::optional<Conversion> known =
      task.known.program != nullptr ? std::optional(conversion_to(*task.known.program, task)) : std::nullopt;
  if (!answer.has_witness && answer.claim != Claim::optimal) {
    return {{problem_of(task.source)},
            std::nullopt,
            std::nullopt,
            std::nullopt,
            answer.claim == Claim::infeasible,
            {}};
  }
  if (known) return reading_of_program(*known, task, answer).lifted;
  const Problem stop = task.via && *task.via != Format::lp ? problem_of(*task.via) : problem_of(task.source);
  const auto after = [&](const Conversion& start) {
    return reading_of_program(start.through({stop, Problem::net}, task), task, answer);
  };
  const auto piped = [&] {
    const std::optional<Conversion> start = Conversion::piped(task);
    return start ? std::optional(after(*start)) : std::nullopt;
  };
  return agreed_reading({[&] { return after(Conversion::direct(task)); }, piped}, answer, task.budget);
}

}  // namespace sdpn
