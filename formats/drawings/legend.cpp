#include "formats/drawings/legend.hpp"

#include <fmt/format.h>

#include <cstddef>

#include "formats/io/strings.hpp"

namespace sdpn {
namespace {

std::string swatch_of(const LegendEntry& entry) {
  using Border = LegendEntry::Border;
  const int width = entry.border == Border::none ? 0 : entry.border == Border::bold ? 2 : 1;
  return fmt::format(
      R"(<td><table border="{}" cellborder="{}" cellpadding="1" cellspacing="1" bgcolor="{}" color="{}"{}>)"
      R"(<tr><td width="18"><font color="{}">{}</font></td></tr></table></td>)",
      width, entry.border == Border::doubled ? 1 : 0, entry.fill, entry.colour,
      entry.border == Border::dashed ? R"( style="dashed")" : "", entry.colour, entry.sample);
}

}  // namespace

std::string dot_legend(const std::vector<LegendEntry>& entries) {
  constexpr std::size_t kColumns = 2;
  if (entries.empty()) return {};
  std::string out =
      R"(  { rank=sink; legend [shape=plain, fontsize=10, label=<<table color="#b4b4b4" cellborder="0"><tr>)";
  for (std::size_t index = 0; index < entries.size(); ++index) {
    put(out, index > 0 && index % kColumns == 0 ? "</tr><tr>" : "", swatch_of(entries[index]),
        R"(<td align="left">)", entries[index].meaning, "  </td>");
  }
  return out + "</tr></table>>] }\n";
}

}  // namespace sdpn
