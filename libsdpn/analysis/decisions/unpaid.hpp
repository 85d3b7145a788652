#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include <sdpn/net.hpp>

#include "libsdpn/support/lists.hpp"

// All that a run's past means to its future payoff: the rewards that are still to be had.
namespace sdpn {

/// Numbers sets of rewards, each reduced to the places that it still waits for. Equal sets get equal numbers.
class UnpaidRewards {
 public:
  using Set = std::uint32_t;
  static constexpr Set kEmpty = 0;

  struct Remainder {
    Set set;
    Rational paid;
  };

  UnpaidRewards();

  /// Rewards on no place are paid.
  Remainder number(std::vector<Reward> rewards);
  /// What is left once the places of these arcs are marked.
  Remainder after(Set set, std::span<const Arc> outputs);
  /// Without the rewards that wait for a place that fails the test.
  Set keep(Set set, const std::function<bool(PlaceId)>& test);
  /// Each reward as a set of its own.
  std::vector<Set> singles(Set set);
  /// Those that are in `set` and not in `part`.
  Set without(Set set, Set part);

  [[nodiscard]] std::size_t size(Set set) const { return sets_[set].size(); }
  /// Those that its rewards wait for, ascending.
  [[nodiscard]] std::span<const PlaceId> places(Set set) const { return places_[set]; }
  /// So far, in about microseconds, but counted from sizes and not from the clock.
  [[nodiscard]] double work() const { return work_; }

 private:
  Remainder with(std::vector<std::uint32_t> members, std::vector<Reward> rewards);
  Set set_of(const std::vector<std::uint32_t>& members);

  std::vector<Reward> rewards_;
  std::map<std::pair<std::vector<PlaceId>, Rational>, std::uint32_t> reward_numbers_;
  Interner<std::uint32_t> sets_;  // of ascending indices into rewards_
  Rows<PlaceId> places_;
  double work_ = 0;
};

}  // namespace sdpn
