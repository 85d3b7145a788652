#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <thread>
#include <type_traits>
#include <utility>
#include <vector>

#include "libsdpn/factors/tables/table.hpp"

// The one kernel of all elimination: combine some tables entry by entry, and reduce one variable away.
namespace sdpn::solving {

struct Times {
  template <class Number>
  void operator()(Number& total, const Number& next) const {
    total *= next;
  }
};
struct Plus {
  template <class Number>
  void operator()(Number& total, const Number& next) const {
    total += next;
  }
};
struct Larger {
  template <class Number>
  void operator()(Number& total, const Number& next) const {
    if (total < next) total = next;
  }
};
struct Smaller {
  template <class Number>
  void operator()(Number& total, const Number& next) const {
    if (next < total) total = next;
  }
};

template <class Number>
using TableList = std::vector<const Table<Number>*>;

/// The variables of the tables but one, ascending.
template <class Number>
std::vector<Var> joint_scope(const TableList<Number>& tables, Var without = kNone) {
  std::vector<Var> scope;
  for (const Table<Number>* table : tables) append(scope, table->scope);
  sort_unique(scope);
  std::erase(scope, without);
  return scope;
}

/// Walks the entries of a scope in order, and keeps track of the matching entry of each input table.
template <class Number>
class Odometer {
 public:
  Odometer(const TableList<Number>& inputs, std::span<const Var> scope, Sizes sizes, std::size_t start)
      : radices_(sizes_of(scope, sizes)), digits_(scope.size()), jumps_(scope.size() * inputs.size()) {
    for (std::size_t i = scope.size(); i-- > 0; start /= radices_[i])
      digits_[i] = static_cast<std::uint32_t>(start % radices_[i]);
    entries_.reserve(inputs.size());
    for (std::size_t k = 0; k < inputs.size(); ++k) {
      const Number* entry = inputs[k]->values.data();
      std::ptrdiff_t rewind = 0;  // what the faster digits give back when they wrap around
      for (std::size_t i = scope.size(); i-- > 0;) {
        const auto stride = static_cast<std::ptrdiff_t>(stride_of(inputs[k]->scope, scope[i], sizes));
        entry += stride * digits_[i];
        jumps_[i * inputs.size() + k] = stride - rewind;
        rewind += stride * (radices_[i] - 1);
      }
      entries_.push_back(entry);
    }
  }

  [[nodiscard]] const Number* entry(std::size_t input) const { return entries_[input]; }

  void step() {
    for (std::size_t i = digits_.size(); i-- > 0;) {
      if (++digits_[i] < radices_[i]) {
        for (std::size_t k = 0; k < entries_.size(); ++k) entries_[k] += jumps_[i * entries_.size() + k];
        return;
      }
      digits_[i] = 0;
    }
  }

 private:
  std::vector<std::uint32_t> radices_;
  std::vector<std::uint32_t> digits_;
  std::vector<std::ptrdiff_t> jumps_;
  std::vector<const Number*> entries_;
};

/// Calls work(begin, end) for each chunk of a range, on several threads if there are many chunks.
template <class Work>
void for_each_chunk(std::size_t count, std::size_t chunk, const Resources& resources, const Work& work) {
  if (count <= chunk) {
    work(0, count);
    return;
  }
  std::atomic<std::size_t> next = 0;
  std::atomic<bool> abandoned = false;
  const auto take_chunks = [&] {
    for (std::size_t begin = next.fetch_add(chunk); begin < count && !abandoned;
         begin = next.fetch_add(chunk)) {
      work(begin, std::min(count, begin + chunk));
      if (resources.budget.exhausted()) abandoned = true;
    }
  };
  {
    std::vector<std::jthread> helpers;
    while (helpers.size() + 1 < std::min<std::size_t>(resources.threads, count / chunk / 2))
      helpers.emplace_back(take_chunks);
    take_chunks();
  }
  if (abandoned) resources.budget.fail();
}

/// Fills a large table of doubles block by block. The offsets of each input's entries are the same in every
/// block, so they are listed once, and the inner loops have nothing to count.
template <class Combine, class Reduce>
void contract_in_blocks(const TableList<double>& inputs, Table<double>& result, Var variable, Sizes sizes,
                        const Resources& resources, Combine combine, Reduce reduce) {
  constexpr std::size_t kLongestBlock = 512;
  std::size_t outer = result.scope.size() - 1;
  std::size_t length = sizes[result.scope.back()];
  while (outer > 0 && length * sizes[result.scope[outer - 1]] <= kLongestBlock)
    length *= sizes[result.scope[--outer]];
  std::vector<std::vector<std::ptrdiff_t>> offsets(inputs.size());
  Odometer<double> within(inputs, std::span(result.scope).subspan(outer), sizes, 0);
  for (std::size_t index = 0; index < length; ++index, within.step()) {
    for (std::size_t k = 0; k < inputs.size(); ++k)
      offsets[k].push_back(within.entry(k) - inputs[k]->values.data());
  }
  std::vector<std::size_t> strides;
  for (const Table<double>* input : inputs) strides.push_back(stride_of(input->scope, variable, sizes));
  const std::uint32_t values = variable == kNone ? 1 : sizes[variable];

  const std::size_t chunk = std::max<std::size_t>(1, (1U << 16U) / values / length);
  for_each_chunk(result.values.size() / length, chunk, resources, [&](std::size_t begin, std::size_t end) {
    Odometer<double> block(inputs, std::span(result.scope).first(outer), sizes, begin);
    std::vector<double> later(length);
    for (std::size_t index = begin; index < end; ++index, block.step()) {
      double* const reduced = &result.values[index * length];
      for (std::uint32_t value = 0; value < values; ++value) {
        double* const combined = value == 0 ? reduced : later.data();
        for (std::size_t k = 0; k < inputs.size(); ++k) {
          const double* const entries = block.entry(k) + value * strides[k];
          const std::ptrdiff_t* const at = offsets[k].data();
          if (k == 0) {
            for (std::size_t i = 0; i < length; ++i) combined[i] = entries[at[i]];
          } else {
            for (std::size_t i = 0; i < length; ++i) combine(combined[i], entries[at[i]]);
          }
        }
        for (std::size_t i = 0; value > 0 && i < length; ++i) reduce(reduced[i], combined[i]);
      }
    }
  });
}

/// For each entry of `scope`: the inputs combined, and reduced over the values of `variable` unless that is
/// kNone. Every entry is computed alone and in a fixed order, so the threads do not change the result. The
/// memory of `spare` is used for it, if that is large enough.
template <class Number, class Combine, class Reduce>
Table<Number> contract(const TableList<Number>& inputs, std::vector<Var> scope, Var variable, Sizes sizes,
                       const Resources& resources, Combine combine, Reduce reduce,
                       std::vector<Number> spare = {}) {
  constexpr bool kCheap = std::is_trivially_copyable_v<Number>;
  const double entries = entries_over(scope, sizes);
  const std::uint32_t values = variable == kNone ? 1 : sizes[variable];
  if (resources.work != nullptr) *resources.work += entries * values * (kCheap ? 0.01 : 0.3);
  const auto count = static_cast<std::size_t>(entries);
  Table<Number> result = {std::move(scope),
                          spare.capacity() >= count ? std::move(spare) : zeros<Number>(count)};
  result.values.resize(count);
  if constexpr (std::is_same_v<Number, double>) {
    constexpr double kWorthBlocks = 1 << 12;
    if (entries >= kWorthBlocks) {
      contract_in_blocks(inputs, result, variable, sizes, resources, combine, reduce);
      return result;
    }
  }
  std::vector<std::size_t> strides;
  strides.reserve(inputs.size());
  for (const Table<Number>* input : inputs) strides.push_back(stride_of(input->scope, variable, sizes));

  // A fixed number of inputs lets the compiler unroll the innermost loop.
  const auto fill = [&](std::size_t begin, std::size_t end, auto input_count) {
    Odometer<Number> odometer(inputs, result.scope, sizes, begin);
    Number combined{};
    const auto combine_at = [&](Number& total, std::uint32_t value) {
      total = odometer.entry(0)[value * strides[0]];
      for (std::size_t k = 1; k < input_count; ++k) combine(total, odometer.entry(k)[value * strides[k]]);
    };
    for (std::size_t index = begin; index < end; ++index, odometer.step()) {
      Number reduced{};
      combine_at(reduced, 0);
      for (std::uint32_t value = 1; value < values; ++value) {
        combine_at(combined, value);
        reduce(reduced, combined);
      }
      result.values[index] = std::move(reduced);
    }
  };
  const std::size_t chunk = std::max<std::size_t>(1, (kCheap ? 1U << 16U : 1U << 11U) / values);
  for_each_chunk(result.values.size(), chunk, resources, [&](std::size_t begin, std::size_t end) {
    if constexpr (std::is_floating_point_v<Number>) {
      if (inputs.size() == 2) return fill(begin, end, std::integral_constant<std::size_t, 2>());
    }
    fill(begin, end, inputs.size());
  });
  return result;
}

/// The inputs combined over all their variables, in ascending order.
template <class Number, class Combine>
Table<Number> join(const TableList<Number>& inputs, Sizes sizes, const Resources& resources,
                   Combine combine) {
  return contract(inputs, joint_scope(inputs), kNone, sizes, resources, combine, combine);
}

template <class Number>
TableList<Number> list_of(const std::vector<Table<Number>>& tables) {
  TableList<Number> list;
  list.reserve(tables.size());
  for (const Table<Number>& table : tables) list.push_back(&table);
  return list;
}

}  // namespace sdpn::solving
