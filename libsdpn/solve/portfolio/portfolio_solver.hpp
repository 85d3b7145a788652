#pragma once

#include "libsdpn/solve/portfolio/portfolio.hpp"
#include "libsdpn/solve/solver.hpp"

// An engine that consists of searches.
namespace sdpn::solving {

class PortfolioSolver : public Solver {
 public:
  PortfolioSolver(const Task& task, const Tuning& tuning);

  Interval evaluate(const Witness& witness, Precision precision) override;
  void optimise(Record& record, Precision precision) final;

 protected:
  [[nodiscard]] const Task& task() const { return task_; }

 private:
  /// With a witness, the searches only evaluate it, and their assignments are empty. A search claims a proof
  /// only once its value has the precision.
  virtual void add_searches(Portfolio& portfolio, const Witness* fixed, Precision precision) = 0;

  Task task_;
  Resources resources_;
};

}  // namespace sdpn::solving
