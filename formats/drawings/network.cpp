#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/drawings/drawings.hpp"
#include "formats/drawings/legend.hpp"
#include "formats/reports/strategy.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

constexpr std::string_view kCascadeFill = "#f0f0f0";
constexpr std::string_view kMapFill = "#cfe5fa";

bool is_cascade(const Variable& variable) { return contains(variable.properties, kCascadeProperty); }

std::string style_of_chance(const Variable& variable) {
  if (!is_cascade(variable)) return {};
  return fmt::format(R"(, style="filled,dashed", fillcolor="{}", color="#777777", fontsize=9, height=0.3)",
                     kCascadeFill);
}

// One line for each row of the parents that make a difference.
std::string rule_in_lines(const Diagram& diagram, const RuleSpan& span, const Witness& strategy) {
  constexpr std::size_t kMostLines = 12;
  const Variable& decision = diagram.node(span.decision);
  const solving::RuleTable rule = shortest_rule(diagram, span, strategy);
  if (rule.scope.empty()) return " = " + decision.states[rule.values.front()];
  if (rule.values.size() > kMostLines)
    return fmt::format("\n({} rows; see 'sdpn solve')", rule.values.size());
  std::string text;
  for (std::size_t row = 0; row < rule.values.size(); ++row) {
    std::vector<std::string> given = states_in_row(diagram, rule.scope, row);
    for (std::size_t i = 0; i < given.size(); ++i)
      given[i] = diagram.node(rule.scope[i]).name + '=' + given[i];
    text += fmt::format("\nif {}: {}", abridged_list(given), decision.states[rule.values[row]]);
  }
  return text;
}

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
    styles.push_back(style_of_chance(variable));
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

std::string draw_diagram(const Diagram& diagram, const std::optional<Highlight>& highlight) {
  using Border = LegendEntry::Border;
  std::vector<std::string> rules(diagram.node_count());
  for (const RuleSpan& span : highlight ? rule_spans(diagram) : std::vector<RuleSpan>())
    rules[span.decision] = rule_in_lines(diagram, span, highlight->witness);
  std::string out = dot_header(highlight ? highlight->caption : "");
  for (VariableId id = 0; id < diagram.node_count(); ++id) {
    const NodeKind kind = diagram.kinds()[id];
    const std::string style =
        kind == NodeKind::chance ? style_of_chance(diagram.node(id))
        : kind == NodeKind::decision
            ? fmt::format(", shape=box, peripheries=2, fillcolor=\"{}\", height=0.3", kMapFill)
            : fmt::format(", shape=hexagon, fillcolor=\"{}\"", kRewardFill);
    out += fmt::format("  v{} [label={}{}]\n", id, dot_string(diagram.node(id).name + rules[id]), style);
    for (const VariableId parent : diagram.node(id).parents)
      out += fmt::format("  v{} -> v{}{}\n", parent, id, kind == NodeKind::decision ? " [style=dashed]" : "");
  }
  return out +
         dot_legend({{"decision, which sees along dashed arcs", Border::doubled, kMapFill},
                     {"utility", Border::plain, kRewardFill}}) +
         "}\n";
}

}  // namespace sdpn
