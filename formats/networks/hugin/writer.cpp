#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/growing_text.hpp"
#include "formats/io/strings.hpp"
#include "formats/networks/kit/written_network.hpp"
#include "formats/registry.hpp"
#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/support/lists.hpp"

// The part of Hugin's language that aGrUM and pgmpy read too: no comments, and no spaces in states.
namespace sdpn {
namespace {

std::string legal_state(std::string_view name) {
  const bool is_plain = !name.empty() && std::ranges::all_of(name, [](char c) {
    return is_word_character(c) || c == '.' || c == '-';
  });
  return is_plain ? std::string(name) : bayes::as_identifier(name);
}

void put_attributes(std::string& out, const std::vector<bayes::KeyValue>& own,
                    const std::vector<std::string>& foreign) {
  const auto [label, position] = bayes::look_of(foreign);
  if (label && label->find_first_of("\"\\%;\n") == std::string::npos)
    put(out, "  label = \"", *label, "\";\n");
  if (position)
    put(out, "  position = (", std::to_string(position->first), ' ', std::to_string(position->second),
        ");\n");
  for (const auto& [key, value] : own) put(out, "  ", key, " = \"", value, "\";\n");
}

// Brackets nest as the parents do. A utility's rows are single numbers, and have none of their own.
void put_data(std::string& out, const bayes::Tables& tables, VariableId id, const Budget& budget) {
  const Variable& variable = tables.variables()[id];
  const std::vector<std::uint32_t> sizes = parent_sizes(tables.variables(), variable);
  const std::size_t own = tables.kind(id) == NodeKind::utility && !sizes.empty() ? 0 : 1;
  std::vector<StateId> setting(sizes.size());
  const auto depth = [&] {
    return own + static_cast<std::size_t>(std::find_if(setting.rbegin(), setting.rend(), std::identity()) -
                                          setting.rbegin());
  };
  for (std::size_t row = 0; row < variable.row_count(); ++row) {
    put(out, row == 0 ? "  data = " : depth() == 0 ? " " : "\n    ", std::string(depth(), '('));
    bayes::put_row(out, tables, id, row, " ", budget);
    next_setting(setting, sizes);
    put(out, std::string(depth(), ')'));
  }
  put(out, ";\n");
}

constexpr bayes::NameRules kHuginNames = {bayes::as_identifier, legal_state, false};

Written hugin_of(const bayes::WrittenNetwork& written, const Budget& budget) {
  constexpr std::array<std::string_view, 3> kKeywords = {"node ", "decision ", "utility "};
  const bayes::Tables& tables = written.tables;
  std::string out;
  put(out, "net\n{\n  name = \"", written.name, "\";\n");
  put_attributes(out, written.own_properties, {});
  put(out, "}\n");
  for (VariableId id = 0; id < written.variables.size(); ++id) {
    check_growth(out, budget);
    const bayes::WrittenVariable& variable = written.variables[id];
    put(out, kKeywords.at(static_cast<std::size_t>(tables.kind(id))), variable.name, "\n{\n");
    if (tables.kind(id) != NodeKind::utility) {
      for (const std::string& state : variable.states)
        put(out, &state == &variable.states.front() ? "  states = (\"" : " \"", state, '"');
      put(out, ");\n");
    }
    put_attributes(out, variable.own_properties, tables.variables()[id].properties);
    put(out, "}\n");
  }
  for (VariableId id = 0; id < written.variables.size(); ++id) {
    const std::vector<VariableId>& parents = tables.variables()[id].parents;
    put(out, "potential (", written.variables[id].name, parents.empty() ? "" : " |");
    for (const VariableId parent : parents) put(out, ' ', written.variables[parent].name);
    put(out, ")\n{\n");
    if (tables.kind(id) != NodeKind::decision) put_data(out, tables, id, budget);
    put(out, "}\n");
  }
  return {std::move(out)};
}

}  // namespace

Written write_hugin(const Instance& instance, const Writing& writing) {
  return hugin_of(bayes::written_network(std::get<BayesNet>(instance), kHuginNames, writing), writing.budget);
}

Written write_hugin_diagram(const Diagram& diagram, const Writing& writing) {
  return hugin_of(bayes::written_network(diagram, kHuginNames, writing), writing.budget);
}

}  // namespace sdpn
