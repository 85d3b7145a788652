// One chain mostly serves all sets. Where it gets large, fewer sets have a smaller slice, so each half tries
// for itself. A wide SAFC net has a large chain even for one transition, and there the solver's elimination
// takes over.
#include "libsdpn/explain/frequencies.hpp"

#include <algorithm>
#include <limits>
#include <span>
#include <utility>
#include <variant>

#include "libsdpn/analysis/safc.hpp"
#include "libsdpn/explain/censoring.hpp"
#include "libsdpn/explain/firing_chain.hpp"
#include "libsdpn/explain/halving.hpp"
#include "libsdpn/model/plain.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/support/linear/lifting.hpp"

namespace sdpn {
namespace {

enum class Counted : std::uint8_t { first_firing, every_firing };

// The expected number of steps that name a transition.
Rational expected_firings(const FiringChain& firings, Counted counted, const Budget& budget) {
  Chain<Rational> chain;
  std::vector<Rational> income(firings.states.size());
  for (std::uint32_t state = 0; state < firings.states.size(); ++state) {
    Rational& leaving = chain.leaving.emplace_back(firings.states[state].empty() ? 1 : 0);
    for (const auto& [to, transition, rate] : firings.states[state]) {
      if (transition != kNone) income[state] += rate;
      if (to == kNone || (transition != kNone && counted == Counted::first_firing)) {
        leaving += rate;
      } else if (to != state) {
        chain.steps.push({to, rate});
      }
    }
    chain.steps.close_row();
  }
  return solve_exactly(chain, income, budget).front();
}

// The net with a reward of 1 on a new place that these transitions feed, and no other question.
Net with_probe(const Net& net, std::span<const TransitionId> transitions) {
  Net probed = plain_part_with_sinks(net, {{"probe", to_vector(transitions)}});
  probed.set_rewards({{{net.place_count()}, 1}});
  probed.set_threshold(std::nullopt);
  return probed;
}

class FrequencyFinder {
 public:
  FrequencyFinder(Net net, const Rows<TransitionId>& sets, Persistence persistence, const Budget& budget)
      : net_(std::move(net)), sets_(sets), persistence_(persistence), budget_(budget), found_(sets.size()) {}

  std::optional<std::vector<Frequency>> run() && {
    for (std::vector<Questions> pending = {{0, sets_.size()}}; !pending.empty();) {
      const Questions questions = pending.back();
      pending.pop_back();
      if (by_chain(questions, modest_work(questions))) continue;
      if (questions.size() > 1) {
        append(pending, std::vector{questions.second_half(), questions.first_half()});
      } else if (!by_elimination(questions.begin) && !by_chain(questions, most_work())) {
        return std::nullopt;
      }
    }
    return std::move(found_);
  }

 private:
  [[nodiscard]] double modest_work(Questions questions) const {
    constexpr double kPerTransition = 16;
    constexpr double kPerSet = 256;
    return kPerTransition * net_.transition_count() + kPerSet * (questions.size() + 16);
  }

  [[nodiscard]] double most_work() const {
    constexpr double kBriefWork = 1 << 18;
    return persistence_ == Persistence::brief ? kBriefWork : std::numeric_limits<double>::infinity();
  }

  [[nodiscard]] std::vector<TransitionId> watched_by(Questions questions) const {
    std::vector<TransitionId> watched;
    for (std::uint32_t set = questions.begin; set < questions.end; ++set) append(watched, sets_[set]);
    sort_unique(watched);
    return watched;
  }

  bool by_chain(Questions questions, double work) {
    std::optional<Firings> firings = firings_of(net_, watched_by(questions), work, budget_);
    if (!firings) return false;
    const auto narrow = [&](FiringChain chain, Questions some) {
      return censored(std::move(chain), watched_by(some), budget_);
    };
    const auto is_endless = [&](TransitionId each) {
      return std::ranges::binary_search(firings->endless, each);
    };
    const auto answer = [&](const FiringChain& chain, std::uint32_t set) {
      found_[set] = {expected_firings(chain, Counted::first_firing, budget_), std::nullopt};
      if (std::ranges::none_of(sets_[set], is_endless))
        found_[set].expected_count = expected_firings(chain, Counted::every_firing, budget_);
    };
    answer_by_halves(std::move(firings->chain), questions, narrow, answer);
    return true;
  }

  // If the probe is safe too, no run fires the set twice.
  bool by_elimination(std::uint32_t set) {
    const Instance probed = with_probe(net_, sets_[set]);
    if (!std::holds_alternative<Safc>(check_safc(std::get<Net>(probed), budget_))) return false;
    const Rational probability = evaluate(probed, {}, {}, budget_).lower;
    found_[set] = {probability, probability};
    return true;
  }

  Net net_;
  const Rows<TransitionId>& sets_;
  Persistence persistence_;
  const Budget& budget_;
  std::vector<Frequency> found_;
};

}  // namespace

std::optional<std::vector<Frequency>> frequencies_of(const Net& net, const Witness& policy,
                                                     const Rows<TransitionId>& sets, Persistence persistence,
                                                     const Budget& budget) {
  return FrequencyFinder(under_policy(net, policy), sets, persistence, budget).run();
}

}  // namespace sdpn
