#include "formats/questions/witness.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <variant>

#include <sdpn/error.hpp>

#include "formats/io/strings.hpp"
#include "formats/questions/names.hpp"
#include "formats/questions/node_names.hpp"
#include "formats/questions/symbols.hpp"
#include "libsdpn/model/clauses.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// A position of the witness, and its value.
using Setting = std::pair<std::size_t, std::uint32_t>;

Setting map_setting(const BayesNet& network, std::string_view item) {
  const auto [variable, state] = observation_named(network, item);
  const std::vector<VariableId>& map = network.question().map;
  const auto position = std::ranges::lower_bound(map, variable);
  if (position == map.end() || *position != variable) {
    throw InputError(fmt::format("{} is not a MAP variable; name it in --map, or give it as --evidence",
                                 quote(network.variable(variable).name)));
  }
  return {position - map.begin(), state};
}

Setting formula_setting(const Cnf& formula, std::string_view item) {
  std::string_view rest = item;
  const std::int64_t literal = parse_as<std::int64_t>(trimmed(take_until(rest, '='))).value_or(0);
  const std::optional<bool> truth =
      has(item, "=") ? (literal > 0 ? parse_boolean(rest) : std::nullopt) : literal > 0;
  const std::int64_t count = formula.variable_count();
  if (!truth || literal == 0 || literal > count || literal < -count) {
    throw InputError(fmt::format("expected N=true, N=false or a literal, for N from 1 to {}, and found {}",
                                 count, quote(item)));
  }
  return {index_of(static_cast<Literal>(literal)), *truth ? 1 : 0};
}

std::optional<Witness> assignment_by_symbols(const Cnf& formula, const std::vector<std::string>& items) {
  Model model;
  for (const std::string& item : items)
    model.emplace_back(item.substr(0, item.rfind('=')), item.substr(item.rfind('=') + 1));
  if (!names_symbols(formula, model)) return std::nullopt;
  for (const Symbol& symbol : formula.symbols()) {
    if (std::ranges::count(model, symbol.name, &Model::value_type::first) != 1 ||
        model.size() > formula.symbols().size()) {
      throw InputError("an assignment must give exactly one value to each constant of the script, such as " +
                       quote(symbol.name));
    }
  }
  return assignment_of_model(formula, model);
}

Witness policy_of_script(const Instance& script, const std::vector<std::string>& deactivated) {
  Names ids;
  for (const Choice& choice : choices_of(script)) ids.intern(choice.name);
  Witness active(ids.size(), 1);
  for (const std::string& id : deactivated) {
    const std::optional<std::uint32_t> position = ids.find(id);
    if (!position) throw InputError("the script has no controllable transition " + quote(id));
    active[*position] = 0;
  }
  return active;
}

}  // namespace

Witness policy_named(const Instance& instance, const std::vector<std::string>& deactivated,
                     const WarningHandler& warn) {
  if (problem_of(instance) == Problem::smt) return policy_of_script(instance, deactivated);
  const Net& net = std::get<Net>(instance);
  const std::vector<TransitionId> controllable = net.controllable_transitions();
  Witness policy(controllable.size());
  if (deactivated.empty()) return policy;
  const NodeNames names(net, warn);
  for (const std::string& name : deactivated) {
    for (const TransitionId transition : names.transitions(name)) {
      if (!net.is_controllable(transition)) {
        const std::string id(net.transition_id(transition));
        throw InputError::about(id, quote(name) + (id == name ? "" : " (" + quote(id) + ')') +
                                        " is not controllable; name it in --control too");
      }
      policy[static_cast<std::size_t>(std::ranges::lower_bound(controllable, transition) -
                                      controllable.begin())] = 1;
    }
  }
  return policy;
}

Witness assignment_named(const Instance& instance, const std::vector<std::string>& items) {
  if (const auto* formula = std::get_if<Cnf>(&instance)) {
    if (auto by_symbols = assignment_by_symbols(*formula, items)) return std::move(*by_symbols);
  }
  Witness assignment(first_witness(instance).size(), kNone);
  const auto* network = std::get_if<BayesNet>(&instance);
  for (const std::string& item : items) {
    const auto [position, value] =
        network != nullptr ? map_setting(*network, item) : formula_setting(std::get<Cnf>(instance), item);
    if (assignment[position] != kNone && assignment[position] != value)
      throw InputError(quote(item) + " contradicts an earlier item");
    assignment[position] = value;
  }
  if (const std::size_t open = position_of(assignment, kNone); open < assignment.size()) {
    throw InputError(
        fmt::format("variable {} has no value; an assignment must give one to each of the {}",
                    quote(choices_of(instance)[open].name),
                    counted(assignment.size(), network != nullptr ? "MAP variable" : "variable")));
  }
  check_witness(instance, assignment);
  return assignment;
}

std::vector<std::string> deactivated_ids(const Instance& instance, const Witness& policy) {
  const std::uint32_t off = problem_of(instance) == Problem::net ? 1 : 0;
  std::vector<Choice> choices = choices_of(instance);
  std::vector<std::string> ids;
  for (std::size_t i = 0; i < policy.size(); ++i) {
    if (policy[i] == off) ids.push_back(std::move(choices[i].name));
  }
  return ids;
}

std::vector<std::pair<std::string, std::string>> assigned_states(const Instance& instance,
                                                                 const Witness& assignment) {
  std::vector<std::pair<std::string, std::string>> states;
  const auto* network = std::get_if<BayesNet>(&instance);
  for (std::size_t i = 0; i < assignment.size(); ++i) {
    if (network == nullptr) {
      states.emplace_back(std::to_string(i + 1), assignment[i] != 0 ? "true" : "false");
    } else {
      const Variable& variable = network->variable(network->question().map[i]);
      states.emplace_back(variable.name, variable.states[assignment[i]]);
    }
  }
  return states;
}

}  // namespace sdpn
