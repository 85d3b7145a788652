#pragma once

#include <cstddef>
#include <cstdint>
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
    Number worth;  ///< of leaving
  };

  /// Per node. The last of its moves stands for its idle link.
  Rows<Move> moves;
  /// The result, per node.
  std::vector<Number> values = {};
  /// Entries of linear systems that were computed on the way.
  std::size_t work = 0;
};

void maximise(LoopProblem<Rational>& loop, const Budget& budget);

/// Returns a proven bound on the error of every value; it is useless where a run takes very many steps.
/// Worths must lie in [-1, 1] and count as exact. Rates must lie in [1e-100, 1], and may be off by four units
/// in the last place.
double maximise(LoopProblem<double>& loop, const Budget& budget);

}  // namespace sdpn
