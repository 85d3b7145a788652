// The paper's own method: rewrite the rewards onto configurations, which makes the value a polynomial in the
// transitions' probabilities, and search the policies. A partial policy is bounded by giving each term the
// probabilities that suit it best.
#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "libsdpn/model/rewards.hpp"
#include "libsdpn/reduce/kit/rewriting.hpp"
#include "libsdpn/solve/solver.hpp"

namespace sdpn {
namespace {

// Searches all deactivation sets depth first, and skips those that a bound rules out together.
class DeactivationSearch {
 public:
  DeactivationSearch(const Cells& cells, const ConfigurationRewards& rewards, const Budget& budget)
      : cells_(cells), rewards_(rewards), budget_(budget), policy_(open_policy(cells.net())) {
    std::vector<bool> matters(cells.size());
    for (const auto& entry : rewards) {
      for (const TransitionId transition : entry.first) matters[cells.cell_of(transition)] = true;
    }
    for (CellId cell = 0; cell < cells.size(); ++cell) {
      for (const TransitionId transition : cells.transitions(cell)) {
        if (matters[cell] && cells.net().is_controllable(transition)) switches_.push_back(transition);
      }
    }
  }

  void run(Record& record) && {
    pending_.push_back({0, true, bound()});
    record.cap(pending_.back().bound);
    const Interval& held = record.solution().value;
    Rational best_skipped = held.lower;
    // The first dive is never cut, so that there is a witness with an exact value.
    while (!pending_.empty() && !(held.is_exact() && record.settled())) {
      const Subtree subtree = std::move(pending_.back());
      pending_.pop_back();
      if (held.is_exact() && subtree.bound <= record.deciding().value_or(held.lower)) {
        best_skipped = std::max(best_skipped, subtree.bound);
        continue;
      }
      enter(subtree);
      if (subtree.depth < switches_.size()) {
        branch();
      } else {
        record.offer(witness(), Interval::exactly(subtree.bound));
      }
    }
    if (pending_.empty()) record.cap(std::max(best_skipped, held.lower));
  }

 private:
  // The policies that agree with the current path above switch `depth - 1`, and set that one as given.
  struct Subtree {
    std::size_t depth;
    bool active;
    Rational bound;
  };

  [[nodiscard]] Rational bound() const {
    budget_.check();
    return expected_reward_at_most(cells_, rewards_, policy_);
  }

  void set(std::size_t index, bool surely, bool maybe) {
    policy_.surely_active[switches_[index]] = surely;
    policy_.maybe_active[switches_[index]] = maybe;
  }

  void enter(const Subtree& subtree) {
    while (depth_ > subtree.depth) set(--depth_, false, true);
    depth_ = subtree.depth;
    if (depth_ > 0) set(depth_ - 1, subtree.active, subtree.active);
  }

  // The more promising child goes on top, and on a tie the one that leaves the transition active.
  void branch() {
    const std::size_t index = depth_++;
    for (const bool active : {false, true}) {
      set(index, active, active);
      pending_.push_back({depth_, active, bound()});
    }
    Subtree& below = pending_[pending_.size() - 2];
    if (below.bound > pending_.back().bound) std::swap(below, pending_.back());
  }

  [[nodiscard]] Witness witness() const {
    std::vector<bool> off(cells_.net().transition_count());
    for (const TransitionId transition : switches_) off[transition] = !policy_.maybe_active[transition];
    return policy_without(cells_.net(), off);
  }

  const Cells& cells_;
  const ConfigurationRewards& rewards_;
  const Budget& budget_;
  PartialPolicy policy_;
  std::vector<TransitionId> switches_;  // in causal order; the first `depth_` are set
  std::size_t depth_ = 0;
  std::vector<Subtree> pending_;
};

class RewriteSolver final : public Solver {
 public:
  explicit RewriteSolver(const Task& task) : safc_(*task.safc), budget_(task.budget) {}

  Interval evaluate(const Witness& policy, Precision /*precision*/) override {
    const std::vector<bool> active = active_transitions(safc_.net(), policy);
    return Interval::exactly(expected_reward_at_most(safc_.cells, rewards(), {active, active}));
  }

  void optimise(Record& record, Precision /*precision*/) override {
    DeactivationSearch(safc_.cells, rewards(), budget_).run(record);
  }

 private:
  const ConfigurationRewards& rewards() {
    if (!rewards_) rewards_ = rewrite_rewards(safc_, budget_);
    return *rewards_;
  }

  const Safc& safc_;
  const Budget& budget_;
  std::optional<ConfigurationRewards> rewards_;
};

}  // namespace

std::unique_ptr<Solver> make_rewrite_solver(const Task& task) {
  return std::make_unique<RewriteSolver>(task);
}

}  // namespace sdpn
