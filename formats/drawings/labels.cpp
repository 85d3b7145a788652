#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <string_view>

#include "formats/drawings/drawings.hpp"
#include "formats/io/charset.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/decimal.hpp"

namespace sdpn {

std::string dot_string(std::string_view text) {
  constexpr std::size_t kLongestLine = 100;
  std::string out = "\"";
  for (std::size_t column = 0; !text.empty(); ++column) {
    const std::string_view before = text;
    const char32_t code = take_character(text).value_or(0);
    if (code == '\n') {
      out += "\\n";
      column = 0;
    } else if (column >= kLongestLine) {
      out += column == kLongestLine ? "..." : "";
    } else if (code == '"' || code == '\\') {
      out += {'\\', static_cast<char>(code)};
    } else {
      // dot reads HTML entities even in plain labels.
      out += code == '&'                                      ? "&amp;"
             : code < ' ' || code == 0xFFFE || code == 0xFFFF ? "?"
                                                              : before.substr(0, before.size() - text.size());
    }
  }
  return out + '"';
}

std::string wrapped(std::string_view name) {
  constexpr std::size_t kWidth = 16;
  std::string text;
  std::size_t line_start = 0;
  for (std::string_view word = take_word(name); !word.empty(); word = take_word(name)) {
    const bool breaks = text.size() - line_start + word.size() > kWidth;
    if (!text.empty()) text += breaks ? '\n' : ' ';
    if (breaks) line_start = text.size();
    text += word;
  }
  return text;
}

std::string brief(const Rational& value) {
  constexpr std::size_t kLongestFraction = 7;
  const std::string exact = value.to_string();
  return exact.size() <= kLongestFraction ? exact : rounded_decimal(value, 3);
}

std::string dot_header(std::string_view caption) {
  return fmt::format(
      "digraph {{\n"
      "  graph [fontname=Helvetica, fontsize=12, nodesep=0.25, ranksep=0.3, labelloc=t, label={}]\n"
      "  node [fontname=Helvetica, fontsize=11, style=filled, fillcolor=white]\n"
      "  edge [fontname=Helvetica, fontsize=10, arrowsize=0.7]\n",
      dot_string(caption.empty() ? std::string() : std::string(caption) + "\n "));
}

}  // namespace sdpn
