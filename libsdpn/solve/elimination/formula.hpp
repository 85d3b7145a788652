#pragma once

#include <memory>

#include <sdpn/cnf.hpp>

#include "libsdpn/factors/tables/table.hpp"
#include "libsdpn/solve/solver.hpp"

// The elimination engine on a formula: MaxSAT by elimination where it is narrow, else by branch and bound.
namespace sdpn {

/// Whether the formula is narrow or small enough that z3's clause learning would not pay.
bool suits_elimination(const Cnf& formula, const Budget& budget);

std::unique_ptr<Solver> make_formula_solver(const Task& task, const solving::Resources& resources);

}  // namespace sdpn
