// The most and the least that can arrive at a goal are the values of a decision process in which each node
// chooses for itself. They are found by a sweep from the goal back towards the roots. It can stop anywhere,
// since what arrives at the nodes before it is bounded already. It loses nothing by stopping at a node
// through which all runs come, and otherwise stops when it has had its share of the work.
#include "libsdpn/reduce/net_to_lp/arrivals.hpp"

#include <algorithm>
#include <limits>
#include <set>

#include "libsdpn/analysis/decisions/cases.hpp"
#include "libsdpn/reduce/net_to_lp/rounding.hpp"
#include "libsdpn/support/graph.hpp"

namespace sdpn::lp {

Arrivals::Arrivals(const DecisionGraph& graph, const Budget& budget) : budget_(budget) {
  while (component_.size() < graph.nodes.size()) {
    budget.check_at(ways_.size());
    const DecisionGraph::Loop component = component_of(graph, count_of(component_));
    component_.resize(component.end, count_of(ways_));
    add_ways(graph, component);
  }
  roots_.resize(ways_.size());
  for (const DecisionGraph::Link& root : graph.roots) {
    if (root.node != kNone) ++roots_[component_[root.node]];
  }
  count_runs();
  ranges_.resize(ways_.size());
  worths_.resize(ways_.size());
  for (std::uint32_t component = count_of(ways_); component-- > 0;) {
    ranges_[component] = sweep({component});
    ranges_[component].most = std::min(ranges_[component].most, runs_[piece_[component]]);
  }
}

// A loop, or a node with many controls, is taken to be free to send its runs along any one link.
void Arrivals::add_ways(const DecisionGraph& graph, DecisionGraph::Loop component) {
  const std::uint32_t own = count_of(ways_);
  Rows<Step>& ways = ways_.emplace_back();
  sources_.emplace_back();
  const auto push = [&](double probability, const DecisionGraph::Link& link) {
    if (link.node == kNone) return;
    ways.push({probability, component_[link.node]});
    sources_[component_[link.node]].push_back(own);
  };
  for (std::uint32_t index = component.begin; index < component.end; ++index) {
    const DecisionGraph::Node& node = graph.nodes[index];
    const bool may_idle = node.idling == DecisionGraph::Idling::allowed;
    const bool is_loop = component.end - component.begin > 1;
    if (!is_loop && controls_of(node).size() <= kMostControlsByFlows) {
      for (const std::vector<Branch>& branches : cases_of(node)) {
        if (!may_idle && branches.front().link == &node.idle) continue;
        for (const Branch& branch : branches) push(branch.probability.to_double(), *branch.link);
        ways.close_row();
      }
      continue;
    }
    for (const DecisionGraph::Move& move : node.moves) {
      if (move.link.node != kNone && move.link.node >= component.begin) continue;
      push(1, move.link);
      ways.close_row();
    }
    if (may_idle && (is_loop || can_idle(node))) {
      push(1, node.idle);
      ways.close_row();
    }
  }
}

// A step of probability 1 that has others beside it is part of a sum, or is rounded. Counting it is safe.
void Arrivals::count_runs() {
  DisjointSets pieces(ways_.size());
  std::vector<double> most(ways_.size(), 1);
  for (std::uint32_t component = 0; component < ways_.size(); ++component) {
    for (std::uint32_t way = 0; way < ways_[component].size(); ++way) {
      double together = 0;
      for (const Step& step : ways_[component][way]) {
        pieces.unite(component, step.component);
        together += step.probability >= 1 ? most[step.component] : 0;
        most[component] = std::max({most[component], most[step.component], together});
      }
    }
  }
  runs_.resize(ways_.size());
  for (std::uint32_t component = 0; component < ways_.size(); ++component) {
    piece_.push_back(pieces.find(component));
    runs_[piece_.back()] += roots_[component] * most[component];
  }
}

Arrivals::Range Arrivals::onward(std::uint32_t component, std::size_t& work) const {
  const Rows<Step>& ways = ways_[component];
  Range range = {ways.size() == 0 ? 0 : std::numeric_limits<double>::infinity(), 0};
  for (std::uint32_t way = 0; way < ways.size(); ++way) {
    Range mean;
    for (const Step& step : ways[way]) {
      mean.least += step.probability * worths_[step.component].least;
      mean.most += step.probability * worths_[step.component].most;
    }
    range = {std::min(range.least, mean.least), std::max(range.most, mean.most)};
  }
  work += 1 + ways.items().size();
  return range;
}

// Nothing is subtracted, so the relative error is at most the sum of those of all operations.
Arrivals::Range Arrivals::sweep(const std::vector<std::uint32_t>& goals) {
  constexpr std::size_t kWorkOfAllSweeps = 50'000'000;
  budget_.check();
  const std::size_t share = kWorkOfAllSweeps / ways_.size();
  std::size_t work = 0;
  Range total;
  std::set<std::uint32_t> border(goals.begin(), goals.end());
  std::vector<std::uint32_t> swept;
  while (!border.empty() && (*border.begin() <= goals.back() || (border.size() > 1 && work < share))) {
    const std::uint32_t component = swept.emplace_back(border.extract(border.begin()).value());
    const double own = position_in_sorted(goals, component) == kNone ? 0 : 1;
    const Range later = onward(component, work);
    worths_[component] = {own + later.least, own + later.most};
    total.least += roots_[component] * worths_[component].least;
    total.most += roots_[component] * worths_[component].most;
    border.insert(sources_[component].begin(), sources_[component].end());
  }
  for (const std::uint32_t component : border) {
    const Range later = onward(component, work);
    total.least += ranges_[component].least * later.least;
    total.most += ranges_[component].most * later.most;
  }
  for (const std::uint32_t component : swept) worths_[component] = {};
  const double error = static_cast<double>(work) * kRoundingError;
  return {lowered(total.least * (1 - error)), raised(total.most * (1 + error))};
}

Arrivals::Range Arrivals::at_all(std::span<const std::uint32_t> nodes) {
  std::vector<std::uint32_t> goals;
  for (const std::uint32_t node : nodes) goals.push_back(component_[node]);
  sort_unique(goals);
  return sweep(goals);
}

}  // namespace sdpn::lp
