#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "libsdpn/solve/portfolio/goals.hpp"
#include "libsdpn/solve/solver.hpp"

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

}  // namespace sdpn::solving
