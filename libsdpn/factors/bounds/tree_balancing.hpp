#pragma once

#include "libsdpn/factors/bounds/log_model.hpp"

// Rewrites a model's factors, but not their product, so that the product of their maxima is nearly least.
namespace sdpn::solving {

struct Balanced {
  /// It has the same factors over several variables, and one factor over each single variable.
  LogModel model;
  /// Per variable of the product, a value that the factors favour. Where the bound is tight, mostly an
  /// optimum.
  Assignment favoured;
};

/// The work is in about microseconds.
Balanced balance_trees(LogModel model, double work, const Budget& budget);

}  // namespace sdpn::solving
