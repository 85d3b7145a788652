#pragma once

#include <optional>
#include <string>
#include <vector>

#include <sdpn/reduce.hpp>
#include <sdpn/verify.hpp>

// Finds which of our reductions, with which options, a target claims to be.
namespace sdpn {

struct Construction {
  Reduction reduction;
  std::vector<Problem> route;
  /// The reduction's target has the same nodes as the given one.
  bool matches = false;
  /// If so, the first thing in which the two differ.
  std::optional<std::string> difference = std::nullopt;
};

/// A target does not say how it was made. This tries the routes and options until one gives it. Otherwise it
/// returns the first that gives its nodes, else the first that gives its choices, else the shortest route.
/// The maps do not depend on options.
Construction find_construction(const Instance& source, const Instance& target, const VerifyOptions& options,
                               const Budget& budget);

}  // namespace sdpn
