#include "formats/reports/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>

#include "formats/io/strings.hpp"

namespace sdpn {

std::string in_columns(const std::vector<TableLine>& lines, std::string_view indent) {
  std::vector<std::size_t> widths;
  for (const TableLine& cells : lines) {
    widths.resize(std::max(widths.size(), cells.size()));
    for (std::size_t column = 0; column < cells.size(); ++column)
      widths[column] = std::max(widths[column], cells[column].size());
  }
  std::string text;
  for (const TableLine& cells : lines) {
    std::string line;
    for (std::size_t column = 0; column < cells.size(); ++column)
      line += fmt::format("{:<{}}  ", cells[column], widths[column]);
    put(text, indent, trimmed(line), '\n');
  }
  return text;
}

std::string row(std::string_view heading, std::string_view text) {
  return fmt::format("{:<11} {}\n", heading, text);
}

}  // namespace sdpn
