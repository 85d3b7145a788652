#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/answers/dialects.hpp"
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
         has(text, "cannot get model") || has(text, "context is unsatisfiable") || has(text, "no model");
}

class SmtAnswerReader {
 public:
  explicit SmtAnswerReader(const Source& source) : source_(source), output_(source) {}

  Answer read() && {
    const std::vector<Expression>& items = output_.top_level();
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (output_.is_list(items[i])) {
        read_list(items[i]);
      } else if (answer_.claim == Claim::sat && i + 2 < items.size() && output_.text(items[i + 1]) == "->") {
        add(items[i], items[i + 2]);  // the model of early z3
        i += 2;
      } else {
        read_word(output_.text(items[i]));
      }
    }
    if (answer_.claim == Claim::none) source_.fail(source_.text().data(), "the output has no verdict");
    return std::move(answer_);
  }

 private:
  void read_word(std::string_view word) {
    if (word == "sat" || word == "unsat" || word == "unknown" || word == "timeout") {
      if (answer_.claim != Claim::none) source_.fail(word.data(), "the output has a second verdict");
      answer_.claim = word == "sat" ? Claim::sat : word == "unsat" ? Claim::unsat : Claim::unknown;
    } else if (word == "unsupported") {
      answer_.remarks.emplace_back(
          "the solver skipped a command as unsupported, so its verdict may be about another question");
    } else if (word != "success") {
      source_.fail(word.data(), "expected a verdict or a model, found " + quote(word));
    }
  }

  void read_list(Expression list) {
    const std::string_view head = output_.head(list);
    const std::string_view text = output_.text(list);
    if (head == "error") {
      if (answer_.claim != Claim::none && answer_.claim != Claim::sat && is_about_missing_model(text)) return;
      source_.fail(text.data(), "the solver reported an error, so its verdict may be about another script: " +
                                    quote(text));
    }
    // Statistics and bounds can stand anywhere. After any verdict but sat come cores, proofs and guesses.
    if (head.starts_with(':') || head == "objectives") return;
    if (answer_.claim == Claim::none)
      source_.fail(text.data(), "expected the verdict first, found " + quote(text));
    if (answer_.claim != Claim::sat) return;
    answer_.has_witness = true;
    if (!head.empty() && head != "model") {
      read_entry(list, false);
      return;
    }
    for (const Expression entry : output_.members(list).subspan(head.empty() ? 0 : 1))
      read_entry(entry, true);
  }

  // `(x 1)` answers get-value, `(define-fun x () Int 1)` get-model, and Yices writes `(= x 1)`.
  void read_entry(Expression entry, bool may_be_pair) {
    const auto parts = output_.members(entry);
    const std::string_view head = output_.head(entry);
    if (parts.size() == 2 && may_be_pair) {
      if (!output_.is_list(parts[0])) add(parts[0], parts[1]);  // a term's value follows from the constants'
    } else if (parts.size() == 3 && head == "=") {
      add(parts[1], parts[2]);
    } else if (parts.size() == 5 && head == "define-fun") {
      if (output_.members(parts[2]).empty()) add(parts[1], parts[4]);  // no witness has functions
    } else if (head != "function") {
      source_.fail(output_.text(entry).data(),
                   "expected a constant with its value, found " + quote(output_.text(entry)));
    }
  }

  void add(Expression name, Expression value) {
    answer_.has_witness = true;
    answer_.named.emplace_back(output_.symbol(name), output_.text(value));
  }

  const Source& source_;
  smtlib::Expressions output_;
  Answer answer_ = {Answer::Kind::smt};
};

}  // namespace

Answer read_smt_answer(const Source& source) { return SmtAnswerReader(source).read(); }

}  // namespace sdpn
