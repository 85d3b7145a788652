#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "formats/nets/lp/program_file.hpp"
#include "libsdpn/reduce/net_to_lp/net_to_lp.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/random.hpp"
#include "libsdpn/verify/fixed_program.hpp"
#include "libsdpn/verify/programs.hpp"
#include "tests/support/differential.hpp"

// Checks of a net's mixed-integer program. They throw std::logic_error at the first disagreement.
namespace sdpn::test {

inline void check_program_round_trip(const LinearProgram& program) {
  const int digits = digits_for(program);
  const auto again =
      program_in(program_text(program, digits, Budget::standard()), "", {}, Budget::standard());
  const std::optional<std::string> difference = program_difference(program, again.value().program, digits);
  expect(!difference, difference.value_or(""), "lp");
}

/// Empty for a policy that is not allowed.
using PolicyValue = std::function<std::optional<Rational>(const Witness&)>;

/// Before its numbers are rounded, the program gives a policy exactly its value, so every bound in it holds.
/// Without z3 that is left out, and only the file is read back.
inline void check_program(const Net& net, const PolicyValue& value_of, WithZ3 z3) {
  constexpr std::size_t kMostControlsForAll = 4;
  const NetProgram made = net_to_lp(net, Budget::standard());
  check_program_round_trip(made.program);
  if (z3 == WithZ3::no) return;
  const std::vector<std::uint32_t> switches = indices(net.controllable_transitions().size());
  PolicyOptima optima(made.program, switches, 0, Budget::standard());
  Random random(made.program.rows.size());
  for (std::uint32_t round = 0; round < 1U << std::min(switches.size(), kMostControlsForAll); ++round) {
    Witness policy;
    for (const std::uint32_t position : switches)
      policy.push_back(position < kMostControlsForAll ? round >> position & 1U : random.below(2));
    const std::optional<Rational> value = value_of(policy);
    const auto expected = value ? std::optional(Interval::exactly(*value * made.scale)) : std::nullopt;
    expect(optima.compare(policy, expected) == (value ? OptimumIs::as_expected : OptimumIs::absent),
           "another value of a policy", "to a program");
  }
}

}  // namespace sdpn::test
