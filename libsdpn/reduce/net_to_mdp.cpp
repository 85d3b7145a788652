#include "libsdpn/reduce/net_to_mdp.hpp"

#include <cmath>
#include <map>

#include "libsdpn/model/rewards.hpp"
#include "libsdpn/support/graph.hpp"

namespace sdpn {
namespace {

constexpr std::string_view kAdvice = "for a safe, acyclic free-choice net, pnml2smt and pnml2bn stay small";
// A step of the process takes about as much room as this many table entries.
constexpr double kSizeOfStep = 8;

class MdpBuilder {
 public:
  MdpBuilder(const Net& net, const Budget& budget)
      : net_(net), budget_(budget), graph_(net), rewarded_(rewarded_places(net)) {
    graph_.complete(budget, [&](std::size_t steps) {
      budget.require_size(kSizeOfStep * static_cast<double>(steps), "the net's markings and steps", kAdvice);
    });
    // Counting first is cheap, since each marking is at least one state.
    for (MarkingId id = 0; id < graph_.size(); ++id) count_actions(id);
    size_ = 0;
  }

  Mdp build(bool shifted) && {
    keys_.intern(std::array{0U, kNone});  // the initial state has seen not even the empty set
    for (std::uint32_t state = 0; state < keys_.size(); ++state) expand(state);
    if (shifted) shift();
    return std::move(mdp_);
  }

 private:
  std::vector<TransitionId> count_actions(MarkingId id) {
    std::vector<TransitionId> switches;
    for (const MarkingGraph::Step& step : graph_.steps(id)) {
      if (net_.is_controllable(step.transition)) switches.push_back(step.transition);
    }
    size_ += kSizeOfStep * std::exp2(static_cast<double>(switches.size())) *
             (1 + static_cast<double>(graph_.steps(id).size())) / 2;
    budget_.require_size(
        size_, "the steps of the process, with an action for each set of enabled controllable transitions,",
        kAdvice);
    std::ranges::sort(switches);
    return switches;
  }

  void expand(std::uint32_t index) {
    budget_.check();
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

    const std::vector<TransitionId> switches = count_actions(id);
    for (std::size_t off = 0; off < std::size_t{1} << switches.size(); ++off) {
      Mdp::Action action = {{}, reward, {}};
      for (std::size_t bit = 0; bit < switches.size(); ++bit) {
        if (((off >> bit) & 1U) != 0) action.deactivated.push_back(switches[bit]);
      }
      action.successors = successors(id, set.index, action.deactivated);
      state.actions.push_back(std::move(action));
    }
    mdp_.states.push_back(std::move(state));
  }

  std::vector<std::pair<std::uint32_t, Rational>> successors(MarkingId from, std::uint32_t set,
                                                             const std::vector<TransitionId>& deactivated) {
    std::map<std::uint32_t, Rational> weights;
    Rational total;
    for (const auto& [transition, target] : graph_.steps(from)) {
      if (contains(deactivated, transition)) continue;
      weights[keys_.intern(std::array{target, set}).index] += net_.rate(transition);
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
  Interner<std::uint32_t> keys_;  // marking, set
  Interner<PlaceId> sets_;
  std::vector<Rational> payoffs_;         // per set
  std::vector<std::uint32_t> set_after_;  // per state
  double size_ = 0;
  Mdp mdp_;
};

}  // namespace

Mdp net_to_mdp(const Net& net, bool shifted, const Budget& budget) {
  return MdpBuilder(net, budget).build(shifted);
}

}  // namespace sdpn
