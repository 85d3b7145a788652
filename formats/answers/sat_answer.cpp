#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/answers/dialects.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

class SatAnswerReader {
 public:
  explicit SatAnswerReader(const Source& source)
      : source_(source),
        is_maxsat_(has(source.text(), "OPTIMUM FOUND") || has(source.text(), "\no ") ||
                   source.text().starts_with("o ")) {}

  // Any other line is the solver's log. No witness is taken from it, and the one that is taken is evaluated.
  Answer read() && {
    for (std::string_view rest = source_.text(); !rest.empty();) {
      const std::string_view line = take_until(rest, '\n');
      std::string_view values = line;
      const std::string_view mark = take_word(values);
      if (const std::optional<Claim> verdict = sat_verdict(trimmed(line))) {
        if (verdict_ && verdict != verdict_)
          source_.fail(mark.data(), "the output has a second, different verdict");
        verdict_ = verdict;
      } else if (mark == "s") {
        source_.fail(mark.data(), "this is no verdict of a SAT or MaxSAT solver: " + quote(trimmed(line)));
      } else if (mark == "o") {
        has_ended_ = true;
      } else if (mark == "v") {
        read_values(values);
      } else if (verdict_ && !mark.empty() && (is_digit(mark.front()) || mark.front() == '-')) {
        read_literals(line);  // MiniSat's result file, and older z3
      }
    }
    answer_.claim = is_maxsat_ ? Claim::none : verdict_.value_or(Claim::none);
    return std::move(answer_);
  }

 private:
  void start_model() {
    if (!answer_.named.empty() || !answer_.digit_lines.empty()) {
      answer_.earlier.push_back(
          {std::exchange(answer_.named, {}), {}, std::exchange(answer_.digit_lines, {}), answer_.may_be_cut});
    }
    is_assigned_.clear();
  }

  // MaxSAT solvers write one digit a variable. Within a list of literals, "v 0" and "v 10" continue it.
  void read_values(std::string_view values) {
    const std::string_view digits = trimmed(values);
    const bool continues_literals = !answer_.named.empty() && !has_ended_;
    if (continues_literals || digits.empty() || digits.find_first_not_of("01") != std::string_view::npos ||
        (!is_maxsat_ && digits.size() == 1)) {
      read_literals(values);
      return;
    }
    if (has_ended_) start_model();
    has_ended_ = false;
    answer_.has_witness = true;
    answer_.may_be_cut = true;
    answer_.digit_lines.emplace_back(digits);
  }

  void read_literals(std::string_view line) {
    answer_.has_witness = true;
    // z3 closes its one line of literals with a blank in place of the 0.
    const bool is_closed_by_blank =
        answer_.named.empty() && line.ends_with(' ') && source_.text().ends_with('\n') && !is_maxsat_;
    bool is_first = true;
    for (std::string_view word = take_word(line); !word.empty(); word = take_word(line), is_first = false) {
      const std::optional<std::int64_t> literal = parse_as<std::int32_t>(word);
      if (!literal || std::abs(*literal) > Cnf::kMaxVariables)
        source_.fail(word.data(), "expected a literal, found " + quote(word));
      const auto variable = static_cast<std::size_t>(std::abs(*literal));
      const bool repeats = variable < is_assigned_.size() && is_assigned_[variable];
      if (!answer_.digit_lines.empty() || (is_first && repeats && (has_ended_ || is_maxsat_))) start_model();
      has_ended_ = variable == 0;
      if (has_ended_) continue;
      if (variable >= is_assigned_.size()) is_assigned_.resize(variable + 1);
      is_assigned_[variable] = true;
      answer_.named.emplace_back(std::to_string(variable), *literal > 0 ? "true" : "false");
    }
    answer_.may_be_cut = !has_ended_ && !is_closed_by_blank;
  }

  const Source& source_;
  bool is_maxsat_;
  std::optional<Claim> verdict_;
  bool has_ended_ = false;  // the latest model has had its 0, or a cost has come after it
  std::vector<bool> is_assigned_;
  Answer answer_ = {Answer::Kind::sat};
};

}  // namespace

std::optional<Claim> sat_verdict(std::string_view line) {
  if (std::string_view rest = line; take_word(rest) == "s") line = trimmed(rest);
  if (line == "SATISFIABLE" || line == "SAT" || line == "sat") return Claim::sat;
  if (line == "UNSATISFIABLE" || line == "UNSAT" || line == "unsat") return Claim::unsat;
  if (line == "UNKNOWN" || line == "c UNKNOWN" || line == "INDET" || line == "INDETERMINATE")
    return Claim::unknown;
  return line == "OPTIMUM FOUND" ? std::optional(Claim::none) : std::nullopt;
}

Answer read_sat_answer(const Source& source) { return SatAnswerReader(source).read(); }

}  // namespace sdpn
