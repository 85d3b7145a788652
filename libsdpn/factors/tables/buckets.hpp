#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/factors/tables/contract.hpp"

// The bookkeeping of variable elimination.
namespace sdpn::solving {

/// Bucket elimination: each table waits in the bucket of its variable that comes first in the order.
template <class Number, class Combine>
class Buckets {
 public:
  Buckets(std::span<const Var> order, Sizes sizes, const Resources& resources)
      : order_(order),
        sizes_(sizes),
        resources_(resources),
        position_(sizes.size(), count_of(order)),
        buckets_(order.size() + 1) {
    for (std::uint32_t step = 0; step < order.size(); ++step) position_[order[step]] = step;
  }

  void add(Table<Number> table) {
    std::uint32_t first = count_of(order_);
    for (const Var variable : table.scope) first = std::min(first, position_[variable]);
    buckets_[first].push_back(std::move(table));
  }

  /// The tables that wait for a step. One past the last step are those over no variable of the order.
  [[nodiscard]] const std::vector<Table<Number>>& at(std::size_t step) const { return buckets_[step]; }
  void release(std::size_t step) { buckets_[step] = {}; }

  /// The table that replaces a step's bucket, which must not be empty.
  template <class Reduce>
  Table<Number> eliminate(std::size_t step, Reduce reduce) {
    resources_.budget.check_at(step);
    std::vector<Table<Number>>& bucket = buckets_[step];
    std::vector<Var> scope = ordered(joint_scope(list_of(bucket), order_[step]));
    combine_small_tables(bucket, entries_over(scope, sizes_) * sizes_[order_[step]]);
    return contract(list_of(bucket), std::move(scope), order_[step], sizes_, resources_, Combine(), reduce);
  }

  /// The bucket combined for each value of its variable, given values for all later variables.
  [[nodiscard]] std::vector<Number> outlook(std::size_t step, Assignment& assignment) const {
    const std::vector<Table<Number>>& bucket = buckets_[step];
    std::vector<Number> outlook;
    for (std::uint32_t value = 0; !bucket.empty() && value < sizes_[order_[step]]; ++value) {
      assignment[order_[step]] = value;
      Number& total = outlook.emplace_back(entry_at(bucket.front(), assignment, sizes_));
      for (std::size_t k = 1; k < bucket.size(); ++k)
        Combine()(total, entry_at(bucket[k], assignment, sizes_));
    }
    return outlook;
  }

 private:
  // The variable that is eliminated next changes fastest, so that its values lie side by side.
  [[nodiscard]] std::vector<Var> ordered(std::vector<Var> scope) const {
    std::ranges::stable_sort(scope, std::greater(), [&](Var variable) { return position_[variable]; });
    return scope;
  }

  // Two small tables are cheaper to combine once than at every entry of the whole bucket.
  void combine_small_tables(std::vector<Table<Number>>& bucket, double bucket_entries) {
    constexpr double kWorthwhile = 256;
    if (bucket_entries < kWorthwhile) return;
    const auto larger = [](const Table<Number>& a, const Table<Number>& b) {
      return a.values.size() > b.values.size();
    };
    std::ranges::stable_sort(bucket, larger);
    while (bucket.size() > 2) {
      const TableList<Number> pair = {&bucket[bucket.size() - 2], &bucket.back()};
      std::vector<Var> scope = ordered(joint_scope(pair));
      if (4 * entries_over(scope, sizes_) > bucket_entries) return;
      Table<Number> both = contract(pair, std::move(scope), kNone, sizes_, resources_, Combine(), Combine());
      bucket.resize(bucket.size() - 2);
      const auto place = std::ranges::upper_bound(bucket, both, larger);
      bucket.insert(place, std::move(both));
    }
  }

  std::span<const Var> order_;
  Sizes sizes_;
  const Resources& resources_;
  std::vector<std::uint32_t> position_;
  std::vector<std::vector<Table<Number>>> buckets_;
};

}  // namespace sdpn::solving
