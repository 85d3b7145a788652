#pragma once

#include <optional>
#include <string>

#include <sdpn/formats.hpp>
#include <sdpn/reduce.hpp>

#include "corpus/spec.hpp"
#include "corpus/subject.hpp"

// Which reductions take a question into a format, and what its numbers become there.
namespace sdpn::corpus {

/// The usual one, without its dot.
std::string extension_of(Format format);

/// What a file of some format holds, so that the format's own solvers answer the source's question.
struct Converted {
  Subject target;
  /// It owns the target, unless that is the source. Empty if nothing is converted.
  std::optional<Reduction> reduction = std::nullopt;
};

/// Without a format, nothing is converted. A diagram goes by way of its net into the formats that cannot hold
/// it. The source must outlive the result. Throws what the reductions throw.
Converted convert_for(Subject source, std::optional<Format> format, const ReduceOptions& steps,
                      const Budget& budget);

/// The options with which a question of a corpus is written, given those that its spec has set.
ReduceOptions steps_for(Subject source, Format format, const StepChoices& choices);

/// A question on its way into one format, such that the format's own solvers answer that same question.
struct Rendered {
  Converted converted;
  Rational threshold;  ///< as it applies to the file, even if the format cannot hold it
  std::optional<Rational> optimum;
};

/// The source must have a threshold, and outlive the result. Throws what the reductions throw.
Rendered render(Subject source, const std::optional<Rational>& optimum, Format format,
                const StepChoices& choices, const Budget& budget);

/// Bounds on every value of a network, a diagram, or a net without costs, that take no search.
Interval evident_range(Subject subject);

/// A threshold just below the optimum and one just above, with few digits. For a formula they lie half a
/// clause away, and else at least `margin` times the optimum.
Interval thresholds_around(Subject source, const Rational& optimum, const Rational& margin);

}  // namespace sdpn::corpus
