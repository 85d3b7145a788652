#pragma once

#include <string>
#include <vector>

#include "formats/logic/smtlib/commands.hpp"

// The part of a script over Booleans and bit-vectors that makes its formula.
namespace sdpn::smtlib {

struct Declarations {
  std::vector<Expression> commands;   ///< declarations, definitions and assertions
  std::vector<Expression> constants;  ///< their names
  std::vector<Expression> assertions;
  std::vector<Expression> assumptions;  ///< terms, which count as assertions after all others
  std::string logic;
};

/// Refuses any other statement, and sizes that z3 cannot take.
Declarations declarations_of(const Source& source, const Expressions& script, const Commands& commands);

/// The widest bit-vector that is read.
inline constexpr unsigned kMostBits = 1U << 14U;

}  // namespace sdpn::smtlib
