#pragma once

#include <optional>

#include "libsdpn/solve/kit/products/and_or_search.hpp"

// Reads a witness off an AND/OR search, finished or not.
namespace sdpn::solving {

struct Candidate {
  Assignment values;        ///< per variable of the product; only the decisions' count
  double lower = kLogZero;  ///< at most the logarithm of its value, give or take the space's error
};

struct Descent {
  /// If set, its values are tried before all others.
  const Assignment* guide = nullptr;
  /// The search has solved the whole with this precision, and only its decisions are wanted.
  std::optional<Precision> solved = std::nullopt;
  /// Ends the solving of subproblems that the cache lacks. The descent goes on greedily.
  Stop stop;
};

/// Follows the best known branch of each choice, or else the most promising one. A sum that cannot be solved
/// in time counts with the part of it that is known, or with one branch.
Candidate descend(SearchSpace& space, AndOrSearch& search, const Descent& descent);

}  // namespace sdpn::solving
