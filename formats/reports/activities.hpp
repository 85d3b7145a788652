#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/net.hpp>

#include "formats/io/json.hpp"
#include "libsdpn/model/activities.hpp"

// A net in its analyst's words: activities, and the choices between them.
namespace sdpn {

/// The nearest activities along silent transitions, by the arcs alone: a silent join may still have to wait.
struct Neighbours {
  std::vector<std::uint32_t> activities;  ///< ascending
  bool has_boundary = false;              ///< the end of the net, or looking back its start
};

struct Alternative {
  TransitionId transition;
  Neighbours next;  ///< its own activity, unless it is silent
};

/// The transitions that compete for a place.
struct ActivityChoice {
  std::vector<PlaceId> places;  ///< all that have just these consumers
  Neighbours after;
  std::vector<Alternative> alternatives;
};

struct ActivityReport {
  std::vector<Activity> activities;
  std::size_t silent = 0;
  std::vector<ActivityChoice> choices;
};

ActivityReport activities_of(const Net& net, const Budget& budget);
std::string activities_as_text(const Net& net, const ActivityReport& report);
Json::Members activities_as_json(const Net& net, const ActivityReport& report);

}  // namespace sdpn
