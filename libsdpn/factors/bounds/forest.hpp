#pragma once

#include <cstdint>

#include "libsdpn/factors/bounds/log_model.hpp"

// Divides a model's factors into trees, in each of which a variable has one copy.
namespace sdpn::solving {

/// An axis is a variable of a factor. They are numbered factor by factor, in the order of the scopes.
struct TourStop {
  Var variable;
  std::uint32_t from;  ///< an axis of the factor that the walk is at
  std::uint32_t to;    ///< the axis of the next factor; kNone to stay, at the one axis that stands for a copy
  bool is_only_copy = false;
};

/// Per tree, a walk around it and back to where it began. It stays once for each copy of a variable.
Rows<TourStop> tour_of_trees(const LogModel& model, const Budget& budget);

}  // namespace sdpn::solving
