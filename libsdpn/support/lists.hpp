#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include <sdpn/detail/interner.hpp>
#include <sdpn/detail/rows.hpp>

// Small helpers for lists of dense indices.
namespace sdpn {

using detail::Interner;
using detail::Names;
using detail::Rows;

/// The absent index.
inline constexpr std::uint32_t kNone = UINT32_MAX;

template <class List>
std::uint32_t count_of(const List& items) {
  return static_cast<std::uint32_t>(items.size());
}

/// 0, 1, ..., count - 1.
inline std::vector<std::uint32_t> indices(std::size_t count) {
  std::vector<std::uint32_t> all(count);
  std::iota(all.begin(), all.end(), 0U);
  return all;
}

template <class Item>
void sort_unique(std::vector<Item>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

template <class List, class Item>
bool contains(const List& items, const Item& item) {
  return std::find(items.begin(), items.end(), item) != items.end();
}

/// The list's size if the item is absent.
template <class List, class Item>
std::uint32_t position_of(const List& items, const Item& item) {
  return static_cast<std::uint32_t>(std::find(items.begin(), items.end(), item) - items.begin());
}

/// In an ascending list; kNone if the item is absent.
inline std::uint32_t position_in_sorted(std::span<const std::uint32_t> items, std::uint32_t item) {
  const auto found = std::lower_bound(items.begin(), items.end(), item);
  return found != items.end() && *found == item ? static_cast<std::uint32_t>(found - items.begin()) : kNone;
}

template <class Item>
std::vector<Item> to_vector(std::span<const Item> items) {
  return {items.begin(), items.end()};
}

template <class Item, class List>
void append(std::vector<Item>& items, const List& more) {
  items.insert(items.end(), more.begin(), more.end());
}

/// Steps mixed-radix digits forward, the last digit fastest. False when they wrap around to all zeros.
inline bool next_setting(std::span<std::uint32_t> digits, std::span<const std::uint32_t> radices) {
  for (std::size_t i = digits.size(); i-- > 0;) {
    if (++digits[i] < radices[i]) return true;
    digits[i] = 0;
  }
  return false;
}

}  // namespace sdpn
