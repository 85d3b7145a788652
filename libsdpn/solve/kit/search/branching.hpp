#pragma once

#include <vector>

#include "libsdpn/solve/kit/search/goals.hpp"

// What the depth-first searches share.
namespace sdpn::solving {

struct Subproblem {
  Assignment fixed;
  Rational upper_bound;
};

inline Rational highest_bound(std::span<const Subproblem> open, Rational at_least) {
  for (const Subproblem& node : open) at_least = std::max(at_least, node.upper_bound);
  return at_least;
}

/// One subproblem per value of the decision, with the favoured one on top.
inline void push_branches(std::vector<Subproblem>& open, const Subproblem& node, Var decision,
                          std::uint32_t size, std::uint32_t favoured) {
  for (std::uint32_t shift = size; shift-- > 0;)
    open.emplace_back(node).fixed[decision] = (favoured + shift) % size;
}

/// Runs the searches for the summands of a total, until the goals leave one incomplete. False if the turn
/// ends first; a later call then goes on from there.
template <class Search>
bool run_each(std::vector<Search>& searches, Interval total, const Goals& goals, Turn turn) {
  for (Search& search : searches) {
    const Interval own = search.bounds();
    const Interval rest = {total.lower - own.lower, total.upper - own.upper};
    try {
      search.run(goals.beside(rest), turn);
    } catch (const Turn::Over&) {
      return false;
    }
    total = rest + search.bounds();
    if (!search.is_complete()) break;
  }
  return true;
}

}  // namespace sdpn::solving
