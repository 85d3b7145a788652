#pragma once

#include <optional>
#include <string>
#include <vector>

#include <sdpn/solve.hpp>

#include "formats/answers/answer.hpp"

// From a solver's answer on a converted file to a witness of the source.
namespace sdpn {

struct Lifted {
  std::vector<Problem> route;  ///< as far as it takes to read the witness
  std::optional<Witness> witness;
  std::optional<Interval> value;  ///< on the source
  /// Whether that value is above the source's threshold.
  std::optional<bool> exceeds;
  /// The solver's own witness speaks against its claim.
  bool contradicts_claim = false;
  /// For the user, as warnings.
  std::vector<std::string> remarks;
  /// A counter's own number, in the source's terms.
  std::optional<Rational> reported = std::nullopt;
};

/// Carries a solver's witness back to the source, and evaluates it there. The kind of answer tells the route;
/// `via` is for a detour that `sdpn convert --via` took, or the format that the solver got. A `closed_form`
/// of the source takes the place of the engines.
Lifted lift_answer(const Instance& source, const Answer& given, std::optional<Format> via,
                   const SolveOptions& options, const Budget& budget, const ReduceOptions& steps = {},
                   const Evaluator& closed_form = {});

/// The same for the answer of a solver that counts. Given the `formula_scale` of Parsed and no `via`, that
/// solver got the source's own file.
Lifted lift_count(const Instance& source, const Answer& answer, std::optional<Format> via,
                  const std::optional<Rational>& formula_scale, const SolveOptions& options,
                  const Budget& budget, const ReduceOptions& steps = {}, const Evaluator& closed_form = {});

}  // namespace sdpn
