#include "formats/reports/results.hpp"

#include <chrono>
#include <cstddef>
#include <string_view>
#include <variant>
#include <vector>

#include "formats/reports/answer.hpp"
#include "formats/reports/columns.hpp"
#include "formats/reports/lifted.hpp"
#include "formats/reports/net_tables.hpp"
#include "formats/reports/strategy.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn {
namespace {

std::optional<bool> is_above(const std::optional<Rational>& threshold, const Interval& value) {
  return threshold ? std::optional(value.lower > *threshold) : std::nullopt;
}

PolicyReport report_of(const WarningHandler& warn, const Net& net,
                       const std::vector<TransitionId>& deactivated, const Finishing& finishing) {
  if (finishing.warning && warn) warn({}, *finishing.warning);
  Json::Members labels;
  for (const TransitionId transition : deactivated) {
    const std::string_view id = net.transition_id(transition);
    const std::string_view label = net.transition_look(transition).label;
    labels.emplace_back(id, label.empty() ? id : label);
  }
  PolicyReport report = {{{"finishes", finishing.probability}, {"labels", Json::object(labels)}}, {}};
  if (finishing.probability && *finishing.probability < 1)
    report.rows = row("finishes", describe_value(Interval::exactly(*finishing.probability)));
  return report;
}

}  // namespace

PolicyReport report_on(const Instance& instance, const Witness& witness, const Reporting& reporting) {
  const auto* net = std::get_if<Net>(&instance);
  if (net == nullptr) return {};
  const std::vector<TransitionId> controls = net->controllable_transitions();
  std::vector<TransitionId> deactivated;
  for (std::size_t position = 0; position < controls.size(); ++position) {
    if (witness[position] != 0) deactivated.push_back(controls[position]);
  }
  return report_of(reporting.warn, *net, deactivated,
                   finishing_under(*net, witness, reporting.effort, reporting.budget));
}

// After a limit the budget is spent, but the best policy so far can strand runs too.
PolicyReport report_on(const Instance& instance, const Solution& solution, PolicyKind kind,
                       const Reporting& reporting) {
  constexpr std::chrono::milliseconds kGrace(200);
  const Budget grace = reporting.budget.renewed(kGrace);
  const Budget& budget = solution.limit ? grace : reporting.budget;
  if (kind == PolicyKind::constant)
    return report_on(instance, solution.witness, {budget, reporting.warn, reporting.effort});
  const Net& net = std::get<Net>(instance);
  std::vector<TransitionId> deactivated;
  for (const PolicyRule& rule : solution.rules) append(deactivated, rule.deactivated);
  sort_unique(deactivated);
  return report_of(reporting.warn, net, deactivated, finishing_under(net, solution.rules, budget));
}

void warn_if_nothing_is_asked(const Instance& instance, const WarningHandler& warn) {
  const auto* net = std::get_if<Net>(&instance);
  const auto* network = std::get_if<BayesNet>(&instance);
  if (net != nullptr && net->rewards().empty() && !net->has_costs()) {
    warn({}, "the net has no rewards, so every value is 0; give some with --reward or --goal");
  } else if (network != nullptr && !network->is_weighted() && network->question().evidence.empty() &&
             network->question().map.empty()) {
    warn(
        {},
        "the network has no evidence and no MAP variables, so the value is 1; ask with --evidence and --map");
  }
}

void warn_if_nothing_is_asked(const Diagram& diagram, const WarningHandler& warn) {
  if (diagram.nodes_of(NodeKind::utility).empty())
    warn({}, "the diagram has no utilities, so every value is 0");
}

std::optional<bool> exceeds_threshold(const Instance& instance, const Interval& value) {
  return is_above(threshold_of(instance), value);
}

std::optional<bool> exceeds_threshold(const Diagram& diagram, const Interval& value) {
  return is_above(diagram.threshold(), value);
}

Json::Members value_result(const Document& document, const Witness& witness, const Interval& value,
                           bool approximate, const Reporting& reporting) {
  const Instance& instance = document.instance;
  Json::Members members = value_members(instance, value, approximate, exceeds_threshold(instance, value));
  append(members, witness_members(document, witness));
  append(members, report_on(instance, witness, reporting).members);
  return members;
}

Json::Members search_members(const Solution& solution) {
  return {{"engine", name_of(solution.engine)},
          {"optimal", solution.optimal},
          {"upper_bound", short_upper_bound(solution.upper_bound, solution.value)},
          {"lower_bound", short_lower_bound(solution.value)}};
}

Json::Members solve_result(const Document& document, const Solution& solution, const PolicyReport& policy,
                           const SolveOptions& options) {
  const Instance& instance = document.instance;
  Json::Members members = value_members(instance, solution.value, options.approximate, solution.exceeds);
  if (options.policy == PolicyKind::positional) {
    append(members, Json::Members{{"deactivated", {}},
                                  {"policy", policy_as_json(std::get<Net>(instance), solution.rules)}});
  } else {
    append(members, witness_members(document, solution.witness));
  }
  append(members, policy.members);
  append(members, search_members(solution));
  return members;
}

Json::Members lift_result(const Document& source, const Answer& answer, const Lifted& lifted,
                          bool approximate, const Reporting& reporting) {
  Json::Members members = value_members(source.instance, lifted.value, approximate, lifted.exceeds);
  if (lifted.witness) {
    append(members, witness_members(source, *lifted.witness));
    append(members, report_on(source.instance, *lifted.witness, reporting).members);
  }
  append(members, claim_members(answer, lifted));
  return members;
}

StrategyResult value_result(const Diagram& diagram, const Witness& strategy, const Interval& value,
                            bool approximate) {
  return {strategy, value, approximate, exceeds_threshold(diagram, value)};
}

StrategyResult solve_result(const Solution& solution, bool approximate) {
  return {solution.witness, solution.value, approximate, solution.exceeds, search_members(solution)};
}

StrategyResult lift_result(const Answer& answer, const Lifted& lifted, bool approximate) {
  return {lifted.witness, lifted.value, approximate, lifted.exceeds, claim_members(answer, lifted)};
}

Json::Members members_of(const Diagram& diagram, const StrategyResult& result, const Budget& budget) {
  Json::Members members = value_members(diagram, result.value, result.approximate, result.exceeds);
  append(members, result.strategy ? witness_members(diagram, *result.strategy, budget)
                                  : Json::Members{{"strategy", {}}});
  append(members, result.members);
  return members;
}

}  // namespace sdpn
