#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/detail/interner.hpp>
#include <sdpn/rational.hpp>

// Helpers for names and messages.
namespace sdpn {

/// A user's text for a one-line message: in quotes, control characters escaped, abridged if long.
std::string quote(std::string_view text);

/// The fraction, with the middle of a huge numerator or denominator left out.
std::string abridged(const Rational& value);

/// The items with the separator between them; the middle of a long list is left out.
std::string abridged_list(const std::vector<std::string>& items, std::string_view separator = ", ");

/// "1 place", "2 places".
std::string counted(std::size_t count, std::string_view noun);

/// "; did you mean 'x'?" for the candidate that is closest to a mistyped name, or nothing.
std::string suggestion(std::string_view name, std::span<const std::string_view> candidates);

/// Hands out names that differ from each other and from the reserved ones.
class UniqueNames {
 public:
  void reserve(std::string_view name) { taken_.intern(name); }
  /// The wish if it is free, else the wish with a number behind it.
  std::string take(std::string wish);
  /// The same, but also unlike the names that the caller keeps elsewhere.
  template <class IsTaken>
  std::string take(const std::string& wish, const IsTaken& is_taken) {
    while (true) {
      if (std::string name = take(wish); !is_taken(name)) return name;
    }
  }

 private:
  detail::Names taken_;
  std::vector<std::size_t> clashes_;  // per taken name, so that a run of equal wishes takes linear time
};

}  // namespace sdpn
