#pragma once

#include <memory>

#include "libsdpn/factors/tables/table.hpp"
#include "libsdpn/solve/solver.hpp"

// The elimination engine, for tests that reach its rarer methods on small instances.
namespace sdpn {

/// The elimination engine with other switching points than the usual ones.
std::unique_ptr<Solver> make_tuned_solver(const Task& task, const solving::Tuning& tuning);
std::unique_ptr<Solver> make_tuned_solver(const Diagram& diagram, const SolveOptions& options,
                                          const Budget& budget, const solving::Tuning& tuning);

}  // namespace sdpn
