#include "converters/sdpn/witness_options.hpp"

#include <fmt/format.h>

#include <utility>
#include <variant>

#include "formats/io/charset.hpp"
#include "formats/io/files.hpp"
#include "formats/questions/lists.hpp"
#include "formats/questions/names.hpp"
#include "formats/questions/node_names.hpp"
#include "formats/questions/strategy.hpp"
#include "formats/questions/witness.hpp"
#include "libsdpn/model/nouns.hpp"

namespace sdpn::cli {
namespace {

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

WitnessOptions::WitnessOptions(Tool& tool, const std::string& otherwise) : tool_(tool) {
  tool.options().option("--deactivate", "t1,t6", "the policy of a net (default: " + otherwise + ')',
                        [this](const std::string& list) { deactivated_.push_back(list); });
  tool.options().option("--assign", "a=1,b=0", "states of MAP variables, a formula's variables, or decisions",
                        [this](const std::string& list) { assigned_.push_back(list); });
  tool.options().text("--strategy", "FILE", strategy_path_,
                      "a diagram's strategy, as 'solve --json' writes it");
}

Witness WitnessOptions::strategy(const Diagram& diagram) const {
  if (!deactivated_.empty())
    throw InputError("this is an influence diagram, so give its witness with --strategy or --assign");
  StrategyBuilder builder(diagram, tool_.budget());
  if (!strategy_path_.empty()) {
    const std::string name = display_name(strategy_path_);
    builder.read_json(
        {decode(tool_.bytes_of(strategy_path_), name, {}).text, name, tool_.read_options(), tool_.budget()});
  }
  builder.assign(assigned_, tool_.warning_handler());
  return std::move(builder).build();
}

Witness WitnessOptions::witness() {
  if (!strategy_path_.empty())
    throw InputError(fmt::format("--strategy is for an influence diagram, and this is {}",
                                 noun_of(problem_of(tool_.instance()))));
  return named_witness(tool_.instance(), deactivated_, assigned_, tool_.warning_handler());
}

}  // namespace sdpn::cli
