#include <cstdint>
#include <span>
#include <string>

#include "formats/io/comment_fields.hpp"
#include "formats/io/growing_text.hpp"
#include "formats/io/strings.hpp"
#include "formats/logic/smtlib/frame.hpp"
#include "formats/logic/smtlib/vocabulary.hpp"

namespace sdpn::smtlib {
namespace {

// None if the script's own constants say it all.
std::span<const Symbol> symbols_to_note(const Cnf& formula) {
  const std::span<const Symbol> symbols = formula.symbols();
  return symbols.size() == formula.variable_count() && has_only_numbered_symbols(formula) ? symbols.first(0)
                                                                                          : symbols;
}

}  // namespace

std::string script_of_formula(const Cnf& formula, const Writing& writing) {
  std::string out = comments_for(formula, symbols_to_note(formula), ";") + opening("QF_UF", writing.options);
  std::string constants;
  for (std::uint32_t variable = 1; variable <= formula.variable_count(); ++variable) {
    check_growth(out, writing.budget);
    put(out, "(declare-const ", kVariablePrefix, std::to_string(variable), " Bool)\n");
    put(constants, kVariablePrefix, std::to_string(variable), ' ');
  }
  for (std::uint32_t index = 0; index < formula.clause_count(); ++index) {
    check_growth(out, writing.budget);
    const auto clause = formula.clause(index);
    put(out, "(assert", clause.empty() ? " false" : "", clause.size() > 1 ? " (or" : "");
    for (const Literal literal : clause)
      put(out, literal < 0 ? " (not " : " ", kVariablePrefix, std::to_string(std::abs(literal)),
          literal < 0 ? ")" : "");
    put(out, clause.size() > 1 ? "))\n" : ")\n");
  }
  put(out, closing(constants, writing.options));
  return out;
}

}  // namespace sdpn::smtlib
