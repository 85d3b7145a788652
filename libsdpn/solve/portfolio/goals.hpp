#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "libsdpn/factors/tables/plan.hpp"

// What a search is asked for, and what it has found.
namespace sdpn::solving {

/// What a maximisation may leave undone.
struct Goals {
  /// Values up to this are of no interest.
  std::optional<Rational> floor = std::nullopt;
  /// Any value above this will do.
  std::optional<Rational> enough = std::nullopt;

  /// The goals for one summand, when the others add up to something within `rest`.
  [[nodiscard]] Goals beside(const Interval& rest) const {
    Goals own;
    if (floor) own.floor = *floor - rest.upper;
    if (enough) own.enough = *enough - rest.lower;
    return own;
  }

  [[nodiscard]] bool are_met_by(const Interval& maximum) const {
    return (floor && maximum.upper <= *floor) || (enough && maximum.lower > *enough);
  }
};

/// The floor rises while a search is paused, when another one finds a better witness.
using CurrentGoals = std::function<Goals()>;

enum class Proof : std::uint8_t {
  none,
  near_ties_aside,  ///< no assignment is better by more than the rounding error
  full,             ///< no assignment is better
};

struct Findings {
  Assignment best;
  /// Of `best`.
  Interval value;
  /// Of the maximum.
  Rational upper_bound;
  Proof proof = Proof::none;
  /// The table entries that the best order of elimination so far would take.
  double cost_of_elimination = kUnaffordable;
  /// Encloses the maximum narrowly, when its exact digits will take long.
  std::optional<Interval> estimate = std::nullopt;

  /// Of the maximum.
  [[nodiscard]] Interval bounds() const { return {value.lower, upper_bound}; }
};

}  // namespace sdpn::solving
