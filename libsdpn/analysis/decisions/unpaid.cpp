#include "libsdpn/analysis/decisions/unpaid.hpp"

#include <algorithm>
#include <iterator>

namespace sdpn {

UnpaidRewards::UnpaidRewards() { set_of({}); }

UnpaidRewards::Set UnpaidRewards::set_of(const std::vector<std::uint32_t>& members) {
  const auto entry = sets_.intern(members);
  work_ += (entry.is_new ? 0.03 : 0.008) * static_cast<double>(members.size());
  if (entry.is_new) {
    std::vector<PlaceId> places;
    for (const std::uint32_t member : members) append(places, rewards_[member].places);
    sort_unique(places);
    places_.add_row(places);
  }
  return entry.index;
}

UnpaidRewards::Remainder UnpaidRewards::number(std::vector<Reward> rewards) {
  return with({}, std::move(rewards));
}

// The members are ascending. Those with the places of a new reward are added to it.
UnpaidRewards::Remainder UnpaidRewards::with(std::vector<std::uint32_t> members,
                                             std::vector<Reward> rewards) {
  work_ += 0.3 * static_cast<double>(rewards.size()) + 0.015 * static_cast<double>(members.size());
  std::map<std::vector<PlaceId>, Rational> merged;
  for (Reward& reward : rewards) merged[std::move(reward.places)] += reward.value;
  std::erase_if(members, [&](std::uint32_t member) {
    const auto same = merged.find(rewards_[member].places);
    if (same != merged.end()) same->second += rewards_[member].value;
    return same != merged.end();
  });
  const auto kept = std::ssize(members);
  Rational paid;
  for (const auto& [places, value] : merged) {
    if (places.empty()) paid = value;
    if (places.empty() || value.is_zero()) continue;
    const auto [entry, is_new] = reward_numbers_.try_emplace({places, value}, count_of(rewards_));
    if (is_new) rewards_.push_back({places, value});
    members.push_back(entry->second);
  }
  std::sort(members.begin() + kept, members.end());
  std::ranges::inplace_merge(members, members.begin() + kept);
  return {set_of(members), std::move(paid)};
}

UnpaidRewards::Remainder UnpaidRewards::after(Set set, std::span<const Arc> outputs) {
  const auto is_wanted = [&](const Arc& arc) { return std::ranges::binary_search(places(set), arc.place); };
  if (std::ranges::none_of(outputs, is_wanted)) return {set, 0};
  const auto is_marked = [&](PlaceId place) {
    return std::ranges::binary_search(outputs, place, {}, &Arc::place);
  };
  std::vector<std::uint32_t> unchanged;
  std::vector<Reward> changed;
  for (const std::uint32_t member : sets_[set]) {
    if (std::ranges::any_of(rewards_[member].places, is_marked)) {
      std::erase_if(changed.emplace_back(rewards_[member]).places, is_marked);
    } else {
      unchanged.push_back(member);
    }
  }
  return with(std::move(unchanged), std::move(changed));
}

UnpaidRewards::Set UnpaidRewards::keep(Set set, const std::function<bool(PlaceId)>& test) {
  std::vector<std::uint32_t> members = to_vector(sets_[set]);
  work_ += 0.008 * static_cast<double>(members.size());
  std::erase_if(members,
                [&](std::uint32_t member) { return !std::ranges::all_of(rewards_[member].places, test); });
  return members.size() == size(set) ? set : set_of(members);
}

std::vector<UnpaidRewards::Set> UnpaidRewards::singles(Set set) {
  std::vector<Set> result = to_vector(sets_[set]);
  for (std::uint32_t& member : result) member = set_of({member});
  return result;
}

UnpaidRewards::Set UnpaidRewards::without(Set set, Set part) {
  std::vector<std::uint32_t> members;
  std::ranges::set_difference(sets_[set], sets_[part], std::back_inserter(members));
  return set_of(members);
}

}  // namespace sdpn
