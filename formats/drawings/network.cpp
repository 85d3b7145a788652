#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/drawings/drawings.hpp"
#include "formats/drawings/legend.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn {
namespace {

constexpr std::string_view kCascadeFill = "#f0f0f0";
constexpr std::string_view kMapFill = "#cfe5fa";

bool is_cascade(const Variable& variable) { return contains(variable.properties, kCascadeProperty); }

std::vector<LegendEntry> network_legend(const BayesNet& network) {
  using Border = LegendEntry::Border;
  std::vector<LegendEntry> entries;
  if (!network.question().map.empty()) entries.push_back({"MAP variable", Border::doubled, kMapFill});
  if (!network.question().evidence.empty()) entries.push_back({"evidence", Border::plain, kRewardFill});
  if (std::ranges::any_of(network.variables(), is_cascade))
    entries.push_back({"step of a cascade", Border::dashed, kCascadeFill});
  return entries;
}

}  // namespace

std::string draw_network(const BayesNet& network, const std::optional<Highlight>& highlight) {
  const BayesQuestion& question = network.question();
  std::vector<std::string> labels;
  std::vector<std::string> styles;
  for (const Variable& variable : network.variables()) {
    labels.push_back(variable.name);
    styles.push_back(
        is_cascade(variable)
            ? fmt::format(
                  R"(, style="filled,dashed", fillcolor="{}", color="#777777", fontsize=9, height=0.3)",
                  kCascadeFill)
            : "");
  }
  for (const auto& [id, state] : question.evidence) {
    labels[id] += " = " + network.variable(id).states[state];
    styles[id] = fmt::format(", fillcolor=\"{}\"", kRewardFill);
  }
  for (std::size_t i = 0; i < question.map.size(); ++i) {
    const VariableId id = question.map[i];
    if (highlight) labels[id] += " = " + network.variable(id).states[highlight->witness[i]];
    styles[id] = fmt::format(", shape=box, peripheries=2, fillcolor=\"{}\", height=0.3", kMapFill);
  }
  std::string out = dot_header(highlight ? highlight->caption : "");
  for (VariableId id = 0; id < network.variable_count(); ++id) {
    out += fmt::format("  v{} [label={}{}]\n", id, dot_string(labels[id]), styles[id]);
    for (const VariableId parent : network.variable(id).parents)
      out += fmt::format("  v{} -> v{}\n", parent, id);
  }
  return out + dot_legend(network_legend(network)) + "}\n";
}

}  // namespace sdpn
