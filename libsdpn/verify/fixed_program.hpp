#pragma once

#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/instance.hpp>

#include "libsdpn/model/linear_program.hpp"
#include "libsdpn/support/z3_solver.hpp"

// What a program says of one policy, in exact arithmetic and by the meaning of its rows alone.
namespace sdpn {

enum class OptimumIs : std::uint8_t { absent, lower, as_expected, higher, undecided };

class PolicyOptima {
 public:
  /// The `switches` are columns. A file's numbers are rounded, so an inequality may be missed by the share
  /// `slack` of its constant part; one whose constant part is 0 holds exactly. The program must outlive this.
  PolicyOptima(const LinearProgram& program, std::vector<std::uint32_t> switches, Rational slack,
               const Budget& budget)
      : program_(program), switches_(std::move(switches)), slack_(std::move(slack)), budget_(budget) {}

  /// Fixes the switches to 1 where the policy has 0, and the other way round, and compares the optimum with
  /// what is `expected`; if nothing is, any solution is `higher`. `undecided` means that z3 would need more
  /// than a few seconds.
  OptimumIs compare(const Witness& policy, const std::optional<Interval>& expected);

 private:
  OptimumIs ask_z3(const LinearProgram& rest, const std::optional<Interval>& expected);

  const LinearProgram& program_;
  std::vector<std::uint32_t> switches_;
  Rational slack_;
  const Budget& budget_;
  Terms terms_;
  std::optional<Z3Solver> solver_;  // starting it takes longer than most questions do
};

}  // namespace sdpn
