#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/escape.hpp"
#include "formats/io/growing_text.hpp"
#include "formats/io/strings.hpp"
#include "formats/nets/lp/program_file.hpp"
#include "formats/registry.hpp"
#include "libsdpn/reduce/net_to_lp/net_to_lp.hpp"
#include "libsdpn/support/decimal.hpp"

// A net's mixed-integer program. Users' ids appear only in comments, and escaped.
namespace sdpn {
namespace {

// The smallest and the largest magnitude among some numbers, zeros aside.
struct Span {
  std::optional<Interval> range;

  void add(const Rational& number) {
    if (number.is_zero()) return;
    const Rational size = number.abs();
    if (!range) range = Interval::exactly(size);
    if (size < range->lower) range->lower = size;
    if (size > range->upper) range->upper = size;
  }
};

Span span_of_rows(const LinearProgram& program) {
  Span span;
  for (const LinearProgram::Row& row : program.rows) {
    for (const LinearProgram::Entry& entry : row.entries) span.add(entry.coefficient);
    span.add(row.bound);
  }
  return span;
}

// Solvers take a switch within 1e-6 or 1e-5 of 0 for off, and drop coefficients below 1e-9.
void warn_of_ranges(const LinearProgram& program, const Writing& writing) {
  constexpr int kExponentOfLeak = 5;
  constexpr int kExponentOfRefusal = 15;
  constexpr int kWidestSpan = 9;
  Span gains;
  for (const LinearProgram::Column& column : program.columns) gains.add(column.gain);
  const auto is_wide = [](const Interval& range) {
    return range.upper > range.lower * power_of_ten(kWidestSpan);
  };
  const auto warn = [&](std::string_view part, const Interval& range) {
    writing.warn(fmt::format(
        "the coefficients of the {} range from {} to {}, so a solver's tolerances may decide which policy it "
        "calls optimal; 'sdpn lift' still gives that policy's exact value",
        part, rounded_decimal(range.lower, 2), rounded_decimal(range.upper, 2)));
  };
  const std::optional<Interval> rows = span_of_rows(program).range;
  if (rows && rows->upper > power_of_ten(kExponentOfRefusal)) {
    writing.warn(
        fmt::format("a coefficient is {}, and solvers refuse those above 1e{} or are misled by them; "
                    "'sdpn solve' needs no such bound",
                    rounded_decimal(rows->upper, 2), kExponentOfRefusal));
  } else if (rows && (is_wide(*rows) || rows->upper > power_of_ten(kExponentOfLeak))) {
    warn("constraints", *rows);
  } else if (gains.range && is_wide(*gains.range)) {
    warn("objective", *gains.range);
  }
}

// Some readers take no line of more than 255 characters, not even a comment.
std::string comment_line(std::string text) {
  constexpr std::size_t kLongest = 200;
  if (text.size() > kLongest) text.replace(kLongest, std::string::npos, "...");
  return "\\ " + text + '\n';
}

std::string legend_of(const Net& net, const Rational& scale) {
  std::string text = comment_line(
      fmt::format("The best constant policy of a Petri net (sdpn program, version {}).", kProgramVersion));
  text += comment_line(
      scale == 1 ? "The objective is the policy's value."
                 : fmt::format("The objective is the policy's value times {}.", rounded_decimal(scale, 1)));
  if (net.threshold()) {
    text += comment_line("The threshold is no constraint. The question is whether the best value exceeds " +
                         net.threshold()->to_string());
  }
  const std::vector<TransitionId> controls = net.controllable_transitions();
  for (std::size_t position = 0; position < controls.size(); ++position) {
    text += comment_line(fmt::format("{} = 0 deactivates {}", switch_name(position),
                                     percent_escaped(net.transition_id(controls[position]))));
  }
  return text;
}

class ProgramText {
 public:
  ProgramText(const LinearProgram& program, int digits, const Budget& budget)
      : program_(program), digits_(digits), budget_(budget) {}

  std::string text() && {
    put_objective();
    start_line("Subject To");
    for (const LinearProgram::Row& row : program_.rows) put_row(row);
    start_line("Bounds");
    for (const LinearProgram::Column& column : program_.columns) put_bounds(column);
    put_integers("Binary", true);
    put_integers("General", false);
    start_line("End\n");
    return std::move(out_);
  }

 private:
  using Column = LinearProgram::Column;

  static bool is_binary(const Column& column) {
    return column.is_integer && column.lower == Rational(0) && column.upper == Rational(1);
  }

  void start_line(std::string_view text) {
    check_growth(out_, budget_);
    if (!out_.empty()) out_ += '\n';
    line_start_ = out_.size();
    out_ += text;
  }

  void put_word(std::string_view word) {
    constexpr std::size_t kWidth = 100;
    if (out_.size() - line_start_ + word.size() > kWidth) start_line("  ");
    put(out_, ' ', word);
  }

  void put_term(const Rational& coefficient, const Column& column) {
    const Rational size = coefficient.abs();
    put_word((coefficient.sign() < 0 ? "- " : "+ ") +
             (size == 1 ? "" : rounded_decimal(size, digits_) + ' ') + column.name);
  }

  // A solver numbers the columns as it meets them, and some solution files have only those numbers.
  void put_objective() {
    start_line("Maximize");
    start_line(" value:");
    std::vector<bool> is_used(program_.columns.size());
    for (const LinearProgram::Row& row : program_.rows) {
      for (const LinearProgram::Entry& entry : row.entries) is_used[entry.column] = true;
    }
    std::size_t in_order = 1;
    for (std::size_t index = 0; index < is_used.size(); ++index) {
      if (program_.columns[index].is_integer) in_order = index + 1;
    }
    for (std::size_t index = 0; index < is_used.size(); ++index) {
      const Column& column = program_.columns[index];
      if (index < in_order || !is_used[index] || !column.gain.is_zero()) put_term(column.gain, column);
    }
  }

  void put_row(const LinearProgram::Row& row) {
    using Sense = LinearProgram::Sense;
    start_line(' ' + row.name + ':');
    for (const auto& [column, coefficient] : row.entries) put_term(coefficient, program_.columns[column]);
    if (row.entries.empty()) put_term(0, program_.columns.front());
    const std::string sense = row.sense == Sense::equal ? "= " : row.sense == Sense::at_most ? "<= " : ">= ";
    put_word(sense + rounded_decimal(row.bound, digits_));
  }

  void put_bounds(const Column& column) {
    if (is_binary(column) || (column.lower == Rational(0) && !column.upper)) return;
    start_line(fmt::format(" {} <= {} <= {}", column.lower ? rounded_decimal(*column.lower, digits_) : "-inf",
                           column.name, column.upper ? rounded_decimal(*column.upper, digits_) : "+inf"));
  }

  void put_integers(std::string_view heading, bool binary) {
    const auto belongs = [&](const Column& column) {
      return column.is_integer && is_binary(column) == binary;
    };
    if (std::ranges::none_of(program_.columns, belongs)) return;
    start_line(heading);
    start_line("");
    for (const Column& column : program_.columns) {
      if (belongs(column)) put_word(column.name);
    }
  }

  const LinearProgram& program_;
  int digits_;
  const Budget& budget_;
  std::string out_;
  std::size_t line_start_ = 0;
};

}  // namespace

// A loop multiplies a rounding error by its visits, which the largest coefficient bounds. Solvers read 17
// digits, but with more the file itself stays right.
int digits_for(const LinearProgram& program) {
  constexpr std::int64_t kOfDouble = 17;
  constexpr std::int64_t kToSpare = 13;
  constexpr std::int64_t kMost = 1000;
  const std::optional<Interval> range = span_of_rows(program).range;
  return static_cast<int>(
      std::clamp(range ? kToSpare + decimal_exponent(range->upper) : 0, kOfDouble, kMost));
}

std::string program_text(const LinearProgram& program, int digits, const Budget& budget) {
  return ProgramText(program, digits, budget).text();
}

Written write_lp(const Instance& instance, const Writing& writing) {
  const Net& net = std::get<Net>(instance);
  const NetProgram made = net_to_lp(net, writing.budget);
  warn_of_ranges(made.program, writing);
  std::string text = program_text(made.program, digits_for(made.program), writing.budget);
  if (writing.options.comments) text.insert(0, legend_of(net, made.scale));
  return {std::move(text)};
}

}  // namespace sdpn
