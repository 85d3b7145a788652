#pragma once

#include "libsdpn/solve/portfolio/portfolio.hpp"
#include "libsdpn/solve/solver.hpp"

// An engine that consists of searches.
namespace sdpn::solving {

class SolverOfSearches : public Solver {
 public:
  SolverOfSearches(const SolveOptions& options, const Budget& budget, const Tuning& tuning);

  Interval evaluate(const Witness& witness, Precision precision) override;
  void optimise(Record& record, Precision precision) final;

 protected:
  [[nodiscard]] const SolveOptions& options() const { return options_; }
  [[nodiscard]] const Tuning& tuning() const { return resources_.tuning; }

 private:
  /// Holds the value of every witness.
  [[nodiscard]] virtual Interval range() const = 0;
  /// With a witness, the searches only evaluate it, and their assignments are empty. A search claims a proof
  /// only once its value has the precision.
  virtual void add_searches(Portfolio& portfolio, const Witness* fixed, Precision precision) = 0;

  const SolveOptions& options_;
  Resources resources_;
};

/// One for an Instance.
class PortfolioSolver : public SolverOfSearches {
 public:
  PortfolioSolver(const Task& task, const Tuning& tuning)
      : SolverOfSearches(task.options, task.budget, tuning), task_(task) {}

 protected:
  [[nodiscard]] const Task& task() const { return task_; }

 private:
  [[nodiscard]] Interval range() const final { return range_of(task_.instance); }

  Task task_;
};

}  // namespace sdpn::solving
