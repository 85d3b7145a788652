// Two simplifications that keep a product's sum: arc consistency on the zeros of its factors, and replacing a
// variable by one that determines it. Networks that encode logic shrink to a fraction by them.
#include "libsdpn/factors/tables/product.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>

#include "libsdpn/factors/tables/contract.hpp"
#include "libsdpn/support/graph.hpp"

namespace sdpn::solving {
namespace {

// How an old variable is expressed by a new one: per new value, the old value. A single value needs no
// variable.
struct Source {
  Var variable = kNone;
  std::vector<std::uint32_t> values;
};

ExactTable substitute(const ExactTable& table, Sizes old_sizes, const std::vector<Source>& sources,
                      Sizes new_sizes) {
  ExactTable result;
  std::vector<std::vector<std::size_t>> offsets;  // per new variable and value
  std::size_t base = 0;
  for (const Var old : table.scope) {
    const Source& source = sources[old];
    const std::size_t stride = stride_of(table.scope, old, old_sizes);
    if (source.values.size() == 1) {
      base += stride * source.values.front();
      continue;
    }
    const std::uint32_t position = position_of(result.scope, source.variable);
    if (position == result.scope.size()) {
      result.scope.push_back(source.variable);
      offsets.emplace_back(source.values.size());
    }
    for (std::size_t value = 0; value < source.values.size(); ++value)
      offsets[position][value] += stride * source.values[value];
  }
  if (offsets.empty()) offsets.push_back({0});

  const std::vector<std::uint32_t> radices = sizes_of(result.scope, new_sizes);
  std::vector<std::uint32_t> outer(offsets.size() - 1);
  result.values.reserve(static_cast<std::size_t>(entries_over(result.scope, new_sizes)));
  do {
    std::size_t first = base;
    for (std::size_t i = 0; i < outer.size(); ++i) first += offsets[i][outer[i]];
    for (const std::size_t offset : offsets.back()) result.values.push_back(table.values[first + offset]);
  } while (next_setting(outer, radices));
  return result;
}

Product substitute(const Product& product, const std::vector<Source>& sources,
                   std::vector<std::uint32_t> sizes) {
  Product result = {product.weight, std::move(sizes), {}, {}};
  for (const ExactTable& factor : product.factors) {
    ExactTable next = substitute(factor, product.sizes, sources, result.sizes);
    const bool neutral = std::ranges::all_of(next.values, [](const Rational& entry) { return entry == 1; });
    if (!neutral) result.factors.push_back(std::move(next));
  }
  for (const Product::Decision& decision : product.decisions) {
    const Source& source = sources[decision.variable];
    Product::Decision& next =
        result.decisions.emplace_back(Product::Decision{source.variable, decision.index, {}});
    for (const std::uint32_t value : source.values) next.values.push_back(decision.values[value]);
  }
  return result;
}

// Arc consistency on the zeros of the factors.
class Supports {
 public:
  Supports(const Product& product, const Assignment& fixed, Pruning pruning)
      : product_(product), protected_(product.sizes.size()) {
    for (const std::uint32_t size : product.sizes) alive_.push_back(indices(size));
    for (const Product::Decision& decision : product.decisions) {
      const std::uint32_t wanted = fixed[decision.index];
      protected_[decision.variable] = wanted == kNone && pruning == Pruning::keep_decisions;
      if (wanted == kNone) continue;
      std::erase_if(alive_[decision.variable],
                    [&](std::uint32_t value) { return decision.values[value] != wanted; });
    }
  }

  // False if some variable has no value left.
  bool propagate(const Budget& budget) {
    if (std::ranges::any_of(alive_, [](const auto& values) { return values.empty(); })) return false;
    std::vector<std::uint32_t> pending;
    std::vector<Edge> occurrences;
    for (std::uint32_t index = 0; index < product_.factors.size(); ++index) {
      const ExactTable& factor = product_.factors[index];
      if (std::ranges::none_of(factor.values, &Rational::is_zero)) continue;
      pending.push_back(index);
      for (const Var variable : factor.scope) occurrences.emplace_back(variable, index);
    }
    const auto factors_of = Rows<std::uint32_t>::grouped(alive_.size(), occurrences);
    std::vector<bool> queued(product_.factors.size(), true);
    for (std::size_t next = 0; next < pending.size(); ++next) {
      budget.check_at(next);
      const std::uint32_t index = pending[next];
      std::vector<Var> narrowed;
      if (!revise(product_.factors[index], narrowed)) return false;
      for (const Var variable : narrowed) {
        for (const std::uint32_t other : factors_of[variable]) {
          if (!queued[other]) pending.push_back(other);
          queued[other] = true;
        }
      }
      queued[index] = false;
    }
    return true;
  }

  Product restricted() && {
    std::vector<Source> sources;
    std::vector<std::uint32_t> sizes;
    const std::vector<bool> is_decision = product_.decision_mask();
    for (Var variable = 0; variable < alive_.size(); ++variable) {
      const bool kept = alive_[variable].size() > 1 || is_decision[variable];
      sources.push_back({kept ? count_of(sizes) : kNone, std::move(alive_[variable])});
      if (kept) sizes.push_back(count_of(sources.back().values));
    }
    return substitute(product_, sources, std::move(sizes));
  }

 private:
  bool revise(const ExactTable& factor, std::vector<Var>& narrowed) {
    if (factor.scope.empty()) return false;  // it was queued for its zero
    std::vector<std::vector<char>> supported;
    std::vector<std::uint32_t> radices;
    for (const Var variable : factor.scope) {
      supported.emplace_back(product_.sizes[variable]);
      radices.push_back(count_of(alive_[variable]));
    }
    std::vector<std::uint32_t> outer(factor.scope.size() - 1);
    bool any = false;
    do {
      std::size_t first = 0;
      for (std::size_t i = 0; i < outer.size(); ++i) {
        first = (first + alive_[factor.scope[i]][outer[i]]) * product_.sizes[factor.scope[i + 1]];
      }
      bool row_supports = false;
      for (const std::uint32_t value : alive_[factor.scope.back()]) {
        if (factor.values[first + value].is_zero()) continue;
        supported.back()[value] = 1;
        row_supports = true;
      }
      for (std::size_t i = 0; row_supports && i < outer.size(); ++i)
        supported[i][alive_[factor.scope[i]][outer[i]]] = 1;
      any = any || row_supports;
    } while (next_setting(outer, radices));

    for (std::size_t i = 0; i < factor.scope.size(); ++i) {
      const Var variable = factor.scope[i];
      if (protected_[variable]) continue;
      if (std::erase_if(alive_[variable], [&](std::uint32_t value) { return supported[i][value] == 0; }) >
          0) {
        narrowed.push_back(variable);
      }
    }
    return any;
  }

  const Product& product_;
  std::vector<std::vector<std::uint32_t>> alive_;
  std::vector<bool> protected_;
};

// In a factor over two variables: per value of one, the only value of the other that is not 0. Where all
// are 0 any will do, as the factor stays in the product.
std::optional<std::vector<std::uint32_t>> implied_values(const ExactTable& factor, Var from, Var to,
                                                         Sizes sizes) {
  const std::size_t from_stride = stride_of(factor.scope, from, sizes);
  const std::size_t to_stride = stride_of(factor.scope, to, sizes);
  std::vector<std::uint32_t> implied(sizes[from]);
  for (std::uint32_t given = 0; given < sizes[from]; ++given) {
    std::uint32_t candidates = 0;
    for (std::uint32_t value = 0; value < sizes[to]; ++value) {
      if (factor.values[given * from_stride + value * to_stride].is_zero()) continue;
      if (++candidates > 1) return std::nullopt;
      implied[given] = value;
    }
  }
  return implied;
}

// Per pair of variables, the product of the factors over just those that have zeros. An equivalence often
// comes as two clauses.
std::vector<ExactTable> constraints_on_pairs(const Product& product) {
  std::vector<ExactTable> pairs;
  Interner<Var> scopes;
  for (const ExactTable& factor : product.factors) {
    if (factor.scope.size() != 2 || std::ranges::none_of(factor.values, &Rational::is_zero)) continue;
    const auto [first, second] = std::minmax(factor.scope[0], factor.scope[1]);
    const auto [index, is_new] = scopes.intern(std::array{first, second});
    if (is_new) {
      pairs.push_back(factor);
    } else {
      pairs[index] = join<Rational>({&pairs[index], &factor}, product.sizes, {Budget::standard()}, Times());
    }
  }
  return pairs;
}

// Replacing a summed variable by one that determines it, and has no more values, makes no table larger. A
// decision can only be replaced by another, which drops its hopeless values.
Product fold_copies(Product product, Pruning pruning) {
  std::vector<std::pair<Var, Source>> links;
  const std::vector<bool> is_decision = product.decision_mask();
  for (const ExactTable& factor : constraints_on_pairs(product)) {
    for (std::size_t side = 0; side < 2; ++side) {
      const Var from = factor.scope[side];
      const Var to = factor.scope[1 - side];
      const bool may_fold =
          !is_decision[to] || (is_decision[from] && pruning == Pruning::drop_hopeless_decisions);
      if (!may_fold || product.sizes[from] > product.sizes[to]) continue;
      if (auto implied = implied_values(factor, from, to, product.sizes))
        links.emplace_back(from, Source{to, *implied});
    }
  }
  if (links.empty()) return product;

  const auto copies_of = Rows<Source>::grouped(product.sizes.size(), links);
  std::vector<Var> roots = indices(product.sizes.size());
  std::stable_partition(roots.begin(), roots.end(), [&](Var variable) { return is_decision[variable]; });
  std::vector<Source> sources(product.sizes.size());
  std::vector<std::uint32_t> sizes;
  for (const Var root : roots) {
    if (sources[root].variable != kNone) continue;
    sources[root] = {count_of(sizes), indices(product.sizes[root])};
    sizes.push_back(product.sizes[root]);
    for (std::vector<Var> pending = {root}; !pending.empty();) {
      const Var from = pending.back();
      pending.pop_back();
      for (const Source& copy : copies_of[from]) {
        Source& source = sources[copy.variable];
        if (source.variable != kNone) continue;
        source = sources[from];
        for (std::uint32_t& value : source.values) value = copy.values[value];
        pending.push_back(copy.variable);
      }
    }
  }
  return substitute(product, sources, std::move(sizes));
}

}  // namespace

Product simplify(const Product& product, const Assignment& fixed, Pruning pruning, const Budget& budget) {
  Supports supports(product, fixed, pruning);
  if (!supports.propagate(budget)) return {};
  return fold_copies(std::move(supports).restricted(), pruning);
}

}  // namespace sdpn::solving
