#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <sdpn/bayes_net.hpp>
#include <sdpn/budget.hpp>

#include "libsdpn/support/text.hpp"

// The gates and tables from which the reductions build a network.
namespace sdpn {

/// One step of combining a list of items: the item at `into` becomes the result, and the one at `from` is
/// used up.
struct Merge {
  std::uint32_t into;
  std::uint32_t from;
};

/// Merges each item into the first, in order.
std::vector<Merge> chain_of_merges(std::size_t count);

/// Builds a Bayesian network gate by gate. Its Boolean variables have the states 0 and 1.
class Circuit {
 public:
  /// The states of a new variable's parents.
  using Setting = std::span<const StateId>;

  /// "The variable has one of these states."
  struct Event {
    VariableId variable;
    std::vector<StateId> states = {1};  ///< ascending

    [[nodiscard]] bool holds_in(StateId state) const { return std::ranges::binary_search(states, state); }
  };

  enum class Gate : std::uint8_t { all, any };

  explicit Circuit(const Budget& budget) : budget_(budget) {}

  UniqueNames& names() { return names_; }

  /// `fill` writes the weights of one row, which start as zeros. The name must be unique already.
  VariableId add(std::string name, std::vector<std::string> states, std::vector<VariableId> parents,
                 const std::function<void(Setting, std::span<Rational>)>& fill);
  VariableId add_boolean(std::string name, std::vector<VariableId> parents,
                         const std::function<Rational(Setting)>& probability_of_one);
  /// One table over all the events, whose variables must differ.
  VariableId add_gate(std::string name, Gate gate, const std::vector<Event>& events);
  /// The same function as one table of two parents for each merge.
  VariableId add_cascade(std::string name, Gate gate, std::vector<Event> events,
                         std::span<const Merge> merges);
  /// An event for "all of them", which adds no variable if there is just one.
  Event all_of(const std::string& wish, std::vector<Event> events, std::span<const Merge> merges);

  /// Gives every variable but these the property that marks a cascade.
  void mark_cascades(std::vector<VariableId> principal);

  [[nodiscard]] std::vector<Variable> variables() && { return std::move(variables_); }
  [[nodiscard]] BayesNet build(std::string name) && {
    return BayesNet(std::move(variables_), std::move(name));
  }

 private:
  // Tables up to this size add up to something linear in the net.
  static constexpr double kSmallTable = 256;

  const Budget& budget_;
  double large_entries_ = 0;
  UniqueNames names_;
  std::vector<Variable> variables_;
};

}  // namespace sdpn
