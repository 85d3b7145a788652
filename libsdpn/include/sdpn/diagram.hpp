#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/bayes_net.hpp>
#include <sdpn/budget.hpp>
#include <sdpn/reduce.hpp>
#include <sdpn/solve.hpp>
#include <sdpn/verify.hpp>

// Influence diagrams. A diagram is no Instance, so that a program for networks cannot mistake it for one.
namespace sdpn {

enum class NodeKind : std::uint8_t {
  chance,    ///< as in a BayesNet
  decision,  ///< its parents are what it sees, and its table is empty
  utility,   ///< it has one nominal state, no children, and in its table one number for each row
};

/// An influence diagram in which each decision sees exactly its parents. Its value is the expected sum of the
/// utilities. The constructor and the setters throw InputError.
///
/// Its Witness is a strategy: one state for each row of each decision. The decisions are in ascending order,
/// and their rows in the order of a table, with the last parent changing fastest.
class Diagram {
 public:
  /// There is one kind for each node. Each row of a chance node is divided by its sum.
  Diagram(std::vector<Variable> nodes, std::vector<NodeKind> kinds, std::string name = {},
          std::vector<std::string> properties = {});

  [[nodiscard]] const std::string& name() const noexcept { return name_; }
  [[nodiscard]] const std::vector<std::string>& properties() const noexcept { return properties_; }
  [[nodiscard]] std::uint32_t node_count() const noexcept { return names_.size(); }
  [[nodiscard]] const std::vector<Variable>& nodes() const noexcept { return nodes_; }
  [[nodiscard]] const Variable& node(VariableId id) const { return nodes_[id]; }
  [[nodiscard]] const std::vector<NodeKind>& kinds() const noexcept { return kinds_; }
  [[nodiscard]] std::vector<VariableId> nodes_of(NodeKind kind) const;
  [[nodiscard]] std::optional<VariableId> find_node(std::string_view name) const { return names_.find(name); }
  /// Parents before children.
  [[nodiscard]] const std::vector<VariableId>& causal_order() const noexcept { return causal_order_; }
  /// The settings of the node's parents. A decision can have more than an integer holds.
  [[nodiscard]] double row_count(VariableId id) const;

  /// What the row was divided by, so that a writer can give back the numbers that were read.
  [[nodiscard]] Rational given_sum(VariableId id, std::size_t row) const {
    return given_sums_[id].empty() ? Rational(1) : given_sums_[id][row];
  }
  void forget_given_sums() { given_sums_.assign(nodes_.size(), {}); }

  [[nodiscard]] const std::optional<Rational>& threshold() const noexcept { return threshold_; }
  void set_threshold(std::optional<Rational> threshold) { threshold_ = std::move(threshold); }

  /// The same diagram with these parents, one list for each decision.
  [[nodiscard]] Diagram seeing(std::vector<std::vector<VariableId>> parents) const;

 private:
  std::string name_;
  std::vector<std::string> properties_;
  std::vector<Variable> nodes_;
  std::vector<NodeKind> kinds_;
  detail::Names names_;
  std::vector<VariableId> causal_order_;
  std::vector<std::vector<Rational>> given_sums_;
  std::optional<Rational> threshold_;
};

/// Each decision also sees the earlier decisions, and all that they saw. Throws InputError unless the arcs
/// put all decisions in one order.
Diagram with_no_forgetting(const Diagram& diagram);

/// Decisions with more than so many rows no longer see what the arcs alone show to be of no use to them. The
/// optimum stays the same.
Diagram without_useless_observations(const Diagram& diagram, double rows = 0,
                                     const Budget& budget = Budget::standard());

/// The strategy that always takes the first state. Throws LimitError if it is beyond the size limit.
Witness first_strategy(const Diagram& diagram, const Budget& budget = Budget::standard());
/// Throws InputError unless there is a state for each row.
void check_strategy(const Diagram& diagram, const Witness& strategy);

/// A SAFC net with the same values and threshold. Each row of a decision is a cell of controllable
/// transitions.
Reduction diagram_to_net(const Diagram& diagram, const Budget& budget = Budget::standard());

/// Like a Reduction, but its target is a diagram. Values and the threshold stay as they are.
struct ReductionToDiagram {
  Diagram target;
  std::function<Witness(const Witness&)> forward;
  std::function<Witness(const Witness&)> back;
};

/// For any bounded net. Each control becomes a decision without parents, and each reward or cost a utility.
ReductionToDiagram net_to_diagram(const Net& net, const ReduceOptions& options = {},
                                  const Budget& budget = Budget::standard());

/// As for an Instance. The engines `elimination` and `reference` take diagrams.
Solution solve(const Diagram& diagram, const SolveOptions& options = {},
               const Budget& budget = Budget::standard());
Interval evaluate(const Diagram& diagram, const Witness& strategy, const SolveOptions& options = {},
                  const Budget& budget = Budget::standard());

/// One row of a decision, under a strategy.
struct RowFigures {
  /// That the decision's parents have the row's states.
  Rational probability;
  /// For each state of the decision, the expected sum of all utilities in this row if that state is chosen,
  /// and the rest of the strategy stays. Empty if the probability is 0.
  std::vector<Rational> values = {};
};

/// Every figure is exact.
struct DiagramExplanation {
  Rational value;
  std::vector<Rational> utilities;  ///< the expectation of each, in ascending order; they add up to the value
  std::vector<RowFigures> rows;     ///< in the order of the strategy
};

DiagramExplanation explain(const Diagram& diagram, const Witness& strategy, const SolveOptions& options = {},
                           const Budget& budget = Budget::standard());

/// As for two instances.
Verification verify(const Diagram& source, const Instance& target, const VerifyOptions& options = {},
                    const Budget& budget = Budget::standard());
Verification verify(const Instance& source, const Diagram& target, const VerifyOptions& options = {},
                    const Budget& budget = Budget::standard());
Verification verify(const Diagram& source, const Diagram& target, const VerifyOptions& options = {},
                    const Budget& budget = Budget::standard());

}  // namespace sdpn
