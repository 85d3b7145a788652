#pragma once

#include <string>
#include <string_view>

#include <sdpn/error.hpp>
#include <sdpn/net.hpp>

// A net is plain if it asks the paper's question: it has no costs, and every policy is allowed.
namespace sdpn {

inline bool is_plain(const Net& net) { return !net.has_costs() && !net.must_finish(); }

/// For what knows only rewards, and would otherwise answer another question.
inline void require_plain(const Net& net, std::string_view what) {
  if (!is_plain(net)) throw InputError(std::string(what) + " takes neither costs nor --must-finish");
}

}  // namespace sdpn
