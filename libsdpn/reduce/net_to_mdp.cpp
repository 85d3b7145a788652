// The paper's Markov decision process. A state is a marking with the rewarded places seen before it, and a
// step pays what it adds to the payoff, so the rewards along a run sum to the payoff of all that it has seen.
//
// A potential on the states changes the reward of every run by its first value less its last. One makes
// finishing worth more than staying anywhere else, and another leaves no cost negative (Ng, Harada and
// Russell, 1999).
#include "libsdpn/reduce/net_to_mdp.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <span>
#include <string_view>
#include <utility>

#include "libsdpn/analysis/costs/endless.hpp"
#include "libsdpn/analysis/decisions/process_values.hpp"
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
  MdpBuilder(const Net& net, const Budget& budget, ChoiceOfAction policy = {})
      : net_(net), budget_(budget), policy_(std::move(policy)), graph_(net), rewarded_(rewarded_places(net)) {
    keep_final_counts(graph_, net);
    graph_.complete(budget, [&](std::size_t steps) {
      budget.require_size(kSizeOfStep * static_cast<double>(steps), "the net's markings and steps", kAdvice);
    });
    usable_ = usable_states(net, graph_, Control::best, budget);
  }

  Mdp build(bool shifted) && {
    const Rational deposit = net_.must_finish() && !policy_ ? enough_to_finish() : 0;
    keys_.intern(std::array{0U, kNone});  // the initial state has seen not even the empty set
    for (std::uint32_t state = 0; state < keys_.size(); ++state) expand(state);
    if (shifted) {
      shift();
    } else {
      pay_on_the_way(deposit);
    }
    return std::move(mdp_);
  }

 private:
  // With an uncontrollable step, the best set depends on the values, and any could be it. Then the policy is
  // offered one step at a time, drawn by rate, and a step that it declines is drawn anew. That gives the
  // accepted steps the same odds as deactivating the others does. Without such a step, the best single one is
  // as good as any mean of several.
  std::vector<Mdp::Action> actions_at(MarkingId id, std::uint32_t set) {
    if (policy_) {
      Mdp::Action chosen = {policy_(graph_.marking(id), sets_[set]), 0, {}};
      add_successors(chosen, id, set, false);
      return {chosen};
    }
    std::vector<TransitionId> controls;
    std::vector<TransitionId> forbidden;
    for (const MarkingGraph::Step& step : graph_.steps(id)) {
      if (net_.is_controllable(step.transition))
        (usable_[step.target] ? controls : forbidden).push_back(step.transition);
    }
    const bool can_rest = controls.size() + forbidden.size() == graph_.steps(id).size();
    const bool offering = controls.size() > kMostControlsListed && !can_rest;
    std::ranges::sort(controls);
    std::vector<Mdp::Action> actions;
    if (controls.size() <= kMostControlsListed) {
      for (std::size_t off = 0; off < std::size_t{1} << controls.size(); ++off) {
        Mdp::Action& action = actions.emplace_back();
        for (std::size_t bit = 0; bit < controls.size(); ++bit) {
          if (((off >> bit) & 1U) != 0) action.deactivated.push_back(controls[bit]);
        }
      }
    } else if (can_rest) {
      actions.assign(controls.size() + 1, {controls, 0, {}});
      for (std::size_t kept = 0; kept < controls.size(); ++kept)
        std::erase(actions[kept].deactivated, controls[kept]);
    } else {
      actions.emplace_back();
    }
    if (net_.must_finish() && can_rest && !controls.empty()) actions.pop_back();
    for (Mdp::Action& action : actions) {
      append(action.deactivated, forbidden);
      add_successors(action, id, set, offering);
    }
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
    paid_on_entry_.emplace_back();
    add({graph_.marking(id),
         to_vector(sets_[set]),
         {{{}, -net_.cost(offered), {{keys_.intern(std::array{target, set}).index, 1}}},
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
    paid_on_entry_.push_back(payoffs_[set.index] - (index == 0 ? 0 : payoffs_[keys_[index][1]]));

    state.actions = actions_at(id, set.index);
    add(std::move(state));
  }

  // And its expected cost.
  void add_successors(Mdp::Action& action, MarkingId from, std::uint32_t set, bool offering) {
    std::map<std::uint32_t, Rational> weights;
    Rational total;
    for (const auto& [transition, target] : graph_.steps(from)) {
      if (contains(action.deactivated, transition)) continue;
      const bool is_offered = offering && net_.is_controllable(transition);
      const auto next = is_offered ? keys_.intern(std::array{from, set, transition})
                                   : keys_.intern(std::array{target, set});
      if (!is_offered && net_.has_costs()) action.reward -= net_.rate(transition) * net_.cost(transition);
      weights[next.index] += net_.rate(transition);
      total += net_.rate(transition);
    }
    if (total.is_zero()) weights[keys_.intern(std::array{from, set}).index] = total = 1;
    for (auto& [state, weight] : weights) weight /= total;
    action.reward /= total;
    action.successors.assign(weights.begin(), weights.end());
  }

  [[nodiscard]] bool is_finished(std::uint32_t state) const {
    return net_.must_finish() && graph_.steps(keys_[state][0]).empty();
  }

  // Per marking, the best that a policy can still make of the costs, each times the factor.
  [[nodiscard]] StateValues best_of_costs(int factor) const {
    const auto gain_of = [&](MarkingId /*from*/, const MarkingGraph::Step& step) {
      return net_.cost(step.transition) * factor;
    };
    return best_state_values(net_, graph_.all_steps(), usable_, Control::best, gain_of, budget_);
  }

  // More than it can cost to finish from anywhere.
  [[nodiscard]] Rational enough_to_finish() const {
    const StateValues saved = best_of_costs(-1);
    if (saved.runaway) throw endless_gain_error(net_, *saved.runaway);
    return (reward_span(net_) - std::ranges::min(saved.values)).floor() + 1;
  }

  void add_potential(const std::vector<Rational>& potential) {
    for (std::uint32_t state = 0; state < potential.size(); ++state) {
      budget_.check_at(state);
      for (Mdp::Action& action : mdp_.states[state].actions) {
        action.reward += potential[state];
        for (const auto& [next, probability] : action.successors)
          action.reward -= probability * potential[next];
      }
    }
  }

  void pay_on_the_way(const Rational& deposit) {
    if (net_.must_finish()) {
      // No step leads back to the initial state.
      std::vector<Rational> potential(mdp_.states.size());
      for (std::uint32_t state = 0; state < potential.size(); ++state)
        potential[state] = state == 0 || is_finished(state) ? -deposit : 0;
      add_potential(potential);
    }
    for (std::uint32_t state = 0; state < mdp_.states.size(); ++state) {
      for (Mdp::Action& action : mdp_.states[state].actions) action.reward += paid_on_entry_[state];
    }
  }

  // Per state. An offer leads to two markings, and is as dear as the dearer way.
  [[nodiscard]] std::vector<Rational> most_to_spend() const {
    std::vector<Rational> most(mdp_.states.size());
    if (!net_.has_costs()) return most;
    const StateValues spent = best_of_costs(1);
    if (spent.runaway) {
      throw InputError(
          "the rewards cannot be shifted, since a policy can go round a loop that costs something as often "
          "as it likes "
          "before it lets the run finish; leave --shift out");
    }
    for (std::uint32_t state = 0; state < most.size(); ++state) {
      most[state] = spent.values[keys_[state][0]];
      if (mdp_.states[state].offered == kNone) continue;
      const Mdp::Action& firing = mdp_.states[state].actions.front();
      most[state] =
          std::max(most[state], spent.values[keys_[firing.successors.front().first][0]] - firing.reward);
    }
    return most;
  }

  // The last action of a state deactivates all that it can, which is the surest way to see and pay nothing
  // new.
  void shift() {
    const std::uint32_t end = count_of(mdp_.states);
    std::vector<Edge> forced;  // to, from
    std::vector<std::uint32_t> restless;
    for (std::uint32_t state = 0; state < end; ++state) {
      const Mdp::Action& last = mdp_.states[state].actions.back();
      if (!last.reward.is_zero() || (net_.must_finish() && !is_finished(state))) restless.push_back(state);
      for (const auto& [next, probability] : last.successors) {
        forced.emplace_back(next, state);
        if (set_after_[next] != set_after_[state]) restless.push_back(state);
      }
    }
    const std::vector<bool> must_go_on = reachable(end, forced, std::move(restless));
    const Rational lowest = reward_range(net_).lower;
    const std::vector<Rational> unspent = most_to_spend();
    if (net_.has_costs()) add_potential(unspent);
    mdp_.shift = unspent.front() - lowest;
    for (std::uint32_t state = 0; state < end; ++state) {
      if (must_go_on[state]) continue;
      mdp_.states[state].actions.push_back(
          {{}, payoffs_[set_after_[state]] - lowest + unspent[state], {{end, 1}}, true});
    }
    mdp_.states.push_back({{}, {}, {{{}, 0, {{end, 1}}}}});
  }

  const Net& net_;
  const Budget& budget_;
  ChoiceOfAction policy_;  // without one, every action is listed
  MarkingGraph graph_;
  std::vector<bool> rewarded_;
  std::vector<bool> usable_;      // per marking
  Interner<std::uint32_t> keys_;  // marking, set, and the transition if one is offered
  Interner<PlaceId> sets_;
  std::vector<Rational> payoffs_;         // per set
  std::vector<std::uint32_t> set_after_;  // per state
  std::vector<Rational> paid_on_entry_;   // per state
  double size_ = 0;
  Mdp mdp_;
};

}  // namespace

Mdp net_to_mdp(const Net& net, bool shifted, const Budget& budget) {
  return MdpBuilder(net, budget).build(shifted);
}

Mdp net_to_chain(const Net& net, ChoiceOfAction policy, const Budget& budget) {
  return MdpBuilder(net, budget, std::move(policy)).build(false);
}

}  // namespace sdpn
