#include "libsdpn/factors/bounds/logarithms.hpp"

#include <cstdint>

#include "libsdpn/factors/tables/wide_float.hpp"

namespace sdpn::solving {

double log_of(const Rational& value) {
  if (value.is_zero()) return kLogZero;
  const double near = value.to_double();
  return 0x1p-900 < near && near < 0x1p900 ? std::log2(near) : WideFloat::near(value).log2();
}

Rational power_of_two(double exponent) {
  if (exponent == kLogZero) return 0;
  const double whole = std::floor(exponent);
  return WideFloat(std::exp2(exponent - whole), static_cast<std::int64_t>(whole)).exactly();
}

}  // namespace sdpn::solving
