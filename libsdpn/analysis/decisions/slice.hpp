#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <sdpn/net.hpp>

#include "libsdpn/analysis/firing.hpp"
#include "libsdpn/support/lists.hpp"

// The part of a net that can still matter to a reward, and where in it the order of firing matters.
namespace sdpn {

/// What holds for a slice of one marking holds for every marking that can be reached from it.
struct Slice {
  enum class Role : std::uint8_t {
    ignored,  ///< it cannot fire, or cannot change whether a wanted place is marked
    free,     ///< its cell shares no input place with another, and feeds no cell that does
    racing,   ///< when it fires can decide a conflict
  };

  std::vector<Role> roles;  ///< per transition
  std::vector<bool> read;   ///< per place, whether a transition that is not ignored consumes from it
};

class Slicer {
 public:
  explicit Slicer(const Net& net);

  /// Finds, by the arcs alone, what can happen from this marking on.
  void start_at(const Marking& marking);
  [[nodiscard]] bool can_mark(PlaceId place) const { return can_mark_[place]; }
  /// For the latest marking.
  [[nodiscard]] Slice slice_for(std::span<const PlaceId> wanted);
  /// The same for the firing of these transitions.
  [[nodiscard]] Slice slice_around(std::span<const TransitionId> goals);
  /// So far, in about microseconds, but counted from sizes and not from the clock.
  [[nodiscard]] double work() const { return work_; }

  /// The transitions that can fire, depth first, so that those of one parallel branch stand together.
  [[nodiscard]] const std::vector<TransitionId>& firing_order() const { return firing_order_; }
  /// Equal for transitions with equal input arcs.
  [[nodiscard]] std::uint32_t cell_of(TransitionId transition) const { return cell_of_[transition]; }
  [[nodiscard]] std::span<const TransitionId> producers(PlaceId place) const { return producers_[place]; }

 private:
  std::vector<bool> spread(std::span<const TransitionId> first, Slice::Role role, Slice& slice);

  const Net& net_;
  Rows<TransitionId> producers_;
  Rows<TransitionId> consumers_;
  std::vector<std::uint32_t> cell_of_;
  std::vector<std::uint32_t> inputs_needed_;  // per transition; kNone for the rate 0
  std::vector<TransitionId> sources_;         // those that need nothing

  std::vector<std::uint32_t> missing_;  // per transition, its inputs that cannot be marked
  std::vector<bool> can_mark_;
  std::vector<TransitionId> firing_order_;
  double work_ = 0;
};

}  // namespace sdpn
