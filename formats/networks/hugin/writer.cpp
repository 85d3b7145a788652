#include <algorithm>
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
  for (const auto& [key, value] : bayes::foreign_properties(foreign)) {
    std::string text = value;
    std::ranges::replace_if(
        text, [](char c) { return c == '(' || c == ')' || c == ','; }, ' ');
    std::string_view rest = text;
    const auto x = parse_as<int>(take_word(rest));
    const auto y = parse_as<int>(take_word(rest));
    if (key == "position" && x && y)
      put(out, "  position = (", std::to_string(*x), ' ', std::to_string(*y), ");\n");
    if (key == "label" && value.find_first_of("\"\\%;\n") == std::string::npos)
      put(out, "  label = \"", value, "\";\n");
  }
  for (const auto& [key, value] : own) put(out, "  ", key, " = \"", value, "\";\n");
}

// Brackets nest as the parents do.
void put_data(std::string& out, const BayesNet& network, VariableId id, const Budget& budget) {
  const std::vector<std::uint32_t> sizes = parent_sizes(network.variables(), network.variable(id));
  std::vector<StateId> setting(sizes.size());
  const auto depth = [&] {
    return 1 + static_cast<std::size_t>(std::find_if(setting.rbegin(), setting.rend(), std::identity()) -
                                        setting.rbegin());
  };
  for (std::size_t row = 0; row < network.variable(id).row_count(); ++row) {
    put(out, row == 0 ? "  data = " : "\n    ", std::string(depth(), '('));
    bayes::put_row(out, network, id, row, " ", budget);
    next_setting(setting, sizes);
    put(out, std::string(depth(), ')'));
  }
  put(out, ";\n");
}

}  // namespace

Written write_hugin(const Instance& instance, const Writing& writing) {
  const auto& network = std::get<BayesNet>(instance);
  const bayes::WrittenNetwork written =
      bayes::written_network(network, {bayes::as_identifier, legal_state, false}, writing);
  std::string out;
  put(out, "net\n{\n  name = \"", written.name, "\";\n");
  put_attributes(out, written.own_properties, {});
  put(out, "}\n");
  for (VariableId id = 0; id < network.variable_count(); ++id) {
    check_growth(out, writing.budget);
    const bayes::WrittenVariable& variable = written.variables[id];
    put(out, "node ", variable.name, "\n{\n  states = (");
    for (const std::string& state : variable.states)
      put(out, &state == &variable.states.front() ? "\"" : " \"", state, '"');
    put(out, ");\n");
    put_attributes(out, variable.own_properties, network.variable(id).properties);
    put(out, "}\n");
  }
  for (VariableId id = 0; id < network.variable_count(); ++id) {
    const std::vector<VariableId>& parents = network.variable(id).parents;
    put(out, "potential (", written.variables[id].name, parents.empty() ? "" : " |");
    for (const VariableId parent : parents) put(out, ' ', written.variables[parent].name);
    put(out, ")\n{\n");
    put_data(out, network, id, writing.budget);
    put(out, "}\n");
  }
  return {std::move(out)};
}

}  // namespace sdpn
