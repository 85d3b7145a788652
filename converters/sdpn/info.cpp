#include <fmt/format.h>

#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "converters/sdpn/commands.hpp"
#include "formats/io/files.hpp"
#include "formats/io/json.hpp"
#include "formats/io/xml/validate.hpp"
#include "formats/questions/marking.hpp"
#include "formats/reports/activities.hpp"
#include "formats/reports/sizes.hpp"
#include "libsdpn/model/nouns.hpp"
#include "libsdpn/reduce/factors/markov.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::cli {
namespace {

struct Facts {
  Json::Members members;
  std::string rows;
};

void add_class(const Net& net, const Budget& budget, Facts& facts) {
  const NetReport report = analyse(net, budget);
  append(facts.members, Json::Members{{"cells", report.cells},
                                      {"ordinary", report.ordinary},
                                      {"free_choice", report.free_choice},
                                      {"acyclic", report.acyclic},
                                      {"safe", report.safe},
                                      {"occurrence", report.occurrence},
                                      {"class", name_of(report.net_class)},
                                      {"reasons", Json::strings(report.reasons)}});
  std::vector<std::string> holding;
  for (const auto& [holds, word] :
       {std::pair(report.ordinary, "ordinary"), std::pair(report.safe == true, "safe"),
        std::pair(report.acyclic, "acyclic"), std::pair(report.free_choice, "free-choice")}) {
    if (holds) holding.emplace_back(word);
  }
  holding.push_back(counted(report.cells, "cell"));
  facts.rows += row("class", fmt::format("{} ({})", name_of(report.net_class), abridged_list(holding)));
  for (const std::string& reason : report.reasons) facts.rows += row("", reason);
}

void add_missing_marking(const Net& net, Facts& facts) {
  const std::optional<std::string> advice = missing_marking_advice(net);
  if (!advice) return;
  std::vector<std::string> ids;
  for (const PlaceId place : likely_marking(net)) ids.emplace_back(net.place_id(place));
  facts.members.emplace_back("likely_marking", Json::strings(ids));
  facts.rows += row("marking", *advice);
}

void add_activities(const Instance& instance, const Budget& budget, Facts& facts) {
  const auto* net = std::get_if<Net>(&instance);
  if (net == nullptr)
    throw InputError(fmt::format("--activities is for a net, and this is {}", noun_of(problem_of(instance))));
  const ActivityReport report = activities_of(*net, budget);
  append(facts.members, activities_as_json(*net, report));
  facts.rows += activities_as_text(*net, report);
}

void add_question(const BayesNet& network, Facts& facts) {
  const BayesQuestion& question = network.question();
  Json::Members evidence;
  std::vector<std::string> observed;
  for (const auto& [id, state] : asked_evidence(network)) {
    evidence.emplace_back(network.variable(id).name, network.variable(id).states[state]);
    observed.push_back(network.variable(id).name + '=' + network.variable(id).states[state]);
  }
  std::vector<std::string> map;
  for (const VariableId id : question.map) map.push_back(network.variable(id).name);
  const char* objective = question.objective == Objective::joint ? "joint" : "conditional";
  append(facts.members,
         Json::Members{
             {"evidence", Json::object(evidence)}, {"map", Json::strings(map)}, {"objective", objective}});
  if (const Weighting& weighting = network.weighting(); network.is_weighted()) {
    append(facts.members, Json::Members{{"factors", weighting.factors.size()}, {"scale", weighting.scale}});
    facts.rows += row("factors", fmt::format("{} of the variables; the scale is about {}",
                                             weighting.factors.size(), rounded_decimal(weighting.scale, 6)));
  }
  if (!observed.empty()) facts.rows += row("evidence", abridged_list(observed));
  if (!map.empty()) facts.rows += row("map", fmt::format("{} ({})", abridged_list(map), objective));
}

Facts facts_of(const Document& document, const Budget& budget) {
  const Instance& instance = document.instance;
  Facts facts = {
      {{"problem", name_of(problem_of(instance))}, {"format", name_of(document.format)}},
      row("problem", fmt::format("{} ({})", name_of(problem_of(instance)), name_of(document.format))) +
          row("size", describe_size(instance))};
  for (const auto& [key, size] : sizes_of(instance))
    facts.members.emplace_back(key, Json::verbatim(size.to_string()));
  if (const auto* net = std::get_if<Net>(&instance)) {
    add_class(*net, budget, facts);
    add_missing_marking(*net, facts);
  }
  if (const auto* network = std::get_if<BayesNet>(&instance)) add_question(*network, facts);
  facts.members.emplace_back("threshold", threshold_of(instance));
  if (const auto threshold = threshold_of(instance)) facts.rows += row("threshold", abridged(*threshold));
  return facts;
}

}  // namespace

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
  const Document& document = tool.load(input, Tool::Priorities::tolerated);
  Facts facts = facts_of(document, tool.budget());
  std::vector<xml::Violation> violations;
  if (bytes) {
    violations = xml::validate(*bytes, display_name(input), document.format, schema);
    for (const xml::Violation& violation : violations)
      tool.report(violation.location, "error", violation.text);
    facts.members.emplace_back("valid", violations.empty());
    facts.rows += row("schema", violations.empty() ? "valid" : "not valid");
  }
  if (activities) add_activities(document.instance, tool.budget(), facts);
  Tool::print(json ? Json::object(facts.members).text() + '\n' : facts.rows);
  return violations.empty() ? Status::done : Status::mismatch;
}

}  // namespace sdpn::cli
