#include "formats/questions/lists.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include <sdpn/error.hpp>

#include "formats/io/strings.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

bool starts_escape(std::string_view text) { return text.starts_with("\\,") || text.starts_with("\\\\"); }

std::string unescaped_item(std::string_view text) {
  std::string item;
  for (std::size_t i = 0; i < text.size(); ++i) item += text[starts_escape(text.substr(i)) ? ++i : i];
  return item;
}

// A piece is the text between two commas without a backslash. An item is one piece, or several in a row.
class ListReader {
 public:
  ListReader(std::string_view text, const Vocabulary& vocabulary, const WarningHandler& warn)
      : text_(text), vocabulary_(vocabulary), warn_(warn) {
    for (std::size_t i = 0; i < text.size(); i += starts_escape(text.substr(i)) ? 2U : 1U) {
      if (text[i] == ',') starts_.push_back(i + 1);
    }
    starts_.push_back(text.size() + 1);
  }

  [[nodiscard]] std::vector<std::string> items() const {
    std::vector<std::string> found;
    const std::vector<std::size_t> cuts = chosen_cuts();
    for (std::size_t i = 1; i < cuts.size(); ++i) {
      const std::string_view typed = pieces(cuts[i - 1], cuts[i]);
      if (trimmed(typed).empty()) continue;
      const std::optional<std::string> item = known_item(typed);
      found.push_back(item ? *item : std::string(trimmed(unescaped_item(typed))));
      if (warn_ && item && has(typed, "\\") && trimmed(*item) != trimmed(typed) && vocabulary_.has(typed))
        warn_({},
              fmt::format("{} is taken as {}; double each backslash to keep it", quote(typed), quote(*item)));
    }
    return found;
  }

 private:
  [[nodiscard]] std::size_t piece_count() const { return starts_.size() - 1; }

  [[nodiscard]] std::string_view pieces(std::size_t first, std::size_t end) const {
    return text_.substr(starts_[first], starts_[end] - 1 - starts_[first]);
  }

  [[nodiscard]] std::optional<std::string> known_item(std::string_view typed) const {
    if (!vocabulary_.has) return std::nullopt;
    const std::string unescaped = unescaped_item(typed);
    for (const std::string_view item : {std::string_view(unescaped), typed}) {
      if (vocabulary_.has(item)) return std::string(item);
      if (vocabulary_.has(trimmed(item))) return std::string(trimmed(item));
    }
    return std::nullopt;
  }

  [[nodiscard]] bool fits(std::size_t first, std::size_t end) const {
    return trimmed(pieces(first, end)).empty() || known_item(pieces(first, end));
  }

  // The pieces at which items start, and then the number of pieces.
  [[nodiscard]] std::vector<std::size_t> chosen_cuts() const {
    std::size_t fitting = 0;
    while (fitting < piece_count() && fits(fitting, fitting + 1)) ++fitting;
    if (fitting < piece_count()) return cuts_around_known_items();
    for (std::size_t first = 0; warn_ && first < piece_count(); ++first) {
      for (std::size_t end = first + 2; end <= farthest_end(first); ++end) {
        if (!known_item(pieces(first, end))) continue;
        warn_({}, fmt::format("{} is taken as a list, though it is also one name; for that, put a backslash "
                              "before each comma",
                              quote(pieces(first, end))));
      }
    }
    std::vector<std::size_t> cuts;
    for (std::size_t piece = 0; piece <= piece_count(); ++piece) cuts.push_back(piece);
    return cuts;
  }

  [[nodiscard]] std::size_t farthest_end(std::size_t first) const {
    return std::min(piece_count(), first + 1 + vocabulary_.most_commas);
  }

  // Counts the ways to read each prefix. Behind the longest that has one, the lookup will name what is
  // unknown.
  [[nodiscard]] std::vector<std::size_t> cuts_around_known_items() const {
    std::vector<int> ways = {1};
    ways.resize(piece_count() + 1);
    std::vector<std::size_t> previous(piece_count() + 1);
    std::size_t reached = 0;
    for (std::size_t first = 0; first <= reached; ++first) {
      for (std::size_t end = first + 1; ways[first] > 0 && end <= farthest_end(first); ++end) {
        if (!fits(first, end)) continue;
        ways[end] = std::min(2, ways[end] + ways[first]);
        previous[end] = first;
        reached = std::max(reached, end);
      }
    }
    if (ways.back() > 1) {
      throw InputError(fmt::format(
          "{} can be cut into names in several ways; put a backslash before each comma inside a name",
          quote(text_)));
    }
    std::vector<std::size_t> cuts = {piece_count()};
    while (cuts.back() > 0) cuts.push_back(cuts.back() > reached ? cuts.back() - 1 : previous[cuts.back()]);
    std::ranges::reverse(cuts);
    return cuts;
  }

  std::string_view text_;
  const Vocabulary& vocabulary_;
  const WarningHandler& warn_;
  std::vector<std::size_t> starts_ = {0};  // of each piece, and of one behind the last
};

}  // namespace

std::vector<std::string> split_list(std::string_view text, const Vocabulary& vocabulary,
                                    const WarningHandler& warn) {
  return ListReader(text, vocabulary, warn).items();
}

std::vector<std::string> split_lists(const std::vector<std::string>& texts, const Vocabulary& vocabulary,
                                     const WarningHandler& warn) {
  std::vector<std::string> items;
  for (const std::string& text : texts) append(items, split_list(text, vocabulary, warn));
  return items;
}

std::string as_list_item(std::string_view name) {
  std::string item;
  for (const char c : name) put(item, c == ',' || c == '\\' ? "\\" : "", c);
  return item;
}

}  // namespace sdpn
