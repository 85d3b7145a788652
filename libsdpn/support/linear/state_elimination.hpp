#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <queue>
#include <span>
#include <utility>
#include <vector>

#include <sdpn/budget.hpp>

#include "libsdpn/support/lists.hpp"

// The linear system of a Markov chain that is left with probability 1, solved by removing one state at a
// time.
//
// Whoever steps to a removed state steps on at once, in proportion to its rates. What remains is again such a
// chain, so a pivot is a sum of rates and is never found by subtracting (Grassmann, Taksar and Heyman). The
// state whose removal touches the fewest entries goes first (Markowitz).
namespace sdpn {

/// Stands for (leaving_i + sum of r) x_i = income_i + sum of r x_j, over the steps (j, r) of each state i.
template <class Number>
struct Chain {
  using Step = std::pair<std::uint32_t, Number>;

  Rows<Step> steps;             ///< none from a state to itself
  std::vector<Number> leaving;  ///< per state, the rate at which it leaves the chain
};

template <class Number>
class StateElimination {
 public:
  StateElimination(const Chain<Number>& chain, const Budget& budget)
      : states_(chain.steps.size()), position_(states_.size(), kNone) {
    for (std::uint32_t state = 0; state < states_.size(); ++state) {
      states_[state].leaving = chain.leaving[state];
      add_steps(state, chain.steps[state], Number(1));
    }
    for (std::uint32_t state = 0; state < states_.size(); ++state) queue_.emplace(cost(state), state);
    while (!queue_.empty()) {
      const Candidate next = queue_.top();
      queue_.pop();
      if (!states_[next.second].removed && next.first == cost(next.second)) remove(next.second, budget);
    }
  }

  [[nodiscard]] std::vector<Number> solve(std::vector<Number> income) const {
    for (std::uint32_t turn = 0; turn < order_.size(); ++turn) {
      for (const Step& share : shares_[turn]) income[share.first] += share.second * income[order_[turn]];
    }
    for (std::size_t turn = order_.size(); turn-- > 0;) {
      const State& state = states_[order_[turn]];
      Number& value = income[order_[turn]];
      for (const Step& step : state.steps) value += step.second * income[step.first];
      value *= state.inverse_rate;
    }
    return income;
  }

  /// The entries that were computed.
  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  using Step = typename Chain<Number>::Step;
  using Candidate = std::pair<std::size_t, std::uint32_t>;

  struct State {
    std::vector<Step> steps;
    Number leaving{};
    Number inverse_rate{};
    std::vector<std::uint32_t> sources;  // those that step to it, also after they are removed
    std::size_t live_sources = 0;
    bool removed = false;
  };

  [[nodiscard]] std::size_t cost(std::uint32_t state) const {
    return states_[state].live_sources * states_[state].steps.size();
  }

  // A step back to the state itself only delays it, and is dropped.
  void add_steps(std::uint32_t state, std::span<const Step> more, const Number& factor) {
    std::vector<Step>& steps = states_[state].steps;
    for (std::uint32_t index = 0; index < steps.size(); ++index) position_[steps[index].first] = index;
    for (const Step& step : more) {
      if (step.first == state) continue;
      if (position_[step.first] == kNone) {
        position_[step.first] = count_of(steps);
        steps.emplace_back(step.first, factor * step.second);
        states_[step.first].sources.push_back(state);
        ++states_[step.first].live_sources;
      } else {
        steps[position_[step.first]].second += factor * step.second;
      }
    }
    for (const Step& step : steps) position_[step.first] = kNone;
    work_ += steps.size();
  }

  void remove(std::uint32_t pivot, const Budget& budget) {
    State& state = states_[pivot];
    state.removed = true;
    Number total = state.leaving;
    for (const Step& step : state.steps) total += step.second;
    state.inverse_rate = Number(1) / total;
    for (const std::uint32_t source : std::exchange(state.sources, {})) {
      if (states_[source].removed) continue;
      budget.check_at(shares_.items().size() + 1);
      std::vector<Step>& steps = states_[source].steps;
      std::swap(*std::ranges::find(steps, pivot, &Step::first), steps.back());
      const Number share = steps.back().second * state.inverse_rate;
      steps.pop_back();
      states_[source].leaving += share * state.leaving;
      add_steps(source, state.steps, share);
      shares_.push({source, share});
    }
    shares_.close_row();
    for (const Step& step : state.steps) {
      --states_[step.first].live_sources;
      queue_.emplace(cost(step.first), step.first);
    }
    for (const Step& share : shares_[order_.size()]) queue_.emplace(cost(share.first), share.first);
    order_.push_back(pivot);
  }

  std::vector<State> states_;
  std::vector<std::uint32_t> position_;  // all kNone outside add_steps()
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue_;
  std::vector<std::uint32_t> order_;
  Rows<Step> shares_;  // per removal, how much of the removed state's equation each source took over
  std::size_t work_ = 0;
};

}  // namespace sdpn
