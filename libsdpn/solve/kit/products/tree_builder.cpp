// The stages are those of Otten, Ihler, Kask and Dechter (2012): an order, many sweeps that tighten the
// factors, and one pass of mini-buckets. Each gets a share of the work, and takes the largest clusters that
// it can afford.
#include "libsdpn/solve/kit/products/tree_builder.hpp"

#include <algorithm>
#include <utility>

#include "libsdpn/factors/bounds/cost_shifting.hpp"
#include "libsdpn/factors/bounds/hopeless_values.hpp"
#include "libsdpn/factors/bounds/tree_balancing.hpp"

namespace sdpn::solving {
namespace {

constexpr double kWorkPerOperation = 0.002;
constexpr double kWorkPerCluster = 0.3;

double work_of(const JoinGraph& graph) {
  return kWorkPerOperation * graph.operations + kWorkPerCluster * static_cast<double>(graph.clusters.size());
}

// Planning gives up on a graph that is nearly complete, where any order is about as good.
std::vector<Var> completed(std::vector<Var> order, const std::vector<bool>& is_decision) {
  std::vector<bool> is_placed(is_decision.size());
  for (const Var variable : order) is_placed[variable] = true;
  for (const bool wanted : {false, true}) {
    for (Var variable = count_of(is_placed); variable-- > 0;) {
      if (!is_placed[variable] && is_decision[variable] == wanted) order.push_back(variable);
    }
  }
  return order;
}

}  // namespace

TreeBuilder::TreeBuilder(const Product& product, double most_bytes, const Resources& resources)
    : product_(product),
      most_bytes_(most_bytes),
      resources_(resources),
      scopes_(scopes_of(product.factors)) {}

void TreeBuilder::improve_order(double work) {
  constexpr double kWorkPerVariable = 8;
  constexpr double kMostAttempts = 100;
  constexpr double kWidest = 1e80;
  const double affordable = work / (kWorkPerVariable * static_cast<double>(1 + product_.sizes.size()));
  const auto attempts = static_cast<std::uint32_t>(std::clamp(affordable, 1.0, kMostAttempts));
  if (attempts < 2 * attempts_) return;
  const std::vector<bool> is_decision = product_.decision_mask();
  Plan plan = plan_elimination(product_.sizes, scopes_,
                               {.late = is_decision, .ceiling = kWidest, .most_attempts = attempts},
                               resources_.budget);
  if (std::exchange(attempts_, attempts) > 0 && plan.cost >= cost_) return;
  cost_ = plan.cost;
  model_ = log_model_of(product_, completed(std::move(plan.order), is_decision), resources_.budget);
}

// It doubles `entries`, the size of a cluster, while that fits.
JoinGraph TreeBuilder::largest_graph(const LogModel& model, double work, double& entries) const {
  const double most_entries = resources_.tuning.most_entries;
  const auto fits = [&](const JoinGraph& graph) {
    return work_of(graph) <= work && sizeof(double) * graph.entries <= most_bytes_;
  };
  JoinGraph graph = join_graph_of(model, std::min(entries, most_entries), resources_.budget);
  while (!fits(graph) && entries > 4)
    graph = join_graph_of(model, std::min(entries /= 2, most_entries), resources_.budget);
  while (!graph.is_exact() && fits(graph) && 2 * entries <= most_entries) {
    JoinGraph larger = join_graph_of(model, 2 * entries, resources_.budget);
    if (!fits(larger)) break;
    graph = std::move(larger);
    entries *= 2;
  }
  return graph;
}

// Trees settle the linear relaxation, however long their chains. Clusters then take in what short cycles add.
LogModel TreeBuilder::tightened_model(double work, double lower, std::vector<Assignment>& guides) {
  constexpr double kFewestSweeps = 8;
  constexpr double kMostSweeps = 200;
  constexpr double kPassesPerSweep = 3;
  Balanced balanced = balance_trees(model_, work / 2, resources_.budget);
  guides.push_back(std::move(balanced.favoured));
  if (!product_.has_chance())
    balanced.model = without_hopeless_values(std::move(balanced.model), lower, resources_.budget);
  const double for_passes = work / 2 / kPassesPerSweep;
  const JoinGraph graph = largest_graph(balanced.model, for_passes / kFewestSweeps, entries_to_shift_);
  const double sweeps = std::min(for_passes / work_of(graph), kMostSweeps);
  if (sweeps < 1 + kFewestSweeps / 2) return std::move(balanced.model);
  return shift_costs(std::move(balanced.model), graph, static_cast<std::uint32_t>(sweeps), resources_.budget);
}

std::unique_ptr<TreeSpace> TreeBuilder::build(double work, double lower, std::vector<Assignment>& guides) {
  constexpr double kShareOfOrder = 0.15;
  constexpr double kShareOfTightening = 0.55;
  constexpr double kShareOfMessages = 0.3;
  if (is_final_) return nullptr;
  improve_order(kShareOfOrder * work);
  // Tightening cannot improve on an elimination that splits no bucket.
  const bool is_exact = kWorkPerOperation * cost_ < work &&
                        largest_graph(model_, kShareOfMessages * work, entries_to_send_).is_exact();
  LogModel model = is_exact ? model_ : tightened_model(kShareOfTightening * work, lower, guides);
  const JoinGraph graph = largest_graph(model, kShareOfMessages * work, entries_to_send_);
  is_final_ = graph.is_exact() || 2 * entries_to_send_ > resources_.tuning.most_entries ||
              2 * sizeof(double) * graph.entries > most_bytes_;
  return std::make_unique<TreeSpace>(product_, std::move(model), graph, resources_.budget);
}

}  // namespace sdpn::solving
