#include "formats/questions/events.hpp"

#include <string>
#include <utility>

#include "libsdpn/analysis/structure.hpp"

namespace sdpn {

Events::Events(Net& net, const NodeNames& names) : net_(net), names_(names) {
  const std::vector<bool> recorders = recorders_of(net);
  if (!contains(recorders, true)) return;
  const Rows<TransitionId> producers = producers_of(net);
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    if (recorders[place]) recorders_.emplace(to_vector(producers[place]), place);
  }
}

PlaceId Events::place_of(std::string_view name) {
  NodeNames::Meaning meaning = names_.meaning_of(name, NodeNames::Kind::either);
  if (meaning.kind == NodeNames::Kind::place) return meaning.nodes.front();
  const auto [entry, is_new] = recorders_.emplace(meaning.nodes, net_.place_count() + count_of(added_));
  if (is_new) added_.push_back({std::string(meaning.name), std::move(meaning.nodes)});
  return entry->second;
}

void Events::set_rewards(std::vector<Reward> rewards) && {
  if (!added_.empty()) net_ = with_recorders(net_, added_);
  net_.set_rewards(std::move(rewards));
  std::vector<bool> unused = recorders_of(net_);
  for (const Reward& reward : net_.rewards()) {
    for (const PlaceId place : reward.places) unused[place] = false;
  }
  if (contains(unused, true)) net_ = without_places(net_, unused);
}

}  // namespace sdpn
