#pragma once

#include <optional>
#include <vector>

#include <sdpn/solve.hpp>

#include "formats/answers/answer.hpp"

namespace sdpn {

struct Lifted {
  std::vector<Problem> route;  ///< as far as it takes to read the witness
  std::optional<Witness> witness;
  std::optional<Interval> value;  ///< on the source
  /// Whether that value is above the source's threshold.
  std::optional<bool> exceeds;
  /// The solver's own witness speaks against its claim.
  bool contradicts_claim = false;
};

/// Carries a solver's witness back to the source, and evaluates it there. The kind of answer tells the route;
/// `via` is for a detour that `sdpn convert --via` took.
Lifted lift_answer(const Instance& source, const Answer& answer, std::optional<Problem> via,
                   const SolveOptions& options, const Budget& budget);

}  // namespace sdpn
