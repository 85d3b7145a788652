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

// bnlearn's layout, which is the one that pgmpy, aGrUM and JavaBayes all read.
namespace sdpn {
namespace {

std::string legal_state(std::string_view name) {
  constexpr std::size_t kMostDigits = 9;
  const bool is_integer = !name.empty() && name.size() <= kMostDigits &&
                          std::ranges::all_of(name, is_digit) && (name == "0" || name[0] != '0');
  return is_integer ? std::string(name) : bayes::as_identifier(name);
}

// BIF has no way to quote that all readers share.
bool is_plain(const bayes::KeyValue& property) {
  const std::string text = property.key + ' ' + property.value;
  const auto is_harmless = [](char c) { return is_word_character(c) || has(" .,:()+-", {&c, 1}); };
  return std::ranges::all_of(text, is_harmless) && !has(text, "variable") && !has(text, "probability");
}

std::size_t put_properties(std::string& out, const std::vector<bayes::KeyValue>& own,
                           const std::vector<std::string>& foreign) {
  std::vector<bayes::KeyValue> properties = bayes::foreign_properties(foreign);
  const std::size_t left_out = std::erase_if(properties, std::not_fn(is_plain));
  append(properties, own);
  for (const auto& [key, value] : properties) put(out, "  property ", key, " = ", value, " ;\n");
  return left_out;
}

void put_table(std::string& out, const BayesNet& network, const bayes::WrittenNetwork& written, VariableId id,
               const Budget& budget) {
  const Variable& variable = network.variable(id);
  put(out, "probability ( ", written.variables[id].name);
  for (const VariableId parent : variable.parents)
    put(out, parent == variable.parents.front() ? " | " : ", ", written.variables[parent].name);
  put(out, " ) {\n");
  const std::vector<std::uint32_t> sizes = parent_sizes(network.variables(), variable);
  std::vector<StateId> setting(sizes.size());
  for (std::size_t row = 0; row < variable.row_count(); ++row, next_setting(setting, sizes)) {
    for (std::size_t i = 0; i < setting.size(); ++i)
      put(out, i == 0 ? "  (" : ", ", written.variables[variable.parents[i]].states[setting[i]]);
    put(out, setting.empty() ? "  table " : ") ");
    bayes::put_row(out, bayes::Tables(network), id, row, ", ", budget);
    put(out, ";\n");
  }
  put(out, "}\n");
}

}  // namespace

Written write_bif(const Instance& instance, const Writing& writing) {
  const auto& network = std::get<BayesNet>(instance);
  const bayes::WrittenNetwork written =
      bayes::written_network(network, {bayes::as_identifier, legal_state, true}, writing);
  std::string out;
  put(out, "network ", written.name, " {\n");
  std::size_t left_out = put_properties(out, written.own_properties, network.properties());
  put(out, "}\n");
  for (VariableId id = 0; id < network.variable_count(); ++id) {
    check_growth(out, writing.budget);
    const bayes::WrittenVariable& variable = written.variables[id];
    put(out, "variable ", variable.name, " {\n  type discrete [ ", std::to_string(variable.states.size()),
        " ] {");
    for (const std::string& state : variable.states)
      put(out, &state == &variable.states.front() ? " " : ", ", state);
    put(out, " };\n");
    left_out += put_properties(out, variable.own_properties, network.variable(id).properties);
    put(out, "}\n");
  }
  for (VariableId id = 0; id < network.variable_count(); ++id)
    put_table(out, network, written, id, writing.budget);
  if (left_out > 0)
    writing.warn("BIF cannot quote " + std::to_string(left_out) +
                 " of the other tools' properties, which are left out; XMLBIF keeps them");
  return {std::move(out)};
}

}  // namespace sdpn
