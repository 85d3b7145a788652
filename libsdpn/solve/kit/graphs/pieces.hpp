#pragma once

#include <optional>
#include <span>
#include <vector>

#include <sdpn/budget.hpp>

#include "libsdpn/analysis/decisions/relaxation.hpp"

// Takes a decision graph apart into summands that share no control.
namespace sdpn::solving {

/// The graph is worth the constant plus the pieces, under every policy.
struct Pieces {
  Rational constant;
  std::vector<DecisionGraph> graphs;  ///< their roots have no gain
};

Pieces independent_pieces(DecisionGraph graph);

/// The control whose setting is likeliest to make the graph fall apart; `contested` unless another is clearly
/// better.
TransitionId best_separator(const DecisionGraph& graph, TransitionId contested);

/// Parts of one sum that nothing else leads to, and that share no control with the rest. Whatever the other
/// controls are, the graph is worth more the more these parts are, so they can be maximised first. Nothing if
/// there are none.
std::optional<DecisionGraph> module_of(const DecisionGraph& graph);

/// The contracted graph of the policies with these settings, which are for the ascending controls.
DecisionGraph with_settings(DecisionGraph graph, std::span<const TransitionId> controls,
                            const Settings& settings, const Budget& budget);

}  // namespace sdpn::solving
