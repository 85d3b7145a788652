#include "formats/answers/json_losses.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <vector>

#include "formats/io/json_input.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// Removes a string with its quotes, a number, or else one character.
std::string_view take_json_token(std::string_view& text) {
  std::size_t length = 1;
  if (text.front() == '"') {
    while (length < text.size() && text[length] != '"') length += text[length] == '\\' ? 2U : 1U;
    length = std::min(text.size(), length + 1);
  } else if (is_digit(text.front())) {
    length = std::min(text.size(), text.find_first_not_of("0123456789.eE+-"));
  }
  const std::string_view token = text.substr(0, length);
  text.remove_prefix(length);
  return token;
}

}  // namespace

void refuse_repeated_keys(const Source& source, std::string_view text) {
  std::vector<std::string_view> keys;  // of all open objects
  std::vector<std::ptrdiff_t> first_keys;
  std::string_view latest_string;
  while (!text.empty()) {
    const std::string_view token = take_json_token(text);
    if (token.front() == '"') latest_string = token;
    if (token == ":") keys.push_back(latest_string);
    if (token == "{") first_keys.push_back(std::ssize(keys));
    if (token != "}") continue;
    const auto first = keys.begin() + first_keys.back();
    std::sort(first, keys.end());
    if (const auto twice = std::adjacent_find(first, keys.end()); twice != keys.end()) {
      source.fail(
          std::max(twice[0].data(), twice[1].data()),
          fmt::format("the key {} occurs twice; keep one", quote(twice->substr(1, twice->size() - 2))));
    }
    keys.erase(first, keys.end());
    first_keys.pop_back();
  }
}

std::string with_extreme_numbers_quoted(std::string_view text) {
  constexpr int kSafeExponent = 300;
  std::string quoted;
  while (!text.empty()) {
    const std::string_view token = take_json_token(text);
    const std::size_t mark = is_digit(token.front()) ? token.find_first_of("eE") : std::string_view::npos;
    const int exponent =
        mark == std::string_view::npos ? 0 : parse_as<int>(token.substr(mark + 1)).value_or(0);
    const bool is_extreme = exponent < -kSafeExponent || exponent > kSafeExponent;
    if (is_extreme) quoted.insert(quoted.size() - (quoted.ends_with('-') ? 1 : 0), 1, '"');
    put(quoted, token, is_extreme ? "\"" : "");
  }
  return quoted;
}

void refuse_rounded_numbers(const Source& source, std::string_view text) {
  while (!text.empty()) {
    const std::string_view token = take_json_token(text);
    if (is_digit(token.front()) &&
        Rational::parse(token) != Rational::parse(parse_json(source, token).dump()))
      source.fail(token.data(), "JSON would round this number; put it in quotes to keep it exact");
  }
}

}  // namespace sdpn
