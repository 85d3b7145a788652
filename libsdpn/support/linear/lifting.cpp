// Dixon's p-adic lifting ("Exact solution of linear equations using p-adic expansions", 1982). The system is
// scaled to integers and factorised once modulo a prime p. Each round then finds one more digit of the
// solution in base p, so that A x = b holds modulo p^k after k rounds. From time to time the smallest
// fractions with those residues are tried in the equations themselves, and only that check ends the work.
#include "libsdpn/support/linear/lifting.hpp"

#include <cstddef>
#include <cstdint>
#include <exception>
#include <optional>
#include <utility>

#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/gmp_bridge.hpp"

namespace sdpn {
namespace {

// A pivot is a multiple of the prime.
struct UnluckyPrime : std::exception {};

class Modular {
 public:
  static constexpr unsigned kBits = 61;
  static constexpr std::uint64_t kPrime = (std::uint64_t{1} << kBits) - 1;

  Modular() = default;
  explicit Modular(std::uint64_t value) : value_(value >= kPrime ? value - kPrime : value) {}
  static Modular of(const mpz_class& integer) { return Modular(mpz_fdiv_ui(integer.get_mpz_t(), kPrime)); }

  [[nodiscard]] std::uint64_t value() const { return value_; }

  Modular& operator+=(Modular other) { return *this = Modular(value_ + other.value_); }
  // 2^61 is 1 modulo the prime, so the high and low bits add up.
  Modular operator*(Modular other) const {
    __extension__ const auto product = static_cast<unsigned __int128>(value_) * other.value_;
    return Modular(static_cast<std::uint64_t>(product & kPrime) +
                   static_cast<std::uint64_t>(product >> kBits));
  }
  Modular& operator*=(Modular other) { return *this = *this * other; }
  // By Fermat's little theorem.
  Modular operator/(Modular divisor) const {
    if (divisor.value_ == 0) throw UnluckyPrime();
    Modular result = *this;
    for (std::uint64_t exponent = kPrime - 2; exponent > 0; exponent /= 2, divisor *= divisor) {
      if (exponent % 2 == 1) result *= divisor;
    }
    return result;
  }

 private:
  std::uint64_t value_ = 0;
};

mpz_class as_integer(const Rational& whole) { return mpz_class(GmpBridge::View(whole).numerator()); }

// A x = b in integers. The wanted solution is x / income_scale.
struct IntegerSystem {
  IntegerSystem(const Chain<Rational>& chain, std::vector<Rational> income) {
    for (std::uint32_t state = 0; state < chain.steps.size(); ++state) {
      std::vector<Rational> rates = {chain.leaving[state]};
      for (const auto& step : chain.steps[state]) rates.push_back(step.second);
      const Rational scale = common_denominator(rates);
      mpz_class& total = diagonal.emplace_back(as_integer(chain.leaving[state] * scale));
      modular.leaving.push_back(Modular::of(total));
      for (const auto& step : chain.steps[state]) {
        mpz_class rate = as_integer(step.second * scale);
        total += rate;
        modular.steps.push({step.first, Modular::of(rate)});
        steps.push({step.first, std::move(rate)});
      }
      modular.steps.close_row();
      steps.close_row();
      income[state] *= scale;
    }
    const Rational scale = common_denominator(income);
    income_scale = as_integer(scale);
    for (const Rational& entry : income) right_side.push_back(as_integer(entry * scale));
  }

  [[nodiscard]] bool is_solved_by(const std::vector<mpz_class>& numerators,
                                  const mpz_class& denominator) const {
    for (std::uint32_t state = 0; state < steps.size(); ++state) {
      mpz_class rest = right_side[state] * denominator - diagonal[state] * numerators[state];
      for (const auto& step : steps[state]) rest += step.second * numerators[step.first];
      if (rest != 0) return false;
    }
    return true;
  }

  Rows<std::pair<std::uint32_t, mpz_class>> steps;
  std::vector<mpz_class> diagonal;
  std::vector<mpz_class> right_side;
  mpz_class income_scale;
  Chain<Modular> modular;
};

// The denominator of the fraction with this residue whose numerator is at most `bound`, by Euclid's
// algorithm.
mpz_class denominator_for(mpz_class residue, mpz_class modulus, const mpz_class& bound,
                          const Budget& budget) {
  mpz_class previous = 0;
  mpz_class factor = 1;
  mpz_class quotient;
  for (std::size_t step = 1; residue > bound; ++step) {
    budget.check_at(step);
    mpz_tdiv_qr(quotient.get_mpz_t(), modulus.get_mpz_t(), modulus.get_mpz_t(), residue.get_mpz_t());
    mpz_addmul(previous.get_mpz_t(), quotient.get_mpz_t(), factor.get_mpz_t());
    modulus.swap(residue);
    previous.swap(factor);
  }
  return factor;
}

// The unknowns share most of their denominator, so after the first few none needs Euclid.
std::optional<std::vector<Rational>> reconstruct(const IntegerSystem& system,
                                                 const std::vector<mpz_class>& residues,
                                                 const mpz_class& modulus, const Budget& budget) {
  const mpz_class bound = sqrt(mpz_class(modulus / 2));
  mpz_class denominator = 1;
  for (const mpz_class& residue : residues) {
    budget.check();
    const mpz_class scaled = residue * denominator % modulus;
    denominator *= denominator_for(scaled, modulus, bound, budget);
    if (denominator > bound) return std::nullopt;
  }
  std::vector<mpz_class> numerators;
  for (const mpz_class& residue : residues) {
    mpz_class& numerator = numerators.emplace_back(residue * denominator % modulus);
    if (2 * numerator > modulus) numerator -= modulus;
  }
  if (!system.is_solved_by(numerators, denominator)) return std::nullopt;
  denominator *= system.income_scale;
  std::vector<Rational> values;
  for (const mpz_class& numerator : numerators) {
    budget.check();
    values.push_back(GmpBridge::from_fraction(numerator, denominator));
  }
  return values;
}

std::vector<Rational> lift_digits(const IntegerSystem& system, const Budget& budget) {
  const StateElimination<Modular> factors(system.modular, budget);
  std::vector<mpz_class> rest = system.right_side;  // (b - A residues) / modulus
  std::vector<mpz_class> residues(rest.size());
  mpz_class modulus = 1;
  for (std::size_t round = 1, next_attempt = 1;; ++round) {
    budget.check();
    std::vector<Modular> digits;
    for (const mpz_class& entry : rest) digits.push_back(Modular::of(entry));
    digits = factors.solve(std::move(digits));
    for (std::uint32_t state = 0; state < rest.size(); ++state) {
      mpz_ptr own = rest[state].get_mpz_t();
      mpz_addmul_ui(residues[state].get_mpz_t(), modulus.get_mpz_t(), digits[state].value());
      mpz_submul_ui(own, system.diagonal[state].get_mpz_t(), digits[state].value());
      for (const auto& step : system.steps[state])
        mpz_addmul_ui(own, step.second.get_mpz_t(), digits[step.first].value());
      mpz_divexact_ui(own, own, Modular::kPrime);
    }
    modulus *= Modular::kPrime;
    if (round < next_attempt) continue;
    if (auto values = reconstruct(system, residues, modulus, budget)) return std::move(*values);
    next_attempt = round + 1 + round / 3;
  }
}

}  // namespace

std::vector<Rational> solve_exactly(const Chain<Rational>& chain, const std::vector<Rational>& income,
                                    const Budget& budget) {
  constexpr std::uint32_t kMostForPlainFractions = 12;
  const auto by_fractions = [&] { return StateElimination<Rational>(chain, budget).solve(income); };
  if (chain.steps.size() <= kMostForPlainFractions) return by_fractions();
  try {
    return lift_digits(IntegerSystem(chain, income), budget);
  } catch (const UnluckyPrime&) {
    return by_fractions();
  }
}

}  // namespace sdpn
