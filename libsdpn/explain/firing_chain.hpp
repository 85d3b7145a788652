#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/net.hpp>

#include "libsdpn/support/lists.hpp"

// The run of a net as a Markov chain whose steps say what fires.
namespace sdpn {

/// A run starts in state 0, takes steps at random by their rates, and ends with probability 1.
struct FiringChain {
  struct Step {
    std::uint32_t to;         ///< kNone ends the run, as does a state without steps
    TransitionId transition;  ///< kNone if it is of no interest
    Rational rate;
  };

  std::vector<std::vector<Step>> states;
};

struct Firings {
  /// Each watched transition fires as often as in the net, except that once stands for "for ever".
  FiringChain chain;
  /// The transitions that some run fires for ever, ascending.
  std::vector<TransitionId> endless;
};

/// With every transition of positive rate active. Nothing if that takes more work, which is counted in the
/// marked places of all markings met. Throws InputError if tokens pile up where they matter.
std::optional<Firings> firings_of(const Net& net, const std::vector<TransitionId>& watched, double most_work,
                                  const Budget& budget);

}  // namespace sdpn
