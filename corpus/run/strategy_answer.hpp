#pragma once

#include <sdpn/diagram_files.hpp>

#include "formats/answers/lift.hpp"

// The answer of a solver that got a diagram as it is.
namespace sdpn::corpus {

/// A format may not allow all of the diagram's names. The strategy can have the diagram's, or those that the
/// file has in their place. Throws InputError if the witness is no strategy.
Lifted lift_strategy(const Diagram& diagram, Format format, const Answer& answer, const SolveOptions& options,
                     const Budget& budget);

}  // namespace sdpn::corpus
