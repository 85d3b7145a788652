#pragma once

#include <optional>
#include <string>
#include <vector>

#include <sdpn/formats.hpp>

// What an outside solver, or sdpn itself, printed.
namespace sdpn {

/// What the solver says of the threshold question. A MAP solver says nothing of it.
enum class Claim : std::uint8_t { none, sat, unsat, unknown };

std::string_view name_of(Claim claim);

struct Answer {
  enum class Kind : std::uint8_t {
    smt,      ///< `named` holds constants and their values as printed
    sat,      ///< `named` holds variables by number, `true` or `false`
    map,      ///< `named` holds variables and states by number, or `values` only the states
    policy,   ///< ours: `named` holds the deactivated transitions
    network,  ///< ours: `named` holds variables and states
    formula,  ///< ours: `named` holds variables or symbols
  };

  Kind kind;
  Claim claim = Claim::none;
  bool has_witness = false;
  std::vector<std::pair<std::string, std::string>> named = {};
  std::vector<std::string> values = {};
  Location location = {};
};

/// Knows z3, cvc5, SAT and MaxSAT solvers, UAI's and Merlin's forms, and our JSON. Throws InputError for
/// anything else, and for output that reports an error.
Answer read_answer(std::string bytes, const std::string& name);

}  // namespace sdpn
