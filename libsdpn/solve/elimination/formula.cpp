#include "libsdpn/solve/elimination/formula.hpp"

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/solve/elimination/max_sum.hpp"

namespace sdpn {
namespace {

elimination::WeightedClauses weighted(const Cnf& formula) {
  elimination::WeightedClauses result;
  result.variable_count = formula.variable_count();
  result.constant = formula.clause_count();
  for (std::uint32_t index = 0; index < formula.clause_count(); ++index) {
    if (const auto literals = distinct_literals(formula.clause(index))) result.add(*literals, 1);
  }
  return result;
}

class FormulaSolver final : public Solver {
 public:
  FormulaSolver(const Task& task, const elimination::Resources& resources)
      : formula_(std::get<Cnf>(task.instance)), options_(task.options), resources_(resources) {}

  Interval evaluate(const Witness& assignment, Precision /*precision*/) override {
    return Interval::exactly(satisfied_clauses(formula_, assignment));
  }

  void optimise(Record& record, Precision /*precision*/) override {
    const elimination::Goals goals = {record.deciding(), record.deciding(), options_.on_progress};
    const elimination::Maximum best = maximise(weighted(formula_), goals, resources_);
    record.offer(best.assignment, Interval::exactly(best.value));
    record.cap(best.upper_bound);
    if (!record.settled()) resources_.budget.fail();
  }

 private:
  const Cnf& formula_;
  const SolveOptions& options_;
  elimination::Resources resources_;
};

}  // namespace

bool suits_elimination(const Cnf& formula, const Budget& budget) {
  constexpr std::uint32_t kMostForPlainSearch = 100;
  return formula.variable_count() <= kMostForPlainSearch || is_narrow(weighted(formula), budget);
}

Witness good_assignment(const Cnf& formula, const Budget& budget) { return walk(weighted(formula), budget); }

void search_briefly(const Cnf& formula, Record& record, const Budget& budget) {
  constexpr double kAFewSeconds = 5e8;
  const Rational below_cap = record.solution().upper_bound - 1;
  const elimination::Goals goals = {record.deciding(), record.deciding().value_or(below_cap)};
  const elimination::Maximum best = search_clauses(weighted(formula), goals, kAFewSeconds, budget);
  record.offer(best.assignment, Interval::exactly(best.value));
  record.cap(best.upper_bound);
}

std::unique_ptr<Solver> make_formula_solver(const Task& task, const elimination::Resources& resources) {
  return std::make_unique<FormulaSolver>(task, resources);
}

}  // namespace sdpn
