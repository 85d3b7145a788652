// Each table is covered by cubes that are grown greedily, as in two-level logic minimisation. Cubes of zeros
// may overlap, and so become prime, which lets unit propagation see much. The others overlap only where the
// table is 0. A product's variables are numbered parents first, so a factor can only be the table of its last
// one.
#include "libsdpn/factors/clauses/cubes.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "libsdpn/factors/tables/contract.hpp"

namespace sdpn::solving {
namespace {

constexpr double kMostEntriesForCubes = 1 << 14;

void add_cubes(const ExactTable& table, Var owner, Sizes sizes, Cubes& result) {
  const std::vector<std::uint32_t> radices = sizes_of(table.scope, sizes);
  std::vector<std::uint32_t> digits(radices.size());
  std::vector<bool> is_covered(table.values.size());
  std::vector<std::size_t> members;
  for (std::size_t seed = 0; seed < table.values.size(); ++seed, next_setting(digits, radices)) {
    const Rational& weight = table.values[seed];
    if (is_covered[seed] || weight == 1) continue;
    const auto fits = [&](std::size_t entry) {
      return table.values[entry].is_zero() || (!is_covered[entry] && table.values[entry] == weight);
    };
    members.assign(1, seed);
    std::size_t stride = 1;
    for (std::size_t axis = radices.size(); axis-- > 0; stride *= radices[axis]) {
      const std::size_t before = members.size();
      bool is_free = table.scope[axis] != owner;
      for (std::uint32_t value = 0; is_free && value < radices[axis]; ++value) {
        for (std::size_t i = 0; is_free && value != digits[axis] && i < before; ++i)
          is_free = fits(members.emplace_back(members[i] + value * stride - digits[axis] * stride));
      }
      if (is_free) continue;
      members.resize(before);
      result.cubes.push({table.scope[axis], digits[axis]});
    }
    for (const std::size_t entry : members) {
      if (table.values[entry] == weight) is_covered[entry] = true;
    }
    result.cubes.close_row();
    result.weights.push_back(weight);
    result.owners.push_back(owner);
  }
}

class CubeBuilder {
 public:
  CubeBuilder(const Product& product, const Budget& budget)
      : sizes_(product.sizes),
        resources_{budget},
        is_decision_(product.decision_mask()),
        unary_(sizes_.size()),
        ending_at_(sizes_.size()) {
    for (Var variable = 0; variable < sizes_.size(); ++variable) unary_[variable].assign(sizes_[variable], 1);
    for (const ExactTable& factor : product.factors) file(factor);
  }

  Cubes build() && {
    for (Var variable = 0; variable < sizes_.size(); ++variable) {
      resources_.budget.check_at(variable);
      const Cubes::Role role = is_decision_[variable] ? Cubes::Role::decision : take_table(variable);
      std::vector<Rational>& weights = unary_[variable];
      Rational unit;
      for (const Rational& weight : weights)
        unit = role == Cubes::Role::root ? unit + weight : std::max(unit, weight);
      result_.scale *= unit;
      for (Rational& weight : weights) weight = unit.is_zero() ? 0 : weight / unit;
      result_.roles.push_back(role);
      result_.value_weights.add_row(weights);
      append(unowned_, ending_at_[variable]);
    }
    for (const ExactTable* factor : unowned_) {
      resources_.budget.check_at(result_.weights.size());
      add_cubes(*factor, kNone, sizes_, result_);
    }
    return std::move(result_);
  }

 private:
  void file(const ExactTable& factor) {
    if (factor.scope.empty()) {
      result_.scale *= factor.values.front();
    } else if (factor.scope.size() == 1) {
      for (std::size_t value = 0; value < factor.values.size(); ++value)
        unary_[factor.scope.front()][value] *= factor.values[value];
    } else {
      const Var last =
          std::ranges::max(factor.scope, {}, [&](Var one) { return std::pair(!is_decision_[one], one); });
      ending_at_[last].push_back(&factor);
    }
  }

  // The least and the largest sum of a table over one variable.
  [[nodiscard]] Interval sums_of(const ExactTable& table, Var variable) const {
    const TableList<Rational> list = {&table};
    const auto [least, largest] = std::ranges::minmax(
        contract(list, joint_scope(list, variable), variable, sizes_, resources_, Times(), Plus()).values);
    return {least, largest};
  }

  // A gate may come as one table, or as one for each of its clauses.
  Cubes::Role take_table(Var variable) {
    constexpr double kMostEntriesToJoin = 1 << 10;
    TableList<Rational>& candidates = ending_at_[variable];
    const std::vector<Rational>& weights = unary_[variable];
    const bool is_even =
        std::ranges::all_of(weights, [&](const Rational& weight) { return weight == weights.front(); });
    const Cubes::Role if_whole = is_even ? Cubes::Role::gate : Cubes::Role::bounded;
    if (candidates.size() > 1 && entries_over(joint_scope(candidates), sizes_) <= kMostEntriesToJoin) {
      const Interval sums = sums_of(join(candidates, sizes_, resources_, Times()), variable);
      if (sums.lower == 1 && sums.upper == 1) {
        for (const ExactTable* factor : std::exchange(candidates, {}))
          add_cubes(*factor, variable, sizes_, result_);
        return if_whole;
      }
    }
    for (const ExactTable* factor : candidates) {
      const Interval sums = sums_of(*factor, variable);
      // Short rows bound a variable better than nothing does, but a root's weights do so too.
      if (sums.upper > 1 || (sums.lower < 1 && (!is_even || weights.front() < 1))) continue;
      add_cubes(*factor, variable, sizes_, result_);
      candidates.erase(std::ranges::find(candidates, factor));
      return sums.lower == 1 ? if_whole : Cubes::Role::bounded;
    }
    return Cubes::Role::root;
  }

  Sizes sizes_;
  Resources resources_;
  std::vector<bool> is_decision_;
  std::vector<std::vector<Rational>> unary_;    // per variable, the product of the factors over it alone
  std::vector<TableList<Rational>> ending_at_;  // the others, by their last chance variable if they have one
  TableList<Rational> unowned_;
  Cubes result_;
};

}  // namespace

Cubes cubes_of(const Product& product, const Budget& budget) { return CubeBuilder(product, budget).build(); }

double share_of_logic(const Product& product) {
  double factors = 0;
  double logical = 0;
  for (const ExactTable& factor : product.factors) {
    if (factor.scope.size() < 2) continue;
    if (static_cast<double>(factor.values.size()) > kMostEntriesForCubes) return 0;
    ++factors;
    if (std::ranges::all_of(factor.values, &Rational::is_integer)) ++logical;
  }
  return factors == 0 ? 0 : logical / factors;
}

}  // namespace sdpn::solving
