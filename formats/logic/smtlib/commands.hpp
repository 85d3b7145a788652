#pragma once

#include <string>
#include <vector>

#include "formats/logic/smtlib/expressions.hpp"

namespace sdpn::smtlib {

/// The part of a script that makes its formula.
struct Declarations {
  std::vector<Expression> commands;   ///< declarations, definitions and assertions
  std::vector<Expression> constants;  ///< their names
  std::vector<Expression> assertions;
  std::string logic;
};

/// Refuses a script that asks more than one question, or uses a command that could change its meaning.
Declarations declarations_of(const Source& source, const Expressions& script);

/// The script with all else blanked out, so that it can neither open a file nor set an option, and z3's
/// positions are still those of the source.
std::string text_of_only(const Source& source, const Expressions& script,
                         std::span<const Expression> commands);

/// The widest bit-vector that is read.
inline constexpr unsigned kMostBits = 1U << 14U;

}  // namespace sdpn::smtlib
