#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <variant>

#include <sdpn/analysis.hpp>
#include <sdpn/error.hpp>

#include "libsdpn/analysis/safc.hpp"
#include "libsdpn/analysis/safety.hpp"

namespace sdpn {
namespace {

std::variant<Safc, Fault> check_safety(const Net& net, std::span<const TransitionId> order,
                                       const Budget& budget) {
  Cells cells(net, order);
  budget.check();
  ExclusiveGroups groups(cells);
  if (auto fault = acyclic_safety_fault(net, order, doubtful_places(cells, groups, budget), budget))
    return *fault;
  return Safc{std::move(cells), std::move(groups)};
}

ExploredSafety safety_of(const Net& net, const CausalOrder& order, bool free_choice, const Budget& budget) {
  if (order.cycle) return explore_safety(net, budget);
  if (!free_choice)
    return {true, acyclic_safety_fault(net, order.transitions, indices(net.place_count()), budget)};
  const auto checked = check_safety(net, order.transitions, budget);
  if (const auto* fault = std::get_if<Fault>(&checked)) return {true, *fault};
  return {};
}

}  // namespace

std::variant<Safc, Fault> check_safc(const Net& net, const Budget& budget) {
  if (auto fault = ordinary_fault(net)) return *fault;
  const CausalOrder order = causal_order(net);
  if (order.cycle) return *order.cycle;
  if (auto fault = free_choice_fault(net)) return *fault;
  return check_safety(net, order.transitions, budget);
}

Safc require_safc(const Net& net, const Budget& budget) {
  auto checked = check_safc(net, budget);
  if (const auto* fault = std::get_if<Fault>(&checked)) {
    throw InputError::about(fault->subject, fault->reason + "; this needs a safe, acyclic free-choice net");
  }
  return std::get<Safc>(std::move(checked));
}

Safc safc_by_construction(const Net& net) {
  Cells cells(net, causal_order(net).transitions);
  ExclusiveGroups groups(cells);
  return {std::move(cells), std::move(groups)};
}

std::string_view name_of(NetClass net_class) {
  if (net_class == NetClass::general) return "general";
  return net_class == NetClass::fcon ? "FCON" : "SAFC";
}

NetReport analyse(const Net& net, const Budget& budget) {
  NetReport report;
  const auto passes = [&](const std::optional<Fault>& fault) {
    if (fault) report.reasons.push_back(fault->reason);
    return !fault;
  };
  const CausalOrder order = causal_order(net);
  report.cells = cells_by_inputs(net).size();
  report.ordinary = passes(ordinary_fault(net));
  report.free_choice = report.ordinary && passes(free_choice_fault(net));
  report.acyclic = passes(order.cycle);
  if (!report.ordinary) {
    report.safe = false;
  } else if (const ExploredSafety safety = safety_of(net, order, report.free_choice, budget);
             safety.decided) {
    report.safe = passes(safety.fault);
  } else {
    report.reasons.emplace_back(
        "safety is undecided: the net is cyclic, and has too many markings to search");
  }
  const bool safe_and_acyclic = report.acyclic && report.safe == true;
  report.occurrence = safe_and_acyclic && passes(occurrence_fault(net, order.transitions));
  if (safe_and_acyclic && report.free_choice)
    report.net_class = report.occurrence ? NetClass::fcon : NetClass::safc;
  return report;
}

}  // namespace sdpn
