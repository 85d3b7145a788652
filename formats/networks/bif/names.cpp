#include "formats/networks/bif/names.hpp"

#include <algorithm>

namespace sdpn::bayes {
namespace {

std::vector<std::string_view> split_outside_names(std::string_view text) {
  std::vector<std::string_view> parts;
  std::size_t start = 0;
  std::size_t depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '(' || text[at] == '[') ++depth;
    if ((text[at] == ')' || text[at] == ']') && depth > 0) --depth;
    const bool is_in_number =
        at > 0 && at + 1 < text.size() && is_digit(text[at - 1]) && is_digit(text[at + 1]);
    if (text[at] != ',' || depth > 0 || is_in_number) continue;
    parts.push_back(text.substr(start, at - start));
    start = at + 1;
  }
  parts.push_back(text.substr(start));
  return parts;
}

}  // namespace

std::optional<std::vector<std::string>> states_between_commas(std::string_view text,
                                                              std::optional<std::size_t> count) {
  std::vector<std::string_view> parts = split(text, ',');
  if (count ? parts.size() != *count : has(text, "(") || has(text, "[")) parts = split_outside_names(text);
  if (parts.size() != count.value_or(parts.size())) return std::nullopt;
  std::vector<std::string> states;
  for (const std::string_view part : parts) states.emplace_back(trimmed(part));
  // Quotes, comments and line breaks belong to the other dialects.
  const auto is_odd = [](const std::string& state) {
    return state.empty() || state.front() == '"' || has(state, "\n") || has(state, "/*");
  };
  if (std::ranges::any_of(states, is_odd)) return std::nullopt;
  return states;
}

}  // namespace sdpn::bayes
