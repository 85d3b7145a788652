#include "formats/answers/lift.hpp"

#include <fmt/format.h>

#include <utility>
#include <variant>

#include "formats/answers/witnesses.hpp"
#include "formats/questions/symbols.hpp"
#include "libsdpn/reduce/factors/markov.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/reduce/net_to_safc/net_to_safc.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

using Kind = Answer::Kind;

// A list of states becomes the answer of a SAT solver or of a MAP solver. A bare one is taken for a
// network's, unless it has the length of the source's own assignments: a formula's network has more variables
// than the formula.
Answer settled(Answer answer, const Instance& source, std::optional<Format> via) {
  const auto* formula = std::get_if<Cnf>(&source);
  const bool is_about_formula = answer.solved ? answer.solved == Problem::cnf
                                : via && problem_of(*via) != Problem::net
                                    ? problem_of(*via) == Problem::cnf
                                    : formula != nullptr && formula->variable_count() >= answer.values.size();
  answer.kind = is_about_formula ? Kind::sat : Kind::map;
  if (!is_about_formula) return answer;
  for (const std::string& state : answer.values)
    answer.named.emplace_back(std::to_string(answer.named.size() + 1), state);
  answer.values.clear();
  answer.may_be_cut = true;
  return answer;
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

// Carries answers back along the routes that start with some first step.
struct Lifting {
  const Instance& source;
  const Answer& given;
  const Answer& answer;  // the same, once a bare list of states has been settled
  std::optional<Format> via;
  const SolveOptions& options;
  const ReduceOptions& steps;
  const Budget& budget;
  const Evaluator& closed_form;

  [[nodiscard]] Lifted after(Reduction reduction) const {
    Lifted lifted;
    lifted.route = {problem_of(source)};
    lifted.remarks = answer.remarks;
    const Problem goal = problem_of_witness(source, answer);
    for (const Problem stop : {is_detour(via, answer, goal) ? problem_of(*via) : problem_of(source), goal}) {
      const std::vector<Problem> leg = route(problem_of(*reduction.target), stop);
      lifted.route.insert(lifted.route.end(), leg.begin() + 1, leg.end());
      reduction = reduce(reduction, stop, steps, budget);
    }
    if (given.kind == Kind::states) require_every_state(given, *reduction.target);
    const Numerals numerals = via == Format::uai                          ? Numerals::positions
                              : via && problem_of(*via) == Problem::bayes ? Numerals::names
                                                                          : Numerals::unknown;
    Witness witness;
    try {
      witness = witness_of(*reduction.target, answer, numerals, lifted.remarks, budget);
    } catch (const InputError& error) {
      throw InputError(error.what(), answer.location);
    }
    lifted.witness = lift(reduction, witness, budget);
    lifted.value = closed_form ? Interval::exactly(closed_form(*lifted.witness))
                               : evaluate(source, *lifted.witness, options, budget);
    return lifted;
  }

  // For a file that went through pnml2safc in a pipe. Nothing if the answer is not about that net.
  [[nodiscard]] std::optional<Lifted> after_pnml2safc() const {
    try {
      std::string reason;
      const std::optional<Reduction> step =
          safc_step(source, {.on_safc_step = [&](const std::string& why) { reason = why; }}, budget);
      if (!step) return std::nullopt;
      Lifted lifted = after(*step);
      if (steps.on_safc_step) steps.on_safc_step(reason);
      return lifted;
    } catch (const InputError&) {
      return std::nullopt;
    } catch (const LimitError&) {
      budget.check();
      return std::nullopt;
    }
  }

  // The clauses of a net that is not SAFC are always those of pnml2safc's. Other answers tell by their names,
  // or by their length. Where that fits both, either gives a policy of the source, and the better one is
  // taken.
  [[nodiscard]] Lifted by_best_route() const {
    if (assigns_formula(answer) && !(via && problem_of(*via) == Problem::bayes))
      return after(safc_step(source, steps, budget).value_or(identity_on(source)));
    std::optional<Lifted> direct;
    try {
      direct = after(identity_on(source));
    } catch (const InputError&) {
      if (std::optional<Lifted> piped = after_pnml2safc()) return std::move(*piped);
      throw;
    }
    std::optional<Lifted> piped = answer.kind == Kind::map ? after_pnml2safc() : std::nullopt;
    return std::move(piped && piped->value->lower > direct->value->upper ? *piped : *direct);
  }

  // On a detour through clauses, the size of an answer depends on their encoding, which it does not name.
  [[nodiscard]] Lifted by_either_encoding() const {
    try {
      return by_best_route();
    } catch (const InputError&) {
      if (steps.encoding != Encoding::automatic || !via || problem_of(*via) != Problem::cnf) throw;
    }
    ReduceOptions linear = steps;
    linear.encoding = Encoding::linear;
    return Lifting{source, given, answer, via, options, linear, budget, closed_form}.by_best_route();
  }
};

}  // namespace

Lifted lift_answer(const Instance& source, const Answer& given, std::optional<Format> via,
                   const SolveOptions& options, const Budget& budget, const ReduceOptions& steps,
                   const Evaluator& closed_form) {
  if (given.kind == Kind::count)
    return lift_count(source, given, via, std::nullopt, options, budget, steps, closed_form);
  const std::optional<Answer> states =
      given.kind == Kind::states ? std::optional(settled(given, source, via)) : std::nullopt;
  const Answer& answer = states ? *states : given;
  if (!answer.has_witness && answer.claim != Claim::sat && answer.claim != Claim::none)
    return {{problem_of(source)}, std::nullopt, std::nullopt, std::nullopt, false, answer.remarks};
  if (!answer.has_witness && !first_witness(source).empty()) {
    throw InputError("the solver printed no witness; ask it for its model", answer.location);
  }

  Lifted lifted =
      Lifting{source, given, answer, via, options, steps, budget, closed_form}.by_either_encoding();
  if (const std::optional<Rational> threshold = threshold_of(source)) {
    lifted.exceeds = lifted.value->lower > *threshold;
    lifted.contradicts_claim = answer.claim == (*lifted.exceeds ? Claim::unsat : Claim::sat);
  }
  return lifted;
}

}  // namespace sdpn
