#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "libsdpn/solve/kit/search/goals.hpp"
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

/// Records what a search knows so far.
template <class Search>
void keep(const Search& search, Record& record) {
  record.offer(search.witness(), search.value());
  record.cap(search.bounds().upper);
}

/// The same for a search that has met its goals.
template <class Search>
void conclude(const Search& search, Record& record) {
  if (search.is_complete()) {
    record.finish(search.witness(), search.bounds());
  } else {
    keep(search, record);
  }
}

}  // namespace sdpn::solving
