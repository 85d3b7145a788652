#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include <sdpn/budget.hpp>
#include <sdpn/instance.hpp>

#include "libsdpn/model/linear_program.hpp"

// What a program says of one policy, in exact arithmetic and by the meaning of its rows alone.
namespace sdpn {

enum class OptimumIs : std::uint8_t { absent, lower, as_expected, higher, undecided };

/// Fixes the `switches`, which are columns, to 1 where the policy has 0, and the other way round. Then it
/// compares the optimum with what is `expected`; if nothing is, any solution is `higher`.
///
/// A file's numbers are rounded, so an inequality may be missed by the share `slack` of its constant part.
/// One whose constant part is 0 holds exactly. `undecided` means that z3 would need more than a few seconds.
OptimumIs compare_optimum(const LinearProgram& program, std::span<const std::uint32_t> switches,
                          const Witness& policy, const std::optional<Interval>& expected,
                          const Rational& slack, const Budget& budget);

}  // namespace sdpn
