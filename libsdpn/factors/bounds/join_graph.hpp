#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "libsdpn/factors/bounds/log_model.hpp"

// Splits the buckets of an elimination into mini-buckets of a limited size.
namespace sdpn::solving {

/// A mini-bucket. It sends its parent a message over its scope without its own variable.
struct Cluster {
  std::vector<Var> scope;  ///< descending, so that its own variable is last
  std::vector<std::uint32_t> factors;
  std::vector<std::uint32_t> children;
  std::uint32_t parent = kNone;

  [[nodiscard]] Var variable() const { return scope.back(); }
  [[nodiscard]] std::span<const Var> separator() const { return std::span(scope).first(scope.size() - 1); }
};

struct JoinGraph {
  std::vector<Cluster> clusters;     ///< by variable, and at least one each
  std::vector<std::uint32_t> first;  ///< per variable its first cluster, and then their number
  double entries = 0;                ///< of all clusters
  double operations = 0;             ///< each cluster's entries, once for it and once for each of its inputs

  [[nodiscard]] bool is_exact() const { return clusters.size() + 1 == first.size(); }
};

/// No cluster has more entries than that, or than one of the factors.
JoinGraph join_graph_of(const LogModel& model, double most_entries, const Budget& budget);

/// The variables of two descending scopes that are in both.
std::vector<Var> shared_scope(std::span<const Var> left, std::span<const Var> right);

}  // namespace sdpn::solving
