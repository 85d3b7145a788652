#include "formats/logic/dimacs/reader.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>

#include "formats/io/compression.hpp"
#include "formats/io/strings.hpp"
#include "formats/logic/dimacs/dialects.hpp"
#include "formats/logic/own_comments.hpp"
#include "formats/registry.hpp"
#include "libsdpn/model/clauses.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

class DimacsReader {
 public:
  DimacsReader(const Source& source, dimacs::Extension* extension)
      : source_(source), extension_(extension), rest_(source.text()) {}

  Cnf read() && {
    std::string_view word = take_word(rest_);
    for (; !word.empty() && word.front() != '%'; word = take_word(rest_)) {
      if (to_lower(word.front()) == 'c') {
        read_comment(word);
      } else if (equal_ignoring_case(word, "p")) {
        read_header(word);
      } else {
        read_literal(word);
      }
    }
    if (!has_counts_ && looks_weighted()) {
      source_.fail(source_.text().data(),
                   "without a header, " + dimacs::kWcnf.refusal() +
                       "; if it has no weights, add the header 'p cnf VARIABLES CLAUSES'");
    }
    if (header_at_ == nullptr)
      contradiction(source_.text().data(), "the header 'p cnf VARIABLES CLAUSES' is missing");
    if (open_at_ != nullptr) {
      contradiction(open_at_, "the last clause has no closing 0; is the file cut short?");
      clauses_.close_row();
    }
    if (has_counts_ && clauses_.size() != declared_clauses_) report_miscount();
    // SATLIB ends its files with "%" and a 0 that is no clause.
    if (rest_.find_first_not_of("0% \t\n\x1a") != std::string_view::npos)
      source_.warn(word.data(), "'%' ends the formula, so what follows it is ignored");
    Cnf formula(variables_);
    for (std::uint32_t index = 0; index < clauses_.size(); ++index) formula.add_clause(clauses_[index]);
    fields_.apply_to(formula, source_);
    return formula;
  }

 private:
  void contradiction(const char* at, const std::string& cause) const {
    if (!source_.options().lenient) source_.fail(at, cause + " (--lenient reads it as it stands)");
    source_.warn(at, cause);
  }

  void report_miscount() const {
    const std::string counts = fmt::format("the header declares {}, and the file has {}",
                                           counted(declared_clauses_, "clause"), clauses_.size());
    if (extension_ != nullptr && extension_->miscounts_clauses()) {
      source_.warn(header_at_,
                   counts + "; that is usual in this dialect, so the clauses are read as they stand");
    } else {
      contradiction(
          header_at_,
          counts + (clauses_.size() < declared_clauses_ ? "; does a line lack its closing 0?" : ""));
    }
  }

  // WCNF has had no header since 2022: each soft clause starts with its weight, which reads as a literal.
  [[nodiscard]] bool looks_weighted() const {
    const std::string name = lowered(without_compression_extension(source_.file()));
    if (name.ends_with(".wcnf")) return true;
    if (header_at_ != nullptr || name.ends_with(".cnf") || clauses_.size() < 2) return false;
    for (std::uint32_t index = 0; index < clauses_.size(); ++index) {
      if (clauses_[index].size() < 2 || clauses_[index].front() < 0) return false;
    }
    return true;
  }

  void read_comment(std::string_view mark) {
    const std::string_view comment = take_until(rest_, '\n');
    if (extension_ != nullptr) {
      if (mark.size() == 1) extension_->read_comment(comment);
      return;
    }
    fields_.read(source_, comment);
    if (mark.size() > 1 || has_other_question_) return;
    const std::optional<std::string_view> question = dimacs::question_in_comment(comment);
    if (!question) return;
    has_other_question_ = true;
    const std::string cause =
        fmt::format("this comment asks for {}, and sdpn asks how many clauses can hold", *question);
    const std::string counting =
        question == dimacs::kProjection ? "--from wmc counts if all variables are shown; "
        : question == dimacs::kCount || question == dimacs::kCountByWeight ? "--from wmc counts; "
                                                                           : "";
    if (!source_.options().lenient)
      source_.fail(mark.data(), cause + " (" + counting + "--lenient ignores such comments)");
    source_.warn(mark.data(), cause + "; it and its like are ignored");
  }

  // The header ends with its line, or else the first literals could pass for its counts, and the reverse.
  void read_header(std::string_view p) {
    if (header_at_ != nullptr || !clauses_.items().empty())
      source_.fail(p.data(), "the header must come once, before the clauses");
    header_at_ = p.data();
    std::string_view line = rest_.substr(0, rest_.find('\n'));
    const std::string_view kind = take_word(line);
    if (!equal_ignoring_case(kind, "cnf") && (extension_ == nullptr || !extension_->takes_header(kind))) {
      const std::optional<dimacs::Dialect> dialect = dimacs::dialect_of_header(kind);
      source_.fail(kind.data(), "only 'p cnf' files are supported, and " +
                                    (dialect ? dialect->refusal() : "this is " + describe_word(kind)));
    }
    has_counts_ = !trimmed(line).empty();
    if (has_counts_) {
      variables_ = static_cast<std::uint32_t>(
          source_.count(take_word(line), "the number of variables", Cnf::kMaxVariables));
      declared_clauses_ = source_.count(take_word(line), "the number of clauses", UINT32_MAX - 1);
    } else {
      contradiction(p.data(), "the header has no counts, and should be 'p cnf VARIABLES CLAUSES'");
    }
    rest_.remove_prefix(static_cast<std::size_t>(line.data() - rest_.data()));
    if (const std::string_view surplus = trimmed(line); surplus != "0" && parse_as<std::uint64_t>(surplus))
      source_.fail(surplus.data(), "the header has a third number, as that of WCNF has; 'p cnf' takes two");
  }

  void read_literal(std::string_view word) {
    const std::optional<Literal> literal = parse_as<Literal>(word);
    constexpr auto kLargest = static_cast<Literal>(Cnf::kMaxVariables);
    if (!literal || *literal > kLargest || *literal < -kLargest) {
      if (extension_ != nullptr && open_at_ == nullptr && extension_->read_line(word, rest_)) return;
      if (const auto dialect = dimacs::dialect_of_word(word, open_at_ == nullptr))
        source_.fail(word.data(), dialect->refusal());
      if (header_at_ == nullptr && open_at_ == nullptr && parse_as<std::uint64_t>(word))
        source_.fail(word.data(), dimacs::kWcnf.refusal());
      source_.fail(word.data(),
                   fmt::format("expected a literal from -{0} to {0}, found {1}", kLargest, quote(word)));
    }
    if (*literal == 0) {
      source_.budget().check_at(clauses_.size());
      clauses_.close_row();
      open_at_ = nullptr;
      return;
    }
    if (index_of(*literal) >= variables_) {
      if (has_counts_ && !std::exchange(has_outgrown_header_, true)) {
        contradiction(word.data(), fmt::format("the header declares {}, and this literal is {}",
                                               counted(variables_, "variable"), word));
      }
      variables_ = index_of(*literal) + 1;
    }
    if (open_at_ == nullptr) open_at_ = word.data();
    clauses_.push(*literal);
  }

  const Source& source_;
  dimacs::Extension* extension_;  // null for plain CNF
  std::string_view rest_;
  OwnComments fields_;
  const char* header_at_ = nullptr;
  const char* open_at_ = nullptr;  // the clause that has yet to see its 0
  std::uint64_t declared_clauses_ = 0;
  std::uint32_t variables_ = 0;
  bool has_counts_ = false;
  bool has_outgrown_header_ = false;
  bool has_other_question_ = false;
  Rows<Literal> clauses_;
};

}  // namespace

Parsed read_dimacs(Source& source) { return {DimacsReader(source, nullptr).read()}; }

Cnf dimacs::read_clauses(const Source& source, Extension& extension) {
  return DimacsReader(source, &extension).read();
}

}  // namespace sdpn
