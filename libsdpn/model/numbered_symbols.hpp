#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include <sdpn/cnf.hpp>

// The names that a formula's variables get in a script, where they must have some.
namespace sdpn {

/// Starts the constant of a formula's variable, whose rest is its number.
inline constexpr std::string_view kVariablePrefix = "var";

inline bool is_numbered(const Symbol& symbol) {
  return symbol.width == 0 && symbol.name == std::string(kVariablePrefix) + std::to_string(symbol.first);
}

/// Whether the symbols are `var1`, `var2` and so on, and so say no more than the variables' numbers do.
inline bool has_only_numbered_symbols(const Cnf& formula) {
  return std::ranges::all_of(formula.symbols(), is_numbered);
}

}  // namespace sdpn
