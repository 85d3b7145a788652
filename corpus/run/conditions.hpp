#pragma once

#include <string>

#include "corpus/manifest.hpp"
#include "corpus/run/results.hpp"
#include "corpus/run/run.hpp"

// Records how a solver was run, and tells whether a stored result came about in the same way.
namespace sdpn::corpus {

Conditions conditions_of(const Solver& solver, const RunOptions& options, unsigned jobs);

/// A digest of what decides a result, but for the question: the command, the limits, the tolerance, and the
/// content of the program and of its script. The machine is left out, since a cluster has many.
std::string digest_of_run(const Solver& solver, const RunOptions& options);
/// That digest joined with the checksums of the question's files.
std::string fingerprint_of(const std::string& run_digest, const Row& row);

}  // namespace sdpn::corpus
