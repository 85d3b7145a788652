#include "formats/questions/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <sdpn/error.hpp>

#include "formats/io/source.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

std::vector<std::uint32_t> nodes_labelled(const std::vector<NodeLook>& looks, std::uint32_t count,
                                          std::string_view name) {
  std::vector<std::uint32_t> nodes = indices(std::min<std::size_t>(count, looks.size()));
  std::erase_if(nodes, [&](std::uint32_t node) { return name.empty() || looks[node].label != name; });
  return nodes;
}

std::vector<PlaceId> places_called(const Net& net, std::string_view name) {
  if (const auto place = net.find_place(name)) return {*place};
  return nodes_labelled(net.look().places, net.place_count(), name);
}

std::vector<TransitionId> transitions_called(const Net& net, std::string_view name) {
  if (const auto transition = net.find_transition(name)) return {*transition};
  return nodes_labelled(net.look().transitions, net.transition_count(), name);
}

[[noreturn]] void no_such_node(const Net& net, std::string_view name, std::string_view kind) {
  const bool wants_place = kind != "transition";
  const bool wants_transition = kind != "place";
  if (!places_called(net, name).empty() || !transitions_called(net, name).empty()) {
    throw InputError(fmt::format("{} is a {}, and a {} is needed here", quote(name),
                                 wants_place ? "transition" : "place", kind));
  }
  std::vector<std::string_view> known;
  for (PlaceId place = 0; wants_place && place < net.place_count(); ++place)
    known.insert(known.end(), {net.place_id(place), net.place_look(place).label});
  for (TransitionId transition = 0; wants_transition && transition < net.transition_count(); ++transition)
    known.insert(known.end(), {net.transition_id(transition), net.transition_look(transition).label});
  std::erase(known, "");
  throw InputError(fmt::format("the net has no {} {}{}", kind, quote(name), suggestion(name, known)));
}

}  // namespace

std::vector<std::string> split_list(std::string_view text) {
  std::vector<std::string> items(1);
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == ',') {
      items.emplace_back();
    } else {
      items.back() += text[text.substr(i).starts_with("\\,") || text.substr(i).starts_with("\\\\") ? ++i : i];
    }
  }
  for (std::string& item : items) item = std::string(trimmed(item));
  std::erase(items, "");
  return items;
}

std::string as_list_item(std::string_view name) {
  std::string item;
  for (const char c : name) put(item, c == ',' || c == '\\' ? "\\" : "", c);
  return item;
}

PlaceId place_named(const Net& net, std::string_view name) {
  const std::vector<PlaceId> places = places_called(net, name);
  if (places.empty()) no_such_node(net, name, "place");
  if (places.size() == 1) return places.front();
  std::vector<std::string> ids;
  for (const PlaceId place : places) ids.push_back(quote(net.place_id(place)));
  throw InputError(fmt::format("{} is the label of several places; name one by its id: {}", quote(name),
                               abridged_list(ids)));
}

std::vector<TransitionId> transitions_named(const Net& net, std::string_view name,
                                            const WarningHandler& warn) {
  std::vector<TransitionId> transitions = transitions_called(net, name);
  if (transitions.empty()) no_such_node(net, name, "transition");
  if (!warn || !net.find_transition(name)) return transitions;
  std::vector<std::string> others;
  for (const TransitionId other : nodes_labelled(net.look().transitions, net.transition_count(), name)) {
    if (other != transitions.front()) others.push_back(quote(net.transition_id(other)));
  }
  if (!others.empty()) {
    warn({}, fmt::format("{} is taken as an id, and so does not mean the transitions with that label: {}",
                         quote(name), abridged_list(others)));
  }
  return transitions;
}

std::optional<PlaceId> place_unless_transition(const Net& net, std::string_view name) {
  if (!places_called(net, name).empty()) return place_named(net, name);
  if (transitions_called(net, name).empty()) no_such_node(net, name, "place or transition");
  return std::nullopt;
}

VariableId variable_named(const BayesNet& network, std::string_view name) {
  if (const auto id = network.find_variable(name)) return *id;
  std::vector<VariableId> labelled = indices(network.variable_count());
  std::erase_if(labelled, [&](VariableId id) {
    return !contains(network.variable(id).properties, "label = " + std::string(name));
  });
  if (labelled.size() == 1) return labelled.front();
  std::vector<std::string_view> known;
  for (const Variable& variable : network.variables()) known.emplace_back(variable.name);
  throw InputError(fmt::format("the network has no variable {}{}", quote(name), suggestion(name, known)));
}

Observation observation_named(const BayesNet& network, std::string_view text) {
  std::size_t cut = text.find('=');
  if (cut == std::string_view::npos) {
    throw InputError(fmt::format(
        "expected VARIABLE=STATE, found {}; a comma inside a name needs a backslash before it", quote(text)));
  }
  bool names_variable = false;
  for (std::size_t at = cut; at != std::string_view::npos; at = text.find('=', at + 1)) {
    const auto id = network.find_variable(trimmed(text.substr(0, at)));
    if (!id) continue;
    const std::vector<std::string>& states = network.variable(*id).states;
    if (const StateId state = position_of(states, trimmed(text.substr(at + 1))); state < states.size())
      return {*id, state};
    if (!std::exchange(names_variable, true)) cut = at;
  }
  const VariableId id = variable_named(network, trimmed(text.substr(0, cut)));
  const std::vector<std::string>& states = network.variable(id).states;
  const std::string_view state = trimmed(text.substr(cut + 1));
  if (contains(states, state)) return {id, position_of(states, state)};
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
