#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "libsdpn/solve/solver.hpp"

// Runs an engine until the answer is as precise as the options ask, or a limit is reached.
namespace sdpn {

/// An instance or a diagram, with its question.
struct Subject {
  std::optional<Rational> threshold;
  /// Its value is a sum of rewards, which may have both signs.
  bool has_rewards;
  std::function<std::unique_ptr<Solver>(const SolveOptions&, const Budget&)> prepare;
  /// Empty if only the engine can tell.
  std::function<Outset()> outset = {};
};

/// Throws InputError if the options ask for a verdict, and there is no threshold.
void require_something_to_decide(const std::optional<Rational>& threshold, const SolveOptions& options);

/// As solve() and evaluate() promise.
Solution find_best(const Subject& subject, const SolveOptions& options, const Budget& budget);
Interval find_value(const Subject& subject, const Witness& witness, const SolveOptions& options,
                    const Budget& budget);

}  // namespace sdpn
