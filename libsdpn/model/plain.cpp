#include "libsdpn/model/plain.hpp"

#include <utility>

#include "libsdpn/support/text.hpp"

namespace sdpn {

Net plain_part(Net net) {
  net.set_costs({});
  net.set_must_finish(false);
  return net;
}

Net plain_part_with_sinks(const Net& net, const std::vector<Sink>& sinks) {
  NetBuilder builder;
  for (PlaceId place = 0; place < net.place_count(); ++place)
    builder.add_place(net.place_id(place), net.tokens(place));
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    builder.add_transition(net.transition_id(transition), net.rate(transition),
                           net.is_controllable(transition));
    for (const Arc& arc : net.inputs(transition))
      builder.add_input(transition, arc.place, arc.weight, arc.look);
    for (const Arc& arc : net.outputs(transition))
      builder.add_output(transition, arc.place, arc.weight, arc.look);
  }
  NetLook look = net.look();
  look.places.resize(net.place_count());
  UniqueNames ids;
  const auto is_taken = [&](std::string_view id) { return net.find_place(id) || net.find_transition(id); };
  for (const Sink& sink : sinks) {
    const PlaceId place = builder.add_place(ids.take(sink.id, is_taken));
    for (const TransitionId producer : sink.producers) builder.add_output(producer, place);
    look.places.emplace_back().is_recorder = true;
  }
  Net result = std::move(builder).build();
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    if (net.precedence(transition) != Precedence{})
      result.set_precedence(transition, net.precedence(transition));
  }
  result.set_rewards(net.rewards());
  result.set_threshold(net.threshold());
  result.set_look(std::move(look));
  return result;
}

}  // namespace sdpn
