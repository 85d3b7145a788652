#pragma once

#include <string_view>

#include <sdpn/formats.hpp>

#include "formats/questions/lists.hpp"

// The variables, states and numbers that a user types. Each lookup throws InputError, with a suggestion.
namespace sdpn {

/// By name, else by a unique label.
VariableId variable_named(const BayesNet& network, std::string_view name);
/// `variable=state`, where both may contain `=`.
Observation observation_named(const BayesNet& network, std::string_view text);

/// For lists of either. The network must outlive them.
Vocabulary variable_vocabulary(const BayesNet& network);
Vocabulary observation_vocabulary(const BayesNet& network);

Rational number_named(std::string_view text, std::string_view what);

}  // namespace sdpn
