#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/factors/bounds/logarithms.hpp"
#include "libsdpn/support/lists.hpp"

// The cache of an AND/OR search.
namespace sdpn::solving {

/// What is known of a subproblem's value, in logarithms.
struct Known {
  double lower = kLogZero;
  double upper = std::numeric_limits<double>::infinity();
  std::uint32_t best = kNone;  ///< of a choice, a branch that is worth `lower`
  std::optional<Rational> exact = std::nullopt;

  [[nodiscard]] bool is_solved() const { return lower == upper; }
};

/// Two generations of entries. When the young one is full the old one is dropped, so what is in use stays.
class KnownResults {
 public:
  using Key = std::span<const std::uint32_t>;

  explicit KnownResults(double most_bytes) : most_bytes_(most_bytes) {}

  /// Valid until the next call.
  const Known* find(Key key) {
    if (const auto index = young_.keys.find(key)) return &young_.results[*index];
    return old_.keys.find(key) ? &at(key) : nullptr;
  }

  /// The same, but adds an entry that is missing.
  Known& at(Key key) {
    // Two generations, each in arrays that double.
    if (6 * young_.bytes() > most_bytes_) old_ = std::exchange(young_, {});
    const auto [index, is_new] = young_.keys.intern(key);
    if (is_new) {
      const auto earlier = old_.keys.find(key);
      young_.results.push_back(earlier ? old_.results[*earlier] : Known());
    }
    return young_.results[index];
  }

 private:
  struct Generation {
    Interner<std::uint32_t> keys;
    std::vector<Known> results;

    [[nodiscard]] double bytes() const {
      constexpr std::size_t kBytesOfIndex = 32;
      return static_cast<double>(keys.rows().items().size_bytes() +
                                 results.size() * (sizeof(Known) + kBytesOfIndex));
    }
  };

  double most_bytes_;
  Generation young_;
  Generation old_;
};

}  // namespace sdpn::solving
