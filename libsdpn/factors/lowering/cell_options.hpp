#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <sdpn/net.hpp>

#include "libsdpn/support/lists.hpp"

// What there is to choose in one cell.
namespace sdpn::solving {

/// The sets of active transitions that an optimal constant policy may need in one cell.
///
/// A cell fires at most once, so with the other cells' policy fixed the net's value is a mean of one number
/// per outcome. The best set keeps the outcomes above some level. So transitions with the same outcome go
/// on and off together, and if all are controllable, one outcome or none is enough.
class CellOptions {
 public:
  struct Member {
    TransitionId transition;
    std::uint32_t outcome;
    bool controllable;
  };

  /// `may_stop`: whether firing nothing can be better than every outcome.
  CellOptions(std::vector<Member> members, bool may_stop);
  /// Not sets but winners, of which every policy's cell is a mixture: one option for each outcome of the
  /// controllable members, and a last one for all other members, or for firing nothing if there are none.
  static CellOptions of_winners(std::vector<Member> members);

  [[nodiscard]] std::span<const Member> members() const { return members_; }
  [[nodiscard]] double count() const;
  /// The number of independent switches; 0 if the options are single outcomes.
  [[nodiscard]] std::uint32_t switches() const { return is_one_class_each() ? 0 : class_count_; }
  /// Whether some option leaves nothing active.
  [[nodiscard]] bool can_idle() const { return members_.empty() || stops_; }
  [[nodiscard]] bool is_active(std::uint32_t option, std::size_t member) const;
  /// For winners, of a cell with a control: the one option in which the member is active.
  [[nodiscard]] std::uint32_t option_of(std::size_t member) const {
    return members_[member].controllable ? class_of_[member] : class_count_;
  }

 private:
  [[nodiscard]] bool is_one_class_each() const { return all_controllable_ || by_winner_; }

  std::vector<Member> members_;
  std::vector<std::uint32_t> class_of_;  // per controllable member, which of their outcomes it has
  std::uint32_t class_count_ = 0;
  bool all_controllable_ = false;
  bool stops_ = false;
  bool by_winner_ = false;
};

}  // namespace sdpn::solving
