#pragma once

#include <cstdint>

#include <sdpn/diagram_files.hpp>

#include "tests/support/differential.hpp"

// Diagrams against an enumeration of their strategies. Each check throws std::logic_error at the first
// disagreement.
namespace sdpn::test {

/// It has at most some hundred strategies, and is rich in ties, zeros, forgetting, fractions and odd names.
Diagram random_diagram(std::uint64_t seed);

/// By a sum over all states of all nodes, which shares no code with the solver.
Rational value_by_definition(const Diagram& diagram, const Witness& strategy);
Rational optimum_by_definition(const Diagram& diagram);

/// Every mode of the solver and every tuning, the explanation, and the two changes to what decisions see.
void check_diagram_solving(const Diagram& diagram);
/// The way to a net and on to the other problems, with the ways back, and verify().
void check_diagram_reductions(const Diagram& diagram, WithZ3 z3);
/// The diagram of a net has the values of the net. A net that has no optimum is passed over.
void check_diagram_of_net(const Net& net);
/// Each format for diagrams gives it back whole.
void check_diagram_round_trips(const Diagram& diagram);

}  // namespace sdpn::test
