#include "formats/questions/named_witness.hpp"

#include <fmt/format.h>

#include <utility>
#include <variant>

#include "formats/questions/lists.hpp"
#include "formats/questions/names.hpp"
#include "formats/questions/node_names.hpp"
#include "formats/questions/witness.hpp"
#include "libsdpn/model/nouns.hpp"

namespace sdpn {
namespace {

void adopt_assigned_variables(BayesNet& network, const std::vector<std::string>& items) {
  BayesQuestion question = network.question();
  if (!question.map.empty()) return;
  for (const std::string& item : items) question.map.push_back(observation_named(network, item).variable);
  network.set_question(std::move(question));
}

}  // namespace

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

}  // namespace sdpn
