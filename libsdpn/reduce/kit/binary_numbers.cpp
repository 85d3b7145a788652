// School arithmetic in gates. Each number has as many bits as its largest value needs, so nothing overflows.
#include "libsdpn/reduce/kit/binary_numbers.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <stdexcept>
#include <utility>

#include "libsdpn/support/gmp_bridge.hpp"

namespace sdpn {
namespace {

Literal bit_at(const Bits& bits, std::size_t index) {
  return index < bits.size() ? bits[index] : Gates::kFalse;
}

Bits without_leading_zeros(Bits bits) {
  while (!bits.empty() && bits.back() == Gates::kFalse) bits.pop_back();
  return bits;
}

}  // namespace

Bits bits_of(const Rational& natural) {
  if (!natural.is_integer() || natural.sign() < 0)
    throw std::logic_error("a circuit's constant is no natural number");
  const GmpBridge::View view(natural);
  Bits bits(mpz_sizeinbase(view.numerator(), 2));
  for (std::size_t index = 0; index < bits.size(); ++index)
    bits[index] = mpz_tstbit(view.numerator(), index) != 0 ? Gates::kTrue : Gates::kFalse;
  return without_leading_zeros(std::move(bits));
}

void BitSum::add_product(const Bits& first, const Bits& second) {
  columns_.resize(std::max(columns_.size(), first.size() + second.size()));
  for (std::size_t i = 0; i < first.size(); ++i) {
    for (std::size_t j = 0; first[i] != Gates::kFalse && j < second.size(); ++j) {
      const Literal bit = gates_.both(first[i], second[j]);
      if (bit != Gates::kFalse) columns_[i + j].push_back(bit);
    }
  }
}

Bits BitSum::total() && {
  Bits bits;
  for (std::size_t weight = 0; weight < columns_.size(); ++weight) {
    std::deque<Literal> column = std::move(columns_[weight]);
    const auto take = [&] {
      const Literal bit = column.empty() ? Gates::kFalse : column.front();
      if (!column.empty()) column.pop_front();
      return bit;
    };
    while (column.size() > 1) {
      const std::array in = {take(), take(), take()};
      column.push_back(gates_.differ(gates_.differ(in[0], in[1]), in[2]));
      const Literal carry = gates_.majority(in[0], in[1], in[2]);
      if (carry == Gates::kFalse) continue;
      columns_.resize(std::max(columns_.size(), weight + 2));
      columns_[weight + 1].push_back(carry);
    }
    bits.push_back(take());
  }
  return without_leading_zeros(std::move(bits));
}

Bits product(Gates& gates, const Bits& first, const Bits& second) {
  BitSum sum(gates);
  sum.add_product(first, second);
  return std::move(sum).total();
}

// Long division. The remainder stays below the divisor, so it needs no more bits than that.
Bits quotient(Gates& gates, const Bits& dividend, const Bits& divisor) {
  Bits result(dividend.size());
  Bits remainder;
  for (std::size_t index = dividend.size(); index-- > 0;) {
    remainder.insert(remainder.begin(), dividend[index]);
    Bits difference;
    Literal borrow = Gates::kFalse;
    for (std::size_t i = 0; i <= divisor.size(); ++i) {
      difference.push_back(gates.differ(gates.differ(bit_at(remainder, i), bit_at(divisor, i)), borrow));
      borrow = gates.majority(-bit_at(remainder, i), bit_at(divisor, i), borrow);
    }
    result[index] = -borrow;
    remainder = choose(gates, borrow, remainder, difference);
    remainder.resize(divisor.size(), Gates::kFalse);
  }
  return without_leading_zeros(std::move(result));
}

Bits choose(Gates& gates, Literal condition, const Bits& then, const Bits& otherwise) {
  Bits bits(std::max(then.size(), otherwise.size()));
  for (std::size_t i = 0; i < bits.size(); ++i)
    bits[i] = gates.choose(condition, bit_at(then, i), bit_at(otherwise, i));
  return without_leading_zeros(std::move(bits));
}

Literal is_greater(Gates& gates, const Bits& left, const Bits& right) {
  Literal greater = Gates::kFalse;
  for (std::size_t i = 0; i < std::max(left.size(), right.size()); ++i)
    greater = gates.majority(bit_at(left, i), -bit_at(right, i), greater);
  return greater;
}

}  // namespace sdpn
