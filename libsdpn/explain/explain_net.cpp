#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <sdpn/explain.hpp>

#include "libsdpn/analysis/structure.hpp"
#include "libsdpn/explain/flips.hpp"
#include "libsdpn/explain/frequencies.hpp"
#include "libsdpn/model/activities.hpp"
#include "libsdpn/model/plain.hpp"

namespace sdpn {
namespace {

std::vector<PlaceId> awaited_places(const Net& net, const Reward& reward) {
  std::vector<PlaceId> places = reward.places;
  std::erase_if(places, [&](PlaceId place) { return net.tokens(place) > 0; });
  return places;
}

// The frequencies that an explanation needs, all found together: of each activity, of each transition with a
// cost, and of the producers of a place that is all that a reward waits for.
class WatchedSets {
 public:
  WatchedSets(const Net& net, const Witness& policy, const std::vector<Activity>& activities,
              const Budget& budget)
      : net_(net), producers_(producers_of(net)) {
    for (const Activity& activity : activities) sets_.intern(activity.transitions);
    for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
      if (!net.cost(transition).is_zero()) sets_.intern(std::span(&transition, 1));
    }
    for (const Reward& reward : net.rewards()) {
      const std::vector<PlaceId> places = awaited_places(net, reward);
      if (places.size() == 1) sets_.intern(producers_[places.front()]);
    }
    frequencies_ = frequencies_of(net, policy, sets_.rows(), Persistence::unlimited, budget).value();
  }

  [[nodiscard]] const Frequency& frequency(std::span<const TransitionId> set) const {
    return frequencies_[sets_.find(set).value()];
  }

  [[nodiscard]] const Rational& probability_of_marking(PlaceId place) const {
    return frequency(producers_[place]).probability;
  }

  // The policy has a value, so what costs something does not fire for ever.
  [[nodiscard]] Rational expected_cost(std::span<const TransitionId> transitions) const {
    Rational total;
    for (const TransitionId& transition : transitions) {
      if (!net_.cost(transition).is_zero())
        total += net_.cost(transition) * frequency(std::span(&transition, 1)).expected_count.value();
    }
    return total;
  }

 private:
  const Net& net_;
  Rows<TransitionId> producers_;
  Interner<TransitionId> sets_;
  std::vector<Frequency> frequencies_;
};

Rational probability_of_marking_all(Net net, std::vector<PlaceId> places, const Witness& policy,
                                    const SolveOptions& options, const Budget& budget) {
  net.set_rewards({{std::move(places), 1}});
  return evaluate(plain_part(std::move(net)), policy, options, budget).lower;
}

}  // namespace

NetExplanation explain(const Net& net, const Witness& policy, const SolveOptions& options,
                       const Budget& budget) {
  const SolveOptions exact = {.engine = options.engine,
                              .encoding = options.encoding,
                              .integer_policy = options.integer_policy,
                              .threads = options.threads};
  NetExplanation result;
  result.value = evaluate(net, policy, exact, budget).lower;
  result.flips = flips_of(net, policy, exact, budget);

  std::vector<Activity> activities = activities_in(net);
  const WatchedSets watched(net, policy, activities, budget);
  for (const Reward& reward : net.rewards()) {
    const std::vector<PlaceId> places = awaited_places(net, reward);
    result.reward_probabilities.push_back(
        places.empty()       ? 1
        : places.size() == 1 ? watched.probability_of_marking(places.front())
                             : probability_of_marking_all(net, places, policy, exact, budget));
  }
  for (auto& [name, transitions] : activities) {
    result.activities.push_back(
        {std::move(name), transitions, watched.frequency(transitions), watched.expected_cost(transitions)});
  }
  result.expected_cost = watched.expected_cost(indices(net.transition_count()));
  return result;
}

}  // namespace sdpn
