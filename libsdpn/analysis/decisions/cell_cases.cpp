#include "libsdpn/analysis/decisions/cell_cases.hpp"

namespace sdpn {

std::vector<TransitionId> switches_of(const Cells& cells, CellId cell) {
  std::vector<TransitionId> switches = to_vector(cells.transitions(cell));
  std::erase_if(switches, [&](TransitionId transition) { return !cells.net().is_controllable(transition); });
  return switches;
}

std::vector<std::vector<Branch>> cases_of(const Cells& cells, const FrontierGraph::Node& node) {
  const Net& net = cells.net();
  const auto members = cells.transitions(node.cell);
  std::vector<std::vector<Branch>> cases(std::size_t{1} << switches_of(cells, node.cell).size());
  for (std::size_t active = 0; active < cases.size(); ++active) {
    std::size_t bit = 0;
    Rational total;
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (net.is_controllable(members[i]) && ((active >> bit++) & 1U) == 0) continue;
      cases[active].push_back({net.rate(members[i]), &node.fired[i]});
      total += net.rate(members[i]);
    }
    for (Branch& branch : cases[active]) branch.probability /= total;
    if (total.is_zero()) cases[active].push_back({1, &node.idle});
  }
  return cases;
}

}  // namespace sdpn
