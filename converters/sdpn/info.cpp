#include <optional>
#include <string>
#include <vector>

#include "converters/sdpn/commands.hpp"
#include "formats/io/files.hpp"
#include "formats/io/json.hpp"
#include "formats/io/xml/validate.hpp"
#include "formats/reports/facts.hpp"

namespace sdpn::cli {

Status run_info(Tool& tool) {
  std::string input = "-";
  bool json = false;
  bool validate = false;
  bool activities = false;
  std::optional<std::string> schema;
  tool.options().positional("INPUT", input, false);
  tool.options().flag("--json", json, "write JSON");
  tool.options().flag("--activities", activities, "list a net's activities, and the choices between them");
  tool.options().flag("--validate", validate,
                      "check PNML or XMLBIF against our schema; status 1 if it fails");
  tool.options().option("--schema", "FILE", "validate against this RELAX NG or XML Schema",
                        [&](const std::string& path) { schema = path; });
  tool.parse_with_input();

  std::optional<std::string> bytes;
  if (validate || schema) tool.keep_bytes(bytes.emplace(tool.bytes_of(input)));
  const Diagram* diagram = tool.load_if_diagram(input, Tool::Rules::as_read);
  if (diagram != nullptr && activities)
    throw InputError("--activities is for a net, and this is an influence diagram");
  Facts facts = diagram != nullptr ? facts_of(*diagram, tool.format())
                                   : facts_of(tool.load(input, Tool::Priorities::tolerated), tool.budget());
  std::vector<xml::Violation> violations;
  if (bytes) {
    violations = xml::validate(*bytes, display_name(input), tool.format(), schema);
    for (const xml::Violation& violation : violations)
      tool.report(violation.location, "error", violation.text);
    facts.members.emplace_back("valid", violations.empty());
    facts.rows += row("schema", violations.empty() ? "valid" : "not valid");
  }
  if (activities) add_activities(tool.instance(), tool.budget(), facts);
  Tool::print(json ? Json::object(facts.members).text() + '\n' : facts.rows);
  return violations.empty() ? Status::done : Status::mismatch;
}

}  // namespace sdpn::cli
