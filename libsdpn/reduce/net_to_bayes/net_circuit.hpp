#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <variant>
#include <vector>

#include <sdpn/reduce.hpp>

#include "libsdpn/reduce/kit/circuit.hpp"
#include "libsdpn/reduce/net_to_bayes/merge_tree.hpp"
#include "libsdpn/reduce/net_to_safc/net_to_safc.hpp"

// A run of a net as variables with tables, which is what a net's network and its diagram share.
namespace sdpn {

/// Any bounded net as a plain SAFC net, with one switch for each of its own controls. Taking pnml2safc's net
/// as any other would give two for each tie, and a much harder question. The net must outlive this.
class SwitchedNet {
 public:
  /// `on` is active when the switch is 1. If there is an `off`, the two are a tie of net_to_safc(), and the
  /// switch itself says which one fires. Either may be kNone.
  struct Switch {
    std::string name;
    TransitionId on;
    TransitionId off = kNone;
  };

  SwitchedNet(const Net& net, const ReduceOptions& options, const Budget& budget);
  SwitchedNet(const SwitchedNet&) = delete;
  SwitchedNet& operator=(const SwitchedNet&) = delete;
  ~SwitchedNet() = default;

  [[nodiscard]] const Safc& safc() const { return std::get<Safc>(plain_.checked); }
  [[nodiscard]] const std::vector<Switch>& switches() const { return switches_; }

 private:
  PlainSafc plain_;
  std::optional<Unrolled> unrolled_;
  std::vector<Switch> switches_;
};

/// The first variables are the switches. Each cell becomes a variable that says which of its transitions
/// fires, and each place one that says whether it is ever marked. Tables with many parents are cascaded, in
/// the order that a MergeTree gives.
class NetCircuit {
 public:
  NetCircuit(const SwitchedNet& switched, const ReduceOptions& options, const Budget& budget);

  [[nodiscard]] const Net& net() const { return net_; }
  /// Per place, its variable.
  [[nodiscard]] std::span<const VariableId> marked() const { return marked_; }
  Circuit& circuit() { return circuit_; }
  MergeTree& tree() { return tree_; }

  /// Of the variables that the caller has added, all but the principal ones are marked as cascades.
  [[nodiscard]] std::vector<Variable> variables(std::vector<VariableId> principal) &&;

 private:
  using Event = Circuit::Event;

  VariableId variable_of(PlaceId place);
  void add_completed_outputs(CellId cell);
  void add_cell(CellId cell);
  void add_cell_variable(std::string wish, std::span<const TransitionId> members,
                         const std::vector<Event>& inputs);

  const Net& net_;
  const Cells& cells_;
  bool cascade_;
  std::uint32_t switch_count_;
  MergeTree tree_;
  Circuit circuit_;
  std::vector<VariableId> marked_;   // per place
  std::vector<VariableId> control_;  // per transition
  std::vector<Event> firing_;        // per transition
};

}  // namespace sdpn
