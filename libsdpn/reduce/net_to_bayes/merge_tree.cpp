// A chain of two-input tables in an arbitrary order ties distant parts of a net together, and its network is
// then as wide as it is long. Here each item climbs a tree decomposition of the net, and items merge where
// they meet. So one partial result crosses each edge of the tree, and a bag grows by only a few variables.
#include "libsdpn/reduce/net_to_bayes/merge_tree.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <queue>
#include <utility>

#include "libsdpn/factors/tables/plan.hpp"

namespace sdpn {
namespace {

// Up to two inputs share one table with their result. More are merged on the way there.
void add_gathering(Rows<MergeTree::Site>& tables, std::vector<MergeTree::Site> inputs,
                   MergeTree::Site result) {
  sort_unique(inputs);
  if (inputs.size() > 2) {
    for (const MergeTree::Site input : inputs) tables.add_row(std::array{input, result});
  } else {
    inputs.push_back(result);
    tables.add_row(inputs);
  }
}

std::vector<TransitionId> free_ones_first(const Cells& cells, CellId cell) {
  std::vector<TransitionId> members = to_vector(cells.transitions(cell));
  std::stable_partition(members.begin(), members.end(),
                        [&](TransitionId member) { return !cells.net().is_controllable(member); });
  return members;
}

}  // namespace

MergeTree::Site MergeTree::of_transition(TransitionId transition) const {
  const auto members = cells_.transitions(cells_.cell_of(transition));
  return cells_.net().place_count() + (members.size() > kWidestCellVariable ? transition : members.front());
}

MergeTree::Site MergeTree::entrance_of(CellId cell) const {
  return of_transition(free_ones_first(cells_, cell).back());
}

MergeTree::Site MergeTree::of_reward(std::uint32_t index) const {
  return cells_.net().place_count() + cells_.net().transition_count() + index;
}

Rows<MergeTree::Site> MergeTree::tables() const {
  const Net& net = cells_.net();
  Rows<Site> tables;
  for (CellId cell = 0; cell < cells_.size(); ++cell) {
    std::vector<Site> inputs;
    for (const Arc& arc : cells_.inputs(cell)) inputs.push_back(of_place(arc.place));
    add_gathering(tables, std::move(inputs), entrance_of(cell));
    const std::vector<TransitionId> members = free_ones_first(cells_, cell);
    for (std::size_t i = 1; members.size() > kWidestCellVariable && i < members.size(); ++i)
      tables.add_row(std::array{of_transition(members[i - 1]), of_transition(members[i])});
  }
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    if (net.tokens(place) > 0) continue;
    std::vector<Site> producers;
    for (const TransitionId producer : cells_.producers(place)) producers.push_back(of_transition(producer));
    add_gathering(tables, std::move(producers), of_place(place));
  }
  for (std::uint32_t index = 0; index < net.rewards().size(); ++index)
    add_gathering(tables, net.rewards()[index].places, of_reward(index));
  return tables;
}

// The elimination tree of a minimum-degree order. What is too wide to be worth ordering forms the root.
void MergeTree::decompose() {
  constexpr double kWorthOrdering = 1e12;
  const Rows<Site> scopes = tables();
  const std::vector<std::uint32_t> sizes(of_reward(count_of(cells_.net().rewards())), 2);
  const std::vector<Site> order =
      solving::plan_elimination(sizes, scopes, {.ceiling = kWorthOrdering, .most_attempts = 1}, budget_)
          .order;
  const std::uint32_t root = count_of(order);
  bag_of_.assign(sizes.size(), root);
  for (std::uint32_t bag = 0; bag < root; ++bag) bag_of_[order[bag]] = bag;

  std::vector<std::pair<std::uint32_t, std::uint32_t>> descents;  // a bag, and one that must lie below it
  for (std::uint32_t index = 0; index < scopes.size(); ++index) {
    std::uint32_t lowest = root;
    for (const Site site : scopes[index]) lowest = std::min(lowest, bag_of_[site]);
    for (const Site site : scopes[index]) descents.emplace_back(bag_of_[site], lowest);
  }
  std::ranges::sort(descents);
  parent_.assign(root + 1, root);
  std::vector<std::uint32_t> shortcut(root + 1, kNone);  // to some ancestor
  for (const auto& [upper, lower] : descents) {
    for (std::uint32_t bag = lower; bag < upper;) {
      const std::uint32_t next = std::exchange(shortcut[bag], upper);
      if (next == kNone) parent_[bag] = upper;
      bag = next;
    }
  }
}

std::vector<Merge> MergeTree::merges(std::span<const Site> sites, Site home) {
  if (!narrow_ || sites.size() <= 2) return chain_of_merges(sites.size());
  if (parent_.empty()) decompose();
  using Climber = std::pair<std::uint32_t, std::uint32_t>;  // a bag and an item
  std::priority_queue<Climber, std::vector<Climber>, std::greater<>> climbers;
  const std::uint32_t top = home == kNone ? kNone : bag_of_[home];
  for (std::uint32_t item = 0; item < sites.size(); ++item)
    climbers.emplace(std::min(bag_of_[sites[item]], top), item);
  std::vector<Merge> merges;
  while (climbers.size() > 1) {
    const auto [bag, item] = climbers.top();
    climbers.pop();
    const bool meets = climbers.top().first == bag;
    if (meets) {
      merges.push_back({item, climbers.top().second});
      climbers.pop();
    }
    climbers.emplace(meets ? bag : parent_[bag], item);
  }
  return merges;
}

}  // namespace sdpn
