// Rules that keep a product's sum and make no table larger, applied until none is left. A factor is looked at
// again only when it has changed, so a long chain of consequences takes linear time. Networks that encode
// logic shrink to a fraction.
#include "libsdpn/factors/tables/product.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>

namespace sdpn::solving {
namespace {

// Keeps the blocks of `length` entries whose first index is wanted.
template <class IsWanted>
void keep_blocks(std::vector<Rational>& entries, std::size_t length, IsWanted is_wanted) {
  std::size_t kept = 0;
  for (std::size_t first = 0; first < entries.size(); first += length) {
    if (!is_wanted(first)) continue;
    for (std::size_t index = first; index < first + length; ++index)
      entries[kept++] = std::move(entries[index]);
  }
  entries.resize(kept);
}

// Per new value of the variable with that stride, the old one.
void permute(ExactTable& table, std::size_t stride, std::span<const std::uint32_t> values) {
  std::vector<Rational> entries;
  entries.reserve(table.values.size());
  for (std::size_t block = 0; block < table.values.size(); block += stride * values.size()) {
    for (const std::uint32_t value : values) {
      for (Rational& entry : std::span(table.values).subspan(block + value * stride, stride))
        entries.push_back(std::move(entry));
    }
  }
  table.values = std::move(entries);
}

bool depends_on(const ExactTable& table, std::size_t stride, std::uint32_t size) {
  for (std::size_t block = 0; block < table.values.size(); block += stride * size) {
    for (std::size_t index = block + stride; index < block + stride * size; ++index) {
      if (table.values[index] != table.values[index - stride]) return true;
    }
  }
  return false;
}

// Per value of one variable of a pair, the only value of the other that is not 0. Empty unless that matches
// the values one to one.
std::vector<std::uint32_t> matching_of(const ExactTable& pair, Var from, Var to, Sizes sizes) {
  const std::uint32_t size = sizes[from];
  if (sizes[to] != size || std::ranges::count(pair.values, 0) + size != std::ssize(pair.values)) return {};
  const std::size_t from_stride = stride_of(pair.scope, from, sizes);
  const std::size_t to_stride = stride_of(pair.scope, to, sizes);
  std::vector<std::uint32_t> matching(size, kNone);
  for (std::uint32_t value = 0; value < size; ++value) {
    std::uint32_t given = 0;
    while (given < size && pair.values[given * from_stride + value * to_stride].is_zero()) ++given;
    if (given == size || matching[given] != kNone) return {};
    matching[given] = value;
  }
  return matching;
}

class Simplifier {
 public:
  Simplifier(Product product, Pruning pruning)
      : product_(std::move(product)),
        sizes_(product_.sizes),
        factors_(product_.factors),
        pruning_(pruning),
        variables_(sizes_.size()),
        queue_(indices(factors_.size())),
        is_queued_(factors_.size(), true) {
    for (const ExactTable& factor : factors_) {
      for (const Var variable : factor.scope) ++variables_[variable].degree;
    }
    for (Var variable = 0; variable < sizes_.size(); ++variable) {
      variables_[variable].place = variable;
      variables_[variable].factors.reserve(variables_[variable].degree);
      if (variables_[variable].degree == 1) lonely_.push_back(variable);
    }
    for (std::uint32_t index = 0; index < factors_.size(); ++index) {
      for (const Var variable : factors_[index].scope) variables_[variable].factors.push_back(index);
    }
    for (std::uint32_t index = 0; index < product_.decisions.size(); ++index)
      variables_[product_.decisions[index].variable].decisions.push_back(index);
  }

  // Both are false if the product is 0 throughout.
  bool fix(const Assignment& fixed) {
    for (const Product::Decision& decision : product_.decisions) {
      const std::uint32_t wanted = fixed[decision.index];
      if (wanted == kNone) continue;
      std::vector<char> is_kept;
      for (const std::uint32_t value : decision.values) is_kept.push_back(value == wanted ? 1 : 0);
      if (!contains(is_kept, 1)) return false;
      restrict(decision.variable, is_kept);
    }
    return true;
  }

  bool run(const Budget& budget) {
    for (std::size_t next = 0, steps = 0; next < queue_.size() || !lonely_.empty(); ++steps) {
      budget.check_at(steps);
      if (next == queue_.size()) {
        const Var variable = lonely_.back();
        lonely_.pop_back();
        sum_out_if_barren(variable);
        continue;
      }
      const std::uint32_t index = queue_[next++];
      is_queued_[index] = false;
      drop_idle_variables(index);
      if (std::ranges::none_of(factors_[index].values, &Rational::is_zero)) continue;
      if (!drop_unsupported_values(index)) return false;
      if (!is_queued_[index] && factors_[index].scope.size() == 2) examine_pair(index);
    }
    return true;
  }

  Product result() && {
    std::vector<Var> at_place(sizes_.size(), kNone);
    for (Var variable = 0; variable < sizes_.size(); ++variable) {
      if (sizes_[variable] > 1 || is_decision(variable)) at_place[variables_[variable].place] = variable;
    }
    std::erase(at_place, kNone);
    std::vector<Var> renamed(sizes_.size());
    for (Var variable = 0; variable < at_place.size(); ++variable) renamed[at_place[variable]] = variable;
    sizes_ = sizes_of(at_place, sizes_);
    std::erase_if(factors_,
                  [](const ExactTable& factor) { return factor.scope.empty() && factor.values[0] == 1; });
    for (ExactTable& factor : factors_) {
      for (Var& variable : factor.scope) variable = renamed[variable];
    }
    for (Product::Decision& decision : product_.decisions) decision.variable = renamed[decision.variable];
    return std::move(product_);
  }

 private:
  // One that is gone has a single value, and is in no factor.
  struct Variable {
    std::vector<std::uint32_t> factors;  // may list some that no longer have it, and some twice
    std::uint32_t degree = 0;
    std::vector<std::uint32_t> decisions;
    Var place = 0;  // of the first that it stands for, so that parents stay before their children
  };

  [[nodiscard]] bool is_decision(Var variable) const { return !variables_[variable].decisions.empty(); }
  [[nodiscard]] bool is_protected(Var variable) const {
    return pruning_ == Pruning::keep_decisions && is_decision(variable);
  }

  std::span<const std::uint32_t> factors_of(Var variable) {
    std::vector<std::uint32_t>& list = variables_[variable].factors;
    if (list.size() != variables_[variable].degree) {
      std::erase_if(list, [&](std::uint32_t index) { return !contains(factors_[index].scope, variable); });
      sort_unique(list);
    }
    return list;
  }

  void enqueue(std::uint32_t index) {
    if (!is_queued_[index]) queue_.push_back(index);
    is_queued_[index] = true;
  }

  void remove_from_scope(ExactTable& factor, Var variable) {
    std::erase(factor.scope, variable);
    if (--variables_[variable].degree == 1) lonely_.push_back(variable);
  }

  void make_constant(ExactTable& factor, Rational value) {
    while (!factor.scope.empty()) remove_from_scope(factor, factor.scope.back());
    factor.values.resize(1);
    factor.values[0] = std::move(value);
  }

  // Per new value of the variable, the old one.
  void relabel_decisions(Var variable, std::span<const std::uint32_t> values) {
    for (const std::uint32_t index : variables_[variable].decisions) {
      std::vector<std::uint32_t>& own = product_.decisions[index].values;
      std::vector<std::uint32_t> relabelled;
      for (const std::uint32_t value : values) relabelled.push_back(own[value]);
      own = std::move(relabelled);
    }
  }

  void restrict(Var variable, std::span<const char> is_kept) {
    const std::uint32_t size = sizes_[variable];
    const auto left = static_cast<std::uint32_t>(std::ranges::count(is_kept, 1));
    if (left == size) return;
    for (const std::uint32_t index : factors_of(variable)) {
      ExactTable& factor = factors_[index];
      const std::size_t stride = stride_of(factor.scope, variable, sizes_);
      keep_blocks(factor.values, stride,
                  [&](std::size_t first) { return is_kept[first / stride % size] != 0; });
      if (left == 1) remove_from_scope(factor, variable);
      enqueue(index);
    }
    sizes_[variable] = left;
    if (!is_decision(variable)) return;
    std::vector<std::uint32_t> values = indices(size);
    std::erase_if(values, [&](std::uint32_t value) { return is_kept[value] == 0; });
    relabel_decisions(variable, values);
  }

  // A constant other than 1 keeps its last variable, of which it may be the distribution.
  void drop_idle_variables(std::uint32_t index) {
    ExactTable& factor = factors_[index];
    for (std::size_t position = 0; position < factor.scope.size();) {
      const Var variable = factor.scope[position];
      const std::uint32_t size = sizes_[variable];
      const std::size_t stride = stride_of(factor.scope, variable, sizes_);
      if (depends_on(factor, stride, size) ||
          (factor.scope.size() == 1 && size > 1 && factor.values[0] != 1)) {
        ++position;
        continue;
      }
      keep_blocks(factor.values, stride, [&](std::size_t first) { return first / stride % size == 0; });
      remove_from_scope(factor, variable);
      if (factor.scope.size() == 1 && variables_[factor.scope[0]].degree == 1)
        lonely_.push_back(factor.scope[0]);
    }
  }

  // Arc consistency. False if the factor is 0 throughout.
  bool drop_unsupported_values(std::uint32_t index) {
    const ExactTable& factor = factors_[index];
    if (std::ranges::all_of(factor.values, &Rational::is_zero)) return false;
    for (std::size_t position = factor.scope.size(); position-- > 0;) {
      const Var variable = factor.scope[position];
      if (is_protected(variable)) continue;
      const std::size_t stride = stride_of(factor.scope, variable, sizes_);
      const std::uint32_t size = sizes_[variable];
      is_supported_.assign(size, 0);
      for (std::uint32_t value = 0; value < size; ++value) {
        for (std::size_t first = value * stride; is_supported_[value] == 0 && first < factor.values.size();
             first += stride * size) {
          if (!std::ranges::all_of(std::span(factor.values).subspan(first, stride), &Rational::is_zero))
            is_supported_[value] = 1;
        }
      }
      restrict(variable, is_supported_);
    }
    return true;
  }

  // An equivalence often comes as two clauses, so the constraints on one pair are multiplied first.
  void examine_pair(std::uint32_t index) {
    ExactTable& factor = factors_[index];
    auto [kept, copy] = std::pair<Var, Var>(std::minmax(factor.scope[0], factor.scope[1]));
    const auto [pair, is_new] = pairs_.intern(std::array{kept, copy});
    if (is_new) constraint_on_.push_back(index);
    const std::uint32_t earlier = std::exchange(constraint_on_[pair], index);
    if (ExactTable& other = factors_[earlier];
        earlier != index && std::ranges::is_permutation(other.scope, factor.scope)) {
      const std::size_t row = stride_of(other.scope, factor.scope[0], sizes_);
      const std::size_t column = stride_of(other.scope, factor.scope[1], sizes_);
      const std::uint32_t columns = sizes_[factor.scope[1]];
      for (std::size_t entry = 0; entry < factor.values.size(); ++entry)
        factor.values[entry] *= other.values[entry / columns * row + entry % columns * column];
      make_constant(other, 1);
      return enqueue(index);
    }
    // Moving the fewer factors keeps a long chain of copies from taking quadratic time.
    const auto weight = [&](Var variable) {
      return std::pair(is_decision(variable), variables_[variable].degree);
    };
    if (weight(copy) > weight(kept)) std::swap(kept, copy);
    if (is_decision(copy) && pruning_ != Pruning::drop_hopeless_decisions) return;
    const std::vector<std::uint32_t> matching = matching_of(factor, kept, copy, sizes_);
    if (!matching.empty()) fold(copy, kept, matching);
  }

  // The matching has the copy's value for each of the other's.
  void fold(Var copy, Var kept, std::span<const std::uint32_t> matching) {
    const std::uint32_t size = sizes_[copy];
    Variable& heir = variables_[kept];
    for (const std::uint32_t index : factors_of(copy)) {
      ExactTable& factor = factors_[index];
      const std::size_t stride = stride_of(factor.scope, copy, sizes_);
      if (!std::ranges::is_sorted(matching)) permute(factor, stride, matching);
      if (const std::size_t other = stride_of(factor.scope, kept, sizes_); other > 0) {
        // The diagonal is in order along the slower of the two axes.
        keep_blocks(factor.values, std::min(stride, other),
                    [&](std::size_t first) { return first / stride % size == first / other % size; });
        if (stride > other)
          std::iter_swap(std::ranges::find(factor.scope, copy), std::ranges::find(factor.scope, kept));
        remove_from_scope(factor, copy);
      } else {
        std::ranges::replace(factor.scope, copy, kept);
        heir.factors.push_back(index);
        ++heir.degree;
      }
      enqueue(index);
    }
    relabel_decisions(copy, matching);
    for (const std::uint32_t index : variables_[copy].decisions) product_.decisions[index].variable = kept;
    append(heir.decisions, variables_[copy].decisions);
    heir.place = std::min(heir.place, variables_[copy].place);
    if (heir.degree == 1) lonely_.push_back(kept);
    variables_[copy] = {};
    sizes_[copy] = 1;
  }

  // A variable that one factor alone has, and that sums to the same whatever the others are.
  void sum_out_if_barren(Var variable) {
    if (variables_[variable].degree != 1 || is_decision(variable)) return;
    ExactTable& factor = factors_[factors_of(variable).front()];
    const std::size_t stride = stride_of(factor.scope, variable, sizes_);
    const std::uint32_t size = sizes_[variable];
    Rational common;
    for (std::size_t block = 0; block < factor.values.size(); block += stride * size) {
      for (std::size_t first = block; first < block + stride; ++first) {
        Rational sum;
        for (std::uint32_t value = 0; value < size; ++value) sum += factor.values[first + value * stride];
        if (first == 0) common = sum;
        if (sum != common || sum > 1) return;
      }
    }
    make_constant(factor, std::move(common));
    sizes_[variable] = 1;
  }

  Product product_;
  std::vector<std::uint32_t>& sizes_;
  std::vector<ExactTable>& factors_;  // one that is gone is the constant 1
  Pruning pruning_;
  std::vector<Variable> variables_;
  std::vector<std::uint32_t> queue_;  // factors that have changed
  std::vector<bool> is_queued_;
  std::vector<Var> lonely_;  // variables that may be in one factor only
  Interner<Var> pairs_;
  std::vector<std::uint32_t> constraint_on_;  // per pair, the last factor that had zeros and just this scope
  std::vector<char> is_supported_;
};

}  // namespace

Product simplify(const Product& product, const Assignment& fixed, Pruning pruning, const Budget& budget) {
  Simplifier simplifier(product, pruning);
  if (!simplifier.fix(fixed) || !simplifier.run(budget)) return {};
  return std::move(simplifier).result();
}

}  // namespace sdpn::solving
