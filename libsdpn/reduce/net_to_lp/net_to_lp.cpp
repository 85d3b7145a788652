#include "libsdpn/reduce/net_to_lp/net_to_lp.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "libsdpn/analysis/costs/cost_graph.hpp"
#include "libsdpn/analysis/decisions/contraction.hpp"
#include "libsdpn/model/clauses.hpp"
#include "libsdpn/model/plain.hpp"
#include "libsdpn/reduce/kit/policy_clauses.hpp"
#include "libsdpn/reduce/net_to_lp/flows.hpp"
#include "libsdpn/reduce/net_to_safc/net_to_safc.hpp"
#include "libsdpn/reduce/sums/value_graph.hpp"
#include "libsdpn/support/decimal.hpp"

namespace sdpn {
namespace lp {
namespace {

// A clause that does not hold is paid for. Its positive literals say "deactivated".
void add_clauses(const Net& net, const solving::WeightedClauses& clauses, ProgramBuilder& program) {
  const std::vector<TransitionId> controls = net.controllable_transitions();
  program.gain({clauses.constant});
  for (std::uint32_t index = 0; index < clauses.clauses.size(); ++index) {
    Sum holding = program.variable(fmt::format("miss{}", index), 1);
    program.gain(-clauses.weights[index] * holding);
    for (const Literal literal : clauses.clauses[index]) {
      const TransitionId control = controls[index_of(literal)];
      holding += literal > 0 ? program.off(control) : program.on(control);
    }
    program.require_at_most(fmt::format("clause{}", index), {1}, holding);
  }
}

std::size_t uses_of_controls(const DecisionGraph& graph) {
  std::size_t uses = 0;
  for (const DecisionGraph::Node& node : graph.nodes) uses += controls_of(node).size();
  return uses;
}

// Each further use of a control loosens the linear relaxation. The graph that is found soonest mostly has the
// fewest, and one that shares more gets about half a second to do better.
DecisionGraph graph_with_few_uses(const Net& net, const Budget& budget) {
  constexpr double kWorkOfRival = 1 << 19;
  DecisionGraph graph = graph_with_penalty(net, Purpose::evaluation, budget);
  if (!is_plain(net)) return graph;
  std::optional<DecisionGraph> rival = GraphFinder(net, Purpose::search, budget).advance(kWorkOfRival);
  return rival && uses_of_controls(*rival) <= uses_of_controls(graph) ? std::move(*rival) : std::move(graph);
}

// A SAFC net's rewards can say that runs must finish only by a penalty, which would swamp all other gains.
void add_value(const Net& net, ProgramBuilder& program, const Budget& budget) {
  if (net.must_finish())
    return add_flows(graph_with_costs(net, Purpose::search, budget).graph, program, budget);
  const PlainSafc plain = plain_safc(net, budget);
  const auto* safc = std::get_if<Safc>(&plain.checked);
  if (safc == nullptr) return add_flows(graph_with_few_uses(net, budget), program, budget);
  if (const auto clauses = policy_clauses(safc->cells, nullptr, budget))
    return add_clauses(net, *clauses, program);
  add_flows(contract(value_graph(*safc, Encoding::automatic, Controls::switches, budget).graph, budget),
            program, budget);
}

// Solvers stop at an absolute gap of about 1e-6, and the probability of a network's evidence is often less.
Rational scale_objective(LinearProgram& program) {
  constexpr std::int64_t kLeastExponent = -1;
  constexpr std::int64_t kMostExponent = 6;
  Rational largest;
  for (const LinearProgram::Column& column : program.columns) {
    if (column.name != kConstantColumn) largest = std::max(largest, column.gain.abs());
  }
  const std::int64_t exponent = largest.is_zero() ? 0 : decimal_exponent(largest);
  if (exponent >= kLeastExponent && exponent <= kMostExponent) return 1;
  Rational scale = power_of_ten((exponent < 0 ? 1 : kMostExponent) - exponent);
  for (LinearProgram::Column& column : program.columns) column.gain *= scale;
  return scale;
}

}  // namespace
}  // namespace lp

NetProgram net_to_lp(const Net& net, const Budget& budget) {
  lp::ProgramBuilder builder(net, budget);
  lp::add_value(net, builder, budget);
  NetProgram made = {std::move(builder).finish()};
  made.scale = lp::scale_objective(made.program);
  return made;
}

}  // namespace sdpn
