#include "corpus/run/claims.hpp"

#include <fmt/format.h>

#include "corpus/run/strategy_answer.hpp"
#include "formats/io/json_input.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::corpus {
namespace {

// Our JSON can have a verdict and also call its witness the best.
bool says_optimal(const Answer& answer, std::string_view output) {
  if (answer.at_least && answer.at_least == answer.at_most) return true;
  const ParsedJson object = ParsedJson::parse(output, nullptr, false);
  return object.is_object() && (object.value("optimal", ParsedJson()) == true);
}

}  // namespace

// Exit statuses say little: SAT solvers end with 10 or 20, and z3 with 1 after a harmless complaint.
Answer answer_of(const JobResult& ran) {
  if (ran.end == JobResult::End::crashed || (trimmed(ran.output).empty() && !ran.succeeded()))
    throw InputError(ran.describe());
  try {
    return read_answer(ran.output, "output");
  } catch (const InputError& error) {
    const std::string_view output = trimmed(ran.output);
    const std::string_view last_line = output.substr(output.rfind('\n') + 1);
    throw InputError(fmt::format("{}{}{}", error.what(),
                                 output.empty() ? "" : "; its last line is " + quote(last_line),
                                 trimmed(ran.errors).empty() ? "" : "; it says: " + ran.describe()));
  }
}

bool claims_best(const Delivery& delivery, const Answer& answer, std::string_view output) {
  if (answer.claim == Claim::optimal) return true;
  if (answer.is_heuristic || (answer.claim != Claim::none && !says_optimal(answer, output))) return false;
  // A circuit's clauses keep only the verdict, so satisfying most of them means nothing.
  if (delivery.format == Format::dimacs) {
    const auto* formula = delivery.source.as<Cnf>();
    if (formula == nullptr || !formula->asks_satisfiability()) return false;
  }
  if (answer.kind == Answer::Kind::sat) return has(output, "OPTIMUM FOUND");
  if (answer.kind != Answer::Kind::states || !delivery.format ||
      problem_of(*delivery.format) != Problem::bayes)
    return true;
  // A solver that chooses the state of every variable of a network answers another question if some are
  // summed.
  const auto* network = delivery.source.as<BayesNet>();
  return network != nullptr &&
         network->question().map.size() + network->question().evidence.size() == network->variable_count();
}

Lifted lift_delivered(const Delivery& delivery, const Answer& answer, const SolveOptions& options,
                      const Budget& budget, const Evaluator& closed_form) {
  // The format tells how a network's variables are known. A source is always in one that has names.
  std::optional<Format> format = delivery.format;
  const Subject source = delivery.source;
  if (source.stays_a_diagram(format))
    return lift_strategy(*source.diagram(), format.value_or(source.own_format()), answer, options, budget);
  if (!format && source.as<BayesNet>() != nullptr) format = Format::bif;
  // An SMT encoding may have taken the step of pnml2safc on its own, which only its names show.
  const Provenance known = {.is_one_conversion = format != Format::smt2};
  if (const Diagram* diagram = source.diagram())
    return lift_answer(*diagram, answer, format, options, budget, delivery.steps, known);
  return lift_answer(*source.instance(), answer, format, options, budget, delivery.steps, closed_form, known);
}

}  // namespace sdpn::corpus
