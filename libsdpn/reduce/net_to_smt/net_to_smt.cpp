#include "libsdpn/reduce/net_to_smt/net_to_smt.hpp"

#include <memory>
#include <utility>
#include <variant>

#include "libsdpn/analysis/decisions/graph_of_net.hpp"
#include "libsdpn/model/plain.hpp"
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
  require_plain(net, "this reduction");
  const auto checked = check_safc(net, budget);
  if (const auto* safc = std::get_if<Safc>(&checked)) return encode(*safc);
  return reduction_to(
      linear_encoding(net, {graph_within_size_limit(net, Purpose::search, budget)}, options, budget));
}

}  // namespace sdpn
