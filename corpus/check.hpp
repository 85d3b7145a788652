#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "corpus/build/build.hpp"

// Checks a corpus against its checksums, its answers and its sources.
namespace sdpn::corpus {

struct CheckSummary {
  std::size_t questions = 0;
  std::vector<Trouble> damage;
};

/// Checks that the manifest is whole, and each question's checksums, recipe, witness, numbers and reductions.
/// With `solve_again` it also proves each optimum anew, which can take as long as a solver does.
CheckSummary check(const std::string& folder, bool solve_again, const Pool& pool, const WarningHandler& warn);

}  // namespace sdpn::corpus
