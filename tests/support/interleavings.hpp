#pragma once

#include <functional>
#include <span>
#include <vector>

#include <sdpn/explain.hpp>

#include "libsdpn/analysis/reachability.hpp"

// A policy's figures by their definition: every interleaving, and Gaussian elimination.
namespace sdpn::test {

class Interleavings {
 public:
  /// A place that nothing consumes is counted up to this many tokens, so final markings must have fewer.
  static constexpr Tokens kMostCounted = 3;

  Interleavings(const Net& net, const Witness& policy);

  [[nodiscard]] Frequency frequency(std::span<const TransitionId> set) const;
  /// That a run ends in one of the final markings of the net's look. The net must have no recorders.
  [[nodiscard]] Rational finishing() const;

 private:
  using StepTest = std::function<bool(const MarkingGraph::Step&)>;

  [[nodiscard]] bool has_step(MarkingId at, const StepTest& counts) const;
  [[nodiscard]] Rational expected_steps(const StepTest& counts, bool goes_on) const;

  const Net& net_;
  MarkingGraph graph_;
  std::vector<std::vector<bool>> reaches_;
};

}  // namespace sdpn::test
