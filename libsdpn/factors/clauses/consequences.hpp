#pragma once

#include "libsdpn/factors/tables/product.hpp"

// What the zeros of a product imply together, beyond what each factor shows alone.
namespace sdpn::solving {

/// For a product that simplify() has been through, and that is worth a search. It also removes subsumed
/// factors, and the variables that a brief SAT search proves to be forced, or equivalent to another. Each
/// choice keeps its value, but one that is worth 0 may be dropped.
Product simplify_by_reasoning(Product product, const Resources& resources);

}  // namespace sdpn::solving
