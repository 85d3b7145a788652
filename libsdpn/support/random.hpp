#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

// Random numbers that are the same on every machine.
namespace sdpn {

/// SplitMix64 with distributions of its own: the standard library's differ between implementations, and a
/// seed must give the same result everywhere.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9E3779B97F4A7C15;
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EB;
    return bits ^ (bits >> 31U);
  }

  /// Uniform in [0, bound), by rejection.
  std::uint32_t below(std::size_t bound) {
    const std::uint64_t usable = UINT64_MAX - UINT64_MAX % bound;
    std::uint64_t bits = next();
    while (bits >= usable) bits = next();
    return static_cast<std::uint32_t>(bits % bound);
  }

  /// Uniform in [low, high].
  int between(int low, int high) {
    return low + static_cast<int>(below(static_cast<std::size_t>(high - low) + 1));
  }
  bool percent(std::uint32_t chance) { return below(100) < chance; }

  template <class List>
  auto pick(const List& items) {
    return items[below(items.size())];
  }

  template <class Item>
  void shuffle(std::vector<Item>& items) {
    for (std::size_t count = items.size(); count > 1; --count)
      std::swap(items[count - 1], items[below(count)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace sdpn
