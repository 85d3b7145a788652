#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/analysis/decisions/graph.hpp"

// How the encodings spell out a node with few controls: one case for each set of them.
namespace sdpn {

/// With more controls than this, one equation is smaller than the cases.
inline constexpr std::size_t kMostControlsByCases = 3;

/// A link, and the probability of taking it.
struct Branch {
  Rational probability;
  const DecisionGraph::Link* link;
};

/// Per set of active controls, in which bit i stands for the i-th of controls_of(). The links of a sum all
/// have 1.
std::vector<std::vector<Branch>> cases_of(const DecisionGraph::Node& node);

/// Joins one value per case into one, by `choose(control, if_active, if_not)`.
template <class Value, class Choose>
Value select_case(std::vector<Value> values, std::span<const TransitionId> controls, const Choose& choose) {
  for (std::size_t bit = controls.size(); bit-- > 0;) {
    const std::size_t half = std::size_t{1} << bit;
    for (std::size_t i = 0; i < half; ++i) values[i] = choose(controls[bit], values[half + i], values[i]);
  }
  return std::move(values.front());
}

}  // namespace sdpn
