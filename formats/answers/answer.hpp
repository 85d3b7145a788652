#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/formats.hpp>
#include <sdpn/rational.hpp>

// What an outside solver, or sdpn itself, printed.
namespace sdpn {

/// What the solver says of the threshold question. A MAP solver says nothing of it. The last two are said of
/// an LP file, which holds no threshold: that the witness is the best, or that there is none, which is never
/// so.
enum class Claim : std::uint8_t { none, sat, unsat, unknown, optimal, infeasible };

std::string_view name_of(Claim claim);

/// One of several witnesses in an output. The members are those of Answer.
struct PrintedModel {
  std::vector<std::pair<std::string, std::string>> named = {};
  std::vector<std::string> values = {};
  std::vector<std::string> digit_lines = {};
  bool may_be_cut = false;
};

struct Answer {
  enum class Kind : std::uint8_t {
    smt,      ///< `named` holds constants and their values as printed
    sat,      ///< `named` holds variables by number, `true` or `false`
    map,      ///< `named` holds variables and states by number, or `values` only the states
    policy,   ///< ours: `named` holds the deactivated transitions
    network,  ///< ours: `named` holds variables and states
    formula,  ///< ours: `named` holds variables or symbols
    states,   ///< `values` holds the state of every variable of a network or a formula
    count,    ///< `value` is a counter's; `named` holds an SSAT solver's existential variables by number
    program,  ///< of an LP file: `named` holds its switches, or `values` all columns; `value` is the
              ///< objective
  };

  Kind kind;
  Claim claim = Claim::none;
  bool has_witness = false;
  std::vector<std::pair<std::string, std::string>> named = {};
  std::vector<std::string> values = {};
  Location location = {};
  /// sat: in place of `named`, the lines of a model with one digit a variable.
  std::vector<std::string> digit_lines = {};
  /// sat: nothing marks the model's end.
  bool may_be_cut = false;
  /// states: of which of the two, if the answer shows it.
  std::optional<Problem> solved = std::nullopt;
  /// Ours: the exact value that it states. count: the solver's number.
  std::optional<Rational> value = std::nullopt;
  /// For the user, as warnings.
  std::vector<std::string> remarks = {};
  /// count: the number is an SSAT solver's, which leaves out the file's scale.
  bool is_probability = false;
  /// What it says of the optimum of the file that it got. With a witness, that is worth `at_least`.
  std::optional<Rational> at_least = std::nullopt;
  std::optional<Rational> at_most = std::nullopt;
  /// It shows that it has not proven its witness to be the best, or that its count is an estimate.
  bool is_heuristic = false;
  /// The witnesses that it printed before the last.
  std::vector<PrintedModel> earlier = {};
  /// The values that bear its number out, by its digits or its guarantee. Empty if it promises nothing.
  std::optional<Interval> range = std::nullopt;
  /// count: it says that it has used no weights.
  bool is_unweighted = false;
  /// policy: if the witness is a diagram's strategy, its JSON. `named` then holds the decisions.
  std::string strategy = {};
};

/// Knows SMT, SAT and MaxSAT solvers, UAI's forms, Merlin, toulbar2, SharpSSAT, model counters, HiGHS, CBC,
/// GLPK, and our JSON. Throws InputError for anything else, and for output that reports an error.
Answer read_answer(std::string bytes, const std::string& name);

}  // namespace sdpn
