#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "corpus/processes.hpp"
#include "corpus/run/results.hpp"
#include "corpus/run/solvers.hpp"
#include "corpus/spec.hpp"

// Runs a solver on a corpus, and stores how each answer was judged.
namespace sdpn::corpus {

struct RunOptions {
  ProgramLimits limits;
  /// By what share of itself a solver's value or bound may be off. SharpSSAT reads in single precision.
  Rational tolerance = Rational(1, 10'000);
  Shard shard;
  std::vector<std::string> groups;     ///< empty for all
  std::vector<std::string> questions;  ///< by id; empty for all
  /// Run only so many questions, drawn with the seed. The draw does not depend on the solver.
  std::optional<std::size_t> sample;
  std::uint64_t seed = 0;
  /// Also repeat what has a result from the same command, program and limits.
  bool again = false;
  WarningHandler warn;
};

struct RunSummary {
  std::vector<Result> results;  ///< by id
  std::size_t kept = 0;         ///< so many of them are from earlier runs
};

/// Runs the solver on each chosen question that exists in its format, judges its answers, and stores each
/// result as it comes.
RunSummary run(const std::string& folder, const Solver& solver, const RunOptions& options, const Pool& pool);

}  // namespace sdpn::corpus
