// The formula is one circuit over the policy, and one clause that demands its output. The circuit counts
// clauses, compares constants or does arithmetic: the first of these that fits the net.
#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <sdpn/error.hpp>
#include <sdpn/reduce.hpp>

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/reduce/kit/origin.hpp"
#include "libsdpn/reduce/kit/policy_clauses.hpp"
#include "libsdpn/reduce/net_to_cnf/verdicts.hpp"
#include "libsdpn/reduce/net_to_safc/net_to_safc.hpp"

namespace sdpn {
namespace {

// Fills short clauses up from three last variables, which seven clauses force to be false.
Cnf with_three_literals(const Cnf& formula) {
  Cnf padded(formula.variable_count());
  const std::array never = {padded.add_variable(), padded.add_variable(), padded.add_variable()};
  for (std::uint32_t index = 0; index < formula.clause_count(); ++index) {
    std::vector<Literal> clause = to_vector(formula.clause(index));
    append(clause, std::span(never).subspan(clause.size()));
    padded.add_clause(clause);
  }
  for (unsigned signs = 1; signs < 8; ++signs) {
    std::array clause = never;
    for (unsigned i = 0; i < 3; ++i) clause.at(i) *= ((signs >> i) & 1U) != 0 ? -1 : 1;
    padded.add_clause(clause);
  }
  return padded;
}

void require_threshold(const Net& net) {
  if (!net.threshold())
    throw InputError("a SAT solver needs a threshold to compare the value with; give one with --threshold");
}

Literal exceeds_threshold(Gates& gates, const Safc& safc, const Instance* origin, Encoding encoding,
                          const Budget& budget) {
  const Net& net = safc.net();
  const Rational threshold = net.threshold().value();
  if (encoding == Encoding::automatic) {
    if (const auto clauses = policy_clauses(safc.cells, origin, budget))
      return exceeds_by_counting(gates, *clauses, threshold);
  }
  std::vector<Literal> active(net.transition_count(), Gates::kTrue);
  std::uint32_t index = 0;
  for (const TransitionId transition : net.controllable_transitions())
    active[transition] = literal_of(index++, false);
  const ValueGraph values = value_graph(safc, encoding, controls_from(origin), budget);
  if (encoding == Encoding::automatic) {
    if (const auto exceeds = exceeds_by_comparisons(gates, active, values, threshold, budget))
      return *exceeds;
  }
  return exceeds_by_arithmetic(gates, active, values.graph, threshold);
}

Reduction safc_to_cnf(const Safc& safc, const Instance* origin, const ReduceOptions& options,
                      const Budget& budget) {
  const Net& net = safc.net();
  const std::uint32_t policy_size = count_of(net.controllable_transitions());
  auto circuit = std::make_shared<Instance>(Cnf(policy_size));
  Gates gates(std::get<Cnf>(*circuit), budget, 64 * (net.arc_count() + net.rewards().size()));
  gates.require({exceeds_threshold(gates, safc, origin, options.encoding, budget)});

  const auto target = options.three_literals ? shared(with_three_literals(std::get<Cnf>(*circuit))) : circuit;
  const auto forward = [circuit, size = std::get<Cnf>(*target).variable_count()](const Witness& policy) {
    return first_positions(size)(with_gate_values(std::get<Cnf>(*circuit), policy));
  };
  return {target, std::nullopt, forward, without_judge(first_positions(policy_size))};
}

}  // namespace

Reduction made_net_to_cnf(const Net& net, const Instance& origin, const ReduceOptions& options,
                          const Budget& budget) {
  require_threshold(net);
  return safc_to_cnf(safc_by_construction(net), &origin, options, budget);
}

Reduction net_to_cnf(const Net& net, const ReduceOptions& options, const Budget& budget) {
  require_threshold(net);
  return by_way_of_safc(net, options, budget,
                        [&](const Safc& safc) { return safc_to_cnf(safc, nullptr, options, budget); });
}

}  // namespace sdpn
