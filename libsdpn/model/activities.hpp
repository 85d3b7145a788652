#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <sdpn/net.hpp>

#include "libsdpn/support/lists.hpp"

// A net's transitions as its analyst knows them.
namespace sdpn {

/// The visible transitions with one label. Without a label, a transition goes by its id.
struct Activity {
  std::string name;
  std::vector<TransitionId> transitions;
};

/// In the order of their first transitions.
inline std::vector<Activity> activities_in(const Net& net) {
  std::vector<Activity> activities;
  Names names;
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    const NodeLook& look = net.transition_look(transition);
    if (look.invisible) continue;
    const std::string_view name = look.label.empty() ? net.transition_id(transition) : look.label;
    const auto entry = names.intern(name);
    if (entry.is_new) activities.push_back({std::string(name), {}});
    activities[entry.index].transitions.push_back(transition);
  }
  return activities;
}

}  // namespace sdpn
