// A diagram by its definition: every strategy, and for each every way that chance can fall.
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/model/strategy.hpp"
#include "libsdpn/solve/solver.hpp"

namespace sdpn {
namespace {

class ReferenceDiagramSolver final : public Solver {
 public:
  ReferenceDiagramSolver(const Diagram& diagram, const Budget& budget)
      : diagram_(diagram), budget_(budget), first_row_(diagram.node_count()) {
    for (const RuleSpan& rule : rule_spans(diagram)) first_row_[rule.decision] = rule.first;
  }

  Interval evaluate(const Witness& strategy, Precision /*precision*/) override {
    struct History {
      std::size_t length;  // in causal order
      StateId last_state;
      Rational probability;
    };
    const std::vector<VariableId>& order = diagram_.causal_order();
    std::vector<StateId> states(order.size());
    std::vector<History> pending = {{0, 0, 1}};
    Rational total;
    for (std::size_t step = 0; !pending.empty(); ++step) {
      budget_.check_at(step);
      const History history = std::move(pending.back());
      pending.pop_back();
      if (history.length > 0) states[order[history.length - 1]] = history.last_state;
      if (history.length == order.size()) continue;
      const VariableId id = order[history.length];
      const Variable& node = diagram_.node(id);
      const std::size_t row = row_at(diagram_.nodes(), node, states);
      const NodeKind kind = diagram_.kinds()[id];
      if (kind == NodeKind::utility) total += history.probability * node.table[row];
      if (kind != NodeKind::chance) {
        pending.push_back({history.length + 1,
                           kind == NodeKind::decision ? strategy[first_row_[id] + row] : 0,
                           history.probability});
        continue;
      }
      for (StateId state = 0; state < node.states.size(); ++state) {
        if (!node.row(row)[state].is_zero())
          pending.push_back({history.length + 1, state, history.probability * node.row(row)[state]});
      }
    }
    return Interval::exactly(total);
  }

  void optimise(Record& record, Precision precision) override {
    const std::vector<std::uint32_t> radices = strategy_radices(diagram_);
    Witness strategy(radices.size());
    do {
      record.offer(strategy, evaluate(strategy, precision));
      if (record.settled()) return;
    } while (next_setting(strategy, radices));
    record.cap(record.solution().value.upper);
  }

 private:
  const Diagram& diagram_;
  const Budget& budget_;
  std::vector<std::size_t> first_row_;  // per decision, in a strategy
};

}  // namespace

std::unique_ptr<Solver> make_reference_solver(const Diagram& diagram, const Budget& budget) {
  return std::make_unique<ReferenceDiagramSolver>(diagram, budget);
}

}  // namespace sdpn
