#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "formats/logic/smtlib/expressions.hpp"

// Sorts a script's commands into those that state its question and those that cannot change it. All three
// readers start here, so none of them passes over a command.
namespace sdpn::smtlib {

struct Commands {
  /// All before the check that are not known to be harmless. A reader understands each, or refuses it.
  std::vector<Expression> statements;
  /// The terms that the check assumes.
  std::vector<Expression> assumptions;
  /// `check-sat` or one of its variants.
  std::optional<Expression> check;
  /// Options, information, requests for output and the like, up to `exit`.
  std::vector<Expression> harmless;
  std::string_view logic;
};

/// Refuses a script that asks more than one question, and warns of what it ignores without knowing it.
Commands commands_of(const Source& source, const Expressions& script);

}  // namespace sdpn::smtlib
