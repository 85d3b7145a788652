#pragma once

#include <array>
#include <cstddef>
#include <string_view>

#include <sdpn/instance.hpp>

// What messages call each problem.
namespace sdpn {

/// A diagram is no Problem, since it is no Instance. These stand for its name_of() and its noun_of().
inline constexpr std::string_view kDiagramProblem = "diagram";
inline constexpr std::string_view kDiagramNoun = "an influence diagram";

inline std::string_view noun_of(Problem problem) {
  constexpr std::array<std::string_view, 4> kNouns = {"a Petri net", "a Bayesian network",
                                                      "a propositional formula",
                                                      "a net's SMT encoding in real arithmetic"};
  return kNouns.at(static_cast<std::size_t>(problem));
}

}  // namespace sdpn
