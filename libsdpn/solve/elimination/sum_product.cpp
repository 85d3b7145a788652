// Bucket elimination on one product, in doubles, in wide floats if those would underflow, or in integers over
// a common denominator. The buckets of decisions are kept, to read the best values back in reverse order.
#include "libsdpn/solve/elimination/sum_product.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <utility>

#include "libsdpn/factors/tables/arithmetic.hpp"
#include "libsdpn/factors/tables/buckets.hpp"

namespace sdpn::solving {
namespace {

// All numbers are non-negative, so nothing cancels: after n roundings of relative size u = 2^-53 a result
// is off by a factor of at most (1 + u)^n. A factor costs at most five when converted and one when
// multiplied; a bucket one per summand and one for its own later multiplication. Counting each four times
// covers the higher-order terms, and a witness read back from products taken in another order.
Rational relative_error(const Product& product) {
  std::int64_t roundings = 6 * std::ssize(product.factors);
  for (const std::uint32_t size : product.sizes) roundings += size + 1;
  return {4 * roundings, std::int64_t{1} << 53};
}

template <class Arithmetic>
class SumProduct {
 public:
  using Number = typename Arithmetic::Number;

  SumProduct(const Product& product, std::span<const Var> order, const Resources& resources)
      : product_(product),
        order_(order),
        resources_(resources),
        is_decision_(product.decision_mask()),
        buckets_(order, product.sizes, resources) {
    for (const ExactTable& factor : product.factors) buckets_.add(arithmetic_.convert(factor));
    // A bucket is needed again to read back a decision, or a chance variable that a decision has seen.
    bool keep = false;
    for (std::size_t step = 0; step < order.size(); ++step) {
      keep = keep || is_decision_[order[step]];
      if (!keep) first_kept_ = step + 1;
      eliminate(step);
      if (!keep) buckets_.release(step);
    }
  }

  Eliminated result() {
    Eliminated result = {value(), {}, {}};
    if (!product_.decisions.empty()) read_back(result);
    return result;
  }

  // For an order that leaves some variables.
  ExactTable remainder(std::vector<Var> scope) {
    const Table<Number> one = {{}, {1}};
    TableList<Number> rest = list_of(buckets_.at(order_.size()));
    rest.push_back(&one);
    const Table<Number> joined =
        contract(rest, std::move(scope), kNone, product_.sizes, resources_, Times(), Times());
    const mpz_class scale = arithmetic_.scale();
    ExactTable table = {joined.scope, {}};
    for (const mpz_class& entry : joined.values)
      table.values.push_back(GmpBridge::from_fraction(entry, scale) * product_.weight);
    return table;
  }

 private:
  [[nodiscard]] bool minimising() const { return product_.weight.sign() < 0; }

  void eliminate(std::size_t step) {
    const Var variable = order_[step];
    if (buckets_.at(step).empty()) {
      if (!is_decision_[variable]) buckets_.add(arithmetic_.convert({{}, {product_.sizes[variable]}}));
      return;
    }
    Arithmetic::admit(buckets_.at(step));
    buckets_.add(arithmetic_.rescaled(!is_decision_[variable] ? buckets_.eliminate(step, Plus())
                                      : minimising()          ? buckets_.eliminate(step, Smaller())
                                                              : buckets_.eliminate(step, Larger())));
  }

  Interval value() {
    const std::vector<Table<Number>>& scalars = buckets_.at(order_.size());
    if constexpr (Arithmetic::kRounds) {
      WideFloat total = arithmetic_.unit();
      for (const Table<Number>& scalar : scalars) total *= Arithmetic::widen(scalar.values.front());
      const Rational centre = total.exactly() * product_.weight;
      const Rational radius = centre.abs() * relative_error(product_);
      return {centre - radius, centre + radius};
    } else {
      std::vector<mpz_class> factors;
      factors.reserve(scalars.size());
      for (const Table<Number>& scalar : scalars) factors.push_back(scalar.values.front());
      const mpz_class total = IntegerArithmetic::product_of(std::move(factors));
      return Interval::exactly(GmpBridge::from_fraction(total, arithmetic_.scale()) * product_.weight);
    }
  }

  // Whether the true order of the best and some other value could be the reverse. A computed 0 is exact.
  [[nodiscard]] bool is_close_call(const std::vector<Number>& outlook, std::size_t best,
                                   const WideFloat& margin) const {
    if constexpr (Arithmetic::kRounds) {
      for (std::size_t other = 0; other < outlook.size(); ++other) {
        WideFloat smaller = Arithmetic::widen(std::min(outlook[best], outlook[other]));
        smaller *= margin;
        if (other != best && Arithmetic::widen(std::max(outlook[best], outlook[other])) < smaller)
          return true;
      }
    }
    return false;
  }

  void read_back(Eliminated& result) {
    const WideFloat margin = WideFloat::near(1 + 3 * relative_error(product_));
    result.choice.resize(product_.sizes.size());
    for (std::size_t step = order_.size(); step-- > first_kept_;) {
      const Var variable = order_[step];
      const std::vector<Number> outlook = buckets_.outlook(step, result.choice);
      const auto best = is_decision_[variable] && minimising()
                            ? std::min_element(outlook.begin(), outlook.end())
                            : std::max_element(outlook.begin(), outlook.end());
      result.choice[variable] = static_cast<std::uint32_t>(best - outlook.begin());
      if (!result.doubtful.empty() || is_close_call(outlook, result.choice[variable], margin))
        result.doubtful.push_back(variable);
    }
  }

  const Product& product_;
  std::span<const Var> order_;
  const Resources& resources_;
  std::vector<bool> is_decision_;
  Arithmetic arithmetic_;
  Buckets<Number, Times> buckets_;
  std::size_t first_kept_ = 0;
};

}  // namespace

Eliminated eliminate(const Product& product, const Plan& plan, Precision precision,
                     const Resources& resources) {
  if (precision == Precision::exact)
    return SumProduct<IntegerArithmetic>(product, plan.order, resources).result();
  try {
    return SumProduct<DoubleArithmetic>(product, plan.order, resources).result();
  } catch (const OutOfRange&) {
    return SumProduct<WideArithmetic>(product, plan.order, resources).result();
  }
}

ExactTable tabulate(const Product& product, const Plan& plan, const Resources& resources) {
  std::vector<Product::Decision> open = product.decisions;
  std::erase_if(open, [](const Product::Decision& decision) { return decision.values.size() == 1; });
  std::ranges::sort(open, {}, &Product::Decision::index);
  std::vector<Var> scope;
  scope.reserve(open.size());
  for (const Product::Decision& decision : open) scope.push_back(decision.variable);

  const auto chance = std::span(plan.order).first(plan.order.size() - product.decisions.size());
  ExactTable table = SumProduct<IntegerArithmetic>(product, chance, resources).remainder(std::move(scope));
  std::ranges::transform(open, table.scope.begin(), &Product::Decision::index);
  return table;
}

double bytes_needed(const Product& product, const Plan& plan, Precision precision) {
  constexpr double kAllocationBytes = 16;
  const double entry_bytes =
      precision == Precision::exact
          ? sizeof(mpz_class) + kAllocationBytes + sizeof(mp_limb_t) * exact_limbs(product.factors)
          : sizeof(WideFloat);
  return entry_bytes * (product.decisions.empty() ? plan.peak_entries : plan.total_entries);
}

double work_needed(const Product& product, const Plan& plan, Precision precision) {
  constexpr double kCallOverhead = 20;
  return plan.cost * (precision == Precision::exact ? kCallOverhead + exact_limbs(product.factors) : 1);
}

}  // namespace sdpn::solving
