#pragma once

#include <exception>
#include <optional>

#include "libsdpn/analysis/decisions/graph_of_net.hpp"
#include "libsdpn/solve/kit/graphs/graph_search.hpp"

// Searches of a SAFC net's decision graphs, which run in step with its elimination.
namespace sdpn::solving {

/// Elimination suffers where many places exclude each other, or many wide rewards share decisions. A graph
/// suffers where many places matter at once. Which is faster cannot be told beforehand, so the graphs get as
/// much work as the elimination does. Work is counted from sizes, so the same search wins on every run.
class Rivals {
 public:
  /// Unwinds the elimination.
  struct Won : std::exception {};

  /// With a policy, they only evaluate it.
  Rivals(const Safc& safc, const Witness* policy, Goals goals, Precision precision,
         const Resources& resources);
  Rivals(const Rivals&) = delete;
  Rivals& operator=(const Rivals&) = delete;
  ~Rivals() = default;

  /// The elimination is about to do this much work. Throws Won if a rival gets done first.
  void match(double work);
  /// Once the elimination has given up: the same for as much work as it takes, unless no graph can be had.
  void finish_alone(double most_work);

  /// The one that has a graph, if any.
  std::optional<GraphSearch>& search() { return search_; }

 private:
  void take_turn(double work);
  void find_graph(double work);

  const Safc& safc_;
  const Witness* policy_;
  Goals goals_;
  Precision precision_;
  const Budget& budget_;
  double credit_ = 0;
  double next_turn_;
  double searched_ = 0;  // the work that went into finding a graph
  std::optional<Net> under_policy_;
  std::optional<GraphFinder> finder_;
  std::optional<GraphSearch> search_;
};

}  // namespace sdpn::solving
