#pragma once

#include <sdpn/reduce.hpp>

#include "libsdpn/analysis/cells.hpp"
#include "libsdpn/factors/clauses/weighted_clauses.hpp"
#include "libsdpn/model/smt_script.hpp"
#include "libsdpn/reduce/kit/rewriting.hpp"
#include "libsdpn/reduce/sums/value_graph.hpp"

// The ways to write a net's value in real arithmetic.
namespace sdpn {

SmtScript paper_encoding(const Cells& cells, const ConfigurationRewards& rewards,
                         const ReduceOptions& options, const Budget& budget);

/// Its size is linear in the graph's, with or without loops.
SmtScript linear_encoding(const Net& net, const ValueGraph& values, const ReduceOptions& options,
                          const Budget& budget);

/// The clauses are over the net's controls, and true means deactivated.
SmtScript clause_encoding(const Net& net, const solving::WeightedClauses& clauses,
                          const ReduceOptions& options, const Budget& budget);

}  // namespace sdpn
