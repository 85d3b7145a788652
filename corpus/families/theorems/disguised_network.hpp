#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include <sdpn/bayes_net.hpp>
#include <sdpn/reduce.hpp>

#include "corpus/families/family.hpp"
#include "corpus/families/theorems/puzzle.hpp"

// Builds a network of Boolean variables, in which no name, order or sign shows how it was built.
namespace sdpn::corpus {

class DisguisedNetwork {
 public:
  /// Starts with the puzzle's variables as uniform roots to choose, under the ids 0, 1, ...
  explicit DisguisedNetwork(const Puzzle& puzzle = {});

  /// The parents must differ.
  VariableId add(std::vector<VariableId> parents,
                 const std::function<Rational(Pattern)>& probability_of_true);
  VariableId add_gate(std::vector<VariableId> inputs, const std::function<bool(Pattern)>& is_true);
  std::vector<VariableId> add_fair_coins(std::uint32_t count);
  /// The question is the probability that all of these are true.
  void observe(VariableId id) { nodes_[id].is_observed = true; }

  /// Shuffles the variables, the parents of each, and its two states. `value` takes an assignment of the
  /// puzzle, and must be greatest at its best one.
  [[nodiscard]] Generated finish(Evaluator value, Random& random) const;

 private:
  struct Node {
    std::vector<VariableId> parents;
    std::vector<Rational> probability_of_true;  ///< by pattern
    bool is_observed = false;
  };

  Witness best_;
  std::vector<Node> nodes_;
};

/// The gates' keys: the puzzle's variables in turn, so that the count depends on all of them.
class Keys {
 public:
  explicit Keys(const Puzzle& puzzle) : count_(static_cast<std::uint32_t>(puzzle.best.size())) {}

  /// The inputs, and after them the next key if there are any.
  std::vector<VariableId> after(std::vector<VariableId> inputs) {
    if (count_ > 0) inputs.push_back(used_++ % count_);
    return inputs;
  }

 private:
  std::uint32_t count_;
  std::uint32_t used_ = 0;
};

/// The wires at these positions.
std::vector<VariableId> wires_at(const Scope& positions, const std::vector<VariableId>& wires);

bool is_odd(Pattern pattern);

}  // namespace sdpn::corpus
