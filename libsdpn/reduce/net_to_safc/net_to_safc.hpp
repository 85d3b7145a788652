#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <variant>

#include <sdpn/reduce.hpp>

#include "libsdpn/analysis/safc.hpp"
#include "libsdpn/reduce/net_to_safc/unrolling.hpp"

// How the reductions that need a SAFC net take any other.
namespace sdpn {

/// A plain SAFC net with the transitions of a given net, or why that must be unrolled.
struct PlainSafc {
  std::variant<Safc, Fault> checked;
  /// What `checked` refers to, if it is not the given net.
  std::shared_ptr<const Instance> made = nullptr;
};

/// Throws NotAllowed for a SAFC net that allows no policy.
PlainSafc plain_safc(const Net& net, const Budget& budget);

/// For a net that misses the class by that fault. It tells the options' `on_safc_step`.
Unrolled unroll_net(const Net& net, const Fault& fault, const ReduceOptions& options, const Budget& budget);

/// net_to_safc(), or nothing if the instance is no net or is plain and SAFC already.
std::optional<Reduction> safc_step(const Instance& instance, const ReduceOptions& options,
                                   const Budget& budget);

/// `reduce_safc` on the net itself if that is SAFC, else after net_to_safc().
Reduction by_way_of_safc(const Net& net, const ReduceOptions& options, const Budget& budget,
                         const std::function<Reduction(const Safc&)>& reduce_safc);

}  // namespace sdpn
