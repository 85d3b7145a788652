#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include <sdpn/rational.hpp>

// Exact numbers as decimals, and their rounding.
namespace sdpn {

Rational power_of_ten(std::int64_t exponent);

/// The e with 10^e <= |value| < 10^(e+1). The value must not be 0.
std::int64_t decimal_exponent(const Rational& value);

/// The least positive integer whose product with each value is an integer.
Rational common_denominator(std::span<const Rational> values);

/// All digits and no exponent, if the value has a finite decimal expansion.
std::optional<std::string> exact_decimal(const Rational& value);

enum class Rounding : std::uint8_t { nearest, away_from_zero };

/// Rounded to so many significant digits.
Rational round_to_digits(const Rational& value, int digits, Rounding rounding = Rounding::nearest);

/// Rounded to so many significant digits, as JSON and C read it. It has an exponent when it is very small
/// or large, also beyond the range of a double.
std::string rounded_decimal(const Rational& value, int digits, Rounding rounding = Rounding::nearest);

}  // namespace sdpn
