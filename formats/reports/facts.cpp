#include "formats/reports/facts.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <sdpn/analysis.hpp>

#include "formats/questions/marking.hpp"
#include "formats/reports/activities.hpp"
#include "formats/reports/columns.hpp"
#include "formats/reports/sizes.hpp"
#include "libsdpn/analysis/information.hpp"
#include "libsdpn/model/nouns.hpp"
#include "libsdpn/reduce/factors/markov.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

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

Facts first_facts(std::string_view problem, Format format, const NamedSizes& sizes) {
  Facts facts = {
      {{"problem", problem}, {"format", name_of(format)}},
      row("problem", fmt::format("{} ({})", problem, name_of(format))) + row("size", describe_size(sizes))};
  append(facts.members, size_members(sizes));
  return facts;
}

void add_threshold(const std::optional<Rational>& threshold, Facts& facts) {
  facts.members.emplace_back("threshold", threshold);
  if (threshold) facts.rows += row("threshold", abridged(*threshold));
}

}  // namespace

Facts facts_of(const Diagram& diagram, Format format) {
  constexpr std::size_t kMostListed = 20;
  Facts facts = first_facts(kDiagramProblem, format, sizes_of(diagram));
  Json::Members sights;
  Json::Members options;
  for (const VariableId id : diagram.causal_order()) {
    if (diagram.kinds()[id] != NodeKind::decision) continue;
    const Variable& decision = diagram.node(id);
    std::vector<std::string> seen;
    for (const VariableId parent : decision.parents) seen.push_back(diagram.node(parent).name);
    sights.emplace_back(decision.name, Json::strings(seen));
    options.emplace_back(decision.name, Json::strings(decision.states));
    if (sights.size() > kMostListed) continue;
    facts.rows +=
        row("decision", fmt::format("{} ({}) sees {}", decision.name, abridged_list(decision.states),
                                    seen.empty() ? "nothing" : abridged_list(seen)));
  }
  if (sights.size() > kMostListed)
    facts.rows += row("", fmt::format("and {} more; --json has all", sights.size() - kMostListed));
  const std::optional<Edge> forgotten = something_forgotten(diagram);
  if (forgotten) {
    facts.rows +=
        row("memory", fmt::format("limited: {} does not see {}, for instance",
                                  diagram.node(forgotten->second).name, diagram.node(forgotten->first).name));
  }
  append(facts.members, Json::Members{{"sees", Json::object(sights)},
                                      {"states", Json::object(options)},
                                      {"forgets", forgotten.has_value()}});
  add_threshold(diagram.threshold(), facts);
  return facts;
}

Facts facts_of(const Document& document, const Budget& budget) {
  const Instance& instance = document.instance;
  Facts facts = first_facts(name_of(problem_of(instance)), document.format, sizes_of(instance));
  if (const auto* net = std::get_if<Net>(&instance)) {
    add_class(*net, budget, facts);
    add_missing_marking(*net, facts);
  }
  if (const auto* network = std::get_if<BayesNet>(&instance)) add_question(*network, facts);
  add_threshold(threshold_of(instance), facts);
  return facts;
}

void add_activities(const Instance& instance, const Budget& budget, Facts& facts) {
  const auto* net = std::get_if<Net>(&instance);
  if (net == nullptr)
    throw InputError(fmt::format("--activities is for a net, and this is {}", noun_of(problem_of(instance))));
  const ActivityReport report = activities_of(*net, budget);
  append(facts.members, activities_as_json(*net, report));
  facts.rows += activities_as_text(*net, report);
}

}  // namespace sdpn
