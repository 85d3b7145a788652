#include "libsdpn/solve/estimates.hpp"

#include <algorithm>
#include <cstdint>
#include <variant>
#include <vector>

#include "libsdpn/analysis/reachability.hpp"
#include "libsdpn/factors/lowering/decision_network.hpp"
#include "libsdpn/factors/tables/plan.hpp"
#include "libsdpn/model/clauses.hpp"

namespace sdpn {
namespace {

struct Hypergraph {
  std::size_t nodes = 0;
  Rows<std::uint32_t> edges;
};

Hypergraph graph_of(const Cnf& formula) {
  Hypergraph graph = {formula.variable_count(), {}};
  for (std::uint32_t index = 0; index < formula.clause_count(); ++index) {
    for (const Literal literal : distinct_literals(formula.clause(index)).value_or(std::vector<Literal>()))
      graph.edges.push(index_of(literal));
    graph.edges.close_row();
  }
  return graph;
}

Hypergraph graph_of(const BayesNet& network) {
  Hypergraph graph = {network.variable_count(), {}};
  for (VariableId id = 0; id < network.variable_count(); ++id) {
    graph.edges.push(id);
    graph.edges.add_row(network.variable(id).parents);
  }
  return graph;
}

Hypergraph graph_of(const solving::DecisionNetwork& network) {
  Hypergraph graph = {network.nodes.size(), {}};
  for (const solving::Node& node : network.nodes) graph.edges.add_row(node.table.scope);
  for (const solving::Utility& utility : network.utilities) {
    for (const solving::ExactTable& factor : utility.factors) graph.edges.push(factor.scope.front());
    graph.edges.close_row();
  }
  return graph;
}

std::optional<Hypergraph> graph_of(const Instance& instance, const Budget& budget) {
  if (const auto* formula = std::get_if<Cnf>(&instance)) return graph_of(*formula);
  if (const auto* network = std::get_if<BayesNet>(&instance)) return graph_of(*network);
  const auto* net = std::get_if<Net>(&instance);
  const auto checked = net != nullptr ? check_safc(*net, budget) : Fault();
  const auto* safc = std::get_if<Safc>(&checked);
  if (safc == nullptr) return std::nullopt;
  return graph_of(lower(*safc, nullptr, solving::WideCells::as_contests, budget));
}

}  // namespace

bool suits_reference(const Instance& instance, const Budget& budget) {
  constexpr std::uint32_t kMostMarkings = 200;
  constexpr double kMostAssignments = 1024;
  if (const auto* net = std::get_if<Net>(&instance)) {
    MarkingGraph graph(*net);
    graph.cap_sinks();
    return graph.search([&](MarkingId /*id*/) { return graph.size() > kMostMarkings; }, budget) ==
           MarkingGraph::Search::absent;
  }
  if (const auto* network = std::get_if<BayesNet>(&instance)) {
    double assignments = 1;
    for (const Variable& variable : network->variables())
      assignments *= static_cast<double>(variable.states.size());
    return assignments <= kMostAssignments;
  }
  return problem_of(instance) == Problem::cnf;
}

std::optional<std::size_t> estimate_width(const Instance& instance, const Budget& budget) {
  constexpr std::size_t kWidest = 64;
  const std::optional<Hypergraph> graph = graph_of(instance, budget);
  if (!graph || std::ranges::any_of(indices(graph->edges.size()),
                                    [&](std::uint32_t edge) { return graph->edges[edge].size() > kWidest; }))
    return std::nullopt;
  const std::vector<std::uint32_t> binary(graph->nodes, 2);
  const solving::Plan plan =
      solving::plan_elimination(binary, graph->edges, {.ceiling = 1e19, .most_attempts = 4}, budget);
  return plan.cost == solving::kUnaffordable ? std::nullopt : std::optional(plan.width);
}

}  // namespace sdpn
