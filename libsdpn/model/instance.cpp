#include <sdpn/instance.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>

#include <sdpn/error.hpp>

#include "libsdpn/model/smt_script.hpp"
#include "libsdpn/support/overloaded.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

std::vector<Choice> map_choices(const BayesNet& network) {
  std::vector<Choice> choices;
  const bool any_state = network.question().objective == Objective::joint;
  for (const VariableId id : network.question().map) {
    const Variable& variable = network.variable(id);
    Choice& choice = choices.emplace_back(Choice{variable.name, {}});
    for (StateId state = 0; state < variable.states.size(); ++state) {
      if (any_state || !variable.table[state].is_zero()) choice.allowed.push_back(state);
    }
  }
  return choices;
}

std::size_t choice_count(const Instance& instance) {
  return std::visit(Overloaded{[](const Net& net) { return net.controllable_transitions().size(); },
                               [](const BayesNet& network) { return network.question().map.size(); },
                               [](const Cnf& formula) { return std::size_t{formula.variable_count()}; },
                               [](const SmtProblem& problem) { return problem.script().policy.size(); }},
                    instance);
}

}  // namespace

std::string_view name_of(Problem problem) {
  constexpr std::array<std::string_view, 4> kNames = {"net", "bayes", "cnf", "smt"};
  return kNames.at(static_cast<std::size_t>(problem));
}

std::optional<Rational> threshold_of(const Instance& instance) {
  return std::visit(Overloaded{[](const Net& net) { return net.threshold(); },
                               [](const BayesNet& network) { return network.question().threshold; },
                               [](const Cnf& formula) { return std::optional(formula.threshold()); },
                               [](const SmtProblem& problem) { return problem.script().threshold; }},
                    instance);
}

void set_threshold(Instance& instance, std::optional<Rational> threshold) {
  std::visit(Overloaded{[&](BayesNet& network) {
                          BayesQuestion question = network.question();
                          question.threshold = std::move(threshold);
                          network.set_question(std::move(question));
                        },
                        [&](SmtProblem& problem) {
                          auto script = std::make_shared<SmtScript>(problem.script());
                          script->threshold = std::move(threshold);
                          problem = SmtProblem(std::move(script));
                        },
                        [&](auto& model) { model.set_threshold(std::move(threshold)); }},
             instance);
}

std::vector<Choice> choices_of(const Instance& instance) {
  std::vector<Choice> choices;
  const auto add = [&](std::string_view name) { choices.push_back({std::string(name), {0, 1}}); };
  std::visit(Overloaded{[&](const Net& net) {
                          for (const TransitionId id : net.controllable_transitions())
                            add(net.transition_id(id));
                        },
                        [&](const BayesNet& network) { choices = map_choices(network); },
                        [&](const Cnf& formula) {
                          for (std::uint32_t v = 1; v <= formula.variable_count(); ++v)
                            add(std::to_string(v));
                        },
                        [&](const SmtProblem& problem) {
                          for (const Term term : problem.script().policy)
                            add(problem.script().terms.name(term));
                        }},
             instance);
  return choices;
}

Witness first_witness(const Instance& instance) {
  Witness witness(choice_count(instance));
  if (const auto* network = std::get_if<BayesNet>(&instance)) {
    std::ranges::transform(map_choices(*network), witness.begin(),
                           [](const Choice& c) { return c.allowed.front(); });
  }
  return witness;
}

void check_witness(const Instance& instance, const Witness& witness) {
  if (const std::size_t count = choice_count(instance); witness.size() != count) {
    throw InputError(fmt::format("the witness has {}, and the instance needs {}",
                                 counted(witness.size(), "position"), count));
  }
  const auto* network = std::get_if<BayesNet>(&instance);
  if (network == nullptr) {
    if (std::ranges::all_of(witness, [](std::uint32_t value) { return value <= 1; })) return;
    throw InputError("each position of this witness must be 0 or 1");
  }
  const std::vector<Choice> choices = map_choices(*network);
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (contains(choices[i].allowed, witness[i])) continue;
    const Variable& variable = network->variable(network->question().map[i]);
    if (witness[i] >= variable.states.size()) throw InputError(quote(variable.name) + " has no such state");
    throw InputError(fmt::format("{} has prior probability 0, so nothing can be conditioned on it",
                                 quote(variable.name + '=' + variable.states[witness[i]])));
  }
}

}  // namespace sdpn
