// Two trees are joined at a variable if they share no other. Children go first, so that a chain of gates
// becomes one tree, and only its inputs are copied; and among equals, the variables that have few factors.
#include "libsdpn/factors/bounds/forest.hpp"

#include <algorithm>
#include <cstddef>
#include <set>
#include <span>
#include <utility>
#include <vector>

namespace sdpn::solving {
namespace {

class ForestBuilder {
 public:
  explicit ForestBuilder(const LogModel& model)
      : tree_of_(indices(model.factors.size())), stops_(model.factors.size()) {
    std::vector<std::pair<std::uint32_t, std::uint32_t>> uses;
    for (const LogTable& factor : model.factors) {
      for (const Var variable : factor.scope) {
        uses.emplace_back(variable, count_of(factor_of_));
        factor_of_.push_back(count_of(variables_));
      }
      variables_.emplace_back(factor.scope.begin(), factor.scope.end());
    }
    axes_of_ = Rows<std::uint32_t>::grouped(model.sizes.size(), uses);
  }

  [[nodiscard]] std::size_t degree_of(Var variable) const { return axes_of_[variable].size(); }

  void join_at(Var variable) {
    constexpr std::size_t kMostTried = 8;
    std::vector<std::uint32_t> copies;
    for (const std::uint32_t axis : axes_of_[variable]) {
      const auto tried = std::span(copies).last(std::min(copies.size(), kMostTried));
      const auto joined = std::ranges::find_if(tried, [&](std::uint32_t copy) { return join(copy, axis); });
      if (joined == tried.end()) {
        copies.push_back(axis);
      } else {
        stops_[factor_of_[axis]].push_back({variable, axis, *joined});
        stops_[factor_of_[*joined]].push_back({variable, *joined, axis});
      }
    }
    for (const std::uint32_t axis : copies)
      stops_[factor_of_[axis]].push_back({variable, axis, kNone, copies.size() == 1});
  }

  Rows<TourStop> tour() && {
    Rows<TourStop> tour;
    std::vector<bool> is_seen(stops_.size());
    std::vector<TourStop> way_back;
    for (std::uint32_t root = 0; root < stops_.size(); ++root) {
      if (is_seen[root]) continue;
      for (std::uint32_t factor = root; !stops_[factor].empty() || !way_back.empty();) {
        is_seen[factor] = true;
        const bool is_returning = stops_[factor].empty();
        std::vector<TourStop>& source = is_returning ? way_back : stops_[factor];
        const TourStop stop = source.back();
        source.pop_back();
        if (stop.to != kNone && !is_returning) {
          if (is_seen[factor_of_[stop.to]]) continue;
          way_back.push_back({stop.variable, stop.to, stop.from});
        }
        tour.push(stop);
        if (stop.to != kNone) factor = factor_of_[stop.to];
      }
      tour.close_row();
    }
    return tour;
  }

 private:
  std::uint32_t tree_of(std::uint32_t axis) {
    std::uint32_t tree = factor_of_[axis];
    while (tree_of_[tree] != tree) tree = tree_of_[tree] = tree_of_[tree_of_[tree]];
    return tree;
  }

  // The axes are of one variable. False if their trees cannot be joined.
  bool join(std::uint32_t left, std::uint32_t right) {
    std::uint32_t small = tree_of(left);
    std::uint32_t large = tree_of(right);
    if (small == large) return false;
    if (variables_[small].size() > variables_[large].size()) std::swap(small, large);
    std::size_t shared = 0;
    for (const Var variable : variables_[small]) {
      if ((shared += variables_[large].count(variable)) > 1) return false;
    }
    variables_[large].merge(variables_[small]);
    tree_of_[small] = large;
    return true;
  }

  std::vector<std::uint32_t> factor_of_;  // per axis
  Rows<std::uint32_t> axes_of_;           // per variable
  // Per factor:
  std::vector<std::uint32_t> tree_of_;    // towards the one that stands for its tree
  std::vector<std::set<Var>> variables_;  // of the tree that it stands for
  std::vector<std::vector<TourStop>> stops_;
};

}  // namespace

Rows<TourStop> tour_of_trees(const LogModel& model, const Budget& budget) {
  ForestBuilder forest(model);
  std::vector<Var> variables = indices(model.sizes.size());
  std::ranges::stable_sort(variables, {}, [&](Var variable) {
    return std::pair(!model.is_child[variable], forest.degree_of(variable));
  });
  for (const Var variable : variables) {
    budget.check_at(variable);
    forest.join_at(variable);
  }
  return std::move(forest).tour();
}

}  // namespace sdpn::solving
