#pragma once

#include <map>
#include <string_view>
#include <vector>

#include <sdpn/net.hpp>

#include "formats/nets/recorders.hpp"
#include "formats/questions/node_names.hpp"

// What a name in a reward or a goal stands for: that a place was marked, or that a transition has fired.
namespace sdpn {

/// Gives each name a place. For transitions that is a recorder: one that the net has, or one to be added.
class Events {
 public:
  Events(Net& net, const NodeNames& names);

  PlaceId place_of(std::string_view name);
  /// Replaces the net's rewards by these on such places. The net keeps only the recorders that they use.
  void set_rewards(std::vector<Reward> rewards) &&;

 private:
  Net& net_;
  const NodeNames& names_;
  std::map<std::vector<TransitionId>, PlaceId> recorders_;  // by their producers
  std::vector<Recorder> added_;
};

}  // namespace sdpn
