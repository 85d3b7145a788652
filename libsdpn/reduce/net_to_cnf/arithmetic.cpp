// A circuit that computes the net's value from the policy in whole numbers, over a decision graph.
//
// A node's value v is held as (v - lowest) * unit * D. `lowest` and `unit` are constants that make this a
// natural number. D is the product of the active rates of all wide cells, which depends on the policy: a run
// passes a cell once, so dividing by that cell's rate comes out even.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/analysis/decisions/cases.hpp"
#include "libsdpn/reduce/kit/binary_numbers.hpp"
#include "libsdpn/reduce/net_to_cnf/verdicts.hpp"
#include "libsdpn/support/decimal.hpp"

namespace sdpn {
namespace {

using Link = DecisionGraph::Link;
using Node = DecisionGraph::Node;

class ValueCircuit {
 public:
  ValueCircuit(Gates& gates, std::span<const Literal> active) : gates_(gates), active_(active) {}

  Literal exceeds(const DecisionGraph& graph, const Rational& threshold) && {
    for (const Node& node : graph.nodes) {
      if (is_wide(node) && !wide_.contains(cell_of(node))) add_wide_cell(node);
    }
    for (const Node& node : graph.nodes)
      values_.push_back(is_wide(node) ? by_division(node) : by_cases(node));

    Combination total;
    Rational margin = threshold;
    for (const Link& root : graph.roots) {
      add_to(total, {1, &root}, lowest_of(root));
      margin -= lowest_of(root);
    }
    if (margin.sign() < 0) return Gates::kTrue;
    const Rational unit = unit_for({total}) * (wide_.empty() ? 1 : margin.denominator());
    return is_greater(gates_, computed(total, unit),
                      product(gates_, bits_of((margin * unit).floor()), scale_));
  }

 private:
  struct Value {
    Rational lowest;
    Rational unit;
    Bits bits;
  };
  // Non-negative factors for the bits of nodes, and under kNone for D.
  using Combination = std::map<std::uint32_t, Rational>;
  struct WideCell {
    std::vector<Bits> weights;  // per transition its whole rate if it is active; last, 1 if none is
    Bits total;
  };

  static bool is_wide(const Node& node) { return controls_of(node).size() > kMostControlsByCases; }
  // The nodes of one cell have the same rates and controls, and its first control stands for it.
  static TransitionId cell_of(const Node& node) { return controls_of(node).front(); }
  // Where it cannot be taken, any link will do that lowers no bound.
  static const Link& idle_of(const Node& node) { return can_idle(node) ? node.idle : node.moves.back().link; }

  void add_wide_cell(const Node& node) {
    std::vector<Rational> rates;
    for (const DecisionGraph::Move& move : node.moves) rates.push_back(move.rate);
    const Rational whole = common_denominator(rates);
    WideCell& wide = wide_[cell_of(node)];
    Literal idle = Gates::kTrue;
    for (const DecisionGraph::Move& move : node.moves) {
      const Literal active = move.control == kNone ? Gates::kTrue : active_[move.control];
      wide.weights.push_back(choose(gates_, active, bits_of(move.rate * whole), {}));
      idle = gates_.both(idle, -active);
    }
    wide.weights.push_back({idle});
    BitSum total(gates_);
    for (const Bits& weight : wide.weights) total.add_product(weight, {Gates::kTrue});
    wide.total = std::move(total).total();
    scale_ = product(gates_, scale_, wide.total);
  }

  [[nodiscard]] Rational lowest_of(const Link& link) const {
    return link.node == kNone ? link.gain : link.gain + values_[link.node].lowest;
  }

  [[nodiscard]] Rational lowest_of(const Node& node) const {
    Rational lowest = lowest_of(idle_of(node));
    for (const DecisionGraph::Move& move : node.moves) lowest = std::min(lowest, lowest_of(move.link));
    return lowest;
  }

  void add_to(Combination& sum, const Branch& branch, const Rational& lowest) const {
    sum[kNone] += branch.probability * (lowest_of(*branch.link) - lowest);
    if (branch.link->node != kNone)
      sum[branch.link->node] += branch.probability / values_[branch.link->node].unit;
  }

  static Rational unit_for(const std::vector<Combination>& sums) {
    std::vector<Rational> factors;
    for (const Combination& sum : sums) {
      for (const auto& [node, factor] : sum) factors.push_back(factor);
    }
    return common_denominator(factors);
  }

  Bits computed(const Combination& sum, const Rational& unit) {
    BitSum total(gates_);
    for (const auto& [node, factor] : sum)
      total.add_product(bits_of(factor * unit), node == kNone ? scale_ : values_[node].bits);
    return std::move(total).total();
  }

  Value by_cases(const Node& node) {
    const Rational lowest = lowest_of(node);
    std::vector<Combination> sums;
    for (const std::vector<Branch>& branches : cases_of(node)) {
      sums.emplace_back();
      for (const Branch& branch : branches) add_to(sums.back(), branch, lowest);
    }
    const Rational unit = unit_for(sums);
    std::vector<Bits> cases;
    for (const Combination& sum : sums) cases.push_back(computed(sum, unit));
    const auto pick = [&](TransitionId transition, const Bits& on, const Bits& off) {
      return choose(gates_, active_[transition], on, off);
    };
    return {lowest, unit, select_case(std::move(cases), controls_of(node), pick)};
  }

  Value by_division(const Node& node) {
    const Rational lowest = lowest_of(node);
    const WideCell& wide = wide_.at(cell_of(node));
    std::vector<Combination> links(wide.weights.size());
    for (std::size_t i = 0; i < links.size(); ++i)
      add_to(links[i], {1, i < node.moves.size() ? &node.moves[i].link : &idle_of(node)}, lowest);
    const Rational unit = unit_for(links);
    BitSum weighted(gates_);
    for (std::size_t i = 0; i < links.size(); ++i)
      weighted.add_product(wide.weights[i], computed(links[i], unit));
    return {lowest, unit, quotient(gates_, std::move(weighted).total(), wide.total)};
  }

  Gates& gates_;
  std::span<const Literal> active_;
  std::map<TransitionId, WideCell> wide_;
  Bits scale_ = {Gates::kTrue};  // D
  std::vector<Value> values_;
};

}  // namespace

Literal exceeds_by_arithmetic(Gates& gates, std::span<const Literal> active, const DecisionGraph& graph,
                              const Rational& threshold) {
  return ValueCircuit(gates, active).exceeds(graph, threshold);
}

}  // namespace sdpn
