// What HiGHS, CBC and GLPK say of an LP file: a solution in one of their styles, a log, or both in one
// stream. Only the switches and the objective are read, since the value is computed anew.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/answers/dialects.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/reduce/net_to_lp/net_to_lp.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

using Words = std::vector<std::string_view>;

Words words_of_line(std::string_view line) {
  Words words;
  for (std::string_view word = take_word(line); !word.empty(); word = take_word(line)) words.push_back(word);
  return words;
}

// The text after the last line that opens so, white space aside, from the end of that opening on.
std::optional<std::string_view> after_opening(std::string_view text, std::string_view opening) {
  for (std::size_t at = text.rfind(opening); at != std::string_view::npos; at = text.rfind(opening, at - 1)) {
    const std::size_t before = text.substr(0, at).find_last_not_of(" \t");
    if (before == std::string_view::npos || text[before] == '\n') return text.substr(at + opening.size());
  }
  return std::nullopt;
}

// The first line that is not blank.
std::string_view next_content(std::string_view text) {
  text = trimmed(text);
  return trimmed(take_until(text, '\n'));
}

// Claim::none is for a solver that was stopped, with or without a solution.
Claim claim_of_status(std::string_view status) {
  const std::string text = lowered(status);
  if (has(text, "infeasible") || has(text, "integer empty")) return Claim::infeasible;
  return has(text, "optimal") && !has(text, "non-optimal") ? Claim::optimal : Claim::none;
}

class ProgramAnswer {
 public:
  explicit ProgramAnswer(const Source& source) : source_(source), text_(source.text()) {}

  std::optional<Answer> read() && {
    if (!read_glpk_raw() && !read_glpk_report() && !read_highs_raw() && !read_highs_table() &&
        !read_highs_old() && !read_cbc() && !read_cbc_csv() && !read_log())
      return std::nullopt;
    if (!answer_.has_witness && answer_.claim == Claim::none) answer_.claim = Claim::unknown;
    if (!answer_.has_witness) answer_.value.reset();
    answer_.is_heuristic = answer_.claim != Claim::optimal;
    return std::move(answer_);
  }

 private:
  void set_objective(std::string_view text) { answer_.value = Rational::parse(take_word(text)); }

  // `position` counts from 0, and is given by the styles that may leave out the zeros.
  void add_column(std::string_view name, std::string_view value, std::optional<std::size_t> position = {}) {
    if (name == kConstantColumn) {
      switch_count_ = position.value_or(switches_.size());
    } else if (name.starts_with(kSwitchPrefix)) {
      const auto number = parse_as<std::size_t>(name.substr(kSwitchPrefix.size()));
      if (number && !switches_.emplace(*number, value).second)
        source_.fail(name.data(), quote(name) + " has two values");
    }
  }

  // The constant follows the switches, so a list that has it is not cut short.
  bool take_switches(const char* start) {
    constexpr std::size_t kMostSwitches = 10'000'000;
    if (!switch_count_ || *switch_count_ > kMostSwitches ||
        (!switches_.empty() &&
         (switches_.begin()->first == 0 || switches_.rbegin()->first > *switch_count_))) {
      source_.fail(start,
                   fmt::format("this solution does not list the variables {}, {}, ... and then {}; is it "
                               "cut short, or of a file that sdpn did not write?",
                               switch_name(0), switch_name(1), quote(kConstantColumn)));
    }
    std::vector<std::pair<std::string, std::string>> named;
    for (const auto& [number, value] : switches_) {
      const std::optional<bool> is_on = switch_state(source_.number(value, "a variable's value"));
      if (!is_on && answer_.claim != Claim::optimal) return true;  // it was stopped in a relaxation
      if (!is_on) refuse_relaxation(value.data());
      named.emplace_back(std::to_string(number), *is_on ? "1" : "0");
    }
    named.emplace_back(std::to_string(*switch_count_ + 1), kConstantColumn);
    answer_.named = std::move(named);
    answer_.has_witness = true;
    return true;
  }

  [[noreturn]] void refuse_relaxation(const char* at) const {
    source_.fail(at,
                 "this solves the linear relaxation, in which a transition can be partly active; let the "
                 "solver keep the integer variables");
  }

  // glpsol -w, and HiGHS's style 2: `s mip ROWS COLUMNS STATUS OBJECTIVE`, then `j COLUMN VALUE`.
  bool read_glpk_raw() {
    for (const std::string_view relaxed : {"s bas ", "s ipt "}) {
      if (const auto rest = after_opening(text_, relaxed)) refuse_relaxation(rest->data());
    }
    std::optional<std::string_view> rest = after_opening(text_, "s mip ");
    if (!rest) return false;
    const char* start = rest->data();
    const Words head = words_of_line(take_until(*rest, '\n'));
    if (head.size() != 4) source_.fail(start, "expected the rows, the columns, the status and the objective");
    answer_.claim = head[2] == "o" ? Claim::optimal : head[2] == "n" ? Claim::infeasible : Claim::none;
    if (head[2] != "o" && head[2] != "f") return true;
    set_objective(head[3]);
    while (!rest->empty()) {
      const Words words = words_of_line(take_until(*rest, '\n'));
      if (words.size() == 3 && words[0] == "j" &&
          parse_as<std::size_t>(words[1]) == answer_.values.size() + 1)
        answer_.values.emplace_back(words[2]);
    }
    return take_columns(head[1]);
  }

  bool take_columns(std::string_view announced) {
    if (source_.count(announced, "the number of columns", UINT32_MAX) != answer_.values.size()) {
      source_.fail(announced.data(),
                   fmt::format("the solution has {} of {} columns; is the output cut short?",
                               answer_.values.size(), announced));
    }
    answer_.has_witness = true;
    return true;
  }

  // glpsol -o, and HiGHS's style 3: `NUMBER NAME * VALUE BOUNDS`, where the star marks an integer.
  bool read_glpk_report() {
    const std::optional<std::string_view> status = after_opening(text_, "Status:     ");
    if (!status || !after_opening(text_, "Non-zeros:")) return false;
    const std::string_view said = next_content(*status);
    if (!said.starts_with("INTEGER") && said != "UNDEFINED") refuse_relaxation(said.data());
    answer_.claim = claim_of_status(said);
    if (!said.ends_with("OPTIMAL")) return true;
    std::string_view objective = after_opening(*status, "Objective:").value_or("");
    take_until(objective, '=');
    set_objective(objective);
    for (std::string_view rest = after_opening(*status, "No. Column name").value_or(""); !rest.empty();) {
      const Words words = words_of_line(take_until(rest, '\n'));
      if (words.size() >= 4 && words[2] == "*") add_column(words[1], words[3]);
    }
    return take_switches(said.data());
  }

  // HiGHS's styles 0 and 4: `NAME VALUE`, or without the zeros `NAME VALUE POSITION`.
  bool read_highs_raw() {
    const std::optional<std::string_view> status = after_opening(text_, "Model status\n");
    if (!status) return false;
    answer_.claim = claim_of_status(next_content(*status));
    std::optional<std::string_view> rest = after_opening(*status, "# Primal solution values");
    if (!rest) source_.fail(status->data(), "no solution follows this status; is the output cut short?");
    if (next_content(*rest) != "Feasible") return true;
    const char* start = rest->data();
    for (take_until(*rest, '\n');
         !rest->empty() && !rest->starts_with("# Rows") && !rest->starts_with("# Dual");) {
      const Words words = words_of_line(take_until(*rest, '\n'));
      if (words.size() == 2 && words[0] == "Objective") set_objective(words[1]);
      if (words.size() == 2) add_column(words[0], words[1]);
      if (words.size() == 3) add_column(words[0], words[1], parse_as<std::size_t>(words[2]));
    }
    return take_switches(start);
  }

  // HiGHS's style 1: `POSITION LOWER UPPER VALUE Integer NAME`, where the value is blank if there is none.
  bool read_highs_table() {
    std::optional<std::string_view> rest = after_opening(text_, "Columns\n    Index Status");
    if (!rest) return false;
    const char* start = rest->data();
    const std::optional<std::string_view> status = after_opening(*rest, "Model status:");
    if (!status) source_.fail(start, "no status follows this table; is the output cut short?");
    answer_.claim = claim_of_status(next_content(*status));
    set_objective(after_opening(*status, "Objective value:").value_or(""));
    if (!answer_.value || answer_.claim == Claim::infeasible) return true;
    while (!rest->empty()) {
      const Words words = words_of_line(take_until(*rest, '\n'));
      if (words.size() == 6 && words[4] == "Integer") add_column(words[5], words[3]);
    }
    return take_switches(start);
  }

  // HiGHS's style -1 has the values, one a line, and nothing else.
  bool read_highs_old() {
    const std::size_t at = text_.find(" : Number of columns and rows for primal");
    if (at == std::string_view::npos) return false;
    std::string_view head = text_.substr(0, at);
    head.remove_prefix(head.rfind('\n') + 1);
    for (std::string_view rest = after_opening(text_, "Columns\n").value_or("");
         !rest.empty() && !rest.starts_with("Rows");) {
      std::string_view line = take_until(rest, '\n');
      answer_.values.emplace_back(take_word(line));
    }
    read_log();
    return take_columns(take_word(head));
  }

  // `STATUS - objective value NUMBER`, then `POSITION NAME VALUE COST`, with two stars before it if it is out
  // of bounds. In a pipe the status can begin in the middle of a line of the log, which has a buffer of its
  // own.
  bool read_cbc() {
    constexpr std::string_view kMark = " - objective value ";
    constexpr std::array<std::string_view, 6> kStatuses = {"Optimal",   "Infeasible", "Integer infeasible",
                                                           "Unbounded", "Stopped on", "Status unknown"};
    for (std::string_view rest = text_; !rest.empty();) {
      const std::string_view line = take_until(rest, '\n');
      if (!has(line, kMark) || line.starts_with("Clp")) continue;
      std::string_view status = line.substr(0, line.find(kMark));
      std::optional<std::size_t> start;
      for (const std::string_view opening : kStatuses) {
        if (has(status, opening)) start = std::max(start.value_or(0), status.rfind(opening));
      }
      if (!start) continue;
      status.remove_prefix(*start);
      answer_.claim = claim_of_status(status);
      if (answer_.claim != Claim::optimal && (!status.starts_with("Stopped") || has(status, "no integer")))
        return true;
      set_objective(line.substr(line.find(kMark) + kMark.size()));
      read_cbc_columns(rest);
      return take_switches(status.data());
    }
    return false;
  }

  void read_cbc_columns(std::string_view rest) {
    while (!rest.empty() && !switch_count_) {
      Words words = words_of_line(take_until(rest, '\n'));
      if (!words.empty() && words.front() == "**") words.erase(words.begin());
      if (words.size() == 4) add_column(words[1], words[2], parse_as<std::size_t>(words[0]));
    }
  }

  // `printingOptions csv` has no status.
  bool read_cbc_csv() {
    std::optional<std::string_view> rest = after_opening(text_, "name,solution\n");
    if (!rest) return false;
    read_log();
    const char* start = rest->data();
    while (!rest->empty()) {
      std::string_view line = take_until(*rest, '\n');
      const std::string_view name = take_until(line, ',');
      add_column(name, trimmed(line));
    }
    return answer_.claim == Claim::infeasible || take_switches(start);
  }

  // A log has the status, and no values.
  bool read_log() {
    const auto says = [&](std::string_view part) { return has(text_, part); };
    std::optional<std::string_view> status;
    if (says("Running HiGHS")) {
      const std::optional<std::string_view> report = after_opening(text_, "Solving report");
      status = report ? after_opening(*report, "Status ") : after_opening(text_, "Model status ");
    } else if (says("Welcome to the CBC")) {
      status = after_opening(text_, "Result - ");
      if (!status && (says("Problem is infeasible") || says("says infeasible"))) status = "infeasible";
    } else if (says("GLPK LP/MIP Solver")) {
      if (says("TIME LIMIT EXCEEDED") || says("MIP GAP TOLERANCE REACHED")) status = "stopped";
      if (says("INTEGER OPTIMAL SOLUTION FOUND")) status = "optimal";
      if (says(" HAS NO ")) status = "infeasible";
    } else {
      return false;
    }
    if (!status) refuse_log();
    answer_.claim = claim_of_status(next_content(*status));
    return true;
  }

  [[noreturn]] void refuse_log() const {
    for (std::string_view rest = text_; !rest.empty();) {
      const std::string_view line = trimmed(take_until(rest, '\n'));
      if (has(lowered(line), "error") || has(line, "Unable to"))
        source_.fail(line.data(), "the solver reported an error: " + quote(line));
    }
    source_.fail(text_.data(), "the solver's log ends before its result");
  }

  const Source& source_;
  std::string_view text_;
  Answer answer_ = {Answer::Kind::program};
  std::map<std::size_t, std::string_view> switches_;  // by number
  std::optional<std::size_t> switch_count_;
};

}  // namespace

std::optional<bool> switch_state(const Rational& value) {
  const Rational tolerance(1, 1000);
  if (value.abs() <= tolerance) return false;
  return (value - 1).abs() <= tolerance ? std::optional(true) : std::nullopt;
}

std::optional<Answer> read_program_answer(const Source& source) { return ProgramAnswer(source).read(); }

}  // namespace sdpn
