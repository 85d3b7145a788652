#pragma once

#include "corpus/processes.hpp"
#include "corpus/run/solvers.hpp"
#include "formats/registry.hpp"

// One run of one solver, in folders of its own.
namespace sdpn::corpus {

/// All that a solver gets to see of a question.
struct Handout {
  Format format;
  Written files;
  bool has_choices = true;
};

/// When the solver is told to stop: a little before the limit, which leaves it time to write its answer.
double own_time_limit(double limit, const Solver& solver);

/// The files get neutral names in a folder that holds nothing else, and the solver runs in a second, empty
/// one. Relative paths in its command still mean what they mean here. The result's output is the content of
/// `{answer}`, if the command has that.
JobResult launch(const Solver& solver, const Handout& handout, const ProgramLimits& limits,
                 const Budget& budget);

}  // namespace sdpn::corpus
