#pragma once

#include <variant>

#include <sdpn/reduce.hpp>

#include "libsdpn/reduce/sums/value_graph.hpp"

// The encodings of a net that one of our reductions made, which can use what it was made from.
namespace sdpn {

/// `origin` is the formula or network that cnf_to_net() or bayes_to_net() made the net from.
Reduction made_net_to_smt(const Net& net, const Instance& origin, const ReduceOptions& options,
                          const Budget& budget);
Reduction made_net_to_cnf(const Net& net, const Instance& origin, const ReduceOptions& options,
                          const Budget& budget);

/// `origin` may be null.
inline Controls controls_from(const Instance* origin) {
  return std::get_if<BayesNet>(origin) != nullptr ? Controls::picks : Controls::switches;
}

}  // namespace sdpn
