#pragma once

#include <optional>
#include <string_view>

#include "formats/answers/answer.hpp"
#include "formats/io/source.hpp"

// One reader for each family of solvers. read_answer() tells which it is.
namespace sdpn {

Answer read_smt_answer(const Source& source);

/// The claim of a SAT or MaxSAT solver's line, if that is a verdict.
std::optional<Claim> sat_verdict(std::string_view line);
Answer read_sat_answer(const Source& source);

/// `rest` follows the line `MMAP`, `MAP` or `MPE`.
Answer read_uai_answer(const Source& source, std::string_view rest);
/// toulbar2's log with `-s`.
Answer read_toulbar2_log(const Source& source);
/// Lines of nothing but states, as toulbar2's `-w` writes them.
Answer read_bare_states(const Source& source);

/// `rest` follows the line `PR`.
Answer read_partition_answer(const Source& source, std::string_view rest);
/// toulbar2's log with `-logz`, which has this between its bounds.
inline constexpr std::string_view kToulbar2Bounds = " <= Log(Z) <= ";
Answer read_toulbar2_bounds(const Source& source);
/// The same log where it finds the sum without a search, and has this before it.
inline constexpr std::string_view kToulbar2Sum = "Log(Z)= ";
Answer read_toulbar2_sum(const Source& source);
/// To an answer with a witness, adds the value or the bound that stands before it in Merlin's log.
void add_merlins_value(const Source& source, Answer& answer);

/// SharpSSAT's log, its strategy or both, or a model counter's output.
bool is_count_answer(std::string_view text);
Answer read_count_answer(const Source& source);
/// Whether the line gives such a solver's number, or announces it.
bool states_count(std::string_view line);
/// An answer with that number and what is promised of it, or without one if no line states it.
Answer read_counted_number(const Source& source);

/// Nothing unless it is HiGHS's, CBC's or GLPK's. `named` has switches by their number, `0` or `1`, and last
/// the constant's number; those that are left out are 0.
std::optional<Answer> read_program_answer(const Source& source);
/// Whether a switch of that value is on; nothing if it is far from both 0 and 1.
std::optional<bool> switch_state(const Rational& value);

/// Ours, or Merlin's.
Answer read_json_answer(const Source& source);

}  // namespace sdpn
