#pragma once

#include <span>
#include <vector>

#include <sdpn/rational.hpp>

namespace sdpn {

/// An enabled transition, and what firing it is worth.
struct Outcome {
  Rational rate;
  Rational value;
  bool controllable;
};

struct ActiveSet {
  std::vector<bool> active;  ///< per outcome
  Rational value;            ///< the mean of the active outcomes, weighted by rate
};

/// The best of the 2^k ways to deactivate controllable outcomes, by one sort: an outcome is worth keeping
/// exactly if it beats the resulting mean. `idle` is the value of having no active outcome, which takes
/// all of them to be controllable; it is chosen only if it is strictly better.
ActiveSet best_active_set(std::span<const Outcome> outcomes, const Rational& idle);

}  // namespace sdpn
