#include <sdpn/net.hpp>

#include <fmt/format.h>

#include <algorithm>

#include <sdpn/error.hpp>

#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

const NodeLook& look_at(const std::vector<NodeLook>& looks, std::size_t index) {
  static const NodeLook plain;
  return index < looks.size() ? looks[index] : plain;
}

std::uint32_t add_id(Names& own_kind, const Names& other_kind, std::string_view id) {
  if (id.empty()) throw InputError("a place or transition has an empty id");
  if (!other_kind.find(id)) {
    if (const auto entry = own_kind.intern(id); entry.is_new) return entry.index;
  }
  throw InputError(fmt::format("the id {} is used twice; give each place and transition its own", quote(id)));
}

Rows<Arc> sorted_and_merged(const Net& net, const std::vector<std::pair<TransitionId, Arc>>& arcs) {
  Rows<Arc> given = Rows<Arc>::grouped(net.transition_count(), arcs);
  bool parallel = false;
  for (TransitionId transition = 0; transition < given.size(); ++transition) {
    const std::span<Arc> row = given.edit(transition);
    std::ranges::sort(row, {}, [](const Arc& arc) { return std::pair(arc.place, arc.look); });
    parallel = parallel || std::ranges::adjacent_find(row, {}, &Arc::place) != row.end();
  }
  if (!parallel) return given;

  Rows<Arc> merged;
  for (TransitionId transition = 0; transition < given.size(); ++transition) {
    const auto row = given[transition];
    for (std::size_t i = 0; i < row.size();) {
      Arc arc = row[i];
      while (++i < row.size() && row[i].place == arc.place) {
        arc.weight += row[i].weight;
        if (arc.weight <= Net::kMaxTokens) continue;
        const std::string id(net.transition_id(transition));
        throw InputError::about(id,
                                fmt::format("parallel arcs of {} weigh 2^63 or more together", quote(id)));
      }
      merged.push(arc);
    }
    merged.close_row();
  }
  return merged;
}

// Per reward, the first one on the same set. In a large net every lookup would miss the cache, so single
// places, which repeat most, are found by index, and the other sets are fetched ahead.
std::vector<std::uint32_t> first_on_same_set(const std::vector<Reward>& rewards, std::uint32_t place_count) {
  constexpr std::size_t kAhead = 16;
  std::vector<std::uint32_t> first(rewards.size());
  std::vector<std::uint32_t> on_set;
  Interner<PlaceId> sets;
  for (std::uint32_t index = 0; index < rewards.size(); ++index) {
    if (index + kAhead < rewards.size()) sets.prefetch(rewards[index + kAhead].places);
    if (rewards[index].places.size() == 1) continue;
    const auto set = sets.intern(rewards[index].places);
    if (set.is_new) on_set.push_back(index);
    first[index] = on_set[set.index];
  }
  std::vector<std::uint32_t> on_place(place_count, kNone);
  for (std::uint32_t index = 0; index < rewards.size(); ++index) {
    if (rewards[index].places.size() != 1) continue;
    std::uint32_t& earliest = on_place[rewards[index].places.front()];
    first[index] = earliest = std::min(earliest, index);
  }
  return first;
}

}  // namespace

std::vector<TransitionId> Net::controllable_transitions() const {
  std::vector<TransitionId> transitions;
  for (TransitionId transition = 0; transition < transition_count(); ++transition) {
    if (controllable_[transition]) transitions.push_back(transition);
  }
  return transitions;
}

const NodeLook& Net::place_look(PlaceId place) const { return look_at(look_.places, place); }

const NodeLook& Net::transition_look(TransitionId transition) const {
  return look_at(look_.transitions, transition);
}

const Rational& Net::cost(TransitionId transition) const {
  static const Rational free;
  return costs_.empty() ? free : costs_[transition];
}

void Net::set_costs(std::vector<Rational> costs) {
  if (!costs.empty() && costs.size() != transition_count()) {
    throw InputError(fmt::format("the net has {}, and got {}", counted(transition_count(), "transition"),
                                 counted(costs.size(), "cost")));
  }
  if (std::ranges::all_of(costs, &Rational::is_zero)) costs.clear();
  costs_ = std::move(costs);
}

void Net::set_tokens(PlaceId place, Tokens tokens) {
  if (tokens > kMaxTokens) throw InputError("a place can hold at most 2^63 - 1 tokens");
  marking_.at(place) = tokens;
}

void Net::set_rate(TransitionId transition, Rational rate) {
  Rational& stored = rates_.at(transition);
  if (rate.sign() < 0) {
    throw InputError(fmt::format("transition {} has the negative rate {}; a rate is 0 or more",
                                 quote(transition_id(transition)), abridged(rate)));
  }
  stored = std::move(rate);
}

void Net::set_precedence(TransitionId transition, Precedence precedence) {
  precedences_.resize(transition_count());
  precedences_.at(transition) = precedence;
}

void Net::set_rewards(std::vector<Reward> rewards) {
  for (Reward& reward : rewards) {
    sort_unique(reward.places);
    if (!reward.places.empty() && reward.places.back() >= place_count()) {
      throw InputError("a reward names a place that the net does not have");
    }
  }
  const std::vector<std::uint32_t> first = first_on_same_set(rewards, place_count());
  for (std::uint32_t index = 0; index < rewards.size(); ++index) {
    if (first[index] != index) rewards[first[index]].value += std::exchange(rewards[index].value, 0);
  }
  std::erase_if(rewards, [](const Reward& reward) { return reward.value.is_zero(); });
  rewards_ = std::move(rewards);
}

PlaceId NetBuilder::add_place(std::string_view id, Tokens tokens) {
  const PlaceId place = add_id(net_.places_, net_.transitions_, id);
  net_.marking_.push_back(0);
  net_.set_tokens(place, tokens);
  return place;
}

TransitionId NetBuilder::add_transition(std::string_view id, Rational rate, bool controllable) {
  const TransitionId transition = add_id(net_.transitions_, net_.places_, id);
  net_.rates_.emplace_back();
  net_.controllable_.push_back(controllable);
  net_.set_rate(transition, std::move(rate));
  return transition;
}

void NetBuilder::add_input(TransitionId transition, PlaceId place, Tokens weight, std::uint32_t look) {
  add_arc(inputs_, transition, {place, look, weight});
}

void NetBuilder::add_output(TransitionId transition, PlaceId place, Tokens weight, std::uint32_t look) {
  add_arc(outputs_, transition, {place, look, weight});
}

void NetBuilder::add_arc(ArcList& arcs, TransitionId transition, Arc arc) const {
  if (transition >= net_.transition_count() || arc.place >= net_.place_count()) {
    throw InputError("an arc names a node that the net does not have");
  }
  if (arc.weight == 0 || arc.weight > Net::kMaxTokens)
    throw InputError("an arc's weight must be from 1 to 2^63 - 1");
  arcs.emplace_back(transition, arc);
}

Net NetBuilder::build() && {
  net_.inputs_ = sorted_and_merged(net_, inputs_);
  net_.outputs_ = sorted_and_merged(net_, outputs_);
  return std::move(net_);
}

}  // namespace sdpn
