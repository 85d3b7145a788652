#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include <sdpn/bayes_net.hpp>
#include <sdpn/budget.hpp>
#include <sdpn/net.hpp>

#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

// The part of a net that plays tables: each state of a variable is a place, and each row a cell that marks
// one.
namespace sdpn {

class NetOfTables {
 public:
  /// The place that says "this variable has this state", and the transition that copies it for its readers.
  struct State {
    std::string name;
    PlaceId place;
    TransitionId copier = kNone;
  };

  NetOfTables(std::span<const Variable> variables, const Budget& budget)
      : variables_(variables), budget_(budget), states_(variables.size()) {}

  /// A wish that is taken gets a number.
  PlaceId place(std::string wish, Tokens tokens = 0);
  TransitionId transition(std::string wish, const Rational& rate = 1, bool controllable = false);
  NetBuilder& builder() { return builder_; }

  std::vector<State> add_states(const std::string& prefix, const Variable& variable);
  /// It must come before the variable's table, and before those of its children.
  void declare(VariableId id) { states_[id] = add_states(variables_[id].name, variables_[id]); }
  std::vector<State>& states(VariableId id) { return states_[id]; }

  /// Each reader consumes a copy of its own, which keeps the net free-choice.
  PlaceId copy_of(State& state, std::string wish);
  /// A variable without a table is a decision: each of its rows gets a controllable transition for each
  /// state.
  void add_rows(VariableId id);

 private:
  std::string unused(std::string wish);

  std::span<const Variable> variables_;
  const Budget& budget_;
  NetBuilder builder_;
  UniqueNames clashing_;
  std::vector<std::vector<State>> states_;
};

}  // namespace sdpn
