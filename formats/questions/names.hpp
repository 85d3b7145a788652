#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/formats.hpp>

// The names and lists that a user types. Each lookup throws InputError, with a suggestion.
namespace sdpn {

/// The items between commas, trimmed, without empty ones. `\,` is a comma, and `\\` a backslash.
std::vector<std::string> split_list(std::string_view text);
/// The reverse, for one item.
std::string as_list_item(std::string_view name);

/// By id, else by a unique label.
PlaceId place_named(const Net& net, std::string_view name);
/// The one with that id, else all with that label.
std::vector<TransitionId> transitions_named(const Net& net, std::string_view name,
                                            const WarningHandler& warn = {});
/// As place_named(), but nothing if the name is no place's and a transition's.
std::optional<PlaceId> place_unless_transition(const Net& net, std::string_view name);
VariableId variable_named(const BayesNet& network, std::string_view name);
/// `variable=state`, where both may contain `=`.
Observation observation_named(const BayesNet& network, std::string_view text);

Rational number_named(std::string_view text, std::string_view what);

}  // namespace sdpn
