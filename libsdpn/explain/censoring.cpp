// A state from which nothing of interest fires is removed: whoever steps to it steps on at once, in
// proportion to its rates. States stay where that would add many steps, so the result is never much denser
// than the chain.
#include "libsdpn/explain/censoring.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace sdpn {
namespace {

class Censor {
 public:
  Censor(FiringChain chain, std::span<const TransitionId> watched, const Budget& budget)
      : budget_(budget), states_(chain.states.size()), sources_(states_.size()), removed_(states_.size()) {
    for (std::uint32_t state = 0; state < states_.size(); ++state) {
      for (Step& step : chain.states[state]) {
        if (!std::ranges::binary_search(watched, step.transition)) step.transition = kNone;
        add(state, std::move(step));
      }
    }
  }

  FiringChain result() && {
    // What is free goes first. A little growth then undoes the tangles of a model that has no blocks.
    constexpr std::size_t kLittleGrowth = 8;
    remove_all_within(0);
    remove_all_within(kLittleGrowth);
    FiringChain chain;
    std::vector<std::uint32_t> renumbered(states_.size());
    for (std::uint32_t state = 0; state < states_.size(); ++state) {
      renumbered[state] = count_of(chain.states);
      if (!removed_[state]) chain.states.push_back(std::move(states_[state]));
    }
    for (std::vector<Step>& steps : chain.states) {
      for (Step& step : steps) step.to = step.to == kNone ? kNone : renumbered[step.to];
    }
    return chain;
  }

 private:
  using Step = FiringChain::Step;

  // An unwatched step back to the state itself only delays the run.
  void add(std::uint32_t state, Step step) {
    if (step.to == state && step.transition == kNone) return;
    std::vector<Step>& steps = states_[state];
    const auto twin = std::ranges::find_if(
        steps, [&](const Step& other) { return other.to == step.to && other.transition == step.transition; });
    if (twin != steps.end()) {
      twin->rate += step.rate;
      return;
    }
    if (step.to != kNone) sources_[step.to].push_back(state);
    steps.push_back(std::move(step));
  }

  [[nodiscard]] bool can_remove(std::uint32_t state, std::size_t growth) const {
    const std::size_t in = sources_[state].size();
    const std::size_t out = states_[state].size();
    return state != 0 && !removed_[state] && in * out <= in + out + growth &&
           std::ranges::all_of(states_[state], [](const Step& step) { return step.transition == kNone; });
  }

  // Its neighbours become pending.
  void remove(std::uint32_t state, std::vector<std::uint32_t>& pending) {
    removed_[state] = true;
    std::vector<Step> onward = std::exchange(states_[state], {});
    if (onward.empty()) onward.push_back({kNone, kNone, 1});
    Rational total;
    for (const Step& step : onward) total += step.rate;
    for (Step& step : onward) {
      step.rate = onward.size() == 1 ? 1 : step.rate / total;
      if (step.to == kNone) continue;
      sources_[step.to].erase(std::ranges::find(sources_[step.to], state));
      pending.push_back(step.to);
    }
    for (const std::uint32_t source : std::exchange(sources_[state], {})) {
      std::vector<Step>& steps = states_[source];
      std::swap(*std::ranges::find(steps, state, &Step::to), steps.back());
      const Step first = std::move(steps.back());
      steps.pop_back();
      for (const Step& step : onward) add(source, {step.to, first.transition, first.rate * step.rate});
      pending.push_back(source);
    }
  }

  void remove_all_within(std::size_t growth) {
    std::vector<std::uint32_t> pending = indices(states_.size());
    for (std::size_t turn = 0; turn < pending.size(); ++turn) {
      budget_.check_at(turn + 1);
      if (can_remove(pending[turn], growth)) remove(pending[turn], pending);
    }
  }

  const Budget& budget_;
  std::vector<std::vector<Step>> states_;
  std::vector<std::vector<std::uint32_t>> sources_;  // per state, the origin of each step to it
  std::vector<bool> removed_;
};

}  // namespace

FiringChain censored(FiringChain chain, std::span<const TransitionId> watched, const Budget& budget) {
  return Censor(std::move(chain), watched, budget).result();
}

}  // namespace sdpn
