#pragma once

#include <span>
#include <string_view>
#include <vector>

#include <sdpn/diagram.hpp>

// What makes the variables of a network, or the nodes of a diagram, valid.
namespace sdpn {

struct CheckedTables {
  detail::Names names;
  std::vector<VariableId> causal_order;
  std::vector<std::vector<Rational>> given_sums;  ///< per variable and row; empty if all are 1
};

/// Divides each row of probabilities by its sum. Without kinds, all are chance nodes. Throws InputError.
CheckedTables check_tables(std::vector<Variable>& variables, std::span<const NodeKind> kinds = {});

/// The fault completes a sentence that starts with the variable's name.
[[noreturn]] void refuse(const Variable& variable, std::string_view fault);

}  // namespace sdpn
