#include <fmt/format.h>

#include "formats/io/comment_fields.hpp"
#include "formats/io/strings.hpp"
#include "formats/registry.hpp"
#include "libsdpn/model/clauses.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

class DimacsReader {
 public:
  explicit DimacsReader(const Source& source) : source_(source), rest_(source.text()) {}

  Parsed read() && {
    // SATLIB ends its files with "%" and a 0 that is no clause.
    for (std::string_view word = take_word(rest_); !word.empty() && word.front() != '%';
         word = take_word(rest_)) {
      if (to_lower(word.front()) == 'c') {
        fields_.read(source_, take_until(rest_, '\n'));
      } else if (equal_ignoring_case(word, "p")) {
        read_header(word);
      } else {
        read_literal(word);
      }
    }
    if (header_at_ == nullptr)
      contradiction(source_.text().data(), "the header 'p cnf VARIABLES CLAUSES' is missing");
    if (open_at_ != nullptr) {
      contradiction(open_at_, "the last clause has no closing 0; is the file cut short?");
      clauses_.close_row();
    }
    if (header_at_ != nullptr && clauses_.size() != declared_clauses_) {
      contradiction(
          header_at_,
          fmt::format("the header declares {}, and the file has {}{}", counted(declared_clauses_, "clause"),
                      clauses_.size(),
                      clauses_.size() < declared_clauses_ ? "; does a line lack its closing 0?" : ""));
    }
    Cnf formula(variables_);
    for (std::uint32_t index = 0; index < clauses_.size(); ++index) formula.add_clause(clauses_[index]);
    fields_.apply_to(formula, source_);
    return {std::move(formula)};
  }

 private:
  void contradiction(const char* at, const std::string& cause) const {
    if (!source_.options().lenient) source_.fail(at, cause + " (--lenient reads it as it stands)");
    source_.warn(at, cause);
  }

  void read_header(std::string_view p) {
    if (header_at_ != nullptr || !clauses_.items().empty())
      source_.fail(p.data(), "the header must come once, before the clauses");
    header_at_ = p.data();
    const std::string_view kind = take_word(rest_);
    if (!equal_ignoring_case(kind, "cnf"))
      source_.fail(kind.data(),
                   fmt::format("only 'p cnf' files are supported, and this is {}", describe_word(kind)));
    variables_ = static_cast<std::uint32_t>(
        source_.count(take_word(rest_), "the number of variables", Cnf::kMaxVariables));
    declared_clauses_ = source_.count(take_word(rest_), "the number of clauses", UINT32_MAX - 1);
  }

  void read_literal(std::string_view word) {
    const std::optional<Literal> literal = parse_as<Literal>(word);
    constexpr auto kLargest = static_cast<Literal>(Cnf::kMaxVariables);
    if (!literal || *literal > kLargest || *literal < -kLargest) {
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
      if (header_at_ != nullptr && !std::exchange(has_outgrown_header_, true)) {
        contradiction(word.data(), fmt::format("the header declares {}, and this literal is {}",
                                               counted(variables_, "variable"), word));
      }
      variables_ = index_of(*literal) + 1;
    }
    if (open_at_ == nullptr) open_at_ = word.data();
    clauses_.push(*literal);
  }

  const Source& source_;
  std::string_view rest_;
  CommentFields fields_;
  const char* header_at_ = nullptr;
  const char* open_at_ = nullptr;  // the clause that has yet to see its 0
  std::uint64_t declared_clauses_ = 0;
  std::uint32_t variables_ = 0;
  bool has_outgrown_header_ = false;
  Rows<Literal> clauses_;
};

}  // namespace

Parsed read_dimacs(Source& source) { return DimacsReader(source).read(); }

}  // namespace sdpn
