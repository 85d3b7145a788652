#pragma once

#include <optional>
#include <string>
#include <vector>

#include <sdpn/net.hpp>

// Many miners write no initial marking. The structure or a name usually tells which one is meant.
namespace sdpn {

/// Whether there are transitions, and no token at all.
bool lacks_marking(const Net& net);

/// The places that feed the net and that nothing else feeds; else those with a name like `start`.
std::vector<PlaceId> likely_marking(const Net& net);

/// If the net lacks a marking, a sentence that says so, with the --mark that is likely meant.
std::optional<std::string> missing_marking_advice(const Net& net);

}  // namespace sdpn
