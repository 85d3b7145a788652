#include "libsdpn/support/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

namespace sdpn {
namespace {

char folded(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

// Levenshtein's distance, ignoring case.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char c : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (folded(c) == folded(to[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

std::string abridged_integer(const Rational& value) {
  constexpr std::size_t kKept = 12;
  std::string digits = value.to_string();
  if (digits.size() <= 5 * kKept) return digits;
  return fmt::format("{}...{} ({} digits)", digits.substr(0, kKept), digits.substr(digits.size() - kKept),
                     digits.size() - (value.sign() < 0 ? 1 : 0));
}

}  // namespace

std::string quote(std::string_view text) {
  constexpr std::size_t kLongest = 120;
  std::string result = "'";
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    const bool starts_character = (byte & 0xC0U) != 0x80U;
    if (result.size() > kLongest && starts_character) return result + "...'";
    result += byte < 0x20 || byte == 0x7F ? fmt::format("\\x{:02X}", byte) : std::string(1, c);
  }
  return result + "'";
}

std::string abridged(const Rational& value) {
  const std::string numerator = abridged_integer(value.numerator());
  return value.is_integer() ? numerator : numerator + '/' + abridged_integer(value.denominator());
}

std::string abridged_list(const std::vector<std::string>& items, std::string_view separator) {
  constexpr std::size_t kKept = 15;
  std::string text;
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) text += separator;
    if (i == kKept && items.size() > 3 * kKept) {
      text += fmt::format("({} more)", items.size() - 2 * kKept);
      i = items.size() - kKept - 1;
    } else {
      text += items[i];
    }
  }
  return text;
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string suggestion(std::string_view name, std::span<const std::string_view> candidates) {
  constexpr std::size_t kLongest = 200;
  std::size_t best_distance = name.size() / 3 + 2;
  std::string best;
  if (name.size() > kLongest) return best;
  for (const std::string_view candidate : candidates) {
    const std::size_t length_gap =
        std::max(name.size(), candidate.size()) - std::min(name.size(), candidate.size());
    if (length_gap >= best_distance || candidate.empty()) continue;
    if (const std::size_t distance = edit_distance(name, candidate); distance < best_distance) {
      best_distance = distance;
      best = fmt::format("; did you mean {}?", quote(candidate));
    }
  }
  if (!best.empty() || name.empty()) return best;
  // Miners add a suffix to each activity, as in 'Payment+complete'.
  const auto longer =
      std::ranges::find_if(candidates, [&](std::string_view each) { return each.starts_with(name); });
  return longer == candidates.end() ? best : fmt::format("; did you mean {}?", quote(*longer));
}

std::string UniqueNames::take(std::string wish) {
  const auto entry = taken_.intern(wish);
  if (entry.is_new) return wish;
  clashes_.resize(taken_.size(), 1);
  while (true) {
    std::string name = fmt::format("{}_{}", wish, ++clashes_[entry.index]);
    if (taken_.intern(name).is_new) return name;
  }
}

}  // namespace sdpn
