#pragma once

#include <optional>
#include <string>

#include <sdpn/verify.hpp>

#include "libsdpn/reduce/net_to_lp/net_to_lp.hpp"

// Checks a mixed-integer program against a net.
namespace sdpn {

bool have_same_columns(const LinearProgram& one, const LinearProgram& other);

/// The first column, row or number that differs, beyond rounding to so many digits. Both go by their names.
std::optional<std::string> program_difference(const LinearProgram& expected, const LinearProgram& found,
                                              int digits);

/// Whether `found`, with its switches fixed to a policy, has `scale` times that policy's value as its
/// optimum, up to the rounding of its numbers. It uses nothing of net_to_lp() but the switches' names. The
/// method is `symbolic` if the program is too large to be solved exactly for any policy.
Verification verify_policies(const Net& net, const LinearProgram& found, const Rational& scale,
                             const VerifyOptions& options, const Budget& budget);

}  // namespace sdpn
