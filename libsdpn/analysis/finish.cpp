#include "libsdpn/analysis/finish.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

#include "libsdpn/support/text.hpp"

namespace sdpn {

Finish::Finish(const Net& net)
    : markings_(net.look().final_markings),
      consumed_(net.place_count()),
      counts_(net.place_count()),
      most_(net.place_count()) {
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    for (const Arc& arc : net.inputs(transition)) consumed_[arc.place] = true;
  }
  for (PlaceId place = 0; place < net.place_count(); ++place)
    counts_[place] = !net.place_look(place).is_recorder || consumed_[place] || net.tokens(place) > 0;

  // Tools write the empty marking where they know none. It is meant only if a transition can lead to it.
  const auto leaves_nothing = [&](TransitionId transition) {
    return std::ranges::none_of(net.outputs(transition), [&](const Arc& arc) { return counts_[arc.place]; });
  };
  if (contains(markings_, Marking()) && std::ranges::none_of(indices(net.transition_count()), leaves_nothing))
    std::erase(markings_, Marking());
}

std::variant<Finish, Fault> Finish::of(const Net& net) {
  Finish finish(net);
  if (finish.markings_.empty()) {
    std::vector<PlaceId> sinks = indices(net.place_count());
    std::erase_if(sinks, [&](PlaceId place) { return finish.consumed_[place] || !finish.counts_[place]; });
    if (sinks.size() != 1) {
      return Fault{"", fmt::format("the net has no final marking, and {} that nothing consumes",
                                   counted(sinks.size(), "place"))};
    }
    finish.markings_ = {{{sinks.front(), 1}}};
  }
  const FiringRule rule(net);
  for (const Marking& marking : finish.markings_) {
    if (const std::vector<TransitionId> enabled = rule.enabled(marking); !enabled.empty()) {
      const std::string id(net.transition_id(enabled.front()));
      return Fault{id, fmt::format("the final marking enables {}, so a run does not end there", quote(id))};
    }
    for (const auto& [place, tokens] : marking) {
      finish.counts_[place] = true;
      finish.most_[place] = std::max(finish.most_[place], tokens);
    }
  }
  return finish;
}

Marking Finish::counted_part(Marking marking) const {
  std::erase_if(marking, [&](const auto& held) { return !counts_[held.first]; });
  return marking;
}

bool Finish::is_final(const Marking& marking) const { return contains(markings_, counted_part(marking)); }

std::optional<PlaceId> Finish::stranded_place(const Marking& marking, const FiringRule& rule) const {
  for (const auto& [place, tokens] : marking) {
    if (counts_[place] && !rule.is_consumed(place) && tokens > most_[place]) return place;
  }
  return std::nullopt;
}

std::vector<Tokens> Finish::caps(Tokens of_recorders) const {
  std::vector<Tokens> caps;
  for (PlaceId place = 0; place < most_.size(); ++place)
    caps.push_back(counts_[place] ? most_[place] + 1 : of_recorders);
  return caps;
}

Finish require_finish(const Net& net) {
  auto found = Finish::of(net);
  if (const auto* fault = std::get_if<Fault>(&found))
    throw InputError::about(fault->subject, fault->reason + "; say with --final where a run is finished");
  return std::get<Finish>(std::move(found));
}

}  // namespace sdpn
