#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <string_view>

#include "formats/drawings/drawings.hpp"
#include "formats/io/charset.hpp"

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

std::string dot_header(std::string_view direction, std::string_view caption) {
  return fmt::format(
      "digraph {{\n  graph [rankdir={}, fontname=Helvetica, fontsize=11, nodesep=0.3, ranksep=0.35, "
      "label={}]\n"
      "  node [fontname=Helvetica, fontsize=11, style=filled, fillcolor=white]\n  edge [fontname=Helvetica, "
      "fontsize=10, arrowsize=0.7]\n",
      direction, dot_string(caption));
}

}  // namespace sdpn
