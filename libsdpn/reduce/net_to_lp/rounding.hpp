#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <sdpn/rational.hpp>

// Bounds in floating point that stay bounds. All numbers are meant to be finite, and not negative.
namespace sdpn::lp {

/// Covers the error of Rational::to_double(), or of two operations.
inline constexpr double kRoundingError = 0x1p-49;
/// Products of numbers above it do not underflow.
inline constexpr double kNegligible = 1e-150;

inline double lowered(double value) { return value < kNegligible ? 0 : value * (1 - kRoundingError); }
inline double raised(double value) { return std::max(value * (1 + kRoundingError), kNegligible); }

/// A decimal that is not less than the number, and equal to it if that is a whole one of few digits.
inline Rational fraction_above(double value) {
  constexpr double kLargestExact = 1e15;
  const bool is_whole = value < kLargestExact && value == std::floor(value);
  return Rational::parse(fmt::format("{:.17e}", is_whole ? value : raised(value))).value();
}

}  // namespace sdpn::lp
