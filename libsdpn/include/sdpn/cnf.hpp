#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <sdpn/detail/rows.hpp>
#include <sdpn/rational.hpp>

// Propositional formulas, and the question of how many clauses can hold.
namespace sdpn {

/// As in DIMACS: variable v counts from 1, and -v is its negation.
using Literal = std::int32_t;

/// A constant of the SMT-LIB script that a formula stands for.
struct Symbol {
  std::string name;
  std::uint32_t first = 0;  ///< the variable of its lowest bit; the others follow
  std::uint32_t width = 0;  ///< 0 for a Boolean

  bool operator==(const Symbol&) const = default;
};

/// A formula in conjunctive normal form, with its question. Clauses are kept as given: empty, with repeated
/// literals, or tautological.
class Cnf {
 public:
  static constexpr std::uint32_t kMaxVariables = 100'000'000;

  explicit Cnf(std::uint32_t variable_count = 0);

  [[nodiscard]] std::uint32_t variable_count() const noexcept { return variable_count_; }
  [[nodiscard]] std::uint32_t clause_count() const noexcept { return clauses_.size(); }
  [[nodiscard]] std::span<const Literal> clause(std::size_t index) const { return clauses_[index]; }
  [[nodiscard]] std::size_t longest_clause() const;

  /// Returns the new variable's positive literal.
  Literal add_variable();
  /// Throws InputError for 0 or an undeclared variable.
  void add_clause(std::span<const Literal> literals);

  /// By default the number of clauses minus 1, which asks whether the formula is satisfiable.
  [[nodiscard]] Rational threshold() const { return threshold_ ? *threshold_ : Rational(clause_count()) - 1; }
  void set_threshold(std::optional<Rational> threshold) { threshold_ = std::move(threshold); }
  /// Whether only an assignment that satisfies every clause exceeds the threshold.
  [[nodiscard]] bool asks_satisfiability() const { return threshold().floor() + 1 == clause_count(); }

  [[nodiscard]] const std::vector<Symbol>& symbols() const noexcept { return symbols_; }
  /// Throws InputError if the formula lacks its variables.
  void add_symbol(Symbol symbol);
  void clear_symbols() { symbols_.clear(); }

 private:
  std::uint32_t variable_count_;
  detail::Rows<Literal> clauses_;
  std::optional<Rational> threshold_;
  std::vector<Symbol> symbols_;
};

}  // namespace sdpn
