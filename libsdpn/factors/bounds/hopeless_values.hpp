#pragma once

#include "libsdpn/factors/bounds/log_model.hpp"

// Rules out the values of a model without chance that cannot be part of a maximum.
namespace sdpn::solving {

/// `lower` is proven to be at most the logarithm of the maximum. Each assignment that is worth that much
/// keeps its value, and the others may become 0. A variable with one value left is in no factor with others.
LogModel without_hopeless_values(LogModel model, double lower, const Budget& budget);

}  // namespace sdpn::solving
