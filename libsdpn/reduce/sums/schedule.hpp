#pragma once

#include <optional>
#include <vector>

#include "libsdpn/factors/tables/product.hpp"

// Which variables of a product the converter sums out, and in which order the graph asks for the others.
namespace sdpn::solving {

struct Allowance {
  double moves;    ///< of the graph
  double entries;  ///< of the buckets
};

struct Schedule {
  struct Step {
    Var variable;
    /// The variables of earlier steps that share a table with this step or a later one. The graph has a node
    /// for each of their settings.
    std::vector<Var> context;
  };

  std::vector<Var> summed;
  std::vector<Step> steps;
  Allowance needs = {0, 0};
};

/// From the scopes alone. Nothing if no schedule is found within the allowance.
std::optional<Schedule> schedule_for(const Product& product, const Allowance& allowance,
                                     const Budget& budget);

}  // namespace sdpn::solving
