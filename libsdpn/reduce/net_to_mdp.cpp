// The paper's Markov decision process. A state is a marking with the rewarded places seen before it, and a
// step pays what it adds to the payoff, so the rewards along a run sum to the payoff of all that it has seen.
#include "libsdpn/reduce/net_to_mdp.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <span>
#include <string_view>

#include "libsdpn/model/plain.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/support/graph.hpp"

namespace sdpn {
namespace {

constexpr std::string_view kAdvice =
    "for constant policies, pnml2smt and pnml2bn need not list every interleaving";
// A step of the process takes about as much room as this many table entries.
constexpr double kSizeOfStep = 8;
// Up to this many enabled controls, each set of them is an action.
constexpr std::size_t kMostControlsListed = 3;

class MdpBuilder {
 public:
  MdpBuilder(const Net& net, const Budget& budget)
      : net_(net), budget_(budget), graph_(net), rewarded_(rewarded_places(net)) {
    graph_.complete(budget, [&](std::size_t steps) {
      budget.require_size(kSizeOfStep * static_cast<double>(steps), "the net's markings and steps", kAdvice);
    });
  }

  Mdp build(bool shifted) && {
    keys_.intern(std::array{0U, kNone});  // the initial state has seen not even the empty set
    for (std::uint32_t state = 0; state < keys_.size(); ++state) expand(state);
    if (shifted) shift();
    return std::move(mdp_);
  }

 private:
  // With an uncontrollable step, the best set depends on the values, and any could be it. Then the policy is
  // offered one step at a time, drawn by rate, and a step that it declines is drawn anew. That gives the
  // accepted steps the same odds as deactivating the others does. Without such a step, the best single one is
  // as good as any mean of several.
  std::vector<Mdp::Action> actions_at(MarkingId id, std::uint32_t set) {
    std::vector<TransitionId> controls;
    for (const MarkingGraph::Step& step : graph_.steps(id)) {
      if (net_.is_controllable(step.transition)) controls.push_back(step.transition);
    }
    std::ranges::sort(controls);
    std::vector<Mdp::Action> actions;
    if (controls.size() <= kMostControlsListed) {
      for (std::size_t off = 0; off < std::size_t{1} << controls.size(); ++off) {
        Mdp::Action& action = actions.emplace_back();
        for (std::size_t bit = 0; bit < controls.size(); ++bit) {
          if (((off >> bit) & 1U) != 0) action.deactivated.push_back(controls[bit]);
        }
      }
    } else if (controls.size() == graph_.steps(id).size()) {
      actions.assign(controls.size() + 1, {controls, 0, {}});
      for (std::size_t kept = 0; kept < controls.size(); ++kept)
        std::erase(actions[kept].deactivated, controls[kept]);
    } else {
      return {{{}, 0, successors(id, set, {}, true)}};
    }
    for (Mdp::Action& action : actions) action.successors = successors(id, set, action.deactivated, false);
    return actions;
  }

  void add(Mdp::State state) {
    for (const Mdp::Action& action : state.actions)
      size_ += static_cast<double>(2 + action.successors.size());
    budget_.require_size(size_, "the actions and steps of the process", kAdvice);
    mdp_.states.push_back(std::move(state));
  }

  void expand_offer(std::uint32_t index) {
    const MarkingId id = keys_[index][0];
    const std::uint32_t set = keys_[index][1];
    const TransitionId offered = keys_[index][2];
    const MarkingId target =
        std::ranges::find(graph_.steps(id), offered, &MarkingGraph::Step::transition)->target;
    set_after_.push_back(set);
    add({graph_.marking(id),
         to_vector(sets_[set]),
         {{{}, 0, {{keys_.intern(std::array{target, set}).index, 1}}},
          {{offered}, 0, {{keys_.intern(std::array{id, set}).index, 1}}}},
         offered});
  }

  void expand(std::uint32_t index) {
    budget_.check();
    if (keys_[index].size() > 2) return expand_offer(index);
    const MarkingId id = keys_[index][0];
    Mdp::State state = {
        graph_.marking(id), to_vector(index == 0 ? std::span<const PlaceId>() : sets_[keys_[index][1]]), {}};
    std::vector<PlaceId> after = state.seen;
    for (const auto& [place, tokens] : state.marking) {
      if (rewarded_[place]) after.push_back(place);
    }
    sort_unique(after);
    const auto set = sets_.intern(after);
    if (set.is_new) payoffs_.push_back(payoff(net_, after));
    set_after_.push_back(set.index);
    const Rational reward = payoffs_[set.index] - (index == 0 ? 0 : payoffs_[keys_[index][1]]);

    state.actions = actions_at(id, set.index);
    for (Mdp::Action& action : state.actions) action.reward = reward;
    add(std::move(state));
  }

  std::vector<std::pair<std::uint32_t, Rational>> successors(MarkingId from, std::uint32_t set,
                                                             const std::vector<TransitionId>& deactivated,
                                                             bool offering) {
    std::map<std::uint32_t, Rational> weights;
    Rational total;
    for (const auto& [transition, target] : graph_.steps(from)) {
      if (contains(deactivated, transition)) continue;
      const auto next = offering && net_.is_controllable(transition)
                            ? keys_.intern(std::array{from, set, transition})
                            : keys_.intern(std::array{target, set});
      weights[next.index] += net_.rate(transition);
      total += net_.rate(transition);
    }
    if (total.is_zero()) return {{keys_.intern(std::array{from, set}).index, 1}};
    for (auto& [state, weight] : weights) weight /= total;
    return {weights.begin(), weights.end()};
  }

  // The last action of a state deactivates all that it can, which is the surest way to see nothing new.
  void shift() {
    const std::uint32_t end = count_of(mdp_.states);
    std::vector<Edge> forced;  // to, from
    std::vector<std::uint32_t> restless;
    for (std::uint32_t state = 0; state < end; ++state) {
      for (const auto& [next, probability] : mdp_.states[state].actions.back().successors) {
        forced.emplace_back(next, state);
        if (set_after_[next] != set_after_[state]) restless.push_back(state);
      }
    }
    const std::vector<bool> must_go_on = reachable(end, forced, std::move(restless));
    mdp_.shift = -reward_range(net_).lower;
    for (std::uint32_t state = 0; state < end; ++state) {
      std::vector<Mdp::Action>& actions = mdp_.states[state].actions;
      for (Mdp::Action& action : actions) action.reward = 0;
      if (!must_go_on[state])
        actions.push_back({{}, payoffs_[set_after_[state]] + mdp_.shift, {{end, 1}}, true});
    }
    mdp_.states.push_back({{}, {}, {{{}, 0, {{end, 1}}}}});
  }

  const Net& net_;
  const Budget& budget_;
  MarkingGraph graph_;
  std::vector<bool> rewarded_;
  Interner<std::uint32_t> keys_;  // marking, set, and the transition if one is offered
  Interner<PlaceId> sets_;
  std::vector<Rational> payoffs_;         // per set
  std::vector<std::uint32_t> set_after_;  // per state
  double size_ = 0;
  Mdp mdp_;
};

}  // namespace

Mdp net_to_mdp(const Net& net, bool shifted, const Budget& budget) {
  require_plain(net, "this reduction");
  return MdpBuilder(net, budget).build(shifted);
}

}  // namespace sdpn
