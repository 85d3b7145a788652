#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/registry.hpp"
#include "libsdpn/reduce/factors/counting.hpp"

// Our comments in SDIMACS and weighted counting: the threshold, the scale, and the network that the clauses
// were made of, with its names and exact fractions.
namespace sdpn::counting {

/// The formula that a file of that format holds for the network, with its weights rounded to decimals.
/// Throws InputError if weighted counting is asked to hold MAP variables.
CountingFormula written_formula(const BayesNet& network, Format format, const Budget& budget);

void put_notes(std::string& out, const BayesNet& network, const CountingFormula& formula,
               const Budget& budget);

class Notes {
 public:
  explicit Notes(const Source& source) : source_(source) {}

  /// Takes the text behind the comment's mark. False if it is not ours.
  bool read(std::string_view comment);
  /// The network in the comments if the formula is just what it gives, and else one made of the formula.
  /// `offsets` places the formula's variables.
  [[nodiscard]] Parsed network_for(CountingFormula formula, Format format,
                                   std::vector<std::size_t> offsets) const;

 private:
  [[nodiscard]] Parsed noted_network() const;

  const Source& source_;
  std::optional<Rational> threshold_;
  std::optional<Rational> scale_;
  std::vector<std::string_view> network_lines_;
};

/// So many unweighted variables, if that is within the limits.
std::vector<CountedVariable> declared_variables(const Cnf& clauses, const Source& source);

/// Refuses a comment that asks for the question of another dialect.
void refuse_other_question(std::string_view comment, const Source& source);

}  // namespace sdpn::counting
