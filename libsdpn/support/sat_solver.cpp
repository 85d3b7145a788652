#include "libsdpn/support/sat_solver.hpp"

#include <algorithm>
#include <cadical.hpp>
#include <cstddef>
#include <cstdlib>
#include <limits>

namespace sdpn {

// CaDiCaL has no counter of conflicts, but offers each learned clause to a learner.
class SatSolver::State final : public CaDiCaL::Terminator, public CaDiCaL::Learner {
 public:
  State(std::uint32_t variable_count, const Budget& limits)
      : budget(limits), variables(static_cast<Literal>(variable_count)) {
    solver.set("quiet", 1);
    solver.connect_terminator(this);
    solver.connect_learner(this);
  }

  bool terminate() override { return budget.exhausted(); }
  bool learning(int /*size*/) override {
    ++conflicts;
    return false;
  }
  void learn(int /*literal*/) override {}

  const Budget& budget;
  Literal variables;
  std::size_t clauses = 0;
  double conflicts = 0;
  CaDiCaL::Solver solver;
};

SatSolver::SatSolver(std::uint32_t variable_count, const Budget& budget)
    : state_(std::make_unique<State>(variable_count, budget)) {}

SatSolver::~SatSolver() = default;

SatSolver::Literal SatSolver::new_variable() { return ++state_->variables; }

void SatSolver::add_clause(std::span<const Literal> clause) {
  state_->budget.check_at(++state_->clauses);
  for (const Literal literal : clause) state_->solver.add(literal);
  state_->solver.add(0);
}

bool SatSolver::satisfiable(std::span<const Literal> assumptions) {
  while (true) {
    if (const auto answer = satisfiable_within(std::numeric_limits<double>::infinity(), assumptions))
      return *answer;
  }
}

std::optional<bool> SatSolver::satisfiable_within(double conflicts, std::span<const Literal> assumptions) {
  constexpr int kSatisfiable = 10;
  constexpr int kUnsatisfiable = 20;
  constexpr double kMostConflicts = std::numeric_limits<int>::max();
  state_->budget.check();
  for (const Literal literal : assumptions) state_->solver.assume(literal);
  state_->solver.limit("conflicts", static_cast<int>(std::clamp(conflicts, 1.0, kMostConflicts)));
  const int answer = state_->solver.solve();
  if (answer == kSatisfiable || answer == kUnsatisfiable) return answer == kSatisfiable;
  state_->budget.check();
  return std::nullopt;
}

// A variable that no clause mentions is false. Versions of CaDiCaL agree only on the value of a positive
// literal.
bool SatSolver::holds(Literal literal) const {
  const Literal variable = std::abs(literal);
  return (variable <= state_->solver.vars() && state_->solver.val(variable) > 0) == (literal > 0);
}

bool SatSolver::is_in_core(Literal assumption) const { return state_->solver.failed(assumption); }

double SatSolver::conflicts() const { return state_->conflicts; }

}  // namespace sdpn
