#pragma once

#include "libsdpn/factors/tables/table.hpp"
#include "libsdpn/solve/solver.hpp"

namespace sdpn {

/// The elimination engine with other switching points than the usual ones.
std::unique_ptr<Solver> make_tuned_solver(const Task& task, const solving::Tuning& tuning);

}  // namespace sdpn
