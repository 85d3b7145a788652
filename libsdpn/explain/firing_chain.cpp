// As in the token game, a state is a marking cut down to its slice, and of the free cells that are enabled
// only the first fires. How often each transition fires does not depend on that order, as long as it starves
// no token.
//
// It does so in a trap, a set of states that the run cannot leave. There each transition of the trap fires
// for ever, and they feed only each other. So the trap is replaced by one firing of each, after which the run
// goes on with the other tokens.
#include "libsdpn/explain/firing_chain.hpp"

#include <algorithm>
#include <cstddef>
#include <deque>
#include <memory>
#include <span>
#include <utility>

#include "libsdpn/analysis/decisions/slice.hpp"
#include "libsdpn/analysis/firing.hpp"
#include "libsdpn/support/graph.hpp"

namespace sdpn {
namespace {

class ChainBuilder {
 public:
  ChainBuilder(const Net& net, const std::vector<TransitionId>& watched, const Budget& budget)
      : net_(net),
        watched_(watched),
        budget_(budget),
        slicer_(net),
        rule_(net),
        rank_(net.transition_count()) {
    slicer_.start_at(initial_marking(net));
    for (std::uint32_t rank = 0; rank < slicer_.firing_order().size(); ++rank)
      rank_[slicer_.firing_order()[rank]] = rank;
  }

  std::optional<Firings> build(double most_work) && {
    state_for(initial_marking(net_), nullptr, kNone, kNone);
    while (!waiting_.empty()) {
      if (work_ > most_work) return std::nullopt;
      budget_.check();
      const auto [state, slice] = std::move(waiting_.front());
      waiting_.pop_front();
      expand(state, slice);
      if (waiting_.empty()) replace_traps();
    }
    sort_unique(result_.endless);
    return std::move(result_);
  }

 private:
  using SharedSlice = std::shared_ptr<const Slice>;

  struct State {
    std::uint32_t marking = kNone;  // kNone for those that stand for a trap
    std::uint32_t parent = kNone;   // from which it was first reached,
    TransitionId fired = kNone;     // and how
    double most_tokens = 0;         // the largest total on that way
    bool races = false;             // no free cell is enabled
  };

  Interner<Tokens>::Entry number(const Marking& marking) {
    std::vector<Tokens> words;
    pack(marking, words);
    work_ += 1 + static_cast<double>(marking.size());
    const auto entry = markings_.intern(words);
    state_of_.resize(markings_.size(), kNone);
    return entry;
  }

  std::uint32_t add(const State& state) {
    states_.push_back(state);
    result_.chain.states.emplace_back();
    return count_of(states_) - 1;
  }

  // Without a slice, a new one is made.
  std::uint32_t state_for(Marking marking, SharedSlice slice, std::uint32_t parent, TransitionId fired) {
    const std::uint32_t whole = number(marking).index;
    if (state_of_[whole] != kNone) return state_of_[whole];
    if (!slice) {
      slicer_.start_at(marking);
      slice = std::make_shared<const Slice>(slicer_.slice_around(watched_));
    }
    const bool is_cut =
        std::erase_if(marking, [&](const auto& held) { return !slice->read[held.first]; }) > 0;
    const std::uint32_t cut = is_cut ? number(marking).index : whole;
    if (state_of_[cut] == kNone) {
      const double before = parent == kNone ? 0 : states_[parent].most_tokens;
      state_of_[cut] = add({cut, parent, fired, std::max(before, token_total(marking))});
      waiting_.emplace_back(state_of_[cut], std::move(slice));
    }
    return state_of_[whole] = state_of_[cut];
  }

  [[nodiscard]] Marking marking_of(std::uint32_t state) const {
    return unpacked(markings_[states_[state].marking]);
  }

  // A slice takes a pass over the net, and is there to drop the tokens that wait in vain. Only a choice among
  // several tokens can make new ones of those.
  void expand(std::uint32_t state, const SharedSlice& slice) {
    refuse_if_pumping(state);
    const Marking marking = marking_of(state);
    std::vector<TransitionId> firing = rule_.enabled(marking);
    std::erase_if(firing, [&](TransitionId each) { return slice->roles[each] == Slice::Role::ignored; });
    if (firing.empty()) return;
    const TransitionId first = std::ranges::min(firing, {}, [&](TransitionId each) {
      return std::pair(slice->roles[each] == Slice::Role::racing, rank_[each]);
    });
    states_[state].races = slice->roles[first] == Slice::Role::racing;
    if (!states_[state].races)
      std::erase_if(firing,
                    [&](TransitionId each) { return slicer_.cell_of(each) != slicer_.cell_of(first); });
    for (const TransitionId transition : firing) {
      Marking next = rule_.fire(marking, transition);
      const bool inherits = firing.size() == 1 || next.size() == 1;
      const std::uint32_t to = state_for(std::move(next), inherits ? slice : nullptr, state, transition);
      result_.chain.states[state].push_back({to, transition, net_.rate(transition)});
    }
  }

  void replace_trap(std::span<const std::uint32_t> trap) {
    std::vector<TransitionId> fired;
    for (const std::uint32_t state : trap) {
      for (const FiringChain::Step& step : result_.chain.states[state]) fired.push_back(step.transition);
    }
    std::erase(fired, kNone);
    sort_unique(fired);
    append(result_.endless, fired);

    // Where the racing transitions have their turn, nobody is left waiting.
    std::uint32_t next = kNone;
    if (std::ranges::none_of(trap, [&](std::uint32_t state) { return states_[state].races; })) {
      std::vector<PlaceId> inputs;
      for (const TransitionId transition : fired) {
        for (const Arc& arc : net_.inputs(transition)) inputs.push_back(arc.place);
      }
      sort_unique(inputs);
      const std::uint32_t oldest = std::ranges::min(trap);
      Marking others = marking_of(oldest);
      std::erase_if(others, [&](const auto& held) { return std::ranges::binary_search(inputs, held.first); });
      next = state_for(std::move(others), nullptr, oldest, kNone);
    }
    for (const TransitionId transition : fired) {
      const std::uint32_t state = add({});
      result_.chain.states[state] = {{std::exchange(next, state), transition, 1}};
    }
    for (const std::uint32_t state : trap) result_.chain.states[state] = {{next, kNone, 1}};
  }

  // The other tokens can lead back into a trap. That makes a larger one, with more transitions.
  void replace_traps() {
    for (bool found = true; found && waiting_.empty();) {
      found = false;
      std::vector<Edge> edges;
      for (std::uint32_t state = 0; state < states_.size(); ++state) {
        for (const FiringChain::Step& step : result_.chain.states[state]) {
          if (step.to != kNone) edges.emplace_back(state, step.to);
        }
      }
      const Rows<std::uint32_t> components = strong_components(count_of(states_), edges);
      for (std::uint32_t index = 0; index < components.size(); ++index) {
        budget_.check_at(index);
        if (!is_trap(components[index])) continue;
        replace_trap(components[index]);
        found = true;
      }
    }
  }

  [[nodiscard]] bool is_trap(std::span<const std::uint32_t> component) const {
    return std::ranges::all_of(component, [&](std::uint32_t state) {
      const std::vector<FiringChain::Step>& steps = result_.chain.states[state];
      return !steps.empty() && std::ranges::all_of(steps, [&](const FiringChain::Step& step) {
        return std::ranges::binary_search(component, step.to);
      });
    });
  }

  // Only a record in the total of tokens needs the test.
  void refuse_if_pumping(std::uint32_t state) const {
    const std::uint32_t parent = states_[state].parent;
    if (parent == kNone || states_[state].most_tokens <= states_[parent].most_tokens) return;
    const auto run_to = [&](std::uint32_t end) {
      std::vector<TransitionId> run;
      for (; end != kNone; end = states_[end].parent) run.push_back(states_[end].fired);
      std::erase(run, kNone);
      std::ranges::reverse(run);
      return run;
    };
    const Marking later = marking_of(state);
    for (std::uint32_t ancestor = parent; ancestor != kNone; ancestor = states_[ancestor].parent) {
      const std::vector<PlaceId> grown = places_grown(marking_of(ancestor), later);
      if (!grown.empty()) throw unbounded_error(net_, run_to(state), run_to(ancestor).size(), grown.front());
    }
  }

  const Net& net_;
  const std::vector<TransitionId>& watched_;
  const Budget& budget_;
  Slicer slicer_;
  FiringRule rule_;
  std::vector<std::uint32_t> rank_;  // per transition; of the free cells, the lowest fires first
  Interner<Tokens> markings_;
  std::vector<std::uint32_t> state_of_;  // per marking; several can mean one state, once they are cut down
  std::vector<State> states_;
  std::deque<std::pair<std::uint32_t, SharedSlice>> waiting_;
  Firings result_;
  double work_ = 0;
};

}  // namespace

std::optional<Firings> firings_of(const Net& net, const std::vector<TransitionId>& watched, double most_work,
                                  const Budget& budget) {
  return ChainBuilder(net, watched, budget).build(most_work);
}

}  // namespace sdpn
