// SDIMACS is DIMACS behind a prefix of quantifiers: `e v... 0` and `r P v... 0`, from the outermost on.
#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/strings.hpp"
#include "formats/logic/counting/notes.hpp"
#include "formats/logic/dimacs/reader.hpp"
#include "libsdpn/model/clauses.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

class PrefixReader final : public dimacs::Extension {
 public:
  explicit PrefixReader(const Source& source) : source_(source), notes_(source) {}

  Parsed read() {
    CountingFormula formula = {dimacs::read_clauses(source_, *this), {}};
    formula.variables = counting::declared_variables(formula.clauses, source_);
    std::vector<std::size_t> offsets(formula.variables.size());
    std::vector<bool> is_bound(formula.variables.size());
    for (auto& [word, variable] : bound_) {
      const std::size_t index = source_.count(word, "a quantified variable", is_bound.size()) - 1;
      if (is_bound[index]) source_.fail(word.data(), fmt::format("variable {} is quantified twice", word));
      is_bound[index] = true;
      formula.variables[index] = std::move(variable);
      offsets[index] = source_.offset_of(word.data());
    }
    for (std::uint32_t index = 0; index < formula.clauses.clause_count(); ++index) {
      for (const Literal literal : formula.clauses.clause(index)) {
        if (is_bound[index_of(literal)]) continue;
        source_.fail(
            source_.text().data(),
            fmt::format("variable {} is in clause {} and in no quantifier; add it to an 'e' or 'r' line",
                        index_of(literal) + 1, index + 1));
      }
    }
    for (std::size_t index = 0; index < is_bound.size(); ++index) {
      if (!is_bound[index]) formula.variables[index] = {Quantifier::inner};
    }
    return notes_.network_for(std::move(formula), Format::sdimacs, std::move(offsets));
  }

  void read_comment(std::string_view comment) override {
    if (!notes_.read(comment)) counting::refuse_other_question(comment, source_);
  }

  bool read_line(std::string_view mark, std::string_view& rest) override {
    const std::string kind = lowered(mark);
    if (kind == "a" || kind == "d" || kind == "t") {
      source_.fail(mark.data(), fmt::format("{} are not read; only the prefix exists, random, exists is",
                                            kind == "a"   ? "universal quantifiers, as in QDIMACS,"
                                            : kind == "d" ? "dependency quantifiers"
                                                          : "threshold quantifiers"));
    }
    if (kind != "e" && kind != "r") return false;
    CountedVariable variable = {block_ == Quantifier::chosen ? Quantifier::chosen : Quantifier::inner};
    if (kind == "r") {
      const std::string_view word = take_word(rest);
      const Rational probability = source_.number(word, "a probability");
      if (probability < 0 || probability > 1)
        source_.fail(word.data(), "a probability must be from 0 to 1, and is " + quote(word));
      variable = {Quantifier::summed, 1 - probability, probability};
    }
    for (std::string_view word = take_word(rest);
         source_.count(word, "a quantified variable, or the closing 0", Cnf::kMaxVariables) != 0;
         word = take_word(rest)) {
      if (variable.quantifier < block_) {
        source_.fail(
            mark.data(),
            "this prefix alternates further, with a random block behind inner existential variables; only "
            "exists, random, exists is read, so give the file to an SSAT solver");
      }
      block_ = variable.quantifier;
      bound_.emplace_back(word, variable);
    }
    return true;
  }

 private:
  const Source& source_;
  counting::Notes notes_;
  Quantifier block_ = Quantifier::chosen;
  std::vector<std::pair<std::string_view, CountedVariable>> bound_;
};

}  // namespace

Parsed read_sdimacs(Source& source) { return PrefixReader(source).read(); }

}  // namespace sdpn
