// A reward is favourable when it is paid and positive, or unpaid and negative. psi(V) is the probability that
// a reward drawn by its magnitude is favourable. That draw is made in rounds: a mixture of two sets of
// rewards copies the outcome of either, in proportion to their total magnitudes.
#include "libsdpn/reduce/net_to_bayes/reward_mixture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace sdpn {
namespace {

class RewardMixture {
 public:
  RewardMixture(Circuit& circuit, const Net& net, std::span<const VariableId> marked, MergeTree& tree)
      : circuit_(circuit), net_(net), marked_(marked), tree_(tree) {
    const auto variable_of = [&](PlaceId place) { return marked[place]; };
    for (std::uint32_t index = 0; index < net.rewards().size(); ++index) {
      const Reward& reward = net.rewards()[index];
      Lot& lot = lots_.emplace_back(Lot{index, reward.places, reward.value.abs()});
      std::ranges::sort(lot.places, std::greater(), variable_of);
    }
    std::ranges::sort(lots_, [&](const Lot& a, const Lot& b) {
      return std::ranges::lexicographical_compare(a.places, b.places, {}, variable_of, variable_of);
    });
  }

  VariableId add() && {
    std::vector<MergeTree::Site> sites;
    sites.reserve(lots_.size());
    for (const Lot& lot : lots_) sites.push_back(tree_.of_reward(lot.reward));
    const std::vector<Merge> merges = tree_.merges(sites, kNone);
    // With this copy there is one mixture per reward in any order, so a solver's list of states fits each.
    const std::uint32_t first = merges.empty() ? 0 : merges.front().into;
    const Circuit::Event own = favourable(first);
    lots_[first].favourable = {circuit_.add_gate(next_name(), Circuit::Gate::all, {own})};
    for (const Merge& merge : merges) mix(merge);
    return lots_[merges.empty() ? 0 : merges.back().into].favourable.variable;
  }

 private:
  // One reward, and all that have been mixed into it.
  struct Lot {
    std::uint32_t reward;
    std::vector<PlaceId> places;
    Rational weight;
    Circuit::Event favourable = {kNone};
  };

  std::string next_name() {
    ++mixtures_;
    return circuit_.names().take(mixtures_ == lots_.size() ? "reward" : fmt::format("reward_{}", mixtures_));
  }

  Circuit::Event favourable(std::uint32_t index) {
    const Lot& lot = lots_[index];
    if (lot.favourable.variable != kNone) return lot.favourable;
    std::vector<Circuit::Event> places;
    places.reserve(lot.places.size());
    for (const PlaceId place : lot.places) places.push_back({marked_[place]});
    const std::vector<Merge> merges = tree_.merges(lot.places, tree_.of_reward(lot.reward));
    return {circuit_.all_of(fmt::format("paid_{}", index + 1), std::move(places), merges).variable,
            {net_.rewards()[lot.reward].value.sign() > 0 ? 1U : 0U}};
  }

  void mix(const Merge& merge) {
    const Circuit::Event kept = favourable(merge.into);
    const Circuit::Event added = favourable(merge.from);
    Lot& lot = lots_[merge.into];
    lot.weight += lots_[merge.from].weight;
    const Rational share = lots_[merge.from].weight / lot.weight;
    lot.favourable = {
        circuit_.add_boolean(next_name(), {added.variable, kept.variable}, [&](Circuit::Setting setting) {
          return (added.holds_in(setting[0]) ? share : 0) + (kept.holds_in(setting[1]) ? 1 - share : 0);
        })};
  }

  Circuit& circuit_;
  const Net& net_;
  std::span<const VariableId> marked_;
  MergeTree& tree_;
  std::vector<Lot> lots_;
  std::size_t mixtures_ = 0;
};

}  // namespace

VariableId add_reward_mixture(Circuit& circuit, const Net& net, std::span<const VariableId> marked,
                              MergeTree& tree) {
  return RewardMixture(circuit, net, marked, tree).add();
}

}  // namespace sdpn
