#include "formats/logic/smtlib/encoding_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "formats/io/escape.hpp"
#include "formats/io/strings.hpp"
#include "formats/logic/smtlib/vocabulary.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::smtlib {
namespace {

class EncodingReader {
 public:
  EncodingReader(const Source& source, const Expressions& expressions)
      : source_(source), expressions_(expressions), term_of_(expressions.size(), kNone) {}

  SmtProblem read(const Commands& commands) && {
    for (const Expression command : commands.statements) {
      const std::string_view name = expressions_.head(command);
      const auto members = expressions_.members(command);
      if (name == "declare-const" && members.size() == 3) {
        declare(members[1], members[2]);
      } else if (name == "assert" && members.size() == 2) {
        add_assertion(members[1]);
      } else if (name == "maximize" || name == "minimize" || name == "assert-soft") {
        set_objective(command);
      } else {
        unsupported(command);
      }
    }
    for (const Expression assumption : commands.assumptions) add_assertion(assumption);
    if (!constants_.contains(kValue))
      source_.fail(source_.text().data(), "the script declares its value too late");
    return SmtProblem(std::make_shared<const SmtScript>(std::move(script_)));
  }

 private:
  [[noreturn]] void unsupported(Expression expression) const {
    source_.fail(expressions_.text(expression).data(),
                 quote(expressions_.text(expression)) + " is not part of sdpn's encodings of a net");
  }

  void set_objective(Expression command) {
    const auto members = expressions_.members(command);
    const std::string_view text = expressions_.text(command);
    script_.maximize = expressions_.head(command) == "maximize" && members.size() == 2 &&
                       expressions_.symbol(members[1]) == kValue && constants_.contains(kValue);
    if (script_.maximize) return;
    try {
      source_.fail(text.data(),
                   fmt::format("the objective is {}, and should be '(maximize {})'", quote(text), kValue));
    } catch (const InputError& located) {
      throw OtherObjective(located);
    }
  }

  void declare(Expression name, Expression sort_name) {
    const std::string_view symbol = expressions_.symbol(name);
    if (contains(kOperators, symbol) || is_digit(symbol.front())) unsupported(name);
    const std::uint32_t sort = position_of(kSorts, expressions_.symbol(sort_name));
    const bool is_policy = symbol.starts_with(kPolicyPrefix);
    if (sort == kSorts.size() || (is_policy == (static_cast<Sort>(sort) == Sort::real)))
      unsupported(sort_name);
    const Term constant = script_.terms.declare(
        is_policy ? percent_unescaped(symbol.substr(kPolicyPrefix.size())) : std::string(symbol),
        static_cast<Sort>(sort));
    if (!constants_.emplace(symbol, constant).second)
      source_.fail(symbol.data(), quote(symbol) + " is declared twice");
    if (is_policy) script_.policy.push_back(constant);
    if (symbol == kValue) script_.value = constant;
    if (static_cast<Sort>(sort) == Sort::integer) numerals_ = Sort::integer;
  }

  void add_assertion(Expression body) {
    Terms& terms = script_.terms;
    for (Expression part = expressions_.first_within(body); part <= body; ++part) {
      if (expressions_.is_list(part)) term_of_[part] = application(part);
    }
    const Term formula = operand(body);
    if (terms.sort(formula) != Sort::boolean) unsupported(body);
    const auto operands = terms.operands(formula);
    const bool asks = terms.op(formula) == Op::greater && constants_.contains(kValue) &&
                      operands[0] == script_.value && terms.op(operands[1]) == Op::number;
    if (asks && !script_.threshold) {
      script_.threshold = terms.value(operands[1]);
    } else {
      script_.assertions.push_back(formula);
    }
  }

  Term operand(Expression expression) {
    if (expressions_.is_list(expression)) return term_of_[expression];
    const std::string_view word = expressions_.symbol(expression);
    if (word == "true" || word == "false")
      return script_.terms.apply(word == "true" ? Op::truth : Op::falsity, {});
    if (is_digit(expressions_.text(expression).front())) {
      // Solvers know neither fractions nor exponents.
      if (word.find_first_not_of("0123456789.") != std::string_view::npos) unsupported(expression);
      const Rational value = source_.number(word, "a numeral");
      return script_.terms.number(value, has(word, ".") || !value.is_integer() ? Sort::real : numerals_);
    }
    const auto constant = constants_.find(word);
    if (constant == constants_.end()) source_.fail(word.data(), quote(word) + " is not declared");
    return constant->second;
  }

  Term application(Expression list) {
    Terms& terms = script_.terms;
    const std::string_view head = expressions_.head(list);
    const std::uint32_t index = position_of(kOperators, head);
    if (head.empty() || index == kOperators.size() || expressions_.members(list).size() < 2)
      unsupported(list);
    const auto op = static_cast<Op>(index);
    std::vector<Term> operands;
    for (const Expression member : expressions_.members(list).subspan(1)) operands.push_back(operand(member));
    // Negative numbers and fractions are written as applications.
    if (std::ranges::all_of(operands, [&](Term term) { return terms.op(term) == Op::number; })) {
      if (op == Op::difference && operands.size() == 1)
        return terms.number(-terms.value(operands[0]), terms.sort(operands[0]));
      if (op == Op::quotient && operands.size() == 2 && !terms.value(operands[1]).is_zero())
        return terms.number(terms.value(operands[0]) / terms.value(operands[1]));
    }
    return source_.blaming(expressions_.text(list).data(), [&] { return terms.apply(op, operands); });
  }

  const Source& source_;
  const Expressions& expressions_;
  SmtScript script_;
  std::vector<Term> term_of_;  // per list
  std::unordered_map<std::string_view, Term> constants_;
  Sort numerals_ = Sort::real;
};

}  // namespace

bool is_net_encoding(const Expressions& script) {
  return std::ranges::any_of(script.comments(),
                             [](std::string_view comment) { return has(comment, "sdpn_version"); }) &&
         std::ranges::any_of(script.top_level(), [&](Expression command) {
           const auto members = script.members(command);
           return script.head(command) == "declare-const" && members.size() == 3 &&
                  script.symbol(members[1]) == kValue && script.symbol(members[2]) == "Real";
         });
}

SmtProblem read_net_encoding(const Source& source, const Expressions& script, const Commands& commands) {
  return EncodingReader(source, script).read(commands);
}

}  // namespace sdpn::smtlib
