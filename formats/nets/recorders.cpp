#include "formats/nets/recorders.hpp"

#include <algorithm>
#include <optional>
#include <string_view>
#include <utility>

#include "formats/io/xml/output.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

constexpr std::string_view kRecorderSuffix = " fired";

// `kept` gives each place its new number, or kNone.
NetLook look_on_kept(const Net& net, const std::vector<PlaceId>& kept) {
  NetLook look = net.look();
  look.places.clear();
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    if (kept[place] != kNone) look.places.push_back(net.place_look(place));
  }
  for (FinalMarking& marking : look.final_markings) {
    for (auto& held : marking) held.first = kept[held.first];
    std::erase_if(marking, [](const auto& held) { return held.first == kNone; });
  }
  return look;
}

std::vector<Reward> rewards_on_kept(const Net& net, const std::vector<PlaceId>& kept) {
  std::vector<Reward> rewards = net.rewards();
  for (Reward& reward : rewards) {
    for (PlaceId& place : reward.places) place = kept[place];
  }
  std::erase_if(rewards, [](const Reward& reward) { return contains(reward.places, kNone); });
  return rewards;
}

std::optional<Point> beside(const NodeLook& node) {
  constexpr double kOffset = 45;
  if (!node.position) return std::nullopt;
  return Point{node.position->x + kOffset, node.position->y + kOffset};
}

Net rebuilt(const Net& net, const std::vector<bool>& dropped, const std::vector<Recorder>& added) {
  NetBuilder builder;
  std::vector<PlaceId> kept(net.place_count(), kNone);
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    if (!dropped[place]) kept[place] = builder.add_place(net.place_id(place), net.tokens(place));
  }
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    builder.add_transition(net.transition_id(transition), net.rate(transition),
                           net.is_controllable(transition));
    for (const Arc& arc : net.inputs(transition)) {
      if (!dropped[arc.place]) builder.add_input(transition, kept[arc.place], arc.weight, arc.look);
    }
    for (const Arc& arc : net.outputs(transition)) {
      if (!dropped[arc.place]) builder.add_output(transition, kept[arc.place], arc.weight, arc.look);
    }
  }
  NetLook look = look_on_kept(net, kept);
  UniqueNames ids;
  const auto is_taken = [&](std::string_view id) { return net.find_place(id) || net.find_transition(id); };
  for (const Recorder& recorder : added) {
    const PlaceId place = builder.add_place(ids.take(xml::as_id("fired_" + recorder.activity), is_taken));
    for (const TransitionId transition : recorder.transitions) builder.add_output(transition, place);
    NodeLook& own = look.places.emplace_back();
    own.label = recorder.activity + std::string(kRecorderSuffix);
    own.is_recorder = true;
    if (!recorder.transitions.empty())
      own.position = beside(net.transition_look(recorder.transitions.front()));
  }

  Net result = std::move(builder).build();
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    if (net.precedence(transition) != Precedence{})
      result.set_precedence(transition, net.precedence(transition));
  }
  result.set_rewards(rewards_on_kept(net, kept));
  result.set_threshold(net.threshold());
  std::vector<Rational> costs(net.has_costs() ? net.transition_count() : 0);
  for (TransitionId transition = 0; transition < costs.size(); ++transition)
    costs[transition] = net.cost(transition);
  result.set_costs(std::move(costs));
  result.set_must_finish(net.must_finish());
  result.set_look(std::move(look));
  return result;
}

}  // namespace

std::vector<bool> recorders_of(const Net& net) {
  std::vector<bool> recorders(net.place_count());
  if (std::ranges::none_of(net.look().places, &NodeLook::is_recorder)) return recorders;
  for (PlaceId place = 0; place < net.place_count(); ++place)
    recorders[place] = net.place_look(place).is_recorder && net.tokens(place) == 0;
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    for (const Arc& arc : net.inputs(transition)) recorders[arc.place] = false;
  }
  return recorders;
}

std::string_view recorded_name(const NodeLook& recorder) {
  const std::string_view label = recorder.label;
  return label.substr(0, label.size() - (label.ends_with(kRecorderSuffix) ? kRecorderSuffix.size() : 0));
}

Net with_recorders(const Net& net, const std::vector<Recorder>& recorders) {
  return rebuilt(net, std::vector<bool>(net.place_count()), recorders);
}

Net without_places(const Net& net, const std::vector<bool>& dropped) { return rebuilt(net, dropped, {}); }

}  // namespace sdpn
