#pragma once

#include <vector>

#include "libsdpn/factors/rules/limid.hpp"

// Which rows of a decision chance allows at all.
namespace sdpn {

/// It does a small, fixed amount of work for all its answers together.
class PossibleRows {
 public:
  explicit PossibleRows(const Diagram& diagram);

  /// For each setting of the nodes, false if it occurs under no strategy. All are true if that would take
  /// long to find out.
  std::vector<bool> of(const std::vector<VariableId>& nodes);

 private:
  std::vector<solving::Var> variables_;
  solving::Limid limid_;
  double work_ = 0;
};

}  // namespace sdpn
