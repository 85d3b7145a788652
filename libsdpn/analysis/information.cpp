#include "libsdpn/analysis/information.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <utility>

#include <sdpn/error.hpp>

#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

using Neighbours = std::vector<std::vector<std::uint32_t>>;

Neighbours children_of(const Neighbours& parents) {
  Neighbours children(parents.size());
  for (std::uint32_t node = 0; node < parents.size(); ++node) {
    for (const std::uint32_t parent : parents[node]) children[parent].push_back(node);
  }
  return children;
}

// The node is first. It is marked like the others, with a stamp that no earlier walk has used.
std::vector<std::uint32_t> all_below(std::uint32_t node, const Neighbours& children,
                                     std::vector<std::size_t>& marks, std::size_t stamp) {
  std::vector<std::uint32_t> found = {node};
  marks[node] = stamp;
  for (std::size_t next = 0; next < found.size(); ++next) {
    for (const std::uint32_t child : children[found[next]]) {
      if (std::exchange(marks[child], stamp) != stamp) found.push_back(child);
    }
  }
  return found;
}

// Shachter's Bayes ball. It starts at the utilities below a decision, and the observations that it hits are
// those of use.
class BayesBall {
 public:
  explicit BayesBall(Skeleton& skeleton)
      : skeleton_(skeleton),
        children_(children_of(skeleton.parents)),
        marks_(children_.size()),
        below_(children_.size()) {}

  // The decisions must have the same parents. They then act as one, whose states are all their combinations.
  bool drop_useless_parents(const std::vector<std::uint32_t>& decisions) {
    if (skeleton_.parents[decisions.front()].empty()) return false;
    ++stamp_;
    for (const std::uint32_t parent : skeleton_.parents[decisions.front()]) marks_[parent].observed = stamp_;
    for (const std::uint32_t decision : decisions) {
      marks_[decision].observed = stamp_;
      for (const std::uint32_t node : all_below(decision, children_, below_, stamp_)) {
        if (skeleton_.kinds[node] == NodeKind::utility) pending_.push_back({node, true});
      }
    }
    while (!pending_.empty()) {
      const Visit visit = pending_.back();
      pending_.pop_back();
      bounce(visit);
    }
    std::size_t dropped = 0;
    for (const std::uint32_t decision : decisions) {
      dropped += std::erase_if(skeleton_.parents[decision], [&](std::uint32_t parent) {
        return marks_[parent].hit != stamp_ && std::erase(children_[parent], decision) > 0;
      });
    }
    return dropped > 0;
  }

 private:
  struct Visit {
    std::uint32_t node;
    bool is_from_child;
  };
  struct Marks {
    std::size_t observed = 0;
    std::size_t hit = 0;
    std::size_t sent_up = 0;
    std::size_t sent_down = 0;
  };

  void bounce(Visit visit) {
    Marks& marks = marks_[visit.node];
    marks.hit = stamp_;
    const bool is_observed = marks.observed == stamp_;
    if (is_observed != visit.is_from_child && std::exchange(marks.sent_up, stamp_) != stamp_) {
      for (const std::uint32_t parent : skeleton_.parents[visit.node]) pending_.push_back({parent, true});
    }
    if (!is_observed && std::exchange(marks.sent_down, stamp_) != stamp_) {
      for (const std::uint32_t child : children_[visit.node]) pending_.push_back({child, false});
    }
  }

  Skeleton& skeleton_;
  Neighbours children_;
  std::vector<Marks> marks_;
  std::vector<std::size_t> below_;
  std::vector<Visit> pending_;
  std::size_t stamp_ = 0;
};

// The decisions, grouped by their parents.
Neighbours teams_from_the_last(const Skeleton& skeleton) {
  Neighbours teams;
  Interner<std::uint32_t> sights;
  for (auto node = skeleton.causal_order.rbegin(); node != skeleton.causal_order.rend(); ++node) {
    if (skeleton.kinds[*node] != NodeKind::decision) continue;
    std::vector<std::uint32_t> parents = skeleton.parents[*node];
    std::ranges::sort(parents);
    const auto sight = sights.intern(parents);
    (sight.is_new ? teams.emplace_back() : teams[sight.index]).push_back(*node);
  }
  return teams;
}

Skeleton skeleton_of(const Diagram& diagram) {
  Skeleton skeleton = {{}, diagram.kinds(), diagram.causal_order()};
  for (const Variable& node : diagram.nodes()) skeleton.parents.push_back(node.parents);
  return skeleton;
}

std::vector<VariableId> decisions_in_causal_order(const Diagram& diagram) {
  std::vector<VariableId> decisions = diagram.causal_order();
  std::erase_if(decisions, [&](VariableId id) { return diagram.kinds()[id] != NodeKind::decision; });
  return decisions;
}

}  // namespace

// Alone, each of several decisions with the same parents would need all of them, to tell what the others do.
// So they are first taken together.
void drop_useless_arcs(Skeleton& skeleton, const Budget& budget) {
  BayesBall ball(skeleton);
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (const std::vector<std::uint32_t>& team : teams_from_the_last(skeleton)) {
      if (team.size() > 1) has_changed = ball.drop_useless_parents(team) || has_changed;
      for (const std::uint32_t decision : team) {
        budget.check();
        has_changed = ball.drop_useless_parents({decision}) || has_changed;
      }
    }
  }
}

Diagram without_useless_observations(const Diagram& diagram, double rows, const Budget& budget) {
  Skeleton skeleton = skeleton_of(diagram);
  drop_useless_arcs(skeleton, budget);
  Neighbours parents;
  for (const VariableId decision : diagram.nodes_of(NodeKind::decision))
    parents.push_back(diagram.row_count(decision) > rows ? skeleton.parents[decision]
                                                         : diagram.node(decision).parents);
  return diagram.seeing(std::move(parents));
}

// It is enough to look at the decisions that a path without other decisions leads to.
std::optional<Edge> something_forgotten(const Diagram& diagram) {
  const Neighbours children = children_of(skeleton_of(diagram).parents);
  Neighbours children_of_chance = children;
  for (const VariableId decision : diagram.nodes_of(NodeKind::decision)) children_of_chance[decision].clear();
  std::vector<std::size_t> marks(diagram.node_count());
  for (const VariableId earlier : decisions_in_causal_order(diagram)) {
    std::vector<VariableId> known = diagram.node(earlier).parents;
    known.push_back(earlier);
    children_of_chance[earlier] = children[earlier];
    for (const VariableId later : all_below(earlier, children_of_chance, marks, earlier + 1)) {
      if (later == earlier || diagram.kinds()[later] != NodeKind::decision) continue;
      for (const VariableId node : known) {
        if (!contains(diagram.node(later).parents, node)) return Edge{node, later};
      }
    }
    children_of_chance[earlier].clear();
  }
  return std::nullopt;
}

Diagram with_no_forgetting(const Diagram& diagram) {
  Neighbours parents = skeleton_of(diagram).parents;
  const Neighbours children = children_of(parents);
  std::vector<std::size_t> marks(diagram.node_count());
  const std::vector<VariableId> decisions = decisions_in_causal_order(diagram);
  for (std::size_t step = 1; step < decisions.size(); ++step) {
    const VariableId earlier = decisions[step - 1];
    const VariableId later = decisions[step];
    if (!contains(all_below(earlier, children, marks, step), later)) {
      throw InputError::about(
          diagram.node(later).name,
          fmt::format(
              "--no-forgetting needs the decisions in one order, and no path of arcs leads from {} to "
              "{} or back; add an arc from the earlier one to the later",
              quote(diagram.node(earlier).name), quote(diagram.node(later).name)));
    }
    std::vector<VariableId> remembered = parents[earlier];
    remembered.push_back(earlier);
    std::erase_if(remembered, [&](VariableId node) { return contains(parents[later], node); });
    parents[later].insert(parents[later].begin(), remembered.begin(), remembered.end());
  }
  Neighbours seen;
  for (const VariableId decision : diagram.nodes_of(NodeKind::decision))
    seen.push_back(std::move(parents[decision]));
  return diagram.seeing(std::move(seen));
}

}  // namespace sdpn
