#include "corpus/families/theorems/disguised_net.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <utility>

#include "libsdpn/support/lists.hpp"

namespace sdpn::corpus {

PlaceId DisguisedNet::add_place(Tokens tokens) {
  marking_.push_back(tokens);
  copier_.push_back(kNone);
  return count_of(marking_) - 1;
}

void DisguisedNet::add(Transition transition) { transitions_.push_back(std::move(transition)); }

void DisguisedNet::add_reward(Reward reward) { rewards_.push_back(std::move(reward)); }

PlaceId DisguisedNet::copy_of(PlaceId place) {
  if (copier_[place] == kNone) {
    copier_[place] = count_of(transitions_);
    add({{place}, {}});
  }
  const PlaceId copy = add_place();
  transitions_[copier_[place]].outputs.push_back(copy);
  return copy;
}

Generated DisguisedNet::finish(Evaluator value, const Witness& best, Random& random) const {
  NetBuilder builder;
  std::vector<PlaceId> place_of(marking_.size());
  std::vector<std::uint32_t> order = indices(marking_.size());
  random.shuffle(order);
  for (std::size_t i = 0; i < order.size(); ++i)
    place_of[order[i]] = builder.add_place(fmt::format("p{}", i + 1), marking_[order[i]]);

  order = indices(transitions_.size());
  random.shuffle(order);
  std::vector<std::uint32_t> positions(transitions_.size(), kNone);  // in a witness
  std::uint32_t controls = 0;
  for (std::size_t i = 0; i < order.size(); ++i) {
    const Transition& own = transitions_[order[i]];
    const TransitionId id = builder.add_transition(fmt::format("t{}", i + 1), own.rate, own.is_controllable);
    for (const PlaceId place : own.inputs) builder.add_input(id, place_of[place]);
    for (const PlaceId place : own.outputs) builder.add_output(id, place_of[place]);
    if (own.is_controllable) positions[order[i]] = controls++;
  }
  std::erase(positions, kNone);

  std::vector<Reward> rewards = rewards_;
  random.shuffle(rewards);
  for (Reward& reward : rewards) {
    for (PlaceId& place : reward.places) place = place_of[place];
  }
  Net net = std::move(builder).build();
  net.set_rewards(std::move(rewards));

  Known known = {value(best), Witness(controls)};
  for (std::size_t own = 0; own < controls; ++own) known.witness[positions[own]] = best[own];
  return {std::move(net), [known] { return Known(known); },
          [value = std::move(value), positions](const Witness& witness) {
            Witness policy;
            for (const std::uint32_t position : positions) policy.push_back(witness.at(position));
            return value(policy);
          }};
}

}  // namespace sdpn::corpus
