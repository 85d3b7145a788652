#pragma once

#include <string>
#include <vector>

#include <sdpn/formats.hpp>

namespace sdpn {

/// From the lists that --deactivate and --assign take. A network without MAP variables takes the assigned
/// ones as such.
Witness named_witness(Instance& instance, const std::vector<std::string>& deactivated,
                      const std::vector<std::string>& assigned, const WarningHandler& warn);

}  // namespace sdpn
