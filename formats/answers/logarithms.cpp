#include "formats/answers/logarithms.hpp"

#include <cmath>
#include <cstddef>
#include <numbers>

#include "formats/io/strings.hpp"
#include "libsdpn/support/decimal.hpp"

namespace sdpn {
namespace {

Rational shifted_antilogarithm(const Source& source, std::string_view word, double shift, Base base) {
  if (word == "-inf") return 0;
  const double logarithm = (source.number(word, "the value's logarithm").to_double() + shift) *
                           (base == Base::e ? std::numbers::log10e : 1);
  if (std::isnan(logarithm) || std::abs(logarithm) > 1e6)
    source.fail(word.data(), "this logarithm is out of range");
  constexpr std::int64_t kUnit = 1'000'000'000'000;
  const double whole = std::floor(logarithm);
  return Rational(std::llround(std::pow(10.0, logarithm - whole) * kUnit), kUnit) *
         power_of_ten(static_cast<std::int64_t>(whole));
}

}  // namespace

Rational antilogarithm(const Source& source, std::string_view word, Base base) {
  return shifted_antilogarithm(source, word, 0, base);
}

Interval antilogarithms(const Source& source, std::string_view word, Base base) {
  const std::string_view mantissa = word.substr(0, word.find_first_of("eE"));
  const double exponent = mantissa == word ? 0 : parse_as<int>(word.substr(mantissa.size() + 1)).value_or(0);
  const std::size_t decimals = has(mantissa, ".") ? mantissa.size() - mantissa.find('.') - 1 : 0;
  const double half_unit = std::pow(10.0, exponent - static_cast<double>(decimals)) / 2;
  return {shifted_antilogarithm(source, word, -half_unit, base),
          shifted_antilogarithm(source, word, half_unit, base)};
}

}  // namespace sdpn
