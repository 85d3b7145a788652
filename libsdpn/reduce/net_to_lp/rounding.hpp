#pragma once

#include <fmt/format.h>

#include <algorithm>

#include <sdpn/rational.hpp>

#include "libsdpn/support/decimal.hpp"

// Bounds in floating point that stay bounds. All numbers are meant to be finite, and not negative.
namespace sdpn::lp {

/// Covers the error of Rational::to_double(), or of two operations.
inline constexpr double kRoundingError = 0x1p-49;
/// Products of numbers above it do not underflow.
inline constexpr double kNegligible = 1e-150;

inline double lowered(double value) { return value < kNegligible ? 0 : value * (1 - kRoundingError); }
inline double raised(double value) { return std::max(value * (1 + kRoundingError), kNegligible); }

/// Short decimals on either side of a number.
inline Rational decimal_above(double value, int digits) {
  return round_to_digits(Rational::parse(fmt::format("{:.17e}", raised(value))).value(), digits,
                         Rounding::away_from_zero);
}
inline Rational decimal_below(double value, int digits) {
  const Rational exact = Rational::parse(fmt::format("{:.17e}", lowered(value))).value();
  if (exact.is_zero()) return 0;
  const Rational unit = power_of_ten(decimal_exponent(exact) + 1 - digits);
  return (exact / unit).floor() * unit;
}

}  // namespace sdpn::lp
