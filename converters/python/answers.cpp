#include "converters/python/answers.hpp"

#include <fmt/format.h>

#include "formats/questions/named_witness.hpp"
#include "formats/questions/strategy.hpp"
#include "formats/reports/explained.hpp"
#include "formats/reports/facts.hpp"
#include "libsdpn/model/nouns.hpp"

namespace sdpn::python {
namespace {

Witness given_strategy(Call& call, const Diagram& diagram, const GivenWitness& given) {
  if (!given.deactivated.empty())
    throw InputError("this is an influence diagram, so give its witness with strategy= or assign=");
  StrategyBuilder builder(diagram, call.budget());
  const ReadOptions options;
  if (given.strategy) builder.read_json({*given.strategy, "<strategy>", options, call.budget()});
  builder.assign(given.assigned, call.warning_handler());
  return std::move(builder).build();
}

Witness given_witness(Call& call, Instance& instance, const GivenWitness& given) {
  if (given.strategy)
    throw InputError(
        fmt::format("a strategy is for an influence diagram, and this is {}", noun_of(problem_of(instance))));
  return named_witness(instance, given.deactivated, given.assigned, call.warning_handler());
}

Diagram asked_diagram(Call& call, const Model& model) {
  Diagram diagram = model.listable(call);
  warn_if_nothing_is_asked(diagram, call.warning_handler());
  return diagram;
}

std::string json_of(const Diagram& diagram, const StrategyResult& result, const Budget& budget) {
  return Json::object(members_of(diagram, result, budget)).text();
}

}  // namespace

std::string model_info(Call& call, const Model& model, bool activities) {
  if (const DiagramDocument* read = model.diagram()) {
    if (activities) throw InputError("activities are for a net, and this is an influence diagram");
    return Json::object(facts_of(read->diagram, read->format).members).text();
  }
  Facts facts = facts_of(*model.document(), call.budget());
  if (activities) add_activities(model.document()->instance, call.budget(), facts);
  return Json::object(facts.members).text();
}

std::string model_value(Call& call, const Model& model, const GivenWitness& given,
                        const SolveOptions& options) {
  if (model.diagram() != nullptr) {
    const Diagram diagram = asked_diagram(call, model);
    const Witness strategy = given_strategy(call, diagram, given);
    const Interval value = evaluate(diagram, strategy, options, call.budget());
    return json_of(diagram, value_result(diagram, strategy, value, options.approximate), call.budget());
  }
  Document document = model.checked(call);
  const Witness witness = given_witness(call, document.instance, given);
  warn_if_nothing_is_asked(document.instance, call.warning_handler());
  const Interval value = evaluate(document.instance, witness, options, call.budget());
  return Json::object(value_result(document, witness, value, options.approximate, model.reporting(call)))
      .text();
}

std::pair<std::string, std::optional<std::string>> solve_model(Call& call, const Model& model,
                                                               const SolveOptions& options) {
  if (model.diagram() != nullptr) {
    const Diagram diagram = asked_diagram(call, model);
    const Solution solution = solve(diagram, options, call.budget());
    // The best strategy so far is listed also when the time is up.
    return {json_of(diagram, solve_result(solution, options.approximate), Budget::standard()),
            solution.limit};
  }
  const Document& document = model.checked(call, options.policy);
  warn_if_nothing_is_asked(document.instance, call.warning_handler());
  const Solution solution = solve(document.instance, options, call.budget());
  const PolicyReport policy = report_on(document.instance, solution, options.policy, model.reporting(call));
  return {Json::object(solve_result(document, solution, policy, options)).text(), solution.limit};
}

std::string explain_model(Call& call, const Model& model, const std::optional<GivenWitness>& given,
                          const SolveOptions& options) {
  std::optional<Witness> chosen;
  if (model.diagram() != nullptr) {
    const Diagram diagram = asked_diagram(call, model);
    if (given) chosen = given_strategy(call, diagram, *given);
    const ExplainedStrategy found = explained(diagram, chosen, options, call.budget());
    return json_of(diagram, explain_result(diagram, found, call.budget()), call.budget());
  }
  Document document = model.checked(call);
  if (given) chosen = given_witness(call, document.instance, *given);
  if (problem_of(document.instance) == Problem::bayes)
    warn_if_nothing_is_asked(document.instance, call.warning_handler());
  const Explained found = explained(document.instance, chosen, options, call.budget());
  return Json::object(explain_result(document, found, options.approximate, model.reporting(call))).text();
}

}  // namespace sdpn::python
