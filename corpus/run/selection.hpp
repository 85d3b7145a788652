#pragma once

#include <string>
#include <vector>

#include "corpus/manifest.hpp"
#include "corpus/run/run.hpp"

// Which questions a solver is asked.
namespace sdpn::corpus {

/// Null if the solver reads the source, or the question lacks its format.
const Rendering* rendering_for(const Row& row, const Solver& solver);

/// The questions that one run answers: both of an instance if their files are the same, else one.
using Task = std::vector<Row>;

/// Those of the options' shard. Throws InputError if the options name what the corpus lacks.
std::vector<Task> chosen_tasks(const std::string& folder, const Solver& solver, const RunOptions& options);

}  // namespace sdpn::corpus
