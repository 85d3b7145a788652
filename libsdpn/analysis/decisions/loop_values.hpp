#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/rational.hpp>

#include "libsdpn/support/lists.hpp"

// The best values in one loop of a decision graph, when each node may choose its optional moves for itself.
namespace sdpn {

template <class Number>
struct LoopProblem {
  struct Move {
    std::uint32_t to;  ///< another node of the loop; kNone if the move leaves it
    bool optional;
    bool taken;  ///< a first guess going in, and a best choice coming out
    Number rate;
    Number worth;  ///< of leaving, or the gain of a move that stays
  };

  /// Per node. The last of its moves stands for its idle link.
  Rows<Move> moves;
  /// If not, every node must be able to leave with probability 1.
  bool may_idle = true;
  /// Bounds the expected number of steps until a run leaves or is trapped. Only exact values need it.
  std::function<Number()> most_steps = {};
  /// The result, per node.
  std::vector<Number> values = {};
  /// Entries of linear systems that were computed on the way.
  std::size_t work = 0;
  /// No best choice was found, as a policy can keep a run among moves that gain. Where it may not idle, the
  /// choice that comes out does so. The values are then only upper bounds.
  bool runs_away = false;
};

void maximise(LoopProblem<Rational>& loop, const Budget& budget);

/// Returns a proven bound on the error of every value; it is useless where a run takes very many steps, and
/// may be infinite. The worths of leaving count as exact. Rates must lie in [1e-100, 1]. They and the gains
/// may be off by four units in the last place.
double maximise(LoopProblem<double>& loop, const Budget& budget);

}  // namespace sdpn
