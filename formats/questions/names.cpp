#include "formats/questions/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <sdpn/error.hpp>

#include "formats/io/source.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

constexpr std::string_view kLabelProperty = "label = ";

std::optional<VariableId> variable_called(const BayesNet& network, std::string_view name) {
  if (const auto id = network.find_variable(name)) return id;
  const std::string property = std::string(kLabelProperty) + std::string(name);
  std::vector<VariableId> labelled = indices(network.variable_count());
  std::erase_if(labelled,
                [&](VariableId id) { return !contains(network.variable(id).properties, property); });
  return labelled.size() == 1 ? std::optional(labelled.front()) : std::nullopt;
}

std::optional<Observation> observation_called(const BayesNet& network, std::string_view text) {
  for (std::size_t at = text.find('='); at != std::string_view::npos; at = text.find('=', at + 1)) {
    const std::optional<VariableId> id = variable_called(network, trimmed(text.substr(0, at)));
    if (!id) continue;
    const std::vector<std::string>& states = network.variable(*id).states;
    if (const StateId state = position_of(states, trimmed(text.substr(at + 1))); state < states.size())
      return Observation{*id, state};
  }
  return std::nullopt;
}

std::size_t commas_in(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count(text, ','));
}

}  // namespace

Vocabulary variable_vocabulary(const BayesNet& network) {
  std::size_t most = 0;
  for (const Variable& variable : network.variables()) {
    most = std::max(most, commas_in(variable.name));
    for (const std::string& property : variable.properties) {
      if (property.starts_with(kLabelProperty)) most = std::max(most, commas_in(property));
    }
  }
  return {[&network](std::string_view name) { return variable_called(network, name).has_value(); }, most};
}

Vocabulary observation_vocabulary(const BayesNet& network) {
  std::size_t most = 0;
  for (const Variable& variable : network.variables()) {
    for (const std::string& state : variable.states) most = std::max(most, commas_in(state));
  }
  return {[&network](std::string_view text) { return observation_called(network, text).has_value(); },
          variable_vocabulary(network).most_commas + most};
}

VariableId variable_named(const BayesNet& network, std::string_view name) {
  if (const auto id = variable_called(network, name)) return *id;
  std::vector<std::string_view> known;
  for (const Variable& variable : network.variables()) known.emplace_back(variable.name);
  throw InputError(fmt::format("the network has no variable {}{}", quote(name), suggestion(name, known)));
}

Observation observation_named(const BayesNet& network, std::string_view text) {
  if (const auto observation = observation_called(network, text)) return *observation;
  std::size_t cut = text.find('=');
  if (cut == std::string_view::npos) {
    throw InputError(fmt::format(
        "expected VARIABLE=STATE, found {}; a comma inside a name needs a backslash before it", quote(text)));
  }
  for (std::size_t at = cut; at != std::string_view::npos; at = text.find('=', at + 1)) {
    if (!network.find_variable(trimmed(text.substr(0, at)))) continue;
    cut = at;
    break;
  }
  const VariableId id = variable_named(network, trimmed(text.substr(0, cut)));
  const std::vector<std::string>& states = network.variable(id).states;
  const std::string_view state = trimmed(text.substr(cut + 1));
  const std::vector<std::string_view> known(states.begin(), states.end());
  throw InputError(fmt::format("{} has no state {} (it has {}){}", quote(network.variable(id).name),
                               quote(state), abridged_list(states), suggestion(state, known)));
}

Rational number_named(std::string_view text, std::string_view what) {
  std::optional<Rational> value = Rational::parse(trimmed(text));
  if (!value) throw InputError(not_a_number(text, what));
  return std::move(*value);
}

}  // namespace sdpn
