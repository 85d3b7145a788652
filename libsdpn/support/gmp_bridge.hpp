#pragma once

#include <gmpxx.h>

#include <array>
#include <cstdint>
#include <optional>

#include <sdpn/rational.hpp>

// The one door from Rational to GMP.
namespace sdpn {

static_assert(sizeof(long) == sizeof(std::int64_t), "GMP's small-integer interface must hold 64 bits");

struct Rational::Big {
  mpq_class value;
};

/// Access to a Rational's representation, for the few places whose speed depends on it.
class GmpBridge {
 public:
  struct Small {
    std::int64_t numerator;
    std::int64_t denominator;
  };

  /// A read-only GMP view of a Rational. It allocates nothing, and must not outlive the value.
  class View {
   public:
    explicit View(const Rational& value);
    View(const View&) = delete;
    View& operator=(const View&) = delete;
    ~View() = default;

    [[nodiscard]] mpq_srcptr get() const noexcept { return pointer_; }
    [[nodiscard]] mpz_srcptr numerator() const noexcept { return mpq_numref(pointer_); }
    [[nodiscard]] mpz_srcptr denominator() const noexcept { return mpq_denref(pointer_); }

   private:
    std::array<mp_limb_t, 2> limbs_{};
    __mpq_struct small_{};
    mpq_srcptr pointer_ = &small_;
  };

  static std::optional<Small> small(const Rational& value) noexcept {
    if (value.is_big()) return std::nullopt;
    return Small{value.storage_.numerator, value.denominator_};
  }

  /// The caller guarantees lowest terms, a positive denominator and a numerator above INT64_MIN.
  static Rational from_reduced(std::int64_t numerator, std::int64_t denominator) noexcept {
    Rational result;
    result.storage_.numerator = numerator;
    result.denominator_ = denominator;
    return result;
  }
  static Rational from_canonical(mpq_class value);
  static Rational from_fraction(const mpz_class& numerator, const mpz_class& denominator);
  static Rational from_integer(const mpz_class& value) { return from_canonical(mpq_class(value)); }
};

}  // namespace sdpn
