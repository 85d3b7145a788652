#include "libsdpn/support/decimal.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cstddef>
#include <iterator>
#include <string_view>
#include <system_error>

#include "libsdpn/support/gmp_bridge.hpp"

namespace sdpn {
namespace {

constexpr int kSmallDigits = 18;

constexpr std::array<std::int64_t, kSmallDigits + 1> powers_of(std::int64_t base) {
  std::array<std::int64_t, kSmallDigits + 1> powers{1};
  for (std::size_t i = 1; i < powers.size(); ++i) powers[i] = powers[i - 1] * base;
  return powers;
}
constexpr auto kTens = powers_of(10);
constexpr auto kFives = powers_of(5);

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::string_view take_digits(std::string_view& text) {
  std::size_t count = 0;
  while (count < text.size() && is_digit(text[count])) ++count;
  const std::string_view digits = text.substr(0, count);
  text.remove_prefix(count);
  return digits;
}

bool take_minus(std::string_view& text) {
  const bool minus = text.starts_with('-');
  if (minus || text.starts_with('+')) text.remove_prefix(1);
  return minus;
}

// digits / 10^places. Only twos and fives can cancel, which is much cheaper to find than a gcd.
Rational small_decimal(std::int64_t digits, std::size_t places) {
  if (digits == 0) return {};
  const auto shift =
      std::min(places, static_cast<std::size_t>(std::countr_zero(static_cast<std::uint64_t>(digits))));
  digits >>= static_cast<int>(shift);
  std::size_t fives = places;
  for (; fives > 0 && digits % 5 == 0; --fives) digits /= 5;
  return GmpBridge::from_reduced(digits, kFives[fives] << (places - shift));
}

// Consumes an unsigned decimal from the front of the text.
std::optional<Rational> take_decimal(std::string_view& text) {
  const std::string_view whole = take_digits(text);
  std::string_view fraction;
  if (text.starts_with('.')) {
    text.remove_prefix(1);
    fraction = take_digits(text);
  }
  if (whole.empty() && fraction.empty()) return std::nullopt;

  std::int64_t exponent = 0;
  if (text.starts_with('e') || text.starts_with('E')) {
    text.remove_prefix(1);
    const bool negative = take_minus(text);
    const std::string_view digits = take_digits(text);
    const auto parsed = std::from_chars(digits.data(), digits.data() + digits.size(), exponent);
    if (parsed.ec != std::errc() || exponent > Rational::kMaxExponent) return std::nullopt;
    if (negative) exponent = -exponent;
  }

  const std::int64_t places = std::ssize(fraction) - exponent;
  if (whole.size() + fraction.size() > kSmallDigits) {
    const mpz_class digits(std::string(whole) + std::string(fraction), 10);
    return GmpBridge::from_integer(digits) * power_of_ten(-places);
  }
  std::int64_t digits = 0;
  for (const char c : whole) digits = digits * 10 + (c - '0');
  for (const char c : fraction) digits = digits * 10 + (c - '0');
  if (places >= 0 && places <= kSmallDigits) return small_decimal(digits, static_cast<std::size_t>(places));
  return digits == 0 ? Rational() : digits * power_of_ten(-places);
}

std::string with_point(std::string digits, std::size_t places, bool negative) {
  if (places > 0) {
    if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
    digits.insert(digits.size() - places, 1, '.');
  }
  return negative ? '-' + digits : digits;
}

}  // namespace

std::optional<Rational> Rational::parse(std::string_view text) {
  const bool negative = take_minus(text);
  std::optional<Rational> value = take_decimal(text);
  if (value && text.starts_with('/')) {
    text.remove_prefix(1);
    const std::optional<Rational> divisor = take_decimal(text);
    if (!divisor || divisor->is_zero()) return std::nullopt;
    *value /= *divisor;
  }
  if (!value || !text.empty()) return std::nullopt;
  if (negative) return -*value;
  return value;
}

Rational power_of_ten(std::int64_t exponent) {
  const auto magnitude = static_cast<std::size_t>(std::abs(exponent));
  Rational power;
  if (magnitude < kTens.size()) {
    power = kTens[magnitude];
  } else {
    mpz_class big;
    mpz_ui_pow_ui(big.get_mpz_t(), 10, magnitude);
    power = GmpBridge::from_integer(big);
  }
  return exponent < 0 ? 1 / power : power;
}

std::int64_t decimal_exponent(const Rational& value) {
  const GmpBridge::View view(value);
  std::int64_t exponent = static_cast<std::int64_t>(mpz_sizeinbase(view.numerator(), 10)) -
                          static_cast<std::int64_t>(mpz_sizeinbase(view.denominator(), 10)) + 1;
  const Rational magnitude = value.abs();
  while (power_of_ten(exponent) > magnitude) --exponent;
  return exponent;
}

Rational common_denominator(std::span<const Rational> values) {
  mpz_class multiple = 1;
  for (const Rational& value : values) {
    const GmpBridge::View view(value);
    if (mpz_divisible_p(multiple.get_mpz_t(), view.denominator()) == 0) {
      mpz_lcm(multiple.get_mpz_t(), multiple.get_mpz_t(), view.denominator());
    }
  }
  return GmpBridge::from_integer(multiple);
}

std::optional<std::string> exact_decimal(const Rational& value) {
  if (const auto small = GmpBridge::small(value)) {
    const auto twos =
        static_cast<std::size_t>(std::countr_zero(static_cast<std::uint64_t>(small->denominator)));
    std::size_t fives = 0;
    std::int64_t rest = small->denominator >> twos;
    for (; rest % 5 == 0; rest /= 5) ++fives;
    if (rest != 1) return std::nullopt;
    const std::size_t places = std::max(twos, fives);
    std::int64_t digits = 0;
    if (places < kTens.size() &&
        !__builtin_mul_overflow(std::abs(small->numerator), kFives[places - fives] << (places - twos),
                                &digits)) {
      return with_point(std::to_string(digits), places, value.sign() < 0);
    }
  }
  mpz_class rest(GmpBridge::View(value).denominator());
  const std::size_t twos = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(2).get_mpz_t());
  const std::size_t fives = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(5).get_mpz_t());
  if (rest != 1) return std::nullopt;
  const std::size_t places = std::max(twos, fives);
  const Rational digits = value.abs() * power_of_ten(static_cast<std::int64_t>(places));
  return with_point(digits.to_string(), places, value.sign() < 0);
}

Rational round_to_digits(const Rational& value, int digits, Rounding rounding) {
  if (value.is_zero()) return value;
  const Rational unit = power_of_ten(decimal_exponent(value) + 1 - digits);
  const Rational units = value.abs() / unit;
  const Rational whole = rounding == Rounding::nearest ? (units + Rational(1, 2)).floor() : -(-units).floor();
  return whole * unit * value.sign();
}

std::string rounded_decimal(const Rational& value, int digits, Rounding rounding) {
  if (value.is_zero()) return "0";
  const Rational rounded = round_to_digits(value, digits, rounding);
  const std::int64_t exponent = decimal_exponent(rounded);
  if (exponent >= -6 && exponent < 15) return exact_decimal(rounded).value();
  return exact_decimal(rounded * power_of_ten(-exponent)).value() + 'e' + std::to_string(exponent);
}

}  // namespace sdpn
