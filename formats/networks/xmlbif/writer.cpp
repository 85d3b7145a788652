#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/growing_text.hpp"
#include "formats/io/strings.hpp"
#include "formats/io/xml/output.hpp"
#include "formats/networks/kit/written_network.hpp"
#include "formats/registry.hpp"
#include "libsdpn/support/lists.hpp"

// XMLBIF 0.3 without a DTD, a namespace or comments, each of which one of Weka, pgmpy and aGrUM fails on.
namespace sdpn {
namespace {

std::string legal_name(std::string_view name) {
  return xml::is_plain_text(name) ? std::string(name) : bayes::as_identifier(name);
}

void put_element(std::string& out, std::string_view indent, std::string_view tag, std::string_view text) {
  put(out, indent, '<', tag, '>', xml::escaped(text), "</", tag, ">\n");
}

void put_properties(std::string& out, std::string_view indent, const std::vector<bayes::KeyValue>& own,
                    const std::vector<std::string>& foreign) {
  std::vector<bayes::KeyValue> properties = bayes::foreign_properties(foreign);
  append(properties, own);
  for (auto& [key, value] : properties) put_element(out, indent, "PROPERTY", key.append(" = ").append(value));
}

constexpr bayes::NameRules kXmlbifNames = {legal_name, legal_name, false};

Written xmlbif_of(const bayes::WrittenNetwork& written, const Budget& budget) {
  constexpr std::array<std::string_view, 3> kTypes = {"nature", "decision", "utility"};
  const bayes::Tables& tables = written.tables;
  std::string out;
  put(out, xml::kDeclaration, "<BIF VERSION=\"0.3\">\n<NETWORK>\n");
  put_element(out, "  ", "NAME", written.name);
  put_properties(out, "  ", written.own_properties, tables.properties());
  for (VariableId id = 0; id < written.variables.size(); ++id) {
    check_growth(out, budget);
    const bayes::WrittenVariable& variable = written.variables[id];
    put(out, "  <VARIABLE TYPE=\"", kTypes.at(static_cast<std::size_t>(tables.kind(id))), "\">\n");
    put_element(out, "    ", "NAME", variable.name);
    for (const std::string& state : variable.states) put_element(out, "    ", "OUTCOME", state);
    put_properties(out, "    ", variable.own_properties, tables.variables()[id].properties);
    put(out, "  </VARIABLE>\n");
  }
  for (VariableId id = 0; id < written.variables.size(); ++id) {
    const Variable& variable = tables.variables()[id];
    put(out, "  <DEFINITION>\n");
    put_element(out, "    ", "FOR", written.variables[id].name);
    for (const VariableId parent : variable.parents)
      put_element(out, "    ", "GIVEN", written.variables[parent].name);
    for (std::size_t row = 0; row < variable.row_count(); ++row) {
      put(out,
          row == 0 ? "    <TABLE>" : " \n      ");  // Weka removes line breaks before it splits at spaces
      bayes::put_row(out, tables, id, row, " ", budget);
    }
    put(out, variable.table.empty() ? "" : "</TABLE>\n", "  </DEFINITION>\n");
  }
  put(out, "</NETWORK>\n</BIF>\n");
  return {std::move(out)};
}

}  // namespace

Written write_xmlbif(const Instance& instance, const Writing& writing) {
  return xmlbif_of(bayes::written_network(std::get<BayesNet>(instance), kXmlbifNames, writing),
                   writing.budget);
}

Written write_xmlbif_diagram(const Diagram& diagram, const Writing& writing) {
  return xmlbif_of(bayes::written_network(diagram, kXmlbifNames, writing), writing.budget);
}

}  // namespace sdpn
