// Many Markov networks are Bayesian networks in disguise, and a solver can skip much of those. So variables
// are placed one by one, and a factor that sums to 1 over its last unplaced variable becomes that one's
// table. When there is no such factor, a variable is placed without a table. Any choice gives the same
// values.
#include "libsdpn/reduce/factors/markov.hpp"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn {
namespace {

// The factor with that variable last, if it sums to 1 over it.
std::optional<Factor> as_table_of(VariableId child, const Factor& factor,
                                  std::span<const std::uint32_t> sizes) {
  const std::size_t axis = position_of(factor.scope, child);
  std::size_t stride = 1;
  for (std::size_t later = axis + 1; later < factor.scope.size(); ++later)
    stride *= sizes[factor.scope[later]];
  Factor table;
  for (std::size_t block = 0; block < factor.entries.size(); block += stride * sizes[child]) {
    for (std::size_t first = block; first < block + stride; ++first) {
      Rational sum;
      for (StateId state = 0; state < sizes[child]; ++state)
        sum += table.entries.emplace_back(factor.entries[first + state * stride]);
      if (sum != 1) return std::nullopt;
    }
  }
  table.scope = factor.scope;
  std::erase(table.scope, child);
  table.scope.push_back(child);
  return table;
}

class TableFinder {
 public:
  TableFinder(Markov markov, const Budget& budget)
      : markov_(std::move(markov)),
        budget_(budget),
        is_placed_(markov_.sizes.size()),
        is_table_(markov_.factors.size()) {
    std::vector<std::pair<std::uint32_t, std::uint32_t>> uses;
    for (std::uint32_t index = 0; index < markov_.factors.size(); ++index) {
      const std::vector<VariableId>& scope = markov_.factors[index].scope;
      for (const VariableId id : scope) uses.emplace_back(id, index);
      unplaced_.push_back(count_of(scope));
      if (scope.size() == 1) ready_.push_back(index);
    }
    factors_of_ = Rows<std::uint32_t>::grouped(markov_.sizes.size(), uses);
  }

  BayesNet build() && {
    for (VariableId id = 0; id < markov_.sizes.size(); ++id)
      builder_.add_variable(std::to_string(id), markov_.sizes[id]);
    for (VariableId id = 0; id < markov_.sizes.size(); ++id) {
      take_tables();
      if (!is_placed_[id]) place(id);
    }
    for (std::size_t index = 0; index < markov_.factors.size(); ++index) {
      budget_.check_at(index);
      if (!is_table_[index]) builder_.add_factor(std::move(markov_.factors[index]));
    }
    return std::move(builder_).build();
  }

 private:
  void place(VariableId id) {
    is_placed_[id] = true;
    for (const std::uint32_t index : factors_of_[id]) {
      if (--unplaced_[index] == 1) ready_.push_back(index);
    }
  }

  void take_tables() {
    for (; next_ < ready_.size(); ++next_) {
      budget_.check_at(next_);
      const std::uint32_t index = ready_[next_];
      if (unplaced_[index] == 0) continue;
      const Factor& factor = markov_.factors[index];
      const VariableId child =
          *std::ranges::find_if(factor.scope, [&](VariableId id) { return !is_placed_[id]; });
      if (std::optional<Factor> table = as_table_of(child, factor, markov_.sizes)) {
        builder_.set_table(std::move(*table));
        is_table_[index] = true;
        place(child);
      }
    }
  }

  Markov markov_;
  const Budget& budget_;
  ProductBuilder builder_;
  Rows<std::uint32_t> factors_of_;
  std::vector<bool> is_placed_;
  std::vector<bool> is_table_;
  std::vector<std::uint32_t> unplaced_;  // per factor
  std::vector<std::uint32_t> ready_;     // factors that have had just one unplaced variable
  std::size_t next_ = 0;
};

// Other tools read doubles, so no single entry can take a scale such as 1e1962.
void spread(const Rational& scale, std::span<Factor> factors) {
  std::int64_t exponent = decimal_exponent(scale);
  Rational mantissa = scale / power_of_ten(exponent);
  for (std::int64_t left = std::ssize(factors); Factor & factor : factors) {
    const std::int64_t share = exponent / left--;
    exponent -= share;
    const Rational multiplier = power_of_ten(share) * std::exchange(mantissa, 1);
    for (Rational& entry : factor.entries) entry *= multiplier;
  }
}

}  // namespace

BayesNet network_of(Markov markov, const Budget& budget) {
  return TableFinder(std::move(markov), budget).build();
}

std::uint32_t own_variable_count(const BayesNet& network) {
  std::uint32_t count = network.variable_count();
  const std::vector<Observation>& factors = network.weighting().factors;
  for (auto factor = factors.rbegin(); factor != factors.rend() && factor->variable + 1 == count; ++factor)
    --count;
  for (const Variable& variable : network.variables()) {
    for (const VariableId parent : variable.parents) count = std::max(count, parent + 1);
  }
  return count;
}

Markov markov_of(const BayesNet& network) {
  Markov markov;
  Powers divisors;
  const auto add = [&](Factor factor) {
    if (!std::ranges::all_of(factor.entries,
                             [](const Rational& entry) { return exact_decimal(entry).has_value(); })) {
      const Rational common = common_denominator(factor.entries);
      for (Rational& entry : factor.entries) entry *= common;
      divisors.multiply(common);
    }
    markov.factors.push_back(std::move(factor));
  };
  const std::uint32_t own = own_variable_count(network);
  for (VariableId id = 0; id < own; ++id) {
    const Variable& variable = network.variable(id);
    markov.sizes.push_back(count_of(variable.states));
    Factor table = {variable.parents, variable.table};
    table.scope.push_back(id);
    if (std::ranges::count(table.entries, table.entries.front()) == std::ssize(table.entries)) {
      std::ranges::fill(table.entries, 1);
      divisors.multiply(variable.states.size());
    }
    add(std::move(table));
  }
  for (const auto& [id, state] : network.weighting().factors) {
    const Variable& variable = network.variable(id);
    Factor factor = {id < own ? std::vector{id} : variable.parents, {}};
    if (id < own) {
      factor.entries.resize(variable.states.size());
      factor.entries[state] = 1;
    } else {
      for (std::size_t row = 0; row < variable.row_count(); ++row)
        factor.entries.push_back(variable.row(row)[state]);
    }
    add(std::move(factor));
  }
  const Rational rest = network.weighting().scale / divisors.value();
  if (rest == 1) return markov;
  if (markov.factors.size() == own) markov.factors.push_back({{}, {1}});
  spread(rest, std::span(markov.factors).subspan(network.weighting().factors.empty() ? 0 : own));
  return markov;
}

std::vector<Observation> asked_evidence(const BayesNet& network) {
  std::vector<Observation> asked;
  std::ranges::set_difference(network.question().evidence, network.weighting().factors,
                              std::back_inserter(asked));
  return asked;
}

}  // namespace sdpn
