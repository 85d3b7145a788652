#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "formats/io/comment_fields.hpp"
#include "formats/io/escape.hpp"
#include "formats/io/growing_text.hpp"
#include "formats/io/strings.hpp"
#include "formats/logic/smtlib/frame.hpp"
#include "formats/logic/smtlib/vocabulary.hpp"

// SMT-LIB 2.6 that z3 and cvc5 accept in their strict modes, one command a line.
namespace sdpn {
namespace smtlib {
namespace {

class ScriptWriter {
 public:
  explicit ScriptWriter(const SmtScript& script)
      : script_(script), terms_(script.terms), is_policy_(terms_.size()) {
    for (const Term constant : script.policy) {
      is_policy_[constant] = true;
      has_integers_ = has_integers_ || terms_.sort(constant) == Sort::integer;
    }
  }

  std::string write(const Writing& writing) && {
    const bool linear = terms_.is_linear();
    if (!linear && script_.maximize)
      writing.warn(
          "z3 does not promise the true maximum of a nonlinear formula; the linear encoding has no such "
          "risk");
    put(out_, version_comment(";"), "; ", kPolicyPrefix, "T says that the transition T stays active, and ",
        kValue, " is the expected reward.\n",
        opening(std::string(linear ? "QF_L" : "QF_N") + (has_integers_ ? "IRA" : "RA"), writing.options));
    for (Term term = 0; term < terms_.size(); ++term) {
      check_growth(out_, writing.budget);
      if (terms_.op(term) == Op::constant)
        put(out_, "(declare-const ", symbol(term), ' ',
            kSorts.at(static_cast<std::size_t>(terms_.sort(term))), ")\n");
    }
    for (const Term assertion : script_.assertions) {
      put(out_, "(assert ");
      put_term(assertion, writing.budget);
      put(out_, ")\n");
    }
    if (script_.threshold)
      put(out_, "(assert (> ", kValue, ' ', number(*script_.threshold, Sort::real), "))\n");
    if (script_.maximize) put(out_, "(maximize ", kValue, ")\n");
    std::string asked;
    for (const Term constant : script_.policy) put(asked, symbol(constant), ' ');
    put(out_, closing(asked.append(kValue), writing.options));
    return std::move(out_);
  }

 private:
  [[nodiscard]] std::string symbol(Term constant) const {
    return is_policy_[constant] ? std::string(kPolicyPrefix) + percent_escaped(terms_.name(constant))
                                : terms_.name(constant);
  }

  // Beside integers a plain numeral is one, so a real needs its point.
  [[nodiscard]] std::string number(const Rational& value, Sort sort) const {
    const std::string_view point = has_integers_ && sort == Sort::real ? ".0" : "";
    std::string numerator = value.numerator().abs().to_string().append(point);
    if (value.sign() < 0) numerator = "(- " + numerator + ')';
    return value.is_integer() ? numerator
                              : "(/ " + numerator + ' ' + value.denominator().to_string().append(point) + ')';
  }

  void put_term(Term root, const Budget& budget) {
    for (std::vector<Term> pending = {root}; !pending.empty();) {
      check_growth(out_, budget);
      const Term term = pending.back();
      pending.pop_back();
      if (term == kNone) {
        put(out_, ')');
        continue;
      }
      if (term != root) put(out_, ' ');
      const auto operands = terms_.operands(term);
      if (terms_.op(term) == Op::constant || terms_.op(term) == Op::number) {
        put(out_,
            terms_.op(term) == Op::constant ? symbol(term) : number(terms_.value(term), terms_.sort(term)));
        continue;
      }
      put(out_, operands.empty() ? "" : "(", kOperators.at(static_cast<std::size_t>(terms_.op(term))));
      if (!operands.empty()) pending.push_back(kNone);
      pending.insert(pending.end(), operands.rbegin(), operands.rend());
    }
  }

  const SmtScript& script_;
  const Terms& terms_;
  std::vector<bool> is_policy_;
  bool has_integers_ = false;
  std::string out_;
};

}  // namespace
}  // namespace smtlib

Written write_smtlib(const Instance& instance, const Writing& writing) {
  if (const auto* formula = std::get_if<Cnf>(&instance))
    return {smtlib::script_of_formula(*formula, writing)};
  const SmtScript& script = std::get<SmtProblem>(instance).script();
  if (!script.threshold && !script.maximize) {
    throw InputError(
        "an SMT solver needs a threshold to compare the value with; give one with --threshold, or ask z3 for "
        "the optimum with --maximize");
  }
  return {smtlib::ScriptWriter(script).write(writing)};
}

}  // namespace sdpn
