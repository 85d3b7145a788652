#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/charset.hpp"
#include "formats/io/compression.hpp"
#include "formats/io/strings.hpp"
#include "formats/nets/lp/program_file.hpp"
#include "formats/registry.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

// What solvers read in different ways is refused, so that a file which passes a check means the same to all.
namespace sdpn {
namespace {

class ProgramReader {
 public:
  explicit ProgramReader(const Source& source) : source_(source), rest_(source.text()) { advance(); }

  LinearProgram read() && {
    const Section sense = take_section();
    if (sense != Section::maximize && sense != Section::minimize) expected("Maximize or Minimize");
    take_label();
    for (const auto& [column, gain] : take_sum())
      program_.columns[column].gain = sense == Section::maximize ? gain : -gain;
    if (take_section() != Section::rows) expected("Subject To");
    while (section() == Section::none) take_row();
    for (Section last = Section::rows; last != Section::end;) {
      if (section() < Section::bounds || (section() == Section::bounds && last != Section::rows))
        expected("Bounds, Binary, General or End, in that order");
      last = take_section();
      while (last != Section::end && section() == Section::none)
        last == Section::bounds ? take_bound() : take_integer(last == Section::binary);
    }
    if (!token_.empty()) expected("nothing after End");
    return std::move(program_);
  }

 private:
  using Sense = LinearProgram::Sense;
  enum class Section : std::uint8_t { none, maximize, minimize, rows, bounds, binary, general, end };

  static bool is_name_character(char c) {
    return is_word_character(c) || has("!\"#$%&()/,.;?@`'{}|~", {&c, 1});
  }
  static bool starts_number(char c) { return is_digit(c) || c == '.'; }

  static std::size_t length_of_token(std::string_view text) {
    std::size_t length = 1;
    const auto extend = [&](const auto& belongs) {
      while (length < text.size() && belongs(text[length])) ++length;
    };
    if (starts_number(text.front())) {
      extend([&](char c) {
        return is_name_character(c) || ((c == '+' || c == '-') && to_lower(text[length - 1]) == 'e');
      });
    } else if (is_name_character(text.front())) {
      extend(is_name_character);
    } else if (has("<=>", text.substr(0, 1))) {
      extend([](char c) { return c == '<' || c == '=' || c == '>'; });
    }
    return length;
  }

  void advance() {
    source_.budget().check_at(++token_count_);
    opens_line_ = rest_.data() == source_.text().data();
    while (!rest_.empty() && (is_space(rest_.front()) || rest_.front() == '\\')) {
      opens_line_ = opens_line_ || rest_.front() == '\n';
      rest_.remove_prefix(rest_.front() == '\\' ? std::min(rest_.size(), rest_.find('\n')) : 1);
    }
    token_ = rest_.substr(0, rest_.empty() ? 0 : length_of_token(rest_));
    rest_.remove_prefix(token_.size());
  }

  [[noreturn]] void expected(std::string_view what) const {
    source_.fail(token_.data(), fmt::format("expected {}, found {}", what, describe_word(token_)));
  }

  [[nodiscard]] Section section() const {
    constexpr std::array<std::pair<std::string_view, Section>, 7> kKeywords = {
        {{" maximize maximise maximum max ", Section::maximize},
         {" minimize minimise minimum min ", Section::minimize},
         {" subject such st s.t. st. ", Section::rows},
         {" bounds bound ", Section::bounds},
         {" binary binaries bin ", Section::binary},
         {" general generals gen ", Section::general},
         {" end ", Section::end}}};
    if (token_.empty()) expected("End");
    if (!is_letter(token_.front())) return Section::none;
    const std::string word = ' ' + lowered(token_) + ' ';
    if (has(" semi semis sos integer integers int ", word))
      source_.fail(token_.data(), fmt::format("the section {} is not read", quote(token_)));
    for (const auto& [words, meaning] : kKeywords) {
      if (!has(words, word)) continue;
      if (!opens_line_) source_.fail(token_.data(), fmt::format("{} must start a line", quote(token_)));
      return meaning;
    }
    return Section::none;
  }

  Section take_section() {
    const Section taken = section();
    if (taken == Section::none) return taken;
    const std::string word = lowered(token_);
    advance();
    if (word == "subject" || word == "such") {
      if (lowered(token_) != (word == "subject" ? "to" : "that")) expected("Subject To");
      advance();
    }
    return taken;
  }

  [[nodiscard]] bool at_name() const {
    return !token_.empty() && is_name_character(token_.front()) && !starts_number(token_.front()) &&
           section() == Section::none;
  }

  [[nodiscard]] bool at_infinity() const {
    return equal_ignoring_case(token_, "inf") || equal_ignoring_case(token_, "infinity");
  }

  std::string take_label() {
    const auto next = std::ranges::find_if_not(rest_, is_space);
    if (next == rest_.end() || *next != ':' || !at_name()) return {};
    std::string label(token_);
    advance();
    advance();
    return label;
  }

  std::uint32_t take_column() {
    if (!at_name() || at_infinity()) expected("a variable");
    const std::uint32_t column = names_.intern(token_).index;
    if (column == program_.columns.size()) program_.columns.push_back({std::string(token_)});
    advance();
    return column;
  }

  // 1, -1, or 0 if there is none.
  int take_sign() {
    const int sign = token_ == "+" ? 1 : token_ == "-" ? -1 : 0;
    if (sign != 0) advance();
    return sign;
  }

  Rational take_number(int sign) {
    if (token_.empty() || !starts_number(token_.front()) || has(token_, "/")) expected("a number");
    const Rational number = source_.number(token_, "a coefficient or bound");
    advance();
    return sign < 0 ? -number : number;
  }

  std::vector<LinearProgram::Entry> take_sum() {
    std::vector<LinearProgram::Entry> entries;
    const char* start = token_.data();
    for (int sign = take_sign(); sign != 0 || entries.empty(); sign = take_sign()) {
      Rational coefficient = at_name() ? (sign < 0 ? -1 : 1) : take_number(sign);
      entries.push_back({take_column(), std::move(coefficient)});
    }
    std::ranges::sort(entries, {}, &LinearProgram::Entry::column);
    const auto twice = std::ranges::adjacent_find(entries, {}, &LinearProgram::Entry::column);
    if (twice != entries.end())
      source_.fail(start,
                   fmt::format("{} stands twice in this sum", quote(program_.columns[twice->column].name)));
    collect_entries(entries);
    return entries;
  }

  [[nodiscard]] std::optional<Sense> sense() const {
    if (token_ == "<=" || token_ == "=<" || token_ == "<") return Sense::at_most;
    if (token_ == ">=" || token_ == "=>" || token_ == ">") return Sense::at_least;
    return token_ == "=" ? std::optional(Sense::equal) : std::nullopt;
  }

  Sense take_sense() {
    const std::optional<Sense> taken = sense();
    if (!taken) expected("<=, = or >=");
    advance();
    return *taken;
  }

  void take_row() {
    const char* start = token_.data();
    LinearProgram::Row row = {take_label(), take_sum(), take_sense(), take_number(take_sign())};
    if (row.name.empty()) row.name = fmt::format("r.{}", program_.rows.size() + 1);
    if (!row_names_.intern(row.name).is_new)
      source_.fail(start, "two constraints have the name " + quote(row.name));
    program_.rows.push_back(std::move(row));
  }

  // Empty for the infinity that has that sign.
  std::optional<Rational> take_limit(int open_side) {
    const int sign = take_sign();
    if (!at_infinity() || (sign < 0 ? -1 : 1) != open_side) return take_number(sign);
    advance();
    return std::nullopt;
  }

  void take_bound() {
    std::optional<Rational> lower;
    const bool has_lower = !at_name();
    if (has_lower) {
      lower = take_limit(-1);
      if (sense() != Sense::at_most) expected("<=");
      advance();
    }
    const std::uint32_t index = take_column();
    LinearProgram::Column& column = program_.columns[index];
    if (has_lower) column.lower = lower;
    if (has_lower && sense() != Sense::at_most) return;
    if (equal_ignoring_case(token_, "free")) {
      column.lower = column.upper = std::nullopt;
      return advance();
    }
    const Sense given = take_sense();
    const std::optional<Rational> limit = take_limit(given == Sense::at_most ? 1
                                                     : given == Sense::equal ? 0
                                                                             : -1);
    if (given != Sense::at_most) column.lower = limit;
    if (given != Sense::at_least) column.upper = limit;
  }

  void take_integer(bool is_binary) {
    const std::string_view name = token_;
    const std::uint32_t index = take_column();
    LinearProgram::Column& column = program_.columns[index];
    column.is_integer = true;
    if (!is_binary) return;
    if (column.lower != Rational(0) || column.upper.value_or(1) != 1)
      source_.fail(name.data(), fmt::format("{} is binary and has other bounds, which solvers settle in "
                                            "different ways; list it under General",
                                            quote(name)));
    column.upper = 1;
  }

  const Source& source_;
  std::string_view rest_;
  std::string_view token_;  // empty at the end
  bool opens_line_ = true;
  std::size_t token_count_ = 0;
  Names names_;
  Names row_names_;
  LinearProgram program_;
};

}  // namespace

LinearProgram read_program(const Source& source) { return ProgramReader(source).read(); }

std::optional<ProgramFile> program_in(std::string bytes, const std::string& name, const ReadOptions& options,
                                      const Budget& budget) {
  std::string text;
  try {
    text = decode(decompressed(std::move(bytes), name, budget), name, options.charset).text;
  } catch (const InputError&) {
    return std::nullopt;  // read() says more of such a file
  }
  const Source source(std::move(text), name, options, budget);
  if (detect_format(source.text()) != Format::lp) return std::nullopt;
  return ProgramFile{read_program(source), name};
}

}  // namespace sdpn
