#pragma once

#include "libsdpn/solve/elimination/table.hpp"
#include "libsdpn/solve/solver.hpp"

namespace sdpn {

/// The elimination engine with other switching points than the usual ones.
std::unique_ptr<Solver> make_tuned_solver(const Task& task, const elimination::Tuning& tuning);

}  // namespace sdpn
