#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/drawings/drawings.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn {

std::string draw_network(const BayesNet& network, const std::optional<Highlight>& highlight) {
  const BayesQuestion& question = network.question();
  std::vector<std::string> labels;
  std::vector<std::string_view> styles;
  for (const Variable& variable : network.variables()) {
    labels.push_back(variable.name);
    styles.emplace_back(
        contains(variable.properties, kCascadeProperty)
            ? ", style=\"filled,dashed\", fillcolor=\"#f0f0f0\", color=\"#777777\", fontsize=9, height=0.3"
            : "");
  }
  for (const auto& [id, state] : question.evidence) {
    labels[id] += " = " + network.variable(id).states[state];
    styles[id] = ", fillcolor=\"#ffe14d\"";
  }
  for (std::size_t i = 0; i < question.map.size(); ++i) {
    const VariableId id = question.map[i];
    if (highlight) labels[id] += " = " + network.variable(id).states[highlight->witness[i]];
    styles[id] = ", shape=box, peripheries=2, fillcolor=\"#cfe5fa\", height=0.3";
  }
  std::string out = dot_header("TB", "\ndouble box: MAP variable    yellow: evidence    dashed: cascade" +
                                         (highlight ? '\n' + highlight->caption : ""));
  for (VariableId id = 0; id < network.variable_count(); ++id) {
    out += fmt::format("  v{} [label={}{}]\n", id, dot_string(labels[id]), styles[id]);
    for (const VariableId parent : network.variable(id).parents)
      out += fmt::format("  v{} -> v{}\n", parent, id);
  }
  return out + "}\n";
}

}  // namespace sdpn
