#pragma once

#include <memory>

#include "libsdpn/solve/solver.hpp"

// The engines for a net that has costs, or whose runs must finish. Evaluating a policy that is not allowed
// throws NotAllowed.
namespace sdpn {

std::unique_ptr<Solver> make_reference_cost_solver(const Task& task);
std::unique_ptr<Solver> make_cost_graph_solver(const Task& task);

/// Gives the engine of the task's options a SAFC net that has only rewards.
std::unique_ptr<Solver> make_rewards_only_solver(const Task& task);

}  // namespace sdpn
