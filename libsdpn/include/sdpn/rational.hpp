#pragma once

#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

// Exact numbers, and intervals of them.
namespace sdpn {

/// An exact fraction in lowest terms. It allocates only when its numerator or denominator needs more than
/// 63 bits, so each value has exactly one representation.
class Rational {
 public:
  Rational() noexcept = default;
  template <std::integral Integer>
  Rational(Integer value) {  // NOLINT(google-explicit-constructor): integers are rationals
    if (std::in_range<std::int64_t>(value) && std::cmp_greater(value, kExcluded)) {
      storage_.numerator = static_cast<std::int64_t>(value);
    } else {
      set_wide(std::cmp_less(value, 0), static_cast<std::uint64_t>(value));
    }
  }
  /// Throws std::domain_error for a zero denominator, as division does.
  Rational(std::int64_t numerator, std::int64_t denominator);

  Rational(const Rational& other) : storage_(other.storage_), denominator_(other.denominator_) {
    if (is_big()) clone_big();
  }
  Rational(Rational&& other) noexcept : storage_(other.storage_), denominator_(other.denominator_) {
    other.storage_.numerator = 0;
    other.denominator_ = 1;
  }
  Rational& operator=(Rational other) noexcept {
    std::swap(storage_, other.storage_);
    std::swap(denominator_, other.denominator_);
    return *this;
  }
  ~Rational() {
    if (is_big()) free_big();
  }

  /// Reads `3`, `-0.25`, `.5`, `1e-7` or `1/3`, exactly. Empty for any other text, and for an exponent
  /// beyond kMaxExponent, which a few bytes could otherwise turn into gigabytes.
  static std::optional<Rational> parse(std::string_view text);
  static constexpr std::int64_t kMaxExponent = 10'000;

  /// `3/4`, or `91` for an integer.
  [[nodiscard]] std::string to_string() const;
  /// Within four units in the last place; 0 or infinite outside the range of a double.
  [[nodiscard]] double to_double() const;

  [[nodiscard]] int sign() const noexcept {
    return is_big() ? big_sign()
                    : static_cast<int>(storage_.numerator > 0) - static_cast<int>(storage_.numerator < 0);
  }
  [[nodiscard]] bool is_zero() const noexcept { return denominator_ == 1 && storage_.numerator == 0; }
  [[nodiscard]] bool is_integer() const noexcept;
  /// The value, if it is an integer of at most 63 bits.
  [[nodiscard]] std::optional<std::int64_t> to_integer() const noexcept {
    return denominator_ == 1 ? std::optional(storage_.numerator) : std::nullopt;
  }
  [[nodiscard]] Rational numerator() const;
  [[nodiscard]] Rational denominator() const;
  [[nodiscard]] Rational floor() const;
  [[nodiscard]] Rational abs() const { return sign() < 0 ? -*this : *this; }
  [[nodiscard]] std::size_t hash() const noexcept;

  Rational operator-() const;
  friend Rational operator+(const Rational& left, const Rational& right) {
    std::int64_t sum = 0;
    const bool integers = left.denominator_ == 1 && right.denominator_ == 1;
    if (integers && !__builtin_add_overflow(left.storage_.numerator, right.storage_.numerator, &sum))
      return sum;
    return add(left, right, 1);
  }
  friend Rational operator-(const Rational& left, const Rational& right) {
    std::int64_t rest = 0;
    const bool integers = left.denominator_ == 1 && right.denominator_ == 1;
    if (integers && !__builtin_sub_overflow(left.storage_.numerator, right.storage_.numerator, &rest))
      return rest;
    return add(left, right, -1);
  }
  friend Rational operator*(const Rational& left, const Rational& right) { return multiply(left, right); }
  friend Rational operator/(const Rational& left, const Rational& right) {
    return multiply(left, right.reciprocal());
  }
  Rational& operator+=(const Rational& other) { return *this = *this + other; }
  Rational& operator-=(const Rational& other) { return *this = *this - other; }
  Rational& operator*=(const Rational& other) { return *this = *this * other; }
  Rational& operator/=(const Rational& other) { return *this = *this / other; }

  friend bool operator==(const Rational& left, const Rational& right) noexcept {
    if (left.denominator_ != right.denominator_) return false;
    return left.is_big() ? equal_big(left, right) : left.storage_.numerator == right.storage_.numerator;
  }
  friend std::strong_ordering operator<=>(const Rational& left, const Rational& right) {
    if (left.denominator_ == right.denominator_ && !left.is_big()) {
      return left.storage_.numerator <=> right.storage_.numerator;
    }
    return compare(left, right) <=> 0;
  }
  friend std::ostream& operator<<(std::ostream& out, const Rational& value);

 private:
  friend class GmpBridge;
  struct Big;
  union Storage {
    std::int64_t numerator;
    Big* big;
  };
  // The one 64-bit integer that cannot be negated is stored as a big number.
  static constexpr std::int64_t kExcluded = std::numeric_limits<std::int64_t>::min();

  [[nodiscard]] bool is_big() const noexcept { return denominator_ == 0; }
  [[nodiscard]] int big_sign() const noexcept;
  [[nodiscard]] Rational reciprocal() const;
  void set_wide(bool negative, std::uint64_t bits);
  void clone_big();
  void free_big() const noexcept;
  static Rational add(const Rational& left, const Rational& right, int right_sign);
  static Rational multiply(const Rational& left, const Rational& right);
  static int compare(const Rational& left, const Rational& right);
  static bool equal_big(const Rational& left, const Rational& right) noexcept;

  Storage storage_{0};
  std::int64_t denominator_ = 1;  // 0 marks storage_.big
};

/// The closed interval that a value is proven to lie in.
struct Interval {
  Rational lower;
  Rational upper;

  static Interval exactly(const Rational& value) { return {value, value}; }
  [[nodiscard]] bool is_exact() const { return lower == upper; }
  friend Interval operator+(const Interval& left, const Interval& right) {
    return {left.lower + right.lower, left.upper + right.upper};
  }
};

}  // namespace sdpn
