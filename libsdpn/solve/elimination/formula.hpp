#pragma once

#include <sdpn/cnf.hpp>

#include "libsdpn/solve/elimination/table.hpp"
#include "libsdpn/solve/solver.hpp"

// MaxSAT in the elimination engine.
namespace sdpn {

/// Whether the formula is narrow or small enough that z3's clause learning would not pay.
bool suits_elimination(const Cnf& formula, const Budget& budget);

/// By local search; it returns early when the budget runs out.
Witness good_assignment(const Cnf& formula, const Budget& budget);

/// Branch and bound for a limited effort. Where several clauses must be missed, it mostly beats z3's MaxSAT.
void search_briefly(const Cnf& formula, Record& record, const Budget& budget);

std::unique_ptr<Solver> make_formula_solver(const Task& task, const elimination::Resources& resources);

}  // namespace sdpn
