#include "libsdpn/solve/elimination/formula.hpp"

#include <cstdint>

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/solve/kit/maxsat/formulas.hpp"
#include "libsdpn/solve/kit/maxsat/max_sum.hpp"

namespace sdpn {
namespace {

class FormulaSolver final : public Solver {
 public:
  FormulaSolver(const Task& task, const solving::Resources& resources)
      : formula_(std::get<Cnf>(task.instance)), options_(task.options), resources_(resources) {}

  Interval evaluate(const Witness& assignment, Precision /*precision*/) override {
    return Interval::exactly(satisfied_clauses(formula_, assignment));
  }

  void optimise(Record& record, Precision /*precision*/) override {
    const solving::Goals goals = {record.deciding(), record.deciding(), options_.on_progress};
    const solving::Maximum best = maximise(solving::weighted(formula_), goals, resources_);
    record.offer(best.assignment, Interval::exactly(best.value));
    record.cap(best.upper_bound);
    if (!record.settled()) resources_.budget.fail();
  }

 private:
  const Cnf& formula_;
  const SolveOptions& options_;
  solving::Resources resources_;
};

}  // namespace

bool suits_elimination(const Cnf& formula, const Budget& budget) {
  constexpr std::uint32_t kMostForPlainSearch = 100;
  return formula.variable_count() <= kMostForPlainSearch || is_narrow(solving::weighted(formula), budget);
}

std::unique_ptr<Solver> make_formula_solver(const Task& task, const solving::Resources& resources) {
  return std::make_unique<FormulaSolver>(task, resources);
}

}  // namespace sdpn
