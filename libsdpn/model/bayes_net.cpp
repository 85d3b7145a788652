#include <sdpn/bayes_net.hpp>

#include <algorithm>
#include <utility>

#include <sdpn/error.hpp>

#include "libsdpn/model/checked_tables.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn {

BayesNet::BayesNet(std::vector<Variable> variables, std::string name, std::vector<std::string> properties)
    : name_(std::move(name)), properties_(std::move(properties)), variables_(std::move(variables)) {
  CheckedTables checked = check_tables(variables_);
  names_ = std::move(checked.names);
  causal_order_ = std::move(checked.causal_order);
  given_sums_ = std::move(checked.given_sums);
}

std::size_t BayesNet::entry_count() const {
  std::size_t entries = 0;
  for (const Variable& variable : variables_) entries += variable.table.size();
  return entries;
}

std::size_t BayesNet::max_parents() const {
  std::size_t most = 0;
  for (const Variable& variable : variables_) most = std::max(most, variable.parents.size());
  return most;
}

void BayesNet::set_weighting(Weighting weighting) {
  if (weighting.scale.sign() <= 0) throw InputError("a network's scale must be positive");
  sort_unique(weighting.factors);
  BayesQuestion question = question_;
  std::erase_if(question.evidence, [&](const Observation& seen) {
    return std::ranges::binary_search(weighting_.factors, seen);
  });
  std::swap(weighting_, weighting);
  try {
    set_question(std::move(question));
  } catch (const InputError&) {
    weighting_ = std::move(weighting);
    throw;
  }
}

void BayesNet::set_question(BayesQuestion question) {
  if (is_weighted() && question.objective == Objective::conditional)
    throw InputError("a product of factors has no priors to condition on; ask for the joint objective");
  append(question.evidence, weighting_.factors);
  sort_unique(question.evidence);
  sort_unique(question.map);
  std::vector<bool> observed(variable_count());
  for (const auto& [id, state] : question.evidence) {
    if (id >= variable_count() || state >= variables_[id].states.size()) {
      throw InputError("the evidence names a variable or state that the network does not have");
    }
    if (observed[id]) refuse(variables_[id], "is observed in two different states");
    observed[id] = true;
  }
  for (const VariableId id : question.map) {
    if (id >= variable_count()) throw InputError("a MAP variable is not in the network");
    if (observed[id])
      refuse(variables_[id], "is both evidence and a MAP variable; it can be only one of them");
    if (question.objective == Objective::conditional && !variables_[id].parents.empty()) {
      refuse(variables_[id],
             "has parents, and the conditional objective needs MAP variables that are roots; "
             "ask for the joint objective");
    }
  }
  question_ = std::move(question);
}

}  // namespace sdpn
