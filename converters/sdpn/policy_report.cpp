#include "converters/sdpn/policy_report.hpp"

#include <chrono>
#include <cstddef>
#include <string_view>
#include <variant>
#include <vector>

#include "converters/sdpn/commands.hpp"
#include "formats/reports/answer.hpp"
#include "formats/reports/finishing.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn::cli {
namespace {

Effort effort_for(const Tool& tool) { return tool.names_final_marking() ? Effort::full : Effort::slight; }

PolicyReport report_of(const Tool& tool, const Net& net, const std::vector<TransitionId>& deactivated,
                       const Finishing& finishing) {
  if (finishing.warning) tool.warn(*finishing.warning);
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

PolicyReport report_on_constant(Tool& tool, const Witness& policy, const Budget& budget) {
  const auto* net = std::get_if<Net>(&tool.instance());
  if (net == nullptr) return {};
  const std::vector<TransitionId> controls = net->controllable_transitions();
  std::vector<TransitionId> deactivated;
  for (std::size_t position = 0; position < controls.size(); ++position) {
    if (policy[position] != 0) deactivated.push_back(controls[position]);
  }
  return report_of(tool, *net, deactivated, finishing_under(*net, policy, effort_for(tool), budget));
}

}  // namespace

PolicyReport report_on(Tool& tool, const Witness& witness) {
  return report_on_constant(tool, witness, tool.budget());
}

// After a limit the budget is spent, but the best policy so far can strand runs too.
PolicyReport report_on(Tool& tool, const Solution& solution, PolicyKind kind) {
  constexpr std::chrono::milliseconds kGrace(200);
  const Budget grace = tool.budget().renewed(kGrace);
  const Budget& budget = solution.limit ? grace : tool.budget();
  if (kind == PolicyKind::constant) return report_on_constant(tool, solution.witness, budget);
  const Net& net = std::get<Net>(tool.instance());
  std::vector<TransitionId> deactivated;
  for (const PolicyRule& rule : solution.rules) append(deactivated, rule.deactivated);
  sort_unique(deactivated);
  return report_of(tool, net, deactivated, finishing_under(net, solution.rules, budget));
}

}  // namespace sdpn::cli
