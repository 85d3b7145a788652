#include "formats/answers/lift.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <exception>
#include <map>
#include <utility>
#include <variant>

#include "formats/answers/readings.hpp"
#include "formats/answers/tolerances.hpp"
#include "formats/answers/witnesses.hpp"
#include "formats/questions/symbols.hpp"
#include "libsdpn/analysis/finish.hpp"
#include "libsdpn/model/nouns.hpp"
#include "libsdpn/reduce/factors/markov.hpp"
#include "libsdpn/reduce/net_to_safc/net_to_safc.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

using Kind = Answer::Kind;

// A list of states is the answer of a SAT solver or of a MAP solver. A bare one is taken for a network's,
// unless it has the length of the source's own assignments: a formula's network has more variables than the
// formula.
bool lists_states_of_formula(const LiftTask& task, const Answer& answer) {
  if (answer.solved) return answer.solved == Problem::cnf;
  if (task.known.target != nullptr) return problem_of(task.known.target->instance) == Problem::cnf;
  if (task.via && problem_of(*task.via) != Problem::net) return problem_of(*task.via) == Problem::cnf;
  const auto* formula = std::get_if<Cnf>(&task.source);
  return formula != nullptr && formula->variable_count() >= answer.values.size();
}

void require_every_state(const Answer& answer, const Instance& target) {
  const auto* network = std::get_if<BayesNet>(&target);
  if (network == nullptr || answer.values.size() == own_variable_count(*network)) return;
  throw InputError(
      fmt::format("the answer has {}, and the network has {}; if the solver got DIMACS, add --via dimacs",
                  counted(answer.values.size(), "state"), counted(own_variable_count(*network), "variable")),
      answer.location);
}

// A net's SAT and SMT encodings need not be rebuilt: the policy is read off their first variables.
Problem problem_of_witness(const Instance& source, const Answer& answer) {
  const auto* formula = std::get_if<Cnf>(&source);
  if (answer.kind == Kind::map || answer.kind == Kind::network) return Problem::bayes;
  if (problem_of(source) == Problem::smt) return Problem::smt;
  if (formula == nullptr || answer.kind == Kind::policy) return Problem::net;
  const bool encodes_net =
      answer.kind == Kind::smt && mentions_policy(answer) && !names_symbols(*formula, answer.named);
  return encodes_net ? Problem::net : Problem::cnf;
}

bool assigns_formula(const Answer& answer) {
  return answer.kind == Kind::sat || answer.kind == Kind::formula ||
         (answer.kind == Kind::smt && !mentions_policy(answer));
}

// Whether the witness must be carried through that format's problem. A net's SAT encoding keeps the policy in
// front, and a formula's way through a net back to a formula keeps its variables there.
bool is_detour(std::optional<Format> via, const Answer& answer, Problem goal) {
  if (!via || problem_of(*via) == Problem::smt) return false;
  if (problem_of(*via) == Problem::net) return goal != Problem::cnf;
  return problem_of(*via) != Problem::cnf || !assigns_formula(answer);
}

bool can_be_about(Kind kind, Problem problem) {
  if (kind == Kind::map || kind == Kind::network) return problem == Problem::bayes;
  if (kind == Kind::policy) return problem == Problem::net || problem == Problem::smt;
  return problem == Problem::cnf || (kind == Kind::smt && problem == Problem::smt);
}

// Carries the witnesses of one answer back.
class WitnessLifter {
 public:
  WitnessLifter(const LiftTask& task, Answer given)
      : task_(task), lists_states_(given.kind == Kind::states), answer_(std::move(given)) {
    if (lists_states_) answer_.kind = lists_states_of_formula(task, answer_) ? Kind::sat : Kind::map;
    models_ = std::exchange(answer_.earlier, {});
    models_.push_back({answer_.named, answer_.values, answer_.digit_lines, answer_.may_be_cut});
  }

  [[nodiscard]] Lifted lifted() const {
    if (task_.known.target != nullptr) return on_target();
    // The clauses of a net that is not SAFC are always those of pnml2safc's.
    if (assigns_formula(answer_) && !(task_.via && problem_of(*task_.via) == Problem::bayes)) {
      Conversion start = Conversion::direct(task_);
      if (std::optional<Reduction> step = safc_step(task_.source, task_.steps, task_.budget))
        start.reduction = std::move(*step);
      return after(start).lifted;
    }
    const auto piped = [&] {
      const std::optional<Conversion> start = Conversion::piped(task_);
      return start ? std::optional(after(*start)) : std::nullopt;
    };
    return agreed_reading({[&] { return after(Conversion::direct(task_)); }, piped}, answer_, task_.budget);
  }

 private:
  [[nodiscard]] Lifted on_target() const {
    const Document& target = *task_.known.target;
    if (!can_be_about(answer_.kind, problem_of(target.instance))) {
      throw InputError(fmt::format("the target is {}, and this is the answer to another kind of problem",
                                   noun_of(problem_of(target.instance))),
                       answer_.location);
    }
    // Its instance has the names that the solver saw, also where those are positions.
    return read_on(Conversion::to_target(task_), Numerals::names).lifted;
  }

  [[nodiscard]] Reading after(const Conversion& start) const {
    const std::optional<Format> via = task_.via;
    const Problem goal = problem_of_witness(task_.source, answer_);
    const Problem stop = is_detour(via, answer_, goal) ? problem_of(*via) : problem_of(task_.source);
    return read_on(start.through({stop, goal}, task_), via == Format::uai ? Numerals::positions
                                                       : via && problem_of(*via) == Problem::bayes
                                                           ? Numerals::names
                                                           : Numerals::unknown);
  }

  // Lines of digits with no cost between them are several models, or one that is wrapped. Only the number of
  // variables tells which.
  [[nodiscard]] std::vector<PrintedModel> separate_models(std::size_t variables) const {
    std::vector<PrintedModel> separate;
    for (const PrintedModel& model : models_) {
      if (model.digit_lines.empty() || model.digit_lines.front().size() != variables) {
        separate.push_back(model);
        continue;
      }
      for (const std::string& line : model.digit_lines)
        separate.push_back({.digit_lines = {line}, .may_be_cut = model.may_be_cut});
    }
    return separate;
  }

  [[nodiscard]] Witness witness_in(PrintedModel model, const Instance& target, Numerals numerals,
                                   std::vector<std::string>& remarks) const {
    Answer single = {answer_.kind,
                     answer_.claim,
                     true,
                     std::move(model.named),
                     std::move(model.values),
                     answer_.location,
                     std::move(model.digit_lines),
                     model.may_be_cut};
    single.value = answer_.value;
    if (lists_states_) require_every_state(single, target);
    if (lists_states_ && single.kind == Kind::sat) {
      for (const std::string& state : std::exchange(single.values, {}))
        single.named.emplace_back(std::to_string(single.named.size() + 1), state);
      single.may_be_cut = true;
    }
    try {
      return witness_of(target, single, numerals, remarks, task_.budget);
    } catch (const InputError& error) {
      throw InputError(error.what(), answer_.location);
    }
  }

  // Of equally good models the later is taken. Only the last must be whole, as a search may abandon others.
  [[nodiscard]] Reading read_on(const Conversion& conversion, Numerals numerals) const {
    const Reduction& reduction = conversion.reduction;
    Reading reading = {conversion.description, {}};
    Lifted& best = reading.lifted;
    std::exception_ptr forbidden;
    for (auto models = separate_models(first_witness(*reduction.target).size()); !models.empty();
         models.pop_back()) {
      task_.budget.check();
      std::vector<std::string> remarks = answer_.remarks;
      Witness printed;
      try {
        printed = witness_in(std::move(models.back()), *reduction.target, numerals, remarks);
      } catch (const InputError&) {
        if (!best.value && !forbidden) throw;
        continue;
      }
      Witness witness = lift(reduction, printed, task_.budget);
      Interval value;
      try {
        value = task_.value_of(witness);
      } catch (const NotAllowed& refusal) {
        if (!forbidden)
          forbidden = std::make_exception_ptr(NotAllowed(
              fmt::format("the solver's policy is not allowed: {}", refusal.what()), answer_.location));
        continue;
      }
      if (best.value && value.lower <= best.value->lower) continue;
      best = {conversion.route,  std::move(witness), std::move(value), std::nullopt, false,
              std::move(remarks)};
    }
    if (!best.value && forbidden) std::rethrow_exception(forbidden);
    if (const auto& map = reduction.value_map; map && answer_.range)
      reading.is_borne_out =
          overlap(*answer_.range, {(*map)(best.value.value().lower), (*map)(best.value.value().upper)});
    // Names tell the file, unless they are only those of the deactivated transitions. Such a list without a
    // value is no solver's, and is about the source.
    reading.is_decisive =
        reading.is_borne_out ||
        (answer_.kind == Kind::policy ? !answer_.range
                                      : answer_.kind != Kind::map && !has_only_numerals(answer_));
    return reading;
  }

  const LiftTask& task_;
  bool lists_states_;
  Answer answer_;  // of the kind that a list of states turns out to be
  std::vector<PrintedModel> models_;
};

// On a detour through clauses, the size of an answer depends on their encoding, which it does not name.
Lifted lift_by_either_encoding(const LiftTask& task, const Answer& answer) {
  try {
    return WitnessLifter(task, answer).lifted();
  } catch (const InputError&) {
    if (task.steps.encoding != Encoding::automatic || task.known.target != nullptr || !task.via ||
        problem_of(*task.via) != Problem::cnf)
      throw;
  }
  ReduceOptions linear = task.steps;
  linear.encoding = Encoding::linear;
  return WitnessLifter({task.source, task.via, task.known, linear, task.budget, task.value_of}, answer)
      .lifted();
}

}  // namespace

Lifted lift_answer(const Instance& source, const Answer& answer, std::optional<Format> via,
                   const SolveOptions& options, const Budget& budget, const ReduceOptions& steps,
                   const Evaluator& closed_form, const Provenance& known) {
  const std::optional<Answer> policy =
      answer.strategy.empty() ? std::nullopt : std::optional(policy_of_strategy(source, answer, budget));
  const Answer& given = policy ? *policy : answer;
  if (policy) via.reset();
  std::map<Witness, Interval> values;  // readings and models often share their witness
  const auto value_of = [&](const Witness& witness) {
    if (const auto found = values.find(witness); found != values.end()) return found->second;
    return values[witness] = closed_form ? Interval::exactly(closed_form(witness))
                                         : evaluate(source, witness, options, budget);
  };
  const LiftTask task = {source, via, known, steps, budget, value_of};
  const bool is_count = given.kind == Kind::count;
  const bool is_program = given.kind == Kind::program;
  if (!is_program && known.program != nullptr)
    throw InputError("the target is an LP file, and this is the answer to another kind of problem",
                     given.location);
  const bool needs_witness = !is_count && !is_program;
  if (needs_witness && !given.has_witness && given.claim != Claim::sat && given.claim != Claim::none) {
    // A refutation says nothing of the source if the target asks another question.
    const Conversion conversion =
        known.target != nullptr ? Conversion::to_target(task) : Conversion::direct(task);
    return {conversion.route, std::nullopt, std::nullopt, std::nullopt, false, given.remarks};
  }
  if (needs_witness && !given.has_witness && !first_witness(source).empty())
    throw InputError("the solver printed no witness; ask it for its model", given.location);

  Lifted lifted = is_count     ? lift_count(task, given)
                  : is_program ? lift_program(task, given)
                               : lift_by_either_encoding(task, given);
  if (const std::optional<Rational> threshold = threshold_of(source); threshold && lifted.value) {
    lifted.exceeds = lifted.value->lower > *threshold;
    if (needs_witness)
      lifted.contradicts_claim = given.claim == (*lifted.exceeds ? Claim::unsat : Claim::sat);
  }
  return lifted;
}

}  // namespace sdpn
