#include <sdpn/rational.hpp>

#include <cstdlib>
#include <numeric>
#include <ostream>
#include <stdexcept>

#include "libsdpn/support/gmp_bridge.hpp"

namespace sdpn {
namespace {

__extension__ using Int128 = __int128;
using View = GmpBridge::View;

bool fits(Int128 value) { return value > INT64_MIN && value <= INT64_MAX; }

bool fits(mpz_srcptr value) { return mpz_fits_slong_p(value) != 0 && mpz_get_si(value) != INT64_MIN; }

Rational with_gmp(void (*operation)(mpq_ptr, mpq_srcptr, mpq_srcptr), const Rational& left,
                  const Rational& right) {
  mpq_class result;
  operation(result.get_mpq_t(), View(left).get(), View(right).get());
  return GmpBridge::from_canonical(std::move(result));
}

[[noreturn]] void divided_by_zero() { throw std::domain_error("division by zero"); }

}  // namespace

GmpBridge::View::View(const Rational& value) {
  if (value.is_big()) {
    pointer_ = value.storage_.big->value.get_mpq_t();
    return;
  }
  limbs_ = {static_cast<mp_limb_t>(std::abs(value.storage_.numerator)),
            static_cast<mp_limb_t>(value.denominator_)};
  mpz_roinit_n(mpq_numref(&small_), limbs_.data(), value.sign());
  mpz_roinit_n(mpq_denref(&small_), &limbs_[1], 1);
}

Rational GmpBridge::from_canonical(mpq_class value) {
  if (fits(value.get_num_mpz_t()) && fits(value.get_den_mpz_t())) {
    return from_reduced(value.get_num().get_si(), value.get_den().get_si());
  }
  Rational result;
  result.storage_.big = new Rational::Big{std::move(value)};
  result.denominator_ = 0;
  return result;
}

Rational GmpBridge::from_fraction(const mpz_class& numerator, const mpz_class& denominator) {
  if (denominator == 0) divided_by_zero();
  mpq_class value(numerator, denominator);
  value.canonicalize();
  return from_canonical(std::move(value));
}

Rational::Rational(std::int64_t numerator, std::int64_t denominator)
    : Rational(Rational(numerator) / Rational(denominator)) {}

void Rational::set_wide(bool negative, std::uint64_t bits) {
  storage_.big =
      new Big{negative ? mpq_class(static_cast<long>(bits)) : mpq_class(static_cast<unsigned long>(bits))};
  denominator_ = 0;
}

void Rational::clone_big() { storage_.big = new Big(*storage_.big); }

void Rational::free_big() const noexcept { delete storage_.big; }

int Rational::big_sign() const noexcept { return sgn(storage_.big->value); }

bool Rational::is_integer() const noexcept {
  return is_big() ? storage_.big->value.get_den() == 1 : denominator_ == 1;
}

Rational Rational::numerator() const {
  return is_big() ? GmpBridge::from_integer(storage_.big->value.get_num()) : Rational(storage_.numerator);
}

Rational Rational::denominator() const {
  return is_big() ? GmpBridge::from_integer(storage_.big->value.get_den()) : Rational(denominator_);
}

Rational Rational::floor() const {
  const View view(*this);
  mpz_class result;
  mpz_fdiv_q(result.get_mpz_t(), view.numerator(), view.denominator());
  return GmpBridge::from_integer(result);
}

std::size_t Rational::hash() const noexcept {
  constexpr std::size_t kOdd = 0x9E3779B97F4A7C15;
  const View view(*this);
  return (mpz_getlimbn(view.numerator(), 0) * kOdd + mpz_getlimbn(view.denominator(), 0)) * kOdd +
         static_cast<std::size_t>(sign() < 0);
}

Rational Rational::operator-() const {
  if (is_big()) return GmpBridge::from_canonical(-storage_.big->value);
  return GmpBridge::from_reduced(-storage_.numerator, denominator_);
}

Rational Rational::reciprocal() const {
  if (is_zero()) divided_by_zero();
  if (!is_big()) return GmpBridge::from_reduced(sign() * denominator_, std::abs(storage_.numerator));
  mpq_class result;
  mpq_inv(result.get_mpq_t(), storage_.big->value.get_mpq_t());
  return GmpBridge::from_canonical(std::move(result));
}

Rational Rational::add(const Rational& left, const Rational& right, int right_sign) {
  if (right.is_zero()) return left;
  if (left.is_zero()) return right_sign > 0 ? right : -right;
  if (!left.is_big() && !right.is_big()) {
    // Only a factor of the denominators' gcd can cancel in the sum (Knuth, TAOCP 4.5.1).
    const std::int64_t shared = std::gcd(left.denominator_, right.denominator_);
    const Int128 sum = Int128{left.storage_.numerator} * (right.denominator_ / shared) +
                       Int128{right.storage_.numerator} * right_sign * (left.denominator_ / shared);
    if (sum == 0) return {};
    if (fits(sum)) {
      const auto numerator = static_cast<std::int64_t>(sum);
      const std::int64_t cancelled = shared == 1 ? 1 : std::gcd(numerator % shared, shared);
      const Int128 denominator = Int128{left.denominator_ / shared} * (right.denominator_ / cancelled);
      if (fits(denominator)) {
        return GmpBridge::from_reduced(numerator / cancelled, static_cast<std::int64_t>(denominator));
      }
    }
  }
  return with_gmp(right_sign > 0 ? mpq_add : mpq_sub, left, right);
}

Rational Rational::multiply(const Rational& left, const Rational& right) {
  if (left.is_zero() || right.is_zero()) return {};
  if (left == 1) return right;
  if (right == 1) return left;
  if (!left.is_big() && !right.is_big()) {
    const auto common = [](std::int64_t top, std::int64_t bottom) {
      return bottom == 1 ? 1 : std::gcd(top, bottom);
    };
    const std::int64_t first = common(left.storage_.numerator, right.denominator_);
    const std::int64_t second = common(right.storage_.numerator, left.denominator_);
    const Int128 numerator = Int128{left.storage_.numerator / first} * (right.storage_.numerator / second);
    const Int128 denominator = Int128{left.denominator_ / second} * (right.denominator_ / first);
    if (fits(numerator) && fits(denominator)) {
      return GmpBridge::from_reduced(static_cast<std::int64_t>(numerator),
                                     static_cast<std::int64_t>(denominator));
    }
  }
  return with_gmp(mpq_mul, left, right);
}

int Rational::compare(const Rational& left, const Rational& right) {
  if (left.is_big() || right.is_big()) return mpq_cmp(View(left).get(), View(right).get());
  const Int128 scaled_left = Int128{left.storage_.numerator} * right.denominator_;
  const Int128 scaled_right = Int128{right.storage_.numerator} * left.denominator_;
  return static_cast<int>(scaled_left > scaled_right) - static_cast<int>(scaled_left < scaled_right);
}

bool Rational::equal_big(const Rational& left, const Rational& right) noexcept {
  return left.storage_.big->value == right.storage_.big->value;
}

double Rational::to_double() const {
  if (is_big()) return storage_.big->value.get_d();
  return static_cast<double>(storage_.numerator) / static_cast<double>(denominator_);
}

std::string Rational::to_string() const {
  if (is_big()) return storage_.big->value.get_str();
  std::string text = std::to_string(storage_.numerator);
  if (denominator_ != 1) text += '/' + std::to_string(denominator_);
  return text;
}

std::ostream& operator<<(std::ostream& out, const Rational& value) { return out << value.to_string(); }

}  // namespace sdpn
