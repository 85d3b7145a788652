#pragma once

#include <sdpn/reduce.hpp>

#include "libsdpn/analysis/cells.hpp"
#include "libsdpn/analysis/decisions/graph.hpp"
#include "libsdpn/model/smt_script.hpp"
#include "libsdpn/reduce/kit/rewriting.hpp"

// The two ways to write a net's value in real arithmetic.
namespace sdpn {

SmtScript paper_encoding(const Cells& cells, const ConfigurationRewards& rewards,
                         const ReduceOptions& options, const Budget& budget);

/// Its size is linear in the graph's, with or without loops.
SmtScript linear_encoding(const Net& net, const DecisionGraph& graph, const ReduceOptions& options,
                          const Budget& budget);

}  // namespace sdpn
