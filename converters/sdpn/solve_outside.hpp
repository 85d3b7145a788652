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

/// Runs the solver within the tool's limits, and prints its solution with the warnings and errors. A diagram
/// goes to the solver by way of its net.
Status solve_outside(Tool& tool, const Document& document, const corpus::Solver& solver,
                     const SolveOptions& options, bool json);
Status solve_outside(Tool& tool, const Diagram& diagram, const corpus::Solver& solver,
                     const SolveOptions& options, bool json);

}  // namespace sdpn::cli
