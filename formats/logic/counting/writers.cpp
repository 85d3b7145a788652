// SDIMACS and weighted counting hold the same clauses, and differ in how they say what is summed.
#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>

#include "formats/io/growing_text.hpp"
#include "formats/io/strings.hpp"
#include "formats/logic/counting/notes.hpp"
#include "libsdpn/support/decimal.hpp"

namespace sdpn {
namespace {

std::string header_of(const Cnf& clauses) {
  return fmt::format("p cnf {} {}\n", clauses.variable_count(), clauses.clause_count());
}

void put_clauses(std::string& out, const Cnf& clauses, const Budget& budget) {
  for (std::uint32_t index = 0; index < clauses.clause_count(); ++index) {
    check_growth(out, budget);
    for (const Literal literal : clauses.clause(index)) put(out, std::to_string(literal), ' ');
    put(out, "0\n");
  }
}

void put_existential_block(std::string& out, const CountingFormula& formula, Quantifier quantifier) {
  std::string block;
  for (std::size_t index = 0; index < formula.variables.size(); ++index) {
    if (formula.variables[index].quantifier == quantifier) put(block, ' ', std::to_string(index + 1));
  }
  if (!block.empty()) put(out, 'e', block, " 0\n");
}

}  // namespace

Written write_sdimacs(const Instance& instance, const Writing& writing) {
  const auto& network = std::get<BayesNet>(instance);
  const CountingFormula formula = counting::written_formula(network, Format::sdimacs, writing.budget);
  if (formula.scale != 1) {
    writing.warn(
        fmt::format("SDIMACS has only probabilities: multiply a solver's by sdpn_scale, which is about {}",
                    rounded_decimal(formula.scale, 6)));
  }
  std::string out;
  counting::put_notes(out, network, formula, writing.budget);
  put(out, header_of(formula.clauses));
  put_existential_block(out, formula, Quantifier::chosen);
  for (std::size_t index = 0; index < formula.variables.size(); ++index) {
    if (formula.variables[index].quantifier != Quantifier::summed) continue;
    check_growth(out, writing.budget);
    put(out, "r ", exact_decimal(formula.variables[index].if_true).value(), ' ', std::to_string(index + 1),
        " 0\n");
  }
  put_existential_block(out, formula, Quantifier::inner);
  put_clauses(out, formula.clauses, writing.budget);
  return {std::move(out)};
}

// Counters disagree on missing weights, so every literal has one.
Written write_wmc(const Instance& instance, const Writing& writing) {
  const auto& network = std::get<BayesNet>(instance);
  const CountingFormula formula = counting::written_formula(network, Format::wmc, writing.budget);
  std::string out = "c t wmc\n";
  counting::put_notes(out, network, formula, writing.budget);
  put(out, header_of(formula.clauses));
  for (std::size_t index = 0; index < formula.variables.size(); ++index) {
    check_growth(out, writing.budget);
    const CountedVariable& variable = formula.variables[index];
    out += fmt::format("c p weight {0} {1} 0\nc p weight -{0} {2} 0\n", index + 1,
                       exact_decimal(variable.if_true).value(), exact_decimal(variable.if_false).value());
  }
  put_clauses(out, formula.clauses, writing.budget);
  return {std::move(out)};
}

}  // namespace sdpn
