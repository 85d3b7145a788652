// Backward propagation from one reward: a place that it needs, and that only one cell or group can produce,
// makes that cell's inputs or that group needed too. A frontier without them can never pay, and is dropped.
#include "libsdpn/analysis/decisions/indispensable.hpp"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <optional>
#include <utility>

namespace sdpn {

std::vector<PlaceId> indispensable_places(const Cells& cells, const Reward& term) {
  std::vector<PlaceId> places = term.places;
  std::unordered_set<CellId> entered;
  for (std::size_t next = 0; next < places.size(); ++next) {
    const auto producers = cells.producers(places[next]);
    const CellId cell = cells.cell_of(producers.front());
    if (cells.cell_of(producers.back()) != cell || !entered.insert(cell).second) continue;
    for (const Arc& arc : cells.inputs(cell)) {
      if (cells.net().tokens(arc.place) == 0) places.push_back(arc.place);
    }
  }
  return places;
}

std::uint32_t sole_group(const Safc& safc, PlaceId place) {
  if (safc.net().tokens(place) > 0) return kNone;
  const auto group_of = [&](TransitionId producer) {
    return safc.groups.group_of(safc.cells.cell_of(producer));
  };
  const auto producers = safc.cells.producers(place);
  const std::uint32_t group = group_of(producers.front());
  return std::ranges::count(producers, group, group_of) == std::ssize(producers) ? group : kNone;
}

std::unordered_set<std::uint32_t> indispensable_groups(const Safc& safc, const Reward& term,
                                                       std::span<const CellId> causes) {
  std::unordered_set<std::uint32_t> groups;
  for (const PlaceId place : term.places) groups.insert(sole_group(safc, place));
  for (std::size_t end = causes.size(); end > 0;) {
    const std::uint32_t group = safc.groups.group_of(causes[end - 1]);
    std::optional<std::vector<std::uint32_t>> needed_by_all;
    for (; end > 0 && safc.groups.group_of(causes[end - 1]) == group; --end) {
      std::vector<std::uint32_t> needed;
      for (const Arc& arc : safc.cells.inputs(causes[end - 1])) needed.push_back(sole_group(safc, arc.place));
      sort_unique(needed);
      if (needed_by_all)
        std::erase_if(
            needed, [&](std::uint32_t other) { return !std::ranges::binary_search(*needed_by_all, other); });
      needed_by_all = std::move(needed);
    }
    if (groups.contains(group)) groups.insert(needed_by_all->begin(), needed_by_all->end());
  }
  groups.erase(kNone);
  return groups;
}

}  // namespace sdpn
