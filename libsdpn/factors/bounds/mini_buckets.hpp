#pragma once

#include <vector>

#include "libsdpn/factors/bounds/join_graph.hpp"

// Upper bounds on a model's value, and on that of each subproblem, at any width.
namespace sdpn::solving {

struct Messages {
  /// Per cluster, what it sends: the table plus the constant. The largest entry of a table is 0.
  std::vector<LogTable> tables;
  std::vector<double> constants;
  /// What rounding can have taken off any sum of messages of different clusters.
  double error = 0;
};

/// Take the variables of a subtree of the elimination tree, and fix all others. The messages that leave the
/// subtree then add up to at least the logarithm of its value, and to just that if no bucket in it is split.
Messages send_messages(const LogModel& model, const JoinGraph& graph, const Budget& budget);

}  // namespace sdpn::solving
