#include "libsdpn/solve/portfolio/portfolio_solver.hpp"

#include <utility>

namespace sdpn::solving {
namespace {

void tell_estimate_once(const Findings& found, const SolveOptions& options, bool& has_told) {
  if (found.estimate && !std::exchange(has_told, true)) options.on_estimate(*found.estimate);
}

}  // namespace

SolverOfSearches::SolverOfSearches(const SolveOptions& options, const Budget& budget, const Tuning& tuning)
    : options_(options), resources_{resources_for(options, budget)} {
  resources_.tuning = tuning;
}

Interval SolverOfSearches::evaluate(const Witness& witness, Precision precision) {
  Allowance unlimited(resources_);
  const Interval all = range();
  Portfolio portfolio({{}, all, all.upper}, unlimited);
  add_searches(portfolio, &witness, precision);
  bool has_told = false;
  const auto tell = [&] { tell_estimate_once(portfolio.findings(), options_, has_told); };
  portfolio.run([] { return Goals(); }, Proof::near_ties_aside, tell).result();
  return portfolio.findings().value;
}

void SolverOfSearches::optimise(Record& record, Precision precision) {
  const Solution& start = record.solution();
  // Without a choice, the threshold saves nothing: the value is wanted in any case.
  const Goals goals = start.witness.empty() ? Goals() : Goals{record.deciding(), record.deciding()};
  Allowance unlimited(resources_);
  Portfolio portfolio({start.witness, start.value, start.upper_bound}, unlimited);
  add_searches(portfolio, nullptr, precision);
  const Findings& found = portfolio.findings();
  bool has_told = false;
  const auto keep = [&] {
    tell_estimate_once(found, options_, has_told);
    record.offer(found.best, found.value);
    record.cap(found.upper_bound);
  };
  const auto close = [&] {
    keep();
    record.add_reports(unlimited.reports());
    if (portfolio.last_contributor() == Role::smt) record.credit(Engine::smt);
  };
  try {
    portfolio.run([&] { return Goals(goals); }, Proof::near_ties_aside, keep).result();
  } catch (...) {
    close();
    throw;
  }
  close();
  if (found.proof != Proof::none) {
    record.finish(found.best, found.bounds());
  } else if (!found.value.is_exact()) {
    record.offer(found.best, evaluate(found.best, precision));
  }
}

}  // namespace sdpn::solving
