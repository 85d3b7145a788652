#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include <sdpn/budget.hpp>
#include <sdpn/net.hpp>

#include "libsdpn/model/linear_program.hpp"

// The best constant policy of a bounded net, as a mixed-integer program.
namespace sdpn {

/// The first columns are the switches: one for each control, in the order of a Witness, which is 1 if the
/// transition is active. The next is always 1, and no other is an integer.
///
/// With the switches fixed, the program has a solution exactly if that policy is allowed, and its optimum is
/// then `scale` times the policy's value. The threshold plays no part.
struct NetProgram {
  LinearProgram program;
  /// A power of ten, which is 1 unless the gains are very small or large.
  Rational scale = 1;
};

/// The names of those columns are this prefix with a number from 1, and this name.
inline constexpr std::string_view kSwitchPrefix = "on";
inline constexpr std::string_view kConstantColumn = "one";

inline std::string switch_name(std::size_t position) {
  return std::string(kSwitchPrefix) + std::to_string(position + 1);
}

/// Throws NotAllowed if no policy is allowed, and InputError if one that is could pay a cost for ever.
NetProgram net_to_lp(const Net& net, const Budget& budget);

}  // namespace sdpn
