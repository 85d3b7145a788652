#pragma once

#include <optional>

#include <sdpn/reduce.hpp>

// A network as the UAI format holds it: with no names, no threshold, and the joint objective.
namespace sdpn {

/// Whether each state, and each variable that is no factor, is named by its position.
bool is_anonymous(const BayesNet& network);

/// The factor from the value of an assignment to its joint probability, if it is the same for all of them.
std::optional<Rational> joint_over_objective(const BayesNet& network);

/// Unlike other reductions it drops the threshold. Throws InputError if there is no such factor.
Reduction anonymise(const BayesNet& network);

}  // namespace sdpn
