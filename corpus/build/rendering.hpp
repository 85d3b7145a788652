#pragma once

#include <optional>
#include <string>

#include <sdpn/formats.hpp>
#include <sdpn/reduce.hpp>

#include "corpus/spec.hpp"

// Which reductions take a question into a format, and what its numbers become there.
namespace sdpn::corpus {

/// The format that keeps all of an instance.
Format own_format(const Instance& instance);
/// The usual one, without its dot.
std::string extension_of(Format format);

/// The reductions after which the format's own solvers answer the source's question; none without a format.
/// The source must outlive the result. Throws what the reductions throw.
Reduction reduce_for(const Instance& source, std::optional<Format> format, const ReduceOptions& steps,
                     const Budget& budget);

/// The options with which a question of a corpus is written, given those that its spec has set.
ReduceOptions steps_for(const Instance& source, Format format, const StepChoices& choices);

/// A question on its way into one format, such that the format's own solvers answer that same question.
struct Rendered {
  Reduction reduction;
  Rational threshold;  ///< as it applies to the file, even if the format cannot hold it
  std::optional<Rational> optimum;
};

/// The source must have a threshold, and outlive the result. Throws what the reductions throw.
Rendered render(const Instance& source, const std::optional<Rational>& optimum, Format format,
                const StepChoices& choices, const Budget& budget);

/// Bounds on every value of a network, or of a net without costs, that take no search.
Interval evident_range(const Instance& instance);

/// A threshold just below the optimum and one just above, with few digits. For a formula they lie half a
/// clause away, and else at least `margin` times the optimum.
Interval thresholds_around(const Instance& source, const Rational& optimum, const Rational& margin);

}  // namespace sdpn::corpus
