#pragma once

#include <optional>

#include <sdpn/solve.hpp>

#include "converters/cli/tool.hpp"
#include "converters/sdpn/solver_options.hpp"
#include "corpus/run/outside.hpp"

// `sdpn solve` with an outside solver.
namespace sdpn::cli {

/// Empty if sdpn is to solve by itself. Throws UsageError for options that only its own engines have.
std::optional<corpus::Solver> outside_solver(const SolverOptions& given, const SolveOptions& options);

/// Runs the solver within the tool's limits, with the progress on a terminal.
corpus::OutsideSolution run_outside(Tool& tool, const Instance& instance, const corpus::Solver& solver,
                                    const SolveOptions& options);

/// Prints a solution of the loaded document, with its warnings and errors.
Status report_outside(Tool& tool, const Document& document, const corpus::Solver& solver,
                      const corpus::OutsideSolution& solution, bool json);

}  // namespace sdpn::cli
