#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/strings.hpp"

// pgmpy writes names as they are, with blanks, brackets and even commas, and joins them with ", ". Such a
// list is cut by what else the file tells: the declared number of states, or the names declared before.
namespace sdpn::bayes {

/// The text between a variable's braces as `count` states, if its commas allow that. First all commas
/// separate, then only those outside brackets and numbers, so that `(0, 5]` and `1,000` are one name each.
std::optional<std::vector<std::string>> states_between_commas(std::string_view text,
                                                              std::optional<std::size_t> count);

/// Takes the longest known name that one of the marks follows, and that mark, which it also returns.
template <class Knows>
std::optional<std::pair<std::string_view, char>> take_known_name(std::string_view& rest,
                                                                 std::string_view marks, std::size_t longest,
                                                                 const Knows& knows) {
  while (!rest.empty() && is_space(rest.front())) rest.remove_prefix(1);
  std::size_t end = 0;
  for (std::size_t at = 1; at < rest.size(); ++at) {
    if (has(marks, rest.substr(at, 1)) && knows(trimmed(rest.substr(0, at)))) end = at;
    if (at >= longest && !is_space(rest[at])) break;
  }
  if (end == 0) return std::nullopt;
  const std::pair taken(trimmed(rest.substr(0, end)), rest[end]);
  rest.remove_prefix(end + 1);
  return taken;
}

}  // namespace sdpn::bayes
