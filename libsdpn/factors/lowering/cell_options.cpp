#include "libsdpn/factors/lowering/cell_options.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace sdpn::solving {

CellOptions::CellOptions(std::vector<Member> members, bool may_stop) : members_(std::move(members)) {
  std::vector<std::uint32_t> outcomes;
  for (const Member& member : members_) {
    if (member.controllable) outcomes.push_back(member.outcome);
  }
  if (outcomes.empty()) return;
  all_controllable_ = outcomes.size() == members_.size();
  stops_ = all_controllable_ && may_stop;
  sort_unique(outcomes);
  class_count_ = count_of(outcomes);
  for (const Member& member : members_) {
    class_of_.push_back(
        static_cast<std::uint32_t>(std::ranges::lower_bound(outcomes, member.outcome) - outcomes.begin()));
  }
}

CellOptions CellOptions::of_winners(std::vector<Member> members) {
  CellOptions options(std::move(members), true);
  options.by_winner_ = true;
  return options;
}

double CellOptions::count() const {
  if (by_winner_) return class_count_ + 1;
  return all_controllable_ ? class_count_ + (stops_ ? 1 : 0) : std::exp2(class_count_);
}

bool CellOptions::is_active(std::uint32_t option, std::size_t member) const {
  if (by_winner_) return option_of(member) == option;
  if (!members_[member].controllable) return true;
  return all_controllable_ ? class_of_[member] == option : ((option >> class_of_[member]) & 1U) == 0;
}

}  // namespace sdpn::solving
