// XDSL with the elements that GeNIe itself writes. Parents must stand before their children.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/growing_text.hpp"
#include "formats/io/strings.hpp"
#include "formats/io/xml/output.hpp"
#include "formats/networks/kit/written_network.hpp"
#include "formats/registry.hpp"
#include "libsdpn/analysis/information.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// An id starts with a letter, and goes on with letters, digits and underscores.
std::string as_smile_id(std::string_view name) {
  std::string id(name);
  std::ranges::replace_if(id, std::not_fn(is_word_character), '_');
  return !id.empty() && is_letter(id.front()) ? id : 'x' + id;
}

constexpr bayes::NameRules kXdslNames = {as_smile_id, as_smile_id, true};

void put_xdsl_properties(std::string& out, std::string_view indent, const std::vector<bayes::KeyValue>& own,
                         const std::vector<std::string>& foreign) {
  std::vector<bayes::KeyValue> properties = bayes::foreign_properties(foreign);
  std::erase_if(properties, [](const bayes::KeyValue& pair) {
    return pair.key == "label" || pair.key == "position" || as_smile_id(pair.key) != pair.key;
  });
  append(properties, own);
  for (const auto& [key, value] : properties)
    put(out, indent, "<property id=\"", key, "\">", xml::escaped(value), "</property>\n");
}

void put_node(std::string& out, const bayes::WrittenNetwork& written, VariableId id, const Budget& budget) {
  constexpr std::array<std::string_view, 3> kTags = {"cpt", "decision", "utility"};
  const NodeKind kind = written.tables.kind(id);
  const Variable& variable = written.tables.variables()[id];
  const std::string_view tag = kTags.at(static_cast<std::size_t>(kind));
  check_growth(out, budget);
  put(out, "    <", tag, " id=\"", written.variables[id].name, "\">\n");
  if (kind != NodeKind::utility) {
    for (const std::string& state : written.variables[id].states)
      put(out, "      <state id=\"", state, "\" />\n");
  }
  for (const VariableId& parent : variable.parents)
    put(out, &parent == &variable.parents.front() ? "      <parents>" : " ", written.variables[parent].name);
  if (!variable.parents.empty()) put(out, "</parents>\n");
  if (kind != NodeKind::decision) {
    const std::string_view list = kind == NodeKind::utility ? "utilities" : "probabilities";
    put(out, "      <", list, '>');
    for (std::size_t row = 0; row < variable.row_count(); ++row) {
      if (row > 0) put(out, ' ');
      bayes::put_row(out, written.tables, id, row, " ", budget);
    }
    put(out, "</", list, ">\n");
  }
  put_xdsl_properties(out, "      ", written.variables[id].own_properties, variable.properties);
  put(out, "    </", tag, ">\n");
}

std::string label_of(const bayes::Look& look, const std::string& name, const std::string& id) {
  return look.label ? *look.label : xml::is_plain_text(name) ? name : id;
}

// A node without a position goes into the row below its lowest parent.
void put_looks(std::string& out, const bayes::WrittenNetwork& written) {
  constexpr std::int64_t kHalfWidth = 50;
  constexpr std::int64_t kHalfHeight = 20;
  const std::vector<Variable>& variables = written.tables.variables();
  std::vector<std::size_t> levels(variables.size());
  std::vector<std::int64_t> filled(variables.size());
  put(out, "  <extensions>\n    <genie version=\"1.0\" app=\"sdpn\" name=\"", written.name, "\">\n");
  for (const VariableId id : written.tables.causal_order()) {
    for (const VariableId parent : variables[id].parents)
      levels[id] = std::max(levels[id], levels[parent] + 1);
    const bayes::Look look = bayes::look_of(variables[id].properties);
    const std::int64_t x = look.position ? look.position->first : (3 * filled[levels[id]]++ + 2) * kHalfWidth;
    const std::int64_t y =
        look.position ? look.position->second : (5 * static_cast<std::int64_t>(levels[id]) + 2) * kHalfHeight;
    out += fmt::format(R"(      <node id="{}">
        <name>{}</name>
        <interior color="e5f6f7" />
        <outline color="000080" />
        <font color="000000" name="Arial" size="8" />
        <position>{} {} {} {}</position>
      </node>
)",
                       written.variables[id].name,
                       xml::escaped(label_of(look, variables[id].name, written.variables[id].name)),
                       x - kHalfWidth, y - kHalfHeight, x + kHalfWidth, y + kHalfHeight);
  }
  put(out, "    </genie>\n  </extensions>\n");
}

Written xdsl_of(const bayes::WrittenNetwork& written, const Budget& budget) {
  std::string out;
  put(out, xml::kDeclaration, "<smile version=\"1.0\" id=\"", written.name, "\" numsamples=\"10000\">\n");
  std::string properties;
  put_xdsl_properties(properties, "    ", written.own_properties, written.tables.properties());
  if (!properties.empty()) put(out, "  <properties>\n", properties, "  </properties>\n");
  put(out, "  <nodes>\n");
  for (const VariableId id : written.tables.causal_order()) put_node(out, written, id, budget);
  put(out, "  </nodes>\n");
  put_looks(out, written);
  put(out, "</smile>\n");
  return {std::move(out)};
}

}  // namespace

Written write_xdsl(const Instance& instance, const Writing& writing) {
  return xdsl_of(bayes::written_network(std::get<BayesNet>(instance), kXdslNames, writing), writing.budget);
}

Written write_xdsl_diagram(const Diagram& diagram, const Writing& writing) {
  if (const std::optional<Edge> arc = something_forgotten(diagram)) {
    writing.warn(
        fmt::format("GeNIe lets {} remember {}, which it does not see here, and so may find a higher value",
                    quote(diagram.node(arc->second).name), quote(diagram.node(arc->first).name)));
  }
  return xdsl_of(bayes::written_network(diagram, kXdslNames, writing), writing.budget);
}

}  // namespace sdpn
