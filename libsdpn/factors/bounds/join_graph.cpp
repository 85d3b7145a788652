// The scopes of mini-bucket elimination (Dechter and Rish, 2003). A bucket's tables are taken largest first,
// and each joins the cluster that it enlarges least. Any such split gives a valid bound.
#include "libsdpn/factors/bounds/join_graph.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <iterator>
#include <utility>

namespace sdpn::solving {
namespace {

struct BucketInput {
  double entries;
  bool is_message;
  std::uint32_t index;  // of a factor, or of the cluster that sends it
};

// By what factor a table over `scope` grows when it takes in the other variables.
double growth_of(std::span<const Var> scope, std::span<const Var> more, Sizes sizes) {
  double growth = 1;
  auto next = scope.begin();
  for (const Var variable : more) {
    while (next != scope.end() && *next > variable) ++next;
    if (next == scope.end() || *next != variable) growth *= sizes[variable];
  }
  return growth;
}

// Of a bucket's clusters; their number if none has room.
std::size_t best_fit(std::span<const Cluster> bucket, std::span<const Var> scope, double most_entries,
                     Sizes sizes) {
  constexpr std::size_t kMostTried = 64;
  std::size_t best = bucket.size();
  double least_growth = 0;
  for (std::size_t index = bucket.size() - std::min(bucket.size(), kMostTried); index < bucket.size();
       ++index) {
    const double growth = growth_of(bucket[index].scope, scope, sizes);
    if (best < bucket.size() && growth >= least_growth) continue;
    if (growth > 1 && growth * entries_over(bucket[index].scope, sizes) > most_entries) continue;
    best = index;
    least_growth = growth;
  }
  return best;
}

}  // namespace

std::vector<Var> shared_scope(std::span<const Var> left, std::span<const Var> right) {
  std::vector<Var> both;
  std::ranges::set_intersection(left, right, std::back_inserter(both), std::greater());
  return both;
}

JoinGraph join_graph_of(const LogModel& model, double most_entries, const Budget& budget) {
  std::vector<std::vector<BucketInput>> buckets(model.sizes.size());
  for (std::uint32_t index = 0; index < model.factors.size(); ++index) {
    const LogTable& factor = model.factors[index];
    buckets[factor.scope.back()].push_back({static_cast<double>(factor.values.size()), false, index});
  }
  JoinGraph graph;
  std::vector<Cluster>& clusters = graph.clusters;
  std::vector<Var> joint;
  for (Var variable = 0; variable < buckets.size(); ++variable) {
    budget.check_at(variable);
    const std::uint32_t first = graph.first.emplace_back(count_of(clusters));
    std::ranges::stable_sort(buckets[variable], std::greater(), &BucketInput::entries);
    for (const BucketInput& input : std::exchange(buckets[variable], {})) {
      const std::span<const Var> scope =
          input.is_message ? clusters[input.index].separator() : std::span(model.factors[input.index].scope);
      const std::size_t chosen =
          first + best_fit(std::span(clusters).subspan(first), scope, most_entries, model.sizes);
      joint.clear();
      std::ranges::set_union(scope,
                             chosen < clusters.size() ? std::span<const Var>(clusters[chosen].scope) : scope,
                             std::back_inserter(joint), std::greater());
      Cluster& cluster = chosen < clusters.size() ? clusters[chosen] : clusters.emplace_back();
      cluster.scope = joint;
      (input.is_message ? cluster.children : cluster.factors).push_back(input.index);
      if (input.is_message) clusters[input.index].parent = static_cast<std::uint32_t>(chosen);
    }
    if (clusters.size() == first) clusters.emplace_back().scope = {variable};
    for (std::uint32_t index = first; index < clusters.size(); ++index) {
      const Cluster& cluster = clusters[index];
      const double entries = entries_over(cluster.scope, model.sizes);
      graph.entries += entries;
      graph.operations += entries * static_cast<double>(1 + cluster.factors.size() + cluster.children.size());
      if (cluster.scope.size() > 1)
        buckets[cluster.separator().back()].push_back({entries / model.sizes[variable], true, index});
    }
  }
  graph.first.push_back(count_of(clusters));
  return graph;
}

}  // namespace sdpn::solving
