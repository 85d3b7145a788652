#pragma once

#include <string>
#include <utility>
#include <vector>

#include <sdpn/instance.hpp>

// The constants of the SMT-LIB script that a formula was made from.
namespace sdpn {

/// Each constant with its value as SMT-LIB writes it: `true`, `false` or `#b0101`.
using Model = std::vector<std::pair<std::string, std::string>>;

Model model_of(const Cnf& formula, const Witness& assignment);

/// Whether the model speaks of the formula's symbols, and not of its variables by number.
bool names_symbols(const Cnf& formula, const Model& model);

/// Also takes `#x1F`, `(_ bv5 8)` and plain numbers. A symbol that is left out is 0, other names are passed
/// over, and the remaining variables get the values that the encoding gives them.
Witness assignment_of_model(const Cnf& formula, const Model& model);

}  // namespace sdpn
