// A node is a marking together with the rewards that are still unpaid, both cut down to their slice. If a
// free cell is enabled, only the first such cell fires; else all racing transitions compete. Either way the
// node's value is exactly the mean over its moves, under every constant policy.
//
// A fixed order is not fair: a policy can switch a cell off, or close the exits of a loop, and the other
// tokens would wait for ever. But the cells that such a run keeps firing feed only each other, and have
// marked all that they ever will. So the run is worth as much as one without their tokens, and that is a
// node's idle link.
#include "libsdpn/analysis/decisions/token_game.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "libsdpn/analysis/decisions/end_components.hpp"
#include "libsdpn/analysis/structure.hpp"
#include "libsdpn/support/graph.hpp"

namespace sdpn {

TokenGame::TokenGame(const Net& net, Sharing sharing, const Budget& budget)
    : net_(net), sharing_(sharing), budget_(budget), slicer_(net), rule_(net), rank_(net.transition_count()) {
  const Marking initial = initial_marking(net);
  slicer_.start_at(initial);
  for (std::uint32_t rank = 0; rank < slicer_.firing_order().size(); ++rank)
    rank_[slicer_.firing_order()[rank]] = rank;
  find_cycles();
  work_ += 5 + 0.15 * static_cast<double>(net.arc_count());

  std::vector<Reward> rewards = net.rewards();
  for (Reward& reward : rewards)
    std::erase_if(reward.places, [&](PlaceId place) { return net.tokens(place) > 0; });
  const UnpaidRewards::Remainder start = unpaid_.number(std::move(rewards));
  graph_.roots.push_back({start.paid, node_for(initial, start.set, nullptr, {kNone, kNone})});
}

void TokenGame::find_cycles() {
  const NetComponents components = strong_components_of(net_);
  for (TransitionId transition = 0; transition < net_.transition_count(); ++transition) {
    const std::uint32_t own = components.of_transition[transition];
    const auto is_inside = [&](const Arc& arc) { return components.of_place[arc.place] == own; };
    const bool on_cycle = std::ranges::any_of(net_.outputs(transition), is_inside);
    cycle_of_.push_back(on_cycle ? own : kNone);
    const auto escapes = [&](const Arc& arc) { return !is_inside(arc) && rule_.is_consumed(arc.place); };
    stays_.push_back(on_cycle && std::ranges::none_of(net_.outputs(transition), escapes));
  }
}

Interner<Tokens>::Entry TokenGame::key_of(const Marking& marking, UnpaidRewards::Set unpaid) {
  std::vector<Tokens> words = {unpaid};
  pack(marking, words);
  const auto entry = keys_.intern(words);
  node_of_key_.resize(keys_.size(), kNone);
  work_ += 0.4 + 0.015 * static_cast<double>(marking.size());
  return entry;
}

Marking TokenGame::marking_of(std::uint32_t node) const {
  return unpacked(keys_[states_[node].key].subspan(1));
}

UnpaidRewards::Set TokenGame::unpaid_of(std::uint32_t node) const {
  return static_cast<UnpaidRewards::Set>(keys_[states_[node].key].front());
}

// Without a slice, a new one is made. Returns kNone if nothing more can be paid.
std::uint32_t TokenGame::node_for(Marking marking, UnpaidRewards::Set unpaid, SharedSlice slice,
                                  Origin origin) {
  if (unpaid == UnpaidRewards::kEmpty) return kNone;
  std::uint32_t unsliced = kNone;
  if (!slice) {
    const auto known = key_of(marking, unpaid);
    if (!known.is_new) return node_of_key_[known.index];
    unsliced = known.index;
    slicer_.start_at(marking);
    unpaid = unpaid_.keep(unpaid, [&](PlaceId place) { return slicer_.can_mark(place); });
    if (unpaid == UnpaidRewards::kEmpty) return kNone;
    slice = std::make_shared<const Slice>(slicer_.slice_for(unpaid_.places(unpaid)));
  }
  std::erase_if(marking, [&](const auto& held) { return !slice->read[held.first]; });
  const auto key = key_of(marking, unpaid);
  if (key.is_new || key.index == unsliced) {
    const double before = origin.parent == kNone ? 0 : states_[origin.parent].most_tokens;
    node_of_key_[key.index] = count_of(states_);
    states_.push_back({key.index, origin, std::max(before, token_total(marking))});
    waiting_.push_back(std::move(slice));
  }
  if (unsliced != kNone) node_of_key_[unsliced] = node_of_key_[key.index];
  return node_of_key_[key.index];
}

std::vector<TransitionId> TokenGame::next_to_fire(const Marking& marking, const Slice& slice) const {
  std::vector<TransitionId> enabled = rule_.enabled(marking);
  TransitionId first_free = kNone;
  for (const TransitionId transition : enabled) {
    if (slice.roles[transition] == Slice::Role::free &&
        (first_free == kNone || rank_[transition] < rank_[first_free]))
      first_free = transition;
  }
  std::erase_if(enabled, [&](TransitionId transition) {
    return slice.roles[transition] == Slice::Role::ignored ||
           (first_free != kNone && slicer_.cell_of(transition) != slicer_.cell_of(first_free));
  });
  return enabled;
}

// Makes the node a sum if its rewards are to part here.
bool TokenGame::fork(std::uint32_t node, TransitionId next) {
  constexpr std::size_t kMostInOneLoop = 2;
  const UnpaidRewards::Set unpaid = unpaid_of(node);
  if (sharing_ == Sharing::all || unpaid_.size(unpaid) == 1 || cycle_of_[next] == kNone) return false;
  const UnpaidRewards::Set together = unpaid_.keep(unpaid, [&](PlaceId place) {
    return std::ranges::none_of(slicer_.producers(place), [&](TransitionId producer) {
      return cycle_of_[producer] == cycle_of_[next];
    });
  });
  if (unpaid_.size(unpaid) - unpaid_.size(together) <= kMostInOneLoop) return false;
  parts_ = unpaid_.singles(unpaid_.without(unpaid, together));
  parts_.push_back(together);
  std::ranges::reverse(parts_);
  graph_.nodes.push_back({{}, {}, true});
  return true;
}

// Each part needs a slice, so a sum of many is not made in one go.
void TokenGame::add_next_part() {
  const std::uint32_t node = count_of(graph_.nodes) - 1;
  const std::uint32_t target = node_for(marking_of(node), parts_.back(), nullptr, {node, kNone});
  parts_.pop_back();
  graph_.nodes[node].moves.push_back({1, kNone, {0, target}});
}

// A slice takes a pass over the net. A step within a cycle rarely shrinks it, and one token that is after one
// reward has nothing to drop, so there the target inherits it.
void TokenGame::expand(std::uint32_t node, const SharedSlice& slice) {
  refuse_if_pumping(node);
  const Marking marking = marking_of(node);
  const UnpaidRewards::Set unpaid = unpaid_of(node);
  const std::vector<TransitionId> firing = next_to_fire(marking, *slice);
  if (!firing.empty() && fork(node, firing.front())) return;
  if (!firing.empty() && slice->roles[firing.front()] == Slice::Role::free)
    states_[node].free_cell = firing.front();

  if (!pays_) fired_.add_row(firing);
  DecisionGraph::Node result;
  for (const TransitionId transition : firing) {
    UnpaidRewards::Remainder rest =
        unpaid_.after(unpaid, pays_ ? net_.outputs(transition) : std::span<const Arc>());
    Marking next = rule_.fire(marking, transition);
    const bool inherits =
        rest.set == unpaid && (stays_[transition] || (next.size() == 1 && unpaid_.size(unpaid) == 1));
    const std::uint32_t target =
        node_for(std::move(next), rest.set, inherits ? slice : nullptr, {node, transition});
    result.moves.push_back({net_.rate(transition),
                            net_.is_controllable(transition) ? transition : kNone,
                            {std::move(rest.paid), target}});
  }
  move_count_ += result.moves.size();
  graph_.nodes.push_back(std::move(result));
}

// No move leads from a node that has its idle link to one that has not, so the new ones can be judged alone.
void TokenGame::add_idle_links() {
  const std::uint32_t first = std::exchange(with_idle_links_, count_of(graph_.nodes));
  Rows<Arrow> arrows;
  for (std::uint32_t node = first; node < with_idle_links_; ++node) {
    for (const DecisionGraph::Move& move : graph_.nodes[node].moves) {
      const std::uint32_t to = move.link.node;
      arrows.push({to == kNone || to < first ? kNone : to - first, move.control != kNone});
    }
    arrows.close_row();
  }
  const std::vector<std::uint32_t> traps = end_components(arrows);
  for (std::uint32_t node = first; node < with_idle_links_; ++node) {
    budget_.check_at(node);
    if (traps[node - first] == kNone || states_[node].free_cell == kNone) continue;
    const auto inputs = net_.inputs(states_[node].free_cell);
    Marking rest = marking_of(node);
    std::erase_if(rest, [&](const auto& held) {
      return std::ranges::binary_search(inputs, held.first, {}, &Arc::place);
    });
    graph_.nodes[node].idle.node = node_for(std::move(rest), unpaid_of(node), nullptr, {node, kNone});
  }
}

// As in MarkingGraph, only a record in the total of tokens needs the test.
void TokenGame::refuse_if_pumping(std::uint32_t node) const {
  const std::uint32_t parent = states_[node].origin.parent;
  if (parent == kNone || states_[node].most_tokens <= states_[parent].most_tokens) return;
  const auto run_to = [&](std::uint32_t end) {
    std::vector<TransitionId> run;
    for (; end != kNone; end = states_[end].origin.parent) run.push_back(states_[end].origin.transition);
    std::erase(run, kNone);
    std::ranges::reverse(run);
    return run;
  };
  const Marking later = marking_of(node);
  for (std::uint32_t ancestor = parent; ancestor != kNone; ancestor = states_[ancestor].origin.parent) {
    const std::vector<PlaceId> grown = places_grown(marking_of(ancestor), later);
    if (!grown.empty()) throw unbounded_error(net_, run_to(node), run_to(ancestor).size(), grown.front());
  }
}

// If the run can come back after giving tokens up, it can pile them up as well. A free cell that takes each
// of them at once hides that from the test above.
void TokenGame::refuse_if_idling_returns() const {
  if (std::ranges::all_of(graph_.nodes,
                          [](const DecisionGraph::Node& node) { return node.idle.node == kNone; }))
    return;
  std::vector<Edge> edges;
  for (std::uint32_t node = 0; node < graph_.nodes.size(); ++node)
    for_each_link(graph_.nodes[node], [&](const Link& link) { edges.emplace_back(node, link.node); });
  const Rows<std::uint32_t> components = strong_components(count_of(graph_.nodes), edges);
  for (std::uint32_t index = 0; index < components.size(); ++index) {
    for (const std::uint32_t node : components[index]) {
      if (std::ranges::binary_search(components[index], graph_.nodes[node].idle.node))
        throw unbounded_error(net_, {}, 0, net_.inputs(states_[node].free_cell).front().place);
    }
  }
}

bool TokenGame::advance(double work_limit) {
  const auto is_expanded = [&] { return waiting_.empty() && parts_.empty(); };
  while (!is_expanded()) {
    if (work() >= work_limit) return false;
    budget_.check();
    if (parts_.empty()) {
      const SharedSlice slice = std::move(waiting_.front());
      waiting_.pop_front();
      expand(count_of(graph_.nodes), slice);
    } else {
      add_next_part();
    }
    if (is_expanded()) add_idle_links();
  }
  refuse_if_idling_returns();
  return true;
}

}  // namespace sdpn
