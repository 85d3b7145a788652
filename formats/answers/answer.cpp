#include "formats/answers/answer.hpp"

#include <fmt/format.h>

#include <array>

#include "formats/answers/json_answer.hpp"
#include "formats/io/charset.hpp"
#include "formats/io/strings.hpp"
#include "formats/logic/smtlib/expressions.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

using smtlib::Expression;

// Our scripts ask for a model whatever the verdict, so this complaint follows every honest "unsat".
bool is_about_missing_model(std::string_view error) {
  const std::string text = lowered(error);
  return has(text, "model is not available") || has(text, "cannot get value") ||
         has(text, "cannot get model");
}

// Both `((x 1) ...)` and `((define-fun x () Int 1) ...)`, with or without the word `model`.
void read_model(const smtlib::Expressions& output, Expression list, Answer& answer) {
  answer.has_witness = true;
  for (const Expression entry : output.members(list)) {
    const auto parts = output.members(entry);
    const bool defines =
        parts.size() == 5 && output.head(entry) == "define-fun" && output.members(parts[2]).empty();
    if (defines || parts.size() == 2)
      answer.named.emplace_back(output.symbol(parts[defines ? 1 : 0]), output.text(parts.back()));
  }
}

Answer read_smt(const Source& source) {
  const smtlib::Expressions output(source);
  Answer answer = {Answer::Kind::smt};
  for (const Expression item : output.top_level()) {
    const std::string_view text = output.text(item);
    if (output.head(item) == "error") {
      if (answer.claim == Claim::none || answer.claim == Claim::sat || !is_about_missing_model(text)) {
        source.fail(
            text.data(),
            "the solver reported an error, so its verdict may be about another script: " + quote(text));
      }
    } else if (output.is_list(item)) {
      if (answer.claim == Claim::sat && (output.head(item).empty() || output.head(item) == "model"))
        read_model(output, item, answer);
    } else if (text == "sat" || text == "unsat" || text == "unknown" || text == "timeout") {
      if (answer.claim != Claim::none) source.fail(text.data(), "the output has a second verdict");
      answer.claim = text == "sat" ? Claim::sat : text == "unsat" ? Claim::unsat : Claim::unknown;
    } else if (text != "success" && text != "unsupported") {
      source.fail(text.data(), "expected a verdict or a model, found " + quote(text));
    }
  }
  if (answer.claim == Claim::none) source.fail(source.text().data(), "the output has no verdict");
  return answer;
}

std::optional<Claim> sat_verdict(std::string_view line) {
  if (line.starts_with("s ")) line = trimmed(line.substr(2));
  if (line == "SATISFIABLE" || line == "SAT") return Claim::sat;
  if (line == "UNSATISFIABLE" || line == "UNSAT") return Claim::unsat;
  if (line == "UNKNOWN" || line == "c UNKNOWN" || line == "INDET" || line == "INDETERMINATE")
    return Claim::unknown;
  return line == "OPTIMUM FOUND" ? std::optional(Claim::none) : std::nullopt;
}

void read_literals(const Source& source, std::string_view line, bool is_maxsat, Answer& answer) {
  answer.has_witness = true;
  // MaxSAT solvers write one digit a variable.
  if (is_maxsat && line.find_first_not_of("01") == std::string_view::npos) {
    for (const char digit : line)
      answer.named.emplace_back(std::to_string(answer.named.size() + 1), digit == '1' ? "true" : "false");
    return;
  }
  for (std::string_view word = take_word(line); !word.empty(); word = take_word(line)) {
    const std::optional<std::int64_t> literal = parse_as<std::int32_t>(word);
    if (!literal) source.fail(word.data(), "expected a literal, found " + quote(word));
    if (*literal != 0)
      answer.named.emplace_back(std::to_string(std::abs(*literal)), *literal > 0 ? "true" : "false");
  }
}

Answer read_sat(const Source& source) {
  Answer answer = {Answer::Kind::sat};
  const bool is_maxsat =
      has(source.text(), "OPTIMUM FOUND") || has(source.text(), "\no ") || source.text().starts_with("o ");
  bool has_verdict = false;
  for (std::string_view rest = source.text(); !rest.empty();) {
    const std::string_view line = trimmed(take_until(rest, '\n'));
    if (const std::optional<Claim> verdict = sat_verdict(line)) {
      if (has_verdict && *verdict != answer.claim)
        source.fail(line.data(), "the output has a second, different verdict");
      answer.claim = is_maxsat ? Claim::none : *verdict;
      has_verdict = true;
    } else if (line == "v" || line.starts_with("v ")) {
      read_literals(source, trimmed(line.substr(1)), is_maxsat, answer);
    } else if (has_verdict && !line.empty() && (is_digit(line.front()) || line.front() == '-')) {
      read_literals(source, line, false, answer);  // MiniSat's result file
    }
  }
  return answer;
}

// The last solution counts. It is a count and that many pairs, perhaps after a count of samples; Merlin gives
// only the states.
Answer read_map(const Source& source, std::string_view rest) {
  if (const std::size_t last = rest.rfind("-BEGIN-"); last != std::string_view::npos)
    rest.remove_prefix(last + 7);
  const char* at = rest.data();
  std::vector<std::string> numbers;
  for (std::string_view word = take_word(rest); parse_as<std::uint32_t>(word); word = take_word(rest))
    numbers.emplace_back(word);
  const auto count_at = [&](std::size_t index) {
    return index < numbers.size() ? parse_as<std::size_t>(numbers[index]).value_or(0) : SIZE_MAX / 4;
  };
  Answer answer = {Answer::Kind::map, Claim::none, true};
  const bool plain = numbers.size() == 1 + count_at(0) || numbers.size() == 1 + 2 * count_at(0);
  const std::size_t first = plain ? 1 : 2;
  if (!plain && (count_at(0) != 1 || numbers.size() != 2 + 2 * count_at(1)))
    source.fail(at, "expected a count and that many states or pairs; is the output cut short?");
  if (numbers.size() == 1 + count_at(0)) {
    answer.values.assign(numbers.begin() + 1, numbers.end());
    return answer;
  }
  for (std::size_t i = first; i < numbers.size(); i += 2)
    answer.named.emplace_back(numbers[i], numbers[i + 1]);
  return answer;
}

bool reports_error(std::string_view line) {
  const std::string text = lowered(line);
  return !text.starts_with("c ") && !text.starts_with('(') &&
         (has(text, "error") || has(text, "segmentation fault") || has(text, "terminate called"));
}

Answer read_text(const Source& source) {
  const std::string_view content = trimmed(source.text());
  if (content.empty()) source.fail(source.text().data(), "the solver's output is empty");
  if (content.front() == '{') return read_json_answer(source);
  std::string_view words = content;
  constexpr std::array<std::string_view, 6> kSmtOpenings = {"sat",     "unsat",   "unknown",
                                                            "timeout", "success", "unsupported"};
  if (content.front() == '(' || content.front() == ';' || contains(kSmtOpenings, take_word(words)))
    return read_smt(source);

  std::optional<std::string_view> solution;
  bool has_sat_verdict = false;
  for (std::string_view rest = content; !rest.empty();) {
    const std::string_view line = trimmed(take_until(rest, '\n'));
    if (reports_error(line)) source.fail(line.data(), "the solver reported an error: " + quote(line));
    if (line == "MMAP" || line == "MAP" || line == "MPE") solution = rest;
    has_sat_verdict = has_sat_verdict || sat_verdict(line).has_value();
  }
  if (solution) return read_map(source, *solution);
  if (has_sat_verdict) return read_sat(source);
  source.fail(content.data(),
              "this is not the output of an SMT solver, a SAT solver, a UAI solver's MMAP task or 'sdpn "
              "solve --json'");
}

}  // namespace

std::string_view name_of(Claim claim) {
  constexpr std::array<std::string_view, 4> kNames = {"none", "sat", "unsat", "unknown"};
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
