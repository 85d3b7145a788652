#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <sdpn/net.hpp>

// Rewards sit on places, so a question about transitions gets recorders: places that those transitions feed
// and that nothing consumes. Such a place cannot change the behaviour, and is marked once one has fired.
namespace sdpn {

struct Recorder {
  std::string activity;  ///< the name from which its id and label are made
  std::vector<TransitionId> transitions;
};

/// Per place, whether it was added as a recorder and still is one: unmarked, and not consumed.
std::vector<bool> recorders_of(const Net& net);

/// The name that a recorder was made from.
std::string_view recorded_name(const NodeLook& recorder);

/// The new places come after the others, in the order given.
Net with_recorders(const Net& net, const std::vector<Recorder>& recorders);

/// The other places keep their order. Rewards on a dropped place go with it.
Net without_places(const Net& net, const std::vector<bool>& dropped);

}  // namespace sdpn
