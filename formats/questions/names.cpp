#include "formats/questions/names.hpp"

#include <fmt/format.h>

#include <sdpn/error.hpp>

#include "formats/io/source.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

template <class IdOf>
std::uint32_t node_by_label(std::string_view name, std::string_view kind, std::uint32_t count,
                            const IdOf& id_of, const std::vector<NodeLook>& looks, bool is_other_kind) {
  std::vector<std::uint32_t> matches = indices(std::min<std::size_t>(count, looks.size()));
  std::erase_if(matches, [&](std::uint32_t node) { return name.empty() || looks[node].label != name; });
  if (matches.size() == 1) return matches.front();
  if (!matches.empty()) {
    std::vector<std::string> ids;
    ids.reserve(matches.size());
    for (const std::uint32_t node : matches) ids.push_back(quote(id_of(node)));
    throw InputError(fmt::format("{} is the label of several {}s; name one by its id: {}", quote(name), kind,
                                 abridged_list(ids)));
  }
  if (is_other_kind)
    throw InputError(fmt::format("{} is a {}, and a {} is needed here", quote(name),
                                 kind == "place" ? "transition" : "place", kind));
  std::vector<std::string_view> known;
  for (std::uint32_t node = 0; node < count; ++node) known.push_back(id_of(node));
  for (const NodeLook& look : looks) known.emplace_back(look.label);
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
  if (const auto place = net.find_place(name)) return *place;
  return node_by_label(
      name, "place", net.place_count(), [&](PlaceId place) { return net.place_id(place); }, net.look().places,
      net.find_transition(name).has_value());
}

TransitionId transition_named(const Net& net, std::string_view name) {
  if (const auto transition = net.find_transition(name)) return *transition;
  return node_by_label(
      name, "transition", net.transition_count(),
      [&](TransitionId transition) { return net.transition_id(transition); }, net.look().transitions,
      net.find_place(name).has_value());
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
