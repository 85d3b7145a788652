// A run escapes from a node if it leaves the loop, or is trapped elsewhere, before it comes back. The node's
// expected visits are 1 over the probability of that. Some policies make it 0, so what is needed is its least
// positive value, which no optimisation over a decision process gives.
//
// So the other nodes are eliminated, as from a Markov chain, but for all policies at once. With p_j for the
// probability that a node's next step is to j, and e for that of escaping, every policy keeps to these:
//  (1) e + sum of p_j q_j >= escape.sure + sum of sure_j q_j, for all q in [0, 1];
//  (2) e + p_j >= least_j if p_j > 0;
//  (3) e >= escape.least if e > 0.
// An escape is as good as any step, which is why it counts in (1) and (2). So a node with one successor loses
// nothing, and a block with one way out vanishes whatever its controls do. Every bound is rounded down.
#include "libsdpn/reduce/net_to_lp/loop_visits.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <numeric>
#include <optional>
#include <queue>
#include <set>
#include <span>
#include <utility>

#include "libsdpn/reduce/net_to_lp/rounding.hpp"

namespace sdpn::lp {
namespace {

struct Chance {
  double sure = 0;
  double least = 1;

  [[nodiscard]] Chance then(const Chance& next) const {
    return {lowered(sure * next.sure), lowered(least * next.least)};
  }
  void join(const Chance& other) { *this = {lowered(sure + other.sure), std::min(least, other.least)}; }
};

// The nodes of a loop that are left, by their index in the graph.
class UncertainChain {
 public:
  UncertainChain(const DecisionGraph& graph, DecisionGraph::Loop loop,
                 const std::vector<std::uint32_t>& trap_of) {
    for (std::uint32_t index = loop.begin; index < loop.end; ++index) {
      const DecisionGraph::Node& node = graph.nodes[index];
      State& state = states_[index];
      state.may_trap = node.idling == DecisionGraph::Idling::allowed && trap_of[index] != kNone;
      if (state.may_trap && can_idle(node)) state.add_escape({});
      Rational total;
      for (const DecisionGraph::Move& move : node.moves) total += move.rate;
      for (const DecisionGraph::Move& move : node.moves) {
        const double share = lowered((move.rate / total).to_double());
        const Chance chance = {move.control == kNone ? share : 0, share};
        if (move.link.node >= loop.begin && move.link.node < loop.end) {
          add_step(index, move.link.node, chance);
        } else {
          state.add_escape(chance);
        }
      }
      state.sharpen();
    }
  }

  /// Eliminates the nodes that are not kept, the cheapest first; if `only_lossless`, those of cost 0. Returns
  /// the work.
  std::size_t eliminate_all_but(std::span<const std::uint32_t> kept, bool only_lossless,
                                const Budget& budget) {
    using Candidate = std::pair<std::size_t, std::uint32_t>;
    std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue;
    const auto offer = [&](std::uint32_t node) {
      if (position_in_sorted(kept, node) == kNone) queue.emplace(cost_of(node), node);
    };
    for (const auto& entry : states_) offer(entry.first);
    std::size_t work = states_.size();
    while (!queue.empty() && !(only_lossless && queue.top().first > 0)) {
      const Candidate next = queue.top();
      queue.pop();
      if (!states_.contains(next.second) || next.first != cost_of(next.second)) continue;
      budget.check();
      const State gone = eliminate(next.second);
      work += gone.sources.size() * (1 + gone.steps.size());
      std::ranges::for_each(gone.sources, offer);
      for (const auto& step : gone.steps) offer(step.first);
    }
    return work;
  }

  /// Of the only node that is left. Without any escape it is trapped, and any bound will do.
  [[nodiscard]] double least_escape() const {
    return states_.begin()->second.escape.value_or(Chance()).least;
  }

 private:
  struct State {
    std::map<std::uint32_t, Chance> steps;
    std::optional<Chance> escape;  // empty if no policy has one
    std::set<std::uint32_t> sources;
    bool may_trap = false;

    [[nodiscard]] double sure_escape() const { return escape ? escape->sure : 0; }
    void add_escape(const Chance& chance) { (escape ? *escape : escape.emplace()).join(chance); }

    // The probabilities sum to 1, and (1) implies bounds of the kinds (2) and (3).
    void sharpen() {
      if (steps.empty() && escape) escape = {1, 1};
      if (steps.size() == 1) steps.begin()->second = {lowered(1 - sure_escape()), 1};
      for (auto& step : steps)
        step.second.least = std::max(step.second.least, lowered(step.second.sure + sure_escape()));
      if (escape) escape->least = std::max(escape->least, escape->sure);
    }

    // Conditions on not stepping back to itself. If it always does, that is an escape from all other nodes.
    void skip_returns(const Chance& back) {
      const double leaving = raised(1 - back.sure);
      const double elsewhere = raised(leaving - sure_escape());
      const auto condition = [&](Chance& chance, double rivals) {
        chance = {lowered(chance.sure / leaving), lowered(chance.least / (chance.least + rivals))};
      };
      for (auto& step : steps) condition(step.second, raised(elsewhere - step.second.sure));
      if (escape) condition(*escape, elsewhere);
      if (may_trap) add_escape({});
      sharpen();
    }
  };

  void add_step(std::uint32_t from, std::uint32_t to, const Chance& chance) {
    states_[from].steps[to].join(chance);
    if (from != to) states_[to].sources.insert(from);
  }

  // 0 if eliminating the node loses nothing. Several copies of one escape would count as the rarest of them.
  [[nodiscard]] std::size_t cost_of(std::uint32_t node) const {
    const State& state = states_.at(node);
    const std::size_t successors = state.steps.size() - state.steps.count(node);
    const bool spreads_escape = (state.escape || state.may_trap) && state.sources.size() > 1;
    return successors <= 1 && !spreads_escape ? 0 : (successors + 1) * state.sources.size();
  }

  State eliminate(std::uint32_t node) {
    State gone = std::move(states_.extract(node).mapped());
    if (const auto back = gone.steps.extract(node)) gone.skip_returns(back.mapped());
    for (const auto& step : gone.steps) states_[step.first].sources.erase(node);
    for (const std::uint32_t source : gone.sources) {
      State& state = states_[source];
      const Chance first = state.steps.extract(node).mapped();
      for (const auto& [next, chance] : gone.steps) add_step(source, next, first.then(chance));
      if (gone.escape) state.add_escape(first.then(*gone.escape));
      state.sharpen();
    }
    return gone;
  }

  std::map<std::uint32_t, State> states_;
};

}  // namespace

// The nodes are halved again and again, so that they share most eliminations. One that loses something
// is put off as long as the work allows, since it may become lossless when fewer nodes are kept.
std::vector<Rational> most_visits(const DecisionGraph& graph, DecisionGraph::Loop loop,
                                  const std::vector<std::uint32_t>& trap_of, const Budget& budget) {
  constexpr std::size_t kPatience = 1'000'000;
  std::vector<std::uint32_t> nodes(loop.end - loop.begin);
  std::iota(nodes.begin(), nodes.end(), loop.begin);
  std::vector<Rational> visits(nodes.size());
  std::vector<std::pair<UncertainChain, std::span<const std::uint32_t>>> pending;
  pending.emplace_back(UncertainChain(graph, loop, trap_of), nodes);
  std::optional<Rational> crude;
  for (std::size_t work = 0; !pending.empty();) {
    auto [chain, kept] = std::move(pending.back());
    pending.pop_back();
    work += chain.eliminate_all_but(kept, kept.size() > 1 && work < kPatience, budget);
    if (kept.size() > 1) {
      pending.emplace_back(chain, kept.first(kept.size() / 2));
      pending.emplace_back(std::move(chain), kept.subspan(kept.size() / 2));
    } else if (chain.least_escape() > 0) {
      visits[kept.front() - loop.begin] = fraction_above(raised(1 / chain.least_escape()));
    } else {
      if (!crude) crude = longest_odds(graph, loop);
      visits[kept.front() - loop.begin] = *crude;
    }
  }
  return visits;
}

}  // namespace sdpn::lp
