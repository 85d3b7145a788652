#pragma once

#include <deque>
#include <vector>

#include "libsdpn/reduce/kit/gates.hpp"

// Circuits for exact arithmetic on natural numbers.
namespace sdpn {

/// The lowest bit first. Missing high bits are 0.
using Bits = std::vector<Literal>;

Bits bits_of(const Rational& natural);

/// A sum of products, collected as bits of each weight and then added up by full adders.
class BitSum {
 public:
  explicit BitSum(Gates& gates) : gates_(gates) {}

  void add_product(const Bits& first, const Bits& second);
  Bits total() &&;

 private:
  Gates& gates_;
  std::vector<std::deque<Literal>> columns_;
};

Bits product(Gates& gates, const Bits& first, const Bits& second);
/// Rounded down. The divisor must not be 0.
Bits quotient(Gates& gates, const Bits& dividend, const Bits& divisor);
Bits choose(Gates& gates, Literal condition, const Bits& then, const Bits& otherwise);
Literal is_greater(Gates& gates, const Bits& left, const Bits& right);

}  // namespace sdpn
