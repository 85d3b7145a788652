#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <sdpn/bayes_net.hpp>

// How a variable's table rows correspond to the states of its parents.
namespace sdpn {

/// The number of states of each parent.
std::vector<std::uint32_t> parent_sizes(std::span<const Variable> network, const Variable& variable);

/// As a double, so that it can be compared with a limit before anything is allocated.
double entries_needed(std::span<const Variable> network, const Variable& variable);

/// The row that an assignment to all variables of the network selects.
std::size_t row_at(std::span<const Variable> network, const Variable& variable,
                   std::span<const StateId> states);

/// "the row (a=0, b=1)", or "its only row".
std::string describe_row(std::span<const Variable> network, const Variable& variable, std::size_t row);

/// The observed and MAP variables, and their ancestors. Every row sums to 1, so the others change no value.
std::vector<bool> relevant_variables(const BayesNet& network);

}  // namespace sdpn
