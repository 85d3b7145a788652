#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "formats/answers/answer.hpp"

// From a solver's names and numbers to a witness of the instance that it was given.
namespace sdpn {

/// Whether an SMT solver's model is one of a net's encoding.
bool mentions_policy(const Answer& answer);

/// Whether its variables and states are all numbers.
bool has_only_numerals(const Answer& answer);

/// What the numerals in our JSON answer about a network stand for. A UAI file has only positions.
enum class Numerals : std::uint8_t { unknown, names, positions };

/// The answer's kind is not `states`. Throws InputError if it does not fit the instance, and adds to the
/// remarks what a user should know of the witness.
Witness witness_of(const Instance& target, const Answer& answer, Numerals numerals,
                   std::vector<std::string>& remarks, const Budget& budget);

}  // namespace sdpn
