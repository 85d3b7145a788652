// Give each transition an exponential clock with its rate: the order in which the clocks ring is the net's
// random run. A set of transitions that holds every producer and consumer of its input places then runs on
// its own, whatever the others do. The smallest such set around the wanted places is the slice, and the
// smallest one around the conflicts between different cells is its racing part.
//
// Outside that part, a cell's outcomes are independent draws, and no other transition can take its tokens.
// The places that are ever marked depend on those draws alone, so such cells may fire in any fair order
// (Esparza, Hoffmann and Saha, "Polynomial analysis algorithms for free choice probabilistic workflow nets",
// 2016).
#include "libsdpn/analysis/decisions/slice.hpp"

#include <algorithm>
#include <utility>

#include "libsdpn/analysis/structure.hpp"

namespace sdpn {

Slicer::Slicer(const Net& net)
    : net_(net),
      producers_(producers_of(net)),
      consumers_(consumers_of(net)),
      cell_of_(net.transition_count()) {
  const Rows<TransitionId> cells = cells_by_inputs(net);
  for (std::uint32_t cell = 0; cell < cells.size(); ++cell) {
    for (const TransitionId transition : cells[cell]) cell_of_[transition] = cell;
  }
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    inputs_needed_.push_back(net.rate(transition).is_zero() ? kNone : count_of(net.inputs(transition)));
    if (inputs_needed_.back() == 0) sources_.push_back(transition);
  }
}

void Slicer::start_at(const Marking& marking) {
  missing_ = inputs_needed_;
  can_mark_.assign(net_.place_count(), false);
  firing_order_.clear();
  std::vector<TransitionId> pending = sources_;
  const auto mark = [&](PlaceId place) {
    if (can_mark_[place]) return;
    can_mark_[place] = true;
    for (const TransitionId consumer : consumers_[place]) {
      if (--missing_[consumer] == 0) pending.push_back(consumer);
    }
  };
  for (const auto& held : marking) mark(held.first);
  while (!pending.empty()) {
    firing_order_.push_back(pending.back());
    pending.pop_back();
    for (const Arc& arc : net_.outputs(firing_order_.back())) mark(arc.place);
  }
  work_ += 0.3 + 0.0002 * static_cast<double>(net_.place_count() + net_.transition_count()) +
           0.02 * static_cast<double>(firing_order_.size());
}

// Gives the role to these transitions, and to all that can touch an input of one that has it. Returns the
// inputs.
std::vector<bool> Slicer::spread(std::span<const TransitionId> first, Slice::Role role, Slice& slice) {
  std::vector<bool> inputs(net_.place_count());
  std::vector<TransitionId> pending;
  std::size_t seen = 0;
  const auto reach = [&](std::span<const TransitionId> transitions) {
    seen += transitions.size();
    for (const TransitionId transition : transitions) {
      if (missing_[transition] == 0 && std::exchange(slice.roles[transition], role) != role)
        pending.push_back(transition);
    }
  };
  for (reach(first); !pending.empty();) {
    const auto arcs = net_.inputs(pending.back());
    pending.pop_back();
    work_ += 0.01 * static_cast<double>(arcs.size());
    for (const Arc& arc : arcs) {
      if (inputs[arc.place]) continue;
      inputs[arc.place] = true;
      reach(producers_[arc.place]);
      reach(consumers_[arc.place]);
    }
  }
  work_ += 0.001 * static_cast<double>(seen);
  return inputs;
}

Slice Slicer::slice_for(std::span<const PlaceId> wanted) {
  std::vector<TransitionId> goals;
  for (const PlaceId place : wanted) append(goals, producers_[place]);
  return slice_around(goals);
}

Slice Slicer::slice_around(std::span<const TransitionId> goals) {
  Slice slice = {std::vector(net_.transition_count(), Slice::Role::ignored), {}};
  slice.read = spread(goals, Slice::Role::free, slice);

  // A transition without inputs has no token to give up when it is done with, so it is never taken first.
  std::vector<TransitionId> rivals;
  std::vector<std::uint32_t> reader(net_.place_count(), kNone);
  for (const TransitionId transition : firing_order_) {
    if (slice.roles[transition] == Slice::Role::ignored) continue;
    if (net_.inputs(transition).empty()) rivals.push_back(transition);
    for (const Arc& arc : net_.inputs(transition)) {
      const std::uint32_t other = std::exchange(reader[arc.place], cell_of_[transition]);
      if (other != kNone && other != cell_of_[transition]) rivals.push_back(transition);
    }
  }
  spread(rivals, Slice::Role::racing, slice);
  return slice;
}

}  // namespace sdpn
