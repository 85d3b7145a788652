// Breadth-first search by the firing rule, with Karp and Miller's test for unboundedness. Markings are
// numbered as they are found, and expanded in that order.
#include "libsdpn/analysis/reachability.hpp"

#include <algorithm>

namespace sdpn {
namespace {

// Places written while firing; a few tenths of a second.
constexpr std::size_t kSearchWork = 20'000'000;

}  // namespace

MarkingGraph::MarkingGraph(const Net& net) : net_(net), rule_(net) { start(); }

MarkingGraph::MarkingGraph(const Net& net, const std::vector<bool>& active) : net_(net), rule_(net, active) {
  start();
}

void MarkingGraph::start() {
  markings_ = {};
  origins_.clear();
  steps_ = {};
  number(initial_marking(net_), kNone, kNone);
}

void MarkingGraph::cap_sinks() {
  caps_sinks_ = true;
  start();
}

MarkingId MarkingGraph::number(Marking marking, MarkingId parent, TransitionId transition) {
  for (auto& held : marking) {
    if (caps_sinks_ && !rule_.is_consumed(held.first))
      held.second = std::min(held.second, caps_.empty() ? 1 : caps_[held.first]);
  }
  if (!caps_.empty()) std::erase_if(marking, [](const auto& held) { return held.second == 0; });
  words_.clear();
  pack(marking, words_);
  const auto entry = markings_.intern(words_);
  if (entry.is_new) {
    const double before = parent == kNone ? 0 : origins_[parent].most_tokens;
    origins_.push_back({parent, transition, std::max(before, token_total(marking))});
  }
  work_ += marking.size() + 16;
  return entry.index;
}

std::vector<TransitionId> MarkingGraph::run_to(MarkingId id) const {
  std::vector<TransitionId> run;
  for (; id != 0; id = origins_[id].parent) run.push_back(origins_[id].transition);
  std::ranges::reverse(run);
  return run;
}

void MarkingGraph::expand_next(const Selector& select) {
  const MarkingId id = steps_.size();
  const Marking from = marking(id);
  std::vector<TransitionId> enabled = rule_.enabled(from);
  if (select) select(from, enabled);
  for (const TransitionId transition : enabled)
    steps_.push({transition, number(rule_.fire(from, transition), id, transition)});
  steps_.close_row();
}

// A net is unbounded exactly if some run reaches a marking that strictly covers an earlier one. An endless
// run of new markings keeps setting records in its total of tokens, and by Dickson's lemma one record covers
// another, so only records need the test.
bool MarkingGraph::pumps_sinks(MarkingId id) const {
  if (id == 0 || origins_[id].most_tokens <= origins_[origins_[id].parent].most_tokens) return false;
  const Marking later = marking(id);
  for (MarkingId ancestor = origins_[id].parent; ancestor != kNone; ancestor = origins_[ancestor].parent) {
    const std::vector<PlaceId> grown = places_grown(marking(ancestor), later);
    const auto consumed =
        std::ranges::find_if(grown, [&](PlaceId place) { return rule_.is_consumed(place); });
    if (consumed != grown.end()) throw unbounded_error(net_, run_to(id), run_to(ancestor).size(), *consumed);
    if (!grown.empty() && !caps_sinks_) return true;
  }
  return false;
}

void MarkingGraph::complete(const Budget& budget, const std::function<void(std::size_t)>& watch,
                            const Selector& select) {
  while (steps_.size() < size()) {
    budget.check();
    if (pumps_sinks(steps_.size())) cap_sinks();
    if (watch) watch(steps_.items().size());
    expand_next(select);
  }
}

MarkingGraph::Search MarkingGraph::search(const std::function<bool(MarkingId)>& test, const Budget& budget) {
  while (steps_.size() < size()) {
    if (work_ > kSearchWork) return Search::undecided;
    budget.check();
    expand_next();
    if (test(latest())) return Search::found;
  }
  return Search::absent;
}

}  // namespace sdpn
