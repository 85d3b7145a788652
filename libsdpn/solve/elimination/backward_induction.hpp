#pragma once

#include <optional>
#include <vector>

#include "libsdpn/solve/elimination/dominance.hpp"
#include "libsdpn/solve/portfolio/allowance.hpp"
#include "libsdpn/solve/portfolio/resumable.hpp"

// Takes expectations and settles decisions from the last node to the first, while the tables stay small.
namespace sdpn::solving {

/// What is left of the value after backward induction: the constant plus the tables plus the expected
/// utilities.
struct Residue {
  Rational constant;
  std::vector<ExactTable> tables;  ///< over open decisions only
  std::vector<Utility> utilities;  ///< too wide to take further back; all their entries lie in [0, 1]
  Assignment settled;              ///< per node; set for the decisions that have a dominant value
  std::vector<Rule> rules;         ///< each reads only decisions that have no rule, or a later one
};

/// One exact pass over the nodes from the last to the first, which takes the network's utilities.
///
/// A utility on a chance node is replaced by its expectation given the node's parents. Utilities stay apart,
/// since expectation is linear. A decision is settled when one of its values is best whatever the earlier
/// nodes and the other decisions are. One that is not is tried again whenever all that depends on it waits at
/// one node, and then may also follow other decisions by a rule. That solves chains, trees and single-token
/// nets outright.
///
/// Nothing comes back if the best set of some contest depends on its context.
Resumable<std::optional<Residue>> induct_backwards(DecisionNetwork& network, Allowance& allowance);

}  // namespace sdpn::solving
