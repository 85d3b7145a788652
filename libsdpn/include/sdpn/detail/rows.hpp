#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

// Everything in sdpn::detail is storage for the public classes, and may change between releases.
namespace sdpn::detail {

/// A list of lists in one flat array.
template <class Item>
class Rows {
 public:
  /// Row r holds the items paired with r, in their given order.
  static Rows grouped(std::size_t row_count, const std::vector<std::pair<std::uint32_t, Item>>& pairs) {
    Rows rows;
    rows.ends_.assign(row_count, 0);
    for (const auto& pair : pairs) ++rows.ends_[pair.first];
    std::exclusive_scan(rows.ends_.begin(), rows.ends_.end(), rows.ends_.begin(), std::size_t{0});
    rows.items_.resize(pairs.size());
    for (const auto& pair : pairs) rows.items_[rows.ends_[pair.first]++] = pair.second;
    return rows;
  }

  [[nodiscard]] std::uint32_t size() const noexcept { return static_cast<std::uint32_t>(ends_.size()); }
  [[nodiscard]] std::span<const Item> items() const noexcept { return items_; }
  [[nodiscard]] std::size_t begin_of(std::size_t row) const { return row == 0 ? 0 : ends_[row - 1]; }
  std::span<const Item> operator[](std::size_t row) const {
    return {items_.data() + begin_of(row), items_.data() + ends_[row]};
  }
  std::span<Item> edit(std::size_t row) {
    return {items_.data() + begin_of(row), items_.data() + ends_[row]};
  }

  /// Adds to the row that the next close_row() completes.
  void push(Item item) { items_.push_back(std::move(item)); }
  void close_row() { ends_.push_back(items_.size()); }
  void add_row(std::span<const Item> row) {
    items_.insert(items_.end(), row.begin(), row.end());
    close_row();
  }

  bool operator==(const Rows&) const = default;

 private:
  std::vector<Item> items_;
  std::vector<std::size_t> ends_;
};

}  // namespace sdpn::detail
