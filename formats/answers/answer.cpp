#include "formats/answers/answer.hpp"

#include <array>
#include <cstddef>

#include "formats/answers/dialects.hpp"
#include "formats/io/charset.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

bool reports_error(std::string_view line) {
  const std::string text = lowered(line);
  return !text.starts_with("c ") && !text.starts_with('(') &&
         (has(text, "error") || has(text, "segmentation fault") || has(text, "terminate called"));
}

Answer read_text(const Source& source) {
  const std::string_view content = trimmed(source.text());
  if (content.empty()) source.fail(source.text().data(), "the solver's output is empty");
  if (content.front() == '{') return read_json_answer(source);
  if (std::optional<Answer> answer = read_program_answer(source)) return std::move(*answer);
  if (content.find_first_not_of("0123456789 \t\n") == std::string_view::npos) return read_bare_states(source);
  if (is_count_answer(content)) return read_count_answer(source);
  std::string_view words = content;
  const std::string_view first = take_word(words);
  // Older z3 answers DIMACS with "sat" and the literals.
  if (first == "sat" && parse_as<Literal>(take_word(words))) return read_sat_answer(source);
  constexpr std::array<std::string_view, 6> kSmtOpenings = {"sat",     "unsat",   "unknown",
                                                            "timeout", "success", "unsupported"};
  if (content.front() == '(' || content.front() == ';' || contains(kSmtOpenings, first))
    return read_smt_answer(source);

  std::optional<std::string_view> solution;
  std::optional<std::string_view> partition;
  bool has_sat_verdict = false;
  for (std::string_view rest = content; !rest.empty();) {
    const std::string_view line = trimmed(take_until(rest, '\n'));
    if (reports_error(line)) source.fail(line.data(), "the solver reported an error: " + quote(line));
    if (line == "MMAP" || line == "MAP" || line == "MPE") solution = rest;
    if (line == "PR") partition = rest;
    has_sat_verdict = has_sat_verdict || (sat_verdict(line) && !contains(kSmtOpenings, line));
  }
  if (solution) return read_uai_answer(source, *solution);
  if (partition) return read_partition_answer(source, *partition);
  if (has(content, kToulbar2Bounds)) return read_toulbar2_bounds(source);
  if (has(content, kToulbar2Sum)) return read_toulbar2_sum(source);
  if (has_sat_verdict) return read_sat_answer(source);
  if (has(content, "toulbar2") || has(content, "\nNew solution:")) return read_toulbar2_log(source);
  // A MaxSAT solver that is stopped may have printed a model, and no verdict.
  if (has(content, "\nv ") && (content.starts_with("o ") || has(content, "\no ")))
    return read_sat_answer(source);
  source.fail(
      content.data(),
      "this is not the output of an SMT solver, a SAT solver, a UAI solver's MMAP or PR task, toulbar2, "
      "SharpSSAT, a model counter, HiGHS, CBC, GLPK or 'sdpn solve --json'");
}

}  // namespace

std::string_view name_of(Claim claim) {
  constexpr std::array<std::string_view, 6> kNames = {"none",    "sat",     "unsat",
                                                      "unknown", "optimal", "infeasible"};
  return kNames.at(static_cast<std::size_t>(claim));
}

Answer read_answer(std::string bytes, const std::string& name) {
  const ReadOptions options;
  Answer answer =
      read_text(Source(decode(std::move(bytes), name, {}).text, name, options, Budget::standard()));
  answer.location = {name};
  return answer;
}

}  // namespace sdpn
