#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <utility>

#include "libsdpn/support/gmp_bridge.hpp"

// Floating point whose exponent does not run out.
namespace sdpn::solving {

/// A non-negative double with a 64-bit exponent: the same rounding, and no underflow.
class WideFloat {
 public:
  WideFloat() = default;
  explicit WideFloat(double value, std::int64_t exponent = 0) {
    int own = 0;
    mantissa_ = std::frexp(value, &own);
    exponent_ = value == 0 ? kExponentOfZero : exponent + own;
  }

  /// Within five roundings.
  static WideFloat near(const Rational& value) {
    const GmpBridge::View view(value);
    long top_exponent = 0;
    long bottom_exponent = 0;
    const double top = mpz_get_d_2exp(&top_exponent, view.numerator());
    const double bottom = mpz_get_d_2exp(&bottom_exponent, view.denominator());
    return WideFloat(top / bottom, top_exponent - bottom_exponent);
  }

  [[nodiscard]] Rational exactly() const {
    if (mantissa_ == 0) return {};
    mpq_class value(mantissa_);
    const auto shift = static_cast<mp_bitcnt_t>(std::abs(exponent_));
    (exponent_ < 0 ? mpq_div_2exp : mpq_mul_2exp)(value.get_mpq_t(), value.get_mpq_t(), shift);
    return GmpBridge::from_canonical(std::move(value));
  }

  [[nodiscard]] double log2() const { return std::log2(mantissa_) + static_cast<double>(exponent_); }

  WideFloat& operator*=(const WideFloat& other) {
    mantissa_ *= other.mantissa_;
    const bool is_low = mantissa_ < 0.5;
    exponent_ = mantissa_ == 0 ? kExponentOfZero : exponent_ + other.exponent_ - (is_low ? 1 : 0);
    mantissa_ *= is_low ? 2 : 1;
    return *this;
  }

  WideFloat& operator+=(const WideFloat& other) {
    // A summand so far below changes less than one rounding does.
    constexpr std::int64_t kNegligible = 62;
    const WideFloat small = exponent_ < other.exponent_ ? *this : other;
    if (exponent_ < other.exponent_) *this = other;
    const std::int64_t gap = exponent_ - small.exponent_;
    if (gap <= kNegligible) mantissa_ += small.mantissa_ / static_cast<double>(std::int64_t{1} << gap);
    const bool is_high = mantissa_ >= 1;
    exponent_ += is_high ? 1 : 0;
    mantissa_ *= is_high ? 0.5 : 1;
    return *this;
  }

  friend bool operator<(const WideFloat& left, const WideFloat& right) {
    return std::pair(left.exponent_, left.mantissa_) < std::pair(right.exponent_, right.mantissa_);
  }

 private:
  static constexpr std::int64_t kExponentOfZero = INT64_MIN / 4;

  double mantissa_ = 0;  // 0, or in [1/2, 1)
  std::int64_t exponent_ = kExponentOfZero;
};

}  // namespace sdpn::solving
