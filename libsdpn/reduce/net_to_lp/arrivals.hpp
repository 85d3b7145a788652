#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/decisions/graph.hpp"

// How much flow can arrive where in a decision graph.
namespace sdpn::lp {

/// With more controls than this, a node does not get a flow for each set of them.
inline constexpr std::size_t kMostControlsByFlows = 4;

/// Bounds the expected number of runs that enter a node, or its loop, under every allowed policy. There is a
/// run for each root, and for each link of a sum.
class Arrivals {
 public:
  struct Range {
    double least = 0;
    double most = 0;
  };

  Arrivals(const DecisionGraph& graph, const Budget& budget);

  [[nodiscard]] const Range& at(std::uint32_t node) const { return ranges_[component_[node]]; }
  /// Equal for the nodes that links connect.
  [[nodiscard]] std::uint32_t piece_of(std::uint32_t node) const { return piece_[component_[node]]; }
  /// The sum over several nodes of one piece, none of which is in a loop.
  Range at_all(std::span<const std::uint32_t> nodes);

 private:
  struct Step {
    double probability;
    std::uint32_t component;
  };

  void add_ways(const DecisionGraph& graph, DecisionGraph::Loop component);
  void count_runs();
  [[nodiscard]] Range onward(std::uint32_t component, std::size_t& work) const;
  Range sweep(const std::vector<std::uint32_t>& goals);

  const Budget& budget_;
  std::vector<std::uint32_t> component_;  // per node; a loop is one, and links lead to earlier ones
  // Per component:
  std::vector<Rows<Step>> ways_;  // whatever is active, a run goes on by a mixture of these
  std::vector<std::vector<std::uint32_t>> sources_;
  std::vector<double> roots_;
  std::vector<std::uint32_t> piece_;
  std::vector<double> runs_;  // at a piece's representative, the most runs that it has
  std::vector<Range> ranges_;
  std::vector<Range> worths_;  // all 0 outside sweep()
};

}  // namespace sdpn::lp
