#pragma once

#include <functional>
#include <optional>

#include "libsdpn/factors/tables/table.hpp"

// What a search is asked for, and what it returns.
namespace sdpn::solving {

/// What a maximisation may leave undone.
struct Goals {
  /// Values up to this are of no interest.
  std::optional<Rational> floor = std::nullopt;
  /// Any value above this will do.
  std::optional<Rational> enough = std::nullopt;
  /// Told of bounds on the maximum as they improve.
  std::function<void(const Interval&)> progress = {};

  /// The goals for one summand, when the others add up to something within `rest`.
  [[nodiscard]] Goals beside(const Interval& rest) const {
    Goals own;
    if (floor) own.floor = *floor - rest.upper;
    if (enough) own.enough = *enough - rest.lower;
    if (progress) own.progress = [tell = progress, rest](const Interval& part) { tell(part + rest); };
    return own;
  }
};

/// The result of a maximisation. `value` and `upper_bound` differ if the goals or the budget ended it early.
struct Maximum {
  Assignment assignment;
  Rational value;
  Rational upper_bound;
};

}  // namespace sdpn::solving
