#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include <sdpn/rational.hpp>

// Non-negative numbers as their logarithms to base 2, which neither overflow nor underflow.
namespace sdpn::solving {

inline constexpr double kLogZero = -std::numeric_limits<double>::infinity();

/// The logarithm of a sum. A zero stays exact.
inline double log_sum(double left, double right) {
  const auto [small, large] = std::minmax(left, right);
  return small == kLogZero ? large : large + std::log2(1 + std::exp2(small - large));
}

/// The most that one step can add to the error of a logarithm, if no finite number in it is beyond the
/// magnitude m. With u = 2^-53, an addition costs u m. The C library's log2 and exp2 are taken to be within
/// two units in the last place, or 4u relatively. Then log_of() costs under 12u + 4u m, and log_sum() under
/// 12u + 3u m. Errors that the operands have are passed on undiminished at most, since the slopes of a
/// maximum and of log_sum() add up to 1. Twice the largest of these costs leaves room for terms of higher
/// order.
inline double rounding_at(double magnitude) { return 0x1p-50 * (magnitude + 4); }

double log_of(const Rational& value);

/// 2 to that power, within the rounding of one step at its magnitude.
Rational power_of_two(double exponent);

}  // namespace sdpn::solving
