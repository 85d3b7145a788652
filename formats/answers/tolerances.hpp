#pragma once

#include <sdpn/rational.hpp>

// How far a solver's number in floating point may be from the value.
namespace sdpn {

/// The shares that are allowed for the rounding errors of a whole computation.
inline Rational single_precision() { return {1, 10'000}; }
inline Rational double_precision() { return {1, 1'000'000'000}; }

/// The numbers that differ from the centre by that share of it at most.
inline Interval around(const Rational& centre, const Rational& share) {
  return {centre - centre.abs() * share, centre + centre.abs() * share};
}

inline bool overlap(const Interval& one, const Interval& other) {
  return one.lower <= other.upper && other.lower <= one.upper;
}

}  // namespace sdpn
