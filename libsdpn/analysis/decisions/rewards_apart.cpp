// A game on the whole net for each reward would take quadratic time. So the rewards are halved again and
// again, and each half gets the net reduced to what it needs. Neighbours stay together, so in a net of nested
// blocks that is about half as large each time.
#include "libsdpn/analysis/decisions/rewards_apart.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>

#include <sdpn/error.hpp>

#include "libsdpn/analysis/decisions/reduced_net.hpp"
#include "libsdpn/analysis/decisions/slice.hpp"
#include "libsdpn/analysis/firing.hpp"

namespace sdpn {
namespace {

std::vector<Reward> rewards_by_position(const Net& net) {
  Slicer slicer(net);
  slicer.start_at(initial_marking(net));
  std::vector<std::uint32_t> first_marked(net.place_count(), kNone);
  for (std::uint32_t rank = count_of(slicer.firing_order()); rank-- > 0;) {
    for (const Arc& arc : net.outputs(slicer.firing_order()[rank])) first_marked[arc.place] = rank;
  }
  std::vector<Reward> rewards = net.rewards();
  std::ranges::stable_sort(rewards, {}, [&](const Reward& reward) {
    return reward.places.empty() ? 0 : first_marked[reward.places.front()];
  });
  return rewards;
}

}  // namespace

RewardsApart::RewardsApart(const Net& net, const Budget& budget) : net_(net), budget_(budget) {
  if (!net.rewards().empty()) groups_.push_back({nullptr, 0, net.rewards().size()});
}

bool RewardsApart::advance(double work_limit) {
  while (game_ || !groups_.empty()) {
    if (work() >= work_limit) return false;
    budget_.check();
    if (!game_) {
      take_next_group();
    } else if (play(work_limit - work_)) {
      add_graph_of_game();
    }
  }
  return true;
}

void RewardsApart::take_next_group() {
  const Group group = std::move(groups_.back());
  groups_.pop_back();
  if (!group.source) rewards_ = rewards_by_position(net_);
  const Part* source = group.source.get();
  const std::span<const Reward> rewards =
      source != nullptr ? std::span(source->net.rewards()).subspan(group.first - source->first, group.count)
                        : rewards_;
  ReducedNet reduced = reduced_net(source != nullptr ? source->net : net_, to_vector(rewards));
  work_ += reduced.work;
  for (TransitionId& control : reduced.controls) {
    if (control != kNone && source != nullptr) control = source->controls[control];
  }
  const auto own =
      std::make_shared<const Part>(Part{std::move(reduced.net), std::move(reduced.controls), group.first});
  if (group.count == 1) return start_game(own);
  const std::size_t half = group.count / 2;
  groups_.push_back({own, group.first + half, group.count - half});
  groups_.push_back({own, group.first, half});
}

void RewardsApart::start_game(std::shared_ptr<const Part> part) {
  game_.reset();
  played_ = std::move(part);
  game_.emplace(played_->net, Sharing::all, budget_);
}

// A refusal must name a place and a run of the user's net, so the game is then played again on that.
bool RewardsApart::play(double work_limit) {
  try {
    return game_.value().advance(work_limit);
  } catch (const InputError&) {
    if (played_->is_whole) throw;
  }
  Part whole = {net_, std::vector<TransitionId>(net_.transition_count()), played_->first, true};
  std::iota(whole.controls.begin(), whole.controls.end(), 0);
  whole.net.set_rewards({rewards_[whole.first]});
  work_ += game_.value().work();
  start_game(std::make_shared<const Part>(std::move(whole)));
  return false;
}

void RewardsApart::add_graph_of_game() {
  TokenGame& game = game_.value();
  work_ += game.work();
  move_count_ += game.move_count();
  DecisionGraph part = std::move(game).graph();
  game_.reset();
  const std::uint32_t first = count_of(graph_.nodes);
  for (DecisionGraph::Node& node : part.nodes) {
    for_each_link(node, [&](DecisionGraph::Link& link) { link.node += first; });
    for (DecisionGraph::Move& move : node.moves) {
      if (move.control != kNone) move.control = played_->controls[move.control];
    }
    graph_.nodes.push_back(std::move(node));
  }
  for (DecisionGraph::Link& root : part.roots)
    graph_.roots.push_back({std::move(root.gain), root.node == kNone ? kNone : first + root.node});
}

}  // namespace sdpn
