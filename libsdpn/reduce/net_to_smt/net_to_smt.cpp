#include "libsdpn/reduce/net_to_smt/net_to_smt.hpp"

#include <memory>
#include <utility>
#include <variant>

#include "libsdpn/analysis/costs/cost_graph.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/reduce/kit/origin.hpp"
#include "libsdpn/reduce/kit/policy_clauses.hpp"
#include "libsdpn/reduce/net_to_safc/net_to_safc.hpp"
#include "libsdpn/reduce/net_to_smt/encodings.hpp"

namespace sdpn {
namespace {

Reduction reduction_to(SmtScript script) {
  return {shared(SmtProblem(std::make_shared<const SmtScript>(std::move(script)))), AffineMap(), complement,
          without_judge(complement)};
}

SmtScript script_of(const Safc& safc, const Instance* origin, const ReduceOptions& options,
                    const Budget& budget) {
  if (options.encoding == Encoding::paper)
    return paper_encoding(safc.cells, rewrite_rewards(safc, budget), options, budget);
  if (options.encoding == Encoding::automatic) {
    if (const auto clauses = policy_clauses(safc.cells, origin, budget))
      return clause_encoding(safc.net(), *clauses, options, budget);
  }
  return linear_encoding(safc.net(), value_graph(safc, options.encoding, controls_from(origin), budget),
                         options, budget);
}

}  // namespace

SmtScript encode_as_smt(const Safc& safc, const ReduceOptions& options, const Budget& budget) {
  return script_of(safc, nullptr, options, budget);
}

Reduction made_net_to_smt(const Net& net, const Instance& origin, const ReduceOptions& options,
                          const Budget& budget) {
  return reduction_to(script_of(safc_by_construction(net), &origin, options, budget));
}

Reduction net_to_smt(const Net& net, const ReduceOptions& options, const Budget& budget) {
  const auto encode = [&](const Safc& safc) { return reduction_to(encode_as_smt(safc, options, budget)); };
  if (options.encoding == Encoding::paper) return by_way_of_safc(net, options, budget, encode);
  const PlainSafc plain = plain_safc(net, budget);
  if (const auto* safc = std::get_if<Safc>(&plain.checked)) return encode(*safc);
  DecisionGraph graph = graph_with_penalty(net, Purpose::search, budget);
  // The equations of a closed loop that pays have no solution, even under a policy that never gets there.
  if (net.has_costs() && has_gain_in_trap(graph)) return by_way_of_safc(net, options, budget, encode);
  return reduction_to(linear_encoding(net, {std::move(graph)}, options, budget));
}

}  // namespace sdpn
