#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>

#include <sdpn/budget.hpp>

// The door to CaDiCaL, for questions of plain satisfiability.
namespace sdpn {

/// An incremental SAT solver. Literals are those of DIMACS: a variable's number from 1, or its negative. The
/// budget interrupts it with LimitError.
class SatSolver {
 public:
  using Literal = std::int32_t;

  /// The variables 1 to `variable_count` exist from the start.
  SatSolver(std::uint32_t variable_count, const Budget& budget);
  SatSolver(const SatSolver&) = delete;
  SatSolver& operator=(const SatSolver&) = delete;
  ~SatSolver();

  Literal new_variable();
  void add_clause(std::span<const Literal> clause);
  void add_clause(std::initializer_list<Literal> clause) {
    add_clause(std::span(clause.begin(), clause.size()));
  }

  /// Whether the clauses have a model in which the assumptions hold.
  bool satisfiable(std::span<const Literal> assumptions = {});
  /// The same, or nothing if so many conflicts do not tell. A later call keeps what was learned.
  std::optional<bool> satisfiable_within(double conflicts, std::span<const Literal> assumptions = {});

  /// In the model that the latest call found, until a clause is added.
  [[nodiscard]] bool holds(Literal literal) const;
  /// After a call that found no model: whether its proof needed this assumption.
  [[nodiscard]] bool is_in_core(Literal assumption) const;
  /// Of all calls so far. Like the models, they do not depend on the clock.
  [[nodiscard]] double conflicts() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace sdpn
