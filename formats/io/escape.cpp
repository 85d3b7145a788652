#include "formats/io/escape.hpp"

#include <fmt/format.h>

#include <charconv>

#include "formats/io/strings.hpp"

namespace sdpn {

std::string percent_escaped(std::string_view name) {
  std::string text;
  for (const char c : name) {
    if (is_word_character(c) || c == '.' || c == '-') {
      text += c;
    } else {
      text += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
  }
  return text;
}

std::string percent_unescaped(std::string_view text) {
  std::string name;
  while (!text.empty()) {
    unsigned char byte = 0;
    const bool escaped = text.size() >= 3 && text[0] == '%' &&
                         std::from_chars(&text[1], &text[1] + 2, byte, 16).ptr == &text[1] + 2;
    name += escaped ? static_cast<char>(byte) : text[0];
    text.remove_prefix(escaped ? 3 : 1);
  }
  return name;
}

}  // namespace sdpn
