#pragma once

#include <memory>

#include "libsdpn/solve/portfolio/portfolio.hpp"
#include "libsdpn/solve/solver.hpp"

// The smt engine as one search among others.
namespace sdpn {

/// For a SAFC net.
std::unique_ptr<solving::Search> make_smt_search(const Task& task);

}  // namespace sdpn
