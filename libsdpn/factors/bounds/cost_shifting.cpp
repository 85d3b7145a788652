// Cost shifting on a join graph (Ihler, Flerova, Dechter and Otten, 2012), in sweeps forwards and back. A
// function of the variables that two clusters share is taken from one and added to the other. That keeps the
// sum of all clusters, whatever the function; with a share of the first one's maxima it never raises the sum
// of their largest entries.
#include "libsdpn/factors/bounds/cost_shifting.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace sdpn::solving {
namespace {

class CostShifter {
 public:
  CostShifter(LogModel model, const JoinGraph& graph, const Budget& budget)
      : model_(std::move(model)), budget_(budget), nodes_(graph.clusters.size()) {
    for (std::uint32_t index = 0; index < nodes_.size(); ++index) {
      budget.check_at(index);
      const Cluster& cluster = graph.clusters[index];
      Node& node = nodes_[index];
      node.table = {cluster.scope,
                    std::vector<double>(static_cast<std::size_t>(entries_over(cluster.scope, model_.sizes)))};
      for (const std::uint32_t factor : cluster.factors) {
        const LogTable& part = model_.factors[factor];
        Projection(cluster.scope, part.scope, model_.sizes).add(part.values, node.table.values);
        note_addition(node, magnitude_of(part.values));
      }
      if (cluster.parent != kNone) link(graph, index, cluster.parent);
      if (index + 1 < graph.first[cluster.variable() + 1]) link(graph, index, index + 1);
    }
  }

  void sweep() {
    for (std::size_t index = 0; index < nodes_.size(); ++index) pass_on(index, kLater);
    for (std::size_t index = nodes_.size(); index-- > 0;) pass_on(index, kEarlier);
  }

  LogModel result() && {
    model_.factors.clear();
    for (Node& node : nodes_) model_.factors.push_back(std::move(node.table));
    return std::move(model_);
  }

 private:
  static constexpr std::size_t kLater = 0;
  static constexpr std::size_t kEarlier = 1;

  struct Node {
    LogTable table;
    double magnitude = 0;  // no finite entry is beyond it
    // Its links in each direction.
    std::array<std::vector<std::uint32_t>, 2> along_tree;
    std::array<std::uint32_t, 2> to_sibling = {kNone, kNone};
  };
  // Indexed by the direction in which that end sends.
  struct Link {
    std::array<std::uint32_t, 2> ends;
    std::array<Projection, 2> projections;
  };

  void link(const JoinGraph& graph, std::uint32_t earlier, std::uint32_t later) {
    const std::vector<Var>& from = graph.clusters[earlier].scope;
    const std::vector<Var>& to = graph.clusters[later].scope;
    const std::vector<Var> shared = shared_scope(from, to);
    if (from.back() == to.back()) {
      nodes_[earlier].to_sibling[kLater] = nodes_[later].to_sibling[kEarlier] = count_of(links_);
    } else {
      nodes_[earlier].along_tree[kLater].push_back(count_of(links_));
      nodes_[later].along_tree[kEarlier].push_back(count_of(links_));
    }
    links_.push_back(
        {{earlier, later}, {Projection(from, shared, model_.sizes), Projection(to, shared, model_.sizes)}});
  }

  void note_addition(Node& node, double magnitude) {
    node.magnitude += magnitude;
    model_.error += rounding_at(node.magnitude);
  }

  // Siblings get half of the maxima, and the tree's neighbours share all that is left.
  void pass_on(std::size_t index, std::size_t direction) {
    budget_.check_at(index);
    const Node& node = nodes_[index];
    if (node.to_sibling.at(direction) != kNone)
      pass_along(links_[node.to_sibling.at(direction)], direction, 0.5);
    std::size_t shares = node.along_tree.at(direction).size();
    for (const std::uint32_t link : node.along_tree.at(direction))
      pass_along(links_[link], direction, 1 / static_cast<double>(shares--));
  }

  void pass_along(const Link& link, std::size_t direction, double share) {
    Node& from = nodes_[link.ends.at(direction)];
    Node& to = nodes_[link.ends.at(1 - direction)];
    link.projections.at(direction).maximise(from.table.values, shift_);
    normalise(shift_);
    for (double& entry : shift_) entry *= share;
    link.projections.at(1 - direction).add(shift_, to.table.values);
    const double magnitude = magnitude_of(shift_);
    // Where the maximum is a zero, all entries are, and stay so.
    for (double& entry : shift_) entry = entry == kLogZero ? 0 : -entry;
    link.projections.at(direction).add(shift_, from.table.values);
    note_addition(from, magnitude);
    note_addition(to, magnitude);
  }

  LogModel model_;
  const Budget& budget_;
  std::vector<Node> nodes_;
  std::vector<Link> links_;
  std::vector<double> shift_;
};

}  // namespace

LogModel shift_costs(LogModel model, const JoinGraph& graph, std::uint32_t sweeps, const Budget& budget) {
  CostShifter shifter(std::move(model), graph, budget);
  for (std::uint32_t sweep = 0; sweep < sweeps; ++sweep) shifter.sweep();
  return std::move(shifter).result();
}

}  // namespace sdpn::solving
