#include <fmt/format.h>

#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "converters/cli/terminal.hpp"
#include "converters/sdpn/commands.hpp"
#include "formats/questions/lists.hpp"
#include "formats/questions/names.hpp"
#include "formats/questions/node_names.hpp"
#include "formats/questions/witness.hpp"
#include "formats/reports/answer.hpp"
#include "libsdpn/model/nouns.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::cli {
namespace {

// A network without MAP variables takes the assigned ones as such.
void adopt_assigned_variables(BayesNet& network, const std::vector<std::string>& items) {
  BayesQuestion question = network.question();
  if (!question.map.empty()) return;
  for (const std::string& item : items) question.map.push_back(observation_named(network, item).variable);
  network.set_question(std::move(question));
}

Witness named_witness(Instance& instance, const std::vector<std::string>& deactivated,
                      const std::vector<std::string>& assigned, const WarningHandler& warn) {
  const bool is_net = has_policies(instance);
  if (!split_lists(is_net ? assigned : deactivated, {}, {}).empty()) {
    throw InputError(fmt::format("this is {}, so give its witness with {}", noun_of(problem_of(instance)),
                                 is_net ? "--deactivate" : "--assign"));
  }
  if (const auto* net = std::get_if<Net>(&instance)) {
    const NodeNames names(*net);
    return policy_named(instance,
                        split_lists(deactivated, names.vocabulary(NodeNames::Kind::transition), warn), warn);
  }
  if (is_net) return policy_named(instance, split_lists(deactivated, {}, {}));
  auto* network = std::get_if<BayesNet>(&instance);
  if (network == nullptr) return assignment_named(instance, split_lists(assigned, {}, {}));
  const std::vector<std::string> items = split_lists(assigned, observation_vocabulary(*network), warn);
  adopt_assigned_variables(*network, items);
  return assignment_named(instance, items);
}

}  // namespace

Status run_value(Tool& tool) {
  std::string input = "-";
  bool json = false;
  std::vector<std::string> deactivated;
  std::vector<std::string> assigned;
  SolveOptions options;
  tool.options().positional("INPUT", input, false);
  tool.options().option("--deactivate", "t1,t6", "the policy of a net (default: nothing)",
                        [&](const std::string& list) { deactivated.push_back(list); });
  tool.options().option("--assign", "a=1,b=0", "states of a network's MAP variables, or of a formula's",
                        [&](const std::string& list) { assigned.push_back(list); });
  tool.options().flag("--json", json, "write JSON");
  add_engine_options(tool, options);
  tool.parse_with_input();

  const Document& document = tool.load(input);
  const Instance& instance = document.instance;
  const Witness witness = named_witness(tool.instance(), deactivated, assigned, tool.warning_handler());
  warn_if_nothing_is_asked(tool);
  const Interval value = [&] {
    const StatusLine status;
    return evaluate(instance, witness, options, tool.budget());
  }();
  const std::optional<Rational> threshold = threshold_of(instance);
  const std::optional<bool> exceeds = threshold ? std::optional(value.lower > *threshold) : std::nullopt;
  if (json) {
    Json::Members members = value_members(instance, value, options.approximate, exceeds);
    append(members, witness_members(document, witness));
    Tool::print(Json::object(members).text() + '\n');
  } else {
    Tool::print(row("value", describe_value(value)) + verdict_row(instance, exceeds) +
                witness_row(document, witness));
  }
  return Status::done;
}

}  // namespace sdpn::cli
