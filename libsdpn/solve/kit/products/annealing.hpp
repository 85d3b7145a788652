#pragma once

#include <cstdint>

#include "libsdpn/factors/bounds/log_model.hpp"

// Local search for an assignment of all variables with a large product.
namespace sdpn::solving {

/// Per variable of the product. It takes about that much work, and depends only on its arguments.
Assignment anneal(const LogModel& model, double work, std::uint64_t seed, const Budget& budget);

}  // namespace sdpn::solving
