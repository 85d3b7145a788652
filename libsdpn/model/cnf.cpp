#include <sdpn/cnf.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>

#include <sdpn/error.hpp>

namespace sdpn {
namespace {

std::uint32_t within_limit(std::uint32_t variable_count) {
  if (variable_count <= Cnf::kMaxVariables) return variable_count;
  throw InputError(fmt::format("a formula can have at most {} variables", Cnf::kMaxVariables));
}

}  // namespace

Cnf::Cnf(std::uint32_t variable_count) : variable_count_(within_limit(variable_count)) {}

std::size_t Cnf::longest_clause() const {
  std::size_t longest = 0;
  for (std::uint32_t index = 0; index < clause_count(); ++index)
    longest = std::max(longest, clause(index).size());
  return longest;
}

Literal Cnf::add_variable() {
  variable_count_ = within_limit(variable_count_ + 1);
  return static_cast<Literal>(variable_count_);
}

void Cnf::add_symbol(Symbol symbol) {
  if (symbol.first == 0 || std::uint64_t{symbol.first} - 1 + std::max(symbol.width, 1U) > variable_count_) {
    throw InputError("a symbol names variables that the formula does not have");
  }
  symbols_.push_back(std::move(symbol));
}

void Cnf::add_clause(std::span<const Literal> literals) {
  for (const std::int64_t literal : literals) {
    if (literal == 0 || std::abs(literal) > variable_count_) {
      throw InputError(
          fmt::format("{} is not a literal of a formula with {} variables", literal, variable_count_));
    }
  }
  clauses_.add_row(literals);
}

}  // namespace sdpn
