#pragma once

#include <optional>

#include <sdpn/formats.hpp>
#include <sdpn/reduce.hpp>

// Which reductions take a question into a format, and what its numbers become there.
namespace sdpn::corpus {

/// A question on its way into one format, such that the format's own solvers answer that same question.
struct Rendered {
  Reduction reduction;
  Rational threshold;  ///< as it applies to the file, even if the format cannot hold it
  std::optional<Rational> optimum;
};

/// The source must have a threshold, and outlive the result. Throws what the reductions throw.
Rendered render(const Instance& source, const std::optional<Rational>& optimum, Format format,
                const Budget& budget, Encoding of_clause_counts = Encoding::automatic);

/// A threshold just below the optimum and one just above, with few digits. For a formula they lie half a
/// clause away, and else at least `margin` times the optimum.
Interval thresholds_around(const Instance& source, const Rational& optimum, const Rational& margin);

}  // namespace sdpn::corpus
