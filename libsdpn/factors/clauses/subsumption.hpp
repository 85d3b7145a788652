#pragma once

#include "libsdpn/factors/tables/product.hpp"

// Subsumption and self-subsuming resolution, on tables.
namespace sdpn::solving {

/// Where a factor is 0, the entries of one with the same variables and more do not matter. This changes them
/// if that makes the larger factor 1 throughout, or independent of a variable, which simplify() then takes
/// out. False if nothing changed.
bool subsume(Product& product, const Budget& budget);

}  // namespace sdpn::solving
