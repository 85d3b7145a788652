#pragma once

#include <algorithm>
#include <bitset>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include <sdpn/detail/rows.hpp>

// Hash tables that number sequences and names, for the public classes' storage.
namespace sdpn::detail {

/// Numbers distinct sequences densely, in order of first appearance.
template <std::integral Item>
class Interner {
 public:
  struct Entry {
    std::uint32_t index;
    bool is_new;
  };

  [[nodiscard]] std::uint32_t size() const noexcept { return rows_.size(); }
  [[nodiscard]] const Rows<Item>& rows() const noexcept { return rows_; }
  /// Valid until the next intern().
  std::span<const Item> operator[](std::size_t index) const { return rows_[index]; }

  [[nodiscard]] std::optional<std::uint32_t> find(std::span<const Item> key) const {
    if (slots_.empty()) return std::nullopt;
    const Slot& slot = slots_[probe(key, hash_of(key))];
    return slot.index == kEmpty ? std::nullopt : std::optional(slot.index);
  }

  Entry intern(std::span<const Item> key) {
    if (2 * std::size_t{size()} >= slots_.size()) grow();
    const std::uint32_t hash = hash_of(key);
    Slot& slot = slots_[probe(key, hash)];
    if (slot.index != kEmpty) return {slot.index, false};
    slot = {hash, size()};
    rows_.add_row(key);
    return {slot.index, true};
  }

  /// A hint that the key will soon be looked up.
  void prefetch(std::span<const Item> key) const {
    if (slots_.empty()) return;
    const std::size_t at = hash_of(key);
    for (const std::size_t probed : {at, at + kStep})
      __builtin_prefetch(&slots_[probed & (slots_.size() - 1)]);
  }

  /// The same for keys that are present. A lookup misses the cache three times in a row, and this lets the
  /// misses of different keys overlap.
  template <class Key>
  void prefetch_all(std::span<const Key> keys) const {
    if (slots_.empty()) return;
    const std::size_t mask = slots_.size() - 1;
    std::vector<std::uint32_t> found;
    found.reserve(keys.size());
    for (const Key& key : keys) __builtin_prefetch(&slots_[found.emplace_back(hash_of(key)) & mask]);
    for (std::uint32_t& hash : found) {
      std::size_t at = hash & mask;
      while (slots_[at].index != kEmpty && slots_[at].hash != hash) at = (at + kStep) & mask;
      hash = slots_[at].index;
    }
    for (const std::uint32_t index : found) {
      if (index != kEmpty) __builtin_prefetch(rows_[index].data());
    }
  }

 private:
  static constexpr std::uint32_t kEmpty = UINT32_MAX;
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t index = kEmpty;
  };

  // Keys mostly come in runs that differ only at the end, like p10 to p19. A run takes neighbouring slots, so
  // that a table beyond the cache costs one miss for all of it. Probing steps over a whole run.
  static constexpr std::uint64_t kRun = 16;
  static constexpr std::size_t kStep = kRun + 1;

  static std::uint32_t hash_of(std::span<const Item> key) {
    if (key.empty()) return 0;
    const std::string_view front(reinterpret_cast<const char*>(key.data()), key.size_bytes() - sizeof(Item));
    const std::uint64_t last = static_cast<std::make_unsigned_t<Item>>(key.back());
    constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
    const std::uint64_t run = (std::hash<std::string_view>{}(front) ^ (last / kRun)) * kGoldenRatio;
    return static_cast<std::uint32_t>((run >> 32U) + last % kRun);
  }

  [[nodiscard]] std::size_t probe(std::span<const Item> key, std::uint32_t hash) const {
    const std::size_t mask = slots_.size() - 1;
    for (std::size_t at = hash & mask;; at = (at + kStep) & mask) {
      const Slot& slot = slots_[at];
      if (slot.index == kEmpty) return at;
      if (slot.hash != hash) continue;
      const auto stored = rows_[slot.index];
      if (std::equal(stored.begin(), stored.end(), key.begin(), key.end())) return at;
    }
  }

  void grow() {
    std::vector<Slot> larger(std::max<std::size_t>(16, 2 * slots_.size()));
    const std::size_t mask = larger.size() - 1;
    for (const Slot& slot : slots_) {
      if (slot.index == kEmpty) continue;
      std::size_t at = slot.hash & mask;
      while (larger[at].index != kEmpty) at = (at + kStep) & mask;
      larger[at] = slot;
    }
    slots_ = std::move(larger);
  }

  Rows<Item> rows_;
  std::vector<Slot> slots_;
};

/// Distinct names with dense indices.
class Names {
 public:
  [[nodiscard]] std::uint32_t size() const noexcept { return names_.size(); }
  /// Valid until the next intern().
  std::string_view operator[](std::size_t index) const {
    return {names_[index].data(), names_[index].size()};
  }
  [[nodiscard]] std::optional<std::uint32_t> find(std::string_view name) const {
    return beginnings_[beginning_of(name)] ? names_.find(name) : std::nullopt;
  }
  Interner<char>::Entry intern(std::string_view name) {
    beginnings_[beginning_of(name)] = true;
    return names_.intern(name);
  }
  /// A hint that the names will soon be looked up.
  void prefetch(std::span<const std::string_view> names) const { names_.prefetch_all(names); }

 private:
  static std::uint8_t beginning_of(std::string_view name) {
    return static_cast<std::uint8_t>(name.size() < 3 ? 0 : 31 * name[0] + name[1]);
  }

  // Names of another kind mostly begin differently, and are then turned away without a cache miss.
  std::bitset<256> beginnings_;
  Interner<char> names_;
};

}  // namespace sdpn::detail
