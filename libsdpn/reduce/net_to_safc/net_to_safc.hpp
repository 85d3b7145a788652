#pragma once

#include <functional>
#include <optional>

#include <sdpn/reduce.hpp>

#include "libsdpn/analysis/safc.hpp"
#include "libsdpn/reduce/net_to_safc/unrolling.hpp"

// How the reductions that need a SAFC net take any other.
namespace sdpn {

/// For a net that misses the class by that fault. It tells the options' `on_safc_step`.
Unrolled unroll_net(const Net& net, const Fault& fault, const ReduceOptions& options, const Budget& budget);

/// net_to_safc(), or nothing if the instance is no net or is SAFC already.
std::optional<Reduction> safc_step(const Instance& instance, const ReduceOptions& options,
                                   const Budget& budget);

/// `reduce_safc` on the net itself if that is SAFC, else after net_to_safc().
Reduction by_way_of_safc(const Net& net, const ReduceOptions& options, const Budget& budget,
                         const std::function<Reduction(const Safc&)>& reduce_safc);

}  // namespace sdpn
