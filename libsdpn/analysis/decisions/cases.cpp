#include "libsdpn/analysis/decisions/cases.hpp"

namespace sdpn {

std::vector<std::vector<Branch>> cases_of(const DecisionGraph::Node& node) {
  std::vector<std::vector<Branch>> cases(std::size_t{1} << controls_of(node).size());
  for (std::size_t active = 0; active < cases.size(); ++active) {
    std::size_t bit = 0;
    Rational total;
    for (const DecisionGraph::Move& move : node.moves) {
      if (move.control != kNone && ((active >> bit++) & 1U) == 0) continue;
      cases[active].push_back({move.rate, &move.link});
      total += move.rate;
    }
    for (Branch& branch : cases[active]) branch.probability = node.is_sum ? 1 : branch.probability / total;
    if (total.is_zero()) cases[active].push_back({1, &node.idle});
  }
  return cases;
}

}  // namespace sdpn
