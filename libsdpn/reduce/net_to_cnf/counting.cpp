// "All but k clauses" is a sequential counter (Sinz, CP 2005): after each clause, one gate for each j up to k
// says that more than j have been violated. Once k are, unit propagation demands all the others. Where k is
// so large that this would be far from linear, adders count in binary.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "libsdpn/reduce/kit/binary_numbers.hpp"
#include "libsdpn/reduce/net_to_cnf/verdicts.hpp"
#include "libsdpn/support/decimal.hpp"

namespace sdpn {
namespace {

struct Penalty {
  Literal violated;
  Rational weight;  // a natural number
};

Literal within_by_counter(Gates& gates, const std::vector<Penalty>& penalties, std::size_t spare) {
  std::vector<Literal> more_than(spare + 1, Gates::kFalse);
  for (const Penalty& penalty : penalties) {
    const auto weight =
        static_cast<std::size_t>(std::min(penalty.weight, Rational(spare + 1)).to_integer().value());
    for (std::size_t count = spare + 1; count-- > 0;) {
      const Literal before = count < weight ? Gates::kTrue : more_than[count - weight];
      more_than[count] = gates.either(more_than[count], gates.both(penalty.violated, before));
    }
  }
  return -more_than.back();
}

Literal within_by_adders(Gates& gates, const std::vector<Penalty>& penalties, const Rational& spare) {
  BitSum total(gates);
  for (const Penalty& penalty : penalties) total.add_product(bits_of(penalty.weight), {penalty.violated});
  return -is_greater(gates, std::move(total).total(), bits_of(spare));
}

}  // namespace

Literal exceeds_by_counting(Gates& gates, const solving::WeightedClauses& clauses,
                            const Rational& threshold) {
  constexpr std::int64_t kAlwaysCounted = 4;
  constexpr std::int64_t kMostCounterCells = 1 << 18;
  const Rational unit = common_denominator(clauses.weights);
  // The greatest whole number below what may be lost.
  const Rational spare = -((threshold - clauses.constant) * unit).floor() - 1;
  if (spare.sign() < 0) return Gates::kFalse;
  std::vector<Penalty> penalties;
  for (std::uint32_t index = 0; index < clauses.clauses.size(); ++index) {
    Literal violated = Gates::kTrue;
    for (const Literal literal : clauses.clauses[index]) violated = gates.both(violated, -literal);
    penalties.push_back({violated, clauses.weights[index] * unit});
  }
  if (spare > kAlwaysCounted && spare * (penalties.size() + 1) > kMostCounterCells)
    return within_by_adders(gates, penalties, spare);
  return within_by_counter(gates, penalties, static_cast<std::size_t>(spare.to_integer().value()));
}

}  // namespace sdpn
