#pragma once

#include <optional>

#include <sdpn/budget.hpp>
#include <sdpn/instance.hpp>

#include "libsdpn/model/smt_script.hpp"

// Evaluates a script without a solver, where its definitions allow that.
namespace sdpn {

/// The script's value under a policy (1 for active), if its assertions define the constants one after another
/// and all hold. It is then the only one. Nothing comes back where a solver has to tell.
std::optional<Rational> value_by_substitution(const SmtScript& script, const Witness& active,
                                              const Budget& budget);

}  // namespace sdpn
