#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/factors/tables/table.hpp"
#include "libsdpn/factors/tables/wide_float.hpp"
#include "libsdpn/support/decimal.hpp"

// The three kinds of number that an elimination can run in. Each converts the factors, vouches for the
// range of a bucket before it is combined, and converts the result back.
namespace sdpn::solving {

/// Doubles would lose their relative accuracy here; the elimination must be repeated in WideArithmetic.
struct OutOfRange : std::exception {};

template <class Number, class Convert>
Table<Number> converted(const ExactTable& table, const Convert& convert) {
  Table<Number> result = {table.scope, {}};
  result.values.reserve(table.values.size());
  for (const Rational& entry : table.values) result.values.push_back(convert(entry));
  return result;
}

class DoubleArithmetic {
 public:
  using Number = double;
  static constexpr bool kRounds = true;

  static Table<double> convert(const ExactTable& table) {
    return converted<double>(table, [](const Rational& entry) {
      if (entry.is_zero()) return 0.0;
      const double value = entry.to_double();
      if (value < kTiniest) throw OutOfRange();
      return value;
    });
  }

  /// Divides a new table by a power of two, which is exact, so that a long elimination does not drift out of
  /// range.
  Table<double> rescaled(Table<double> table) {
    constexpr int kHarmless = 64;
    int exponent = 0;
    std::frexp(std::ranges::max(table.values), &exponent);
    if (exponent > -kHarmless) return table;
    const double factor = std::ldexp(1, -exponent);
    for (double& entry : table.values) entry *= factor;
    exponent_ += exponent;
    return table;
  }
  /// What every result has been divided by.
  [[nodiscard]] WideFloat unit() const { return WideFloat(1, exponent_); }

  /// Whatever is multiplied within the bucket, in any order, is 0 or lies between these two products.
  static void admit(const std::vector<Table<double>>& bucket) {
    double lowest = 1;
    double highest = 1;
    for (const Table<double>& table : bucket) {
      double low = 1;
      double high = 1;
      for (const double entry : table.values) {
        low = std::min(low, entry > 0 ? entry : 1);
        high = std::max(high, entry);
      }
      lowest *= low;
      highest *= high;
    }
    if (lowest < kTiniest || highest > 1 / kTiniest) throw OutOfRange();
  }

  static WideFloat widen(double value) { return WideFloat(value); }

 private:
  static constexpr double kTiniest = 1e-290;

  std::int64_t exponent_ = 0;
};

class WideArithmetic {
 public:
  using Number = WideFloat;
  static constexpr bool kRounds = true;

  static Table<WideFloat> convert(const ExactTable& table) {
    return converted<WideFloat>(table, WideFloat::near);
  }
  static Table<WideFloat> rescaled(Table<WideFloat> table) { return table; }
  static WideFloat unit() { return WideFloat(1); }
  static void admit(const std::vector<Table<WideFloat>>& /*bucket*/) {}
  static WideFloat widen(const WideFloat& value) { return value; }
};

/// Each factor is scaled to integers once, so that no operation needs a gcd.
class IntegerArithmetic {
 public:
  using Number = mpz_class;
  static constexpr bool kRounds = false;

  Table<mpz_class> convert(const ExactTable& table) {
    const Rational common = common_denominator(table.values);
    const mpz_class& scale = scales_.emplace_back(GmpBridge::View(common).numerator());
    return converted<mpz_class>(table, [&](const Rational& entry) {
      mpz_class scaled;
      if (entry.is_zero()) return scaled;
      const GmpBridge::View view(entry);
      mpz_divexact(scaled.get_mpz_t(), scale.get_mpz_t(), view.denominator());
      mpz_mul(scaled.get_mpz_t(), scaled.get_mpz_t(), view.numerator());
      return scaled;
    });
  }
  static Table<mpz_class> rescaled(Table<mpz_class> table) { return table; }
  static void admit(const std::vector<Table<mpz_class>>& /*bucket*/) {}

  /// What every result has been multiplied by.
  [[nodiscard]] mpz_class scale() const { return product_of(scales_); }

  /// In pairs, which is much faster than one by one when there are many.
  static mpz_class product_of(std::vector<mpz_class> factors) {
    if (factors.empty()) return 1;
    for (std::size_t gap = 1; gap < factors.size(); gap *= 2) {
      for (std::size_t i = 0; i + gap < factors.size(); i += 2 * gap) factors[i] *= factors[i + gap];
    }
    return std::move(factors.front());
  }

 private:
  std::vector<mpz_class> scales_;
};

/// No scaled entry has more bits than all the factors' denominators together.
inline double exact_limbs(const std::vector<ExactTable>& factors) {
  double bits = 0;
  for (const ExactTable& factor : factors) {
    const Rational common = common_denominator(factor.values);
    bits += static_cast<double>(mpz_sizeinbase(GmpBridge::View(common).numerator(), 2));
  }
  return 1 + bits / GMP_NUMB_BITS;
}

}  // namespace sdpn::solving
