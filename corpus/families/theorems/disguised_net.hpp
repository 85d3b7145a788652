#pragma once

#include <cstdint>
#include <vector>

#include <sdpn/net.hpp>
#include <sdpn/reduce.hpp>

#include "corpus/families/family.hpp"

// Builds a free-choice net, in which no name or order shows how it was built.
namespace sdpn::corpus {

class DisguisedNet {
 public:
  struct Transition {
    std::vector<PlaceId> inputs;
    std::vector<PlaceId> outputs;
    Rational rate = 1;
    bool is_controllable = false;
  };

  PlaceId add_place(Tokens tokens = 0);
  void add(Transition transition);
  void add_reward(Reward reward);
  /// A new place that is marked after this one, so that several cells can each consume their own.
  PlaceId copy_of(PlaceId place);

  /// Shuffles places, transitions and rewards. `value` and `best` have the controllable transitions in the
  /// order in which they were added.
  [[nodiscard]] Generated finish(Evaluator value, const Witness& best, Random& random) const;

 private:
  std::vector<Tokens> marking_;
  std::vector<std::uint32_t> copier_;  // of each place, if it has one
  std::vector<Transition> transitions_;
  std::vector<Reward> rewards_;
};

}  // namespace sdpn::corpus
