// Section 6 of the paper. The cells are removed from the last to the first. A reward on places that a removed
// cell can produce becomes rewards on its inputs together with each of its transitions, which keeps the
// expected reward under every constant policy. In the end only sets of transitions are left.
#include "libsdpn/reduce/kit/rewriting.hpp"

#include <algorithm>
#include <cstddef>

#include "libsdpn/model/rewards.hpp"

namespace sdpn {
namespace {

// Holds R[k] with each entry filed under the last remaining cell that can produce one of its places, so that
// removing a cell touches only the entries that it changes.
class Rewriter {
 public:
  Rewriter(const Cells& cells, const Budget& budget)
      : net_(cells.net()),
        cells_(cells),
        budget_(budget),
        remaining_(cells.size()),
        waiting_(cells.size() + 1) {
    for (const Reward& reward : net_.rewards()) add({reward.places, {}}, reward.value);
  }

  [[nodiscard]] std::uint32_t remaining() const { return remaining_; }

  void remove_last_cell() {
    const RewritingStage affected = std::move(waiting_[remaining_]);
    const CellId cell = --remaining_;
    for (const auto& [key, value] : affected) {
      budget_.check();
      size_ -= size_of(key);
      add(key, value);
      for (const TransitionId transition : cells_.transitions(cell)) {
        RewritingKey earlier = key;
        if (std::erase_if(earlier.first, [&](PlaceId place) { return produces(transition, place); }) == 0)
          continue;
        for (const Arc& arc : net_.inputs(transition)) earlier.first.push_back(arc.place);
        sort_unique(earlier.first);
        earlier.second.insert(std::ranges::lower_bound(earlier.second, transition), transition);
        add(std::move(earlier), value);
      }
    }
  }

  [[nodiscard]] RewritingStage stage() const {
    RewritingStage all;
    for (std::uint32_t k = 0; k <= remaining_; ++k) all.insert(waiting_[k].begin(), waiting_[k].end());
    return all;
  }

 private:
  static double size_of(const RewritingKey& key) {
    constexpr std::size_t kOverhead = 8;
    return static_cast<double>(key.first.size() + key.second.size() + kOverhead);
  }

  // The producers of a marked place are dead, and the paper assumes them away.
  [[nodiscard]] bool produces(TransitionId transition, PlaceId place) const {
    return net_.tokens(place) == 0 &&
           std::ranges::binary_search(net_.outputs(transition), place, {}, &Arc::place);
  }

  // Drops an entry with a place that is not marked and that no remaining cell produces.
  void add(RewritingKey key, const Rational& value) {
    std::uint32_t needed = 0;
    for (const PlaceId place : key.first) {
      if (net_.tokens(place) > 0) continue;
      const auto producers = cells_.producers(place);
      const auto end = std::ranges::partition_point(
          producers, [&](TransitionId t) { return cells_.cell_of(t) < remaining_; });
      if (end == producers.begin()) return;
      needed = std::max(needed, cells_.cell_of(*(end - 1)) + 1);
    }

    const double length = size_of(key);
    const auto [entry, is_new] = waiting_[needed].try_emplace(std::move(key));
    size_ += is_new ? length : 0;
    budget_.require_size(size_, "the rewritten rewards",
                         "they double with each backward conflict, which the linear encoding and the "
                         "elimination engine avoid");

    entry->second += value;
    if (!entry->second.is_zero()) return;
    waiting_[needed].erase(entry);
    size_ -= length;
  }

  const Net& net_;
  const Cells& cells_;
  const Budget& budget_;
  std::uint32_t remaining_;
  std::vector<RewritingStage> waiting_;
  double size_ = 0;
};

}  // namespace

ConfigurationRewards rewrite_rewards(
    const Safc& safc, const Budget& budget,
    const std::function<void(std::uint32_t, const RewritingStage&)>& observe) {
  Rewriter rewriter(safc.cells, budget);
  while (true) {
    if (observe) observe(rewriter.remaining(), rewriter.stage());
    if (rewriter.remaining() == 0) break;
    rewriter.remove_last_cell();
  }
  ConfigurationRewards rewards;
  for (const auto& [key, value] : rewriter.stage()) rewards[key.second] += value;
  std::erase_if(rewards, [](const auto& entry) { return entry.second.is_zero(); });
  return rewards;
}

std::vector<Interval> chance_ranges(const Cells& cells, const PartialPolicy& policy) {
  std::vector<Interval> chances(policy.surely_active.size());
  for (CellId cell = 0; cell < cells.size(); ++cell) {
    const Rational least = cells.active_rate(cell, policy.surely_active);
    const Rational most = cells.active_rate(cell, policy.maybe_active);
    for (const TransitionId transition : cells.transitions(cell)) {
      const Rational& rate = cells.net().rate(transition);
      if (policy.surely_active[transition]) {
        chances[transition] = {rate / most, rate / least};
      } else if (policy.maybe_active[transition]) {
        chances[transition] = {0, rate / (least + rate)};
      }
    }
  }
  return chances;
}

Rational expected_reward_at_most(const Cells& cells, const ConfigurationRewards& rewards,
                                 const PartialPolicy& policy) {
  const std::vector<Interval> chances = chance_ranges(cells, policy);
  Rational expected;
  for (const auto& [configuration, reward] : rewards) {
    const auto end = reward.sign() > 0 ? &Interval::upper : &Interval::lower;
    Rational probability = 1;
    for (const TransitionId transition : configuration) probability *= chances[transition].*end;
    expected += probability * reward;
  }
  return expected;
}

PartialPolicy open_policy(const Net& net) {
  const std::size_t switches = net.controllable_transitions().size();
  return {active_transitions(net, Witness(switches, 1)), active_transitions(net, Witness(switches, 0))};
}

}  // namespace sdpn
