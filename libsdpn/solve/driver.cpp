#include "libsdpn/solve/driver.hpp"

#include <chrono>
#include <cstdint>
#include <new>
#include <string>
#include <utility>

namespace sdpn {
namespace {

Precision precision_of(const SolveOptions& options) {
  return options.approximate ? Precision::approximate : Precision::exact;
}

// Rewards of both signs can cancel, and the errors are relative to all rewards. Exact digits then take the
// place of a bound that says little about the value. A network's errors are relative to its value.
bool is_vague(const Subject& subject, const Interval& value) {
  constexpr std::int64_t kDigits = 1'000'000'000;
  return subject.has_rewards && (value.upper - value.lower) * kDigits > (value.lower + value.upper).abs();
}

// Floating point, or the bounds of summands that were searched one by one, can leave a question open.
void settle_the_rest(const Subject& subject, const SolveOptions& options, Solver& solver, Record& record) {
  const auto is_undecided = [&] { return subject.threshold && !record.exceeds().has_value(); };
  if (options.approximate &&
      (is_undecided() || (!options.decide && is_vague(subject, record.solution().value))))
    solver.optimise(record, Precision::exact);
  if (options.decide && is_undecided()) {
    record.stop_deciding();
    solver.optimise(record, Precision::exact);
  }
  if (options.approximate && is_vague(subject, record.solution().value)) {
    const Witness witness = record.solution().witness;
    record.offer(witness, solver.evaluate(witness, Precision::exact));
  }
}

// After a limit, one witness is often still cheap to evaluate. With many rewards it gets longer, as the
// search may not have come to any value yet.
void tighten_briefly(const Subject& subject, const SolveOptions& options, Record& record,
                     const Budget& budget) {
  if (record.solution().value.is_exact()) return;
  const Budget grace = budget.renewed(std::chrono::milliseconds(subject.has_rewards ? 1000 : 300));
  try {
    const SolveOptions plain = {.threads = options.threads};
    const std::unique_ptr<Solver> solver = subject.prepare(plain, grace);
    const Witness witness = record.solution().witness;
    record.offer(witness, solver->evaluate(witness, Precision::approximate));
    if (!options.approximate) record.offer(witness, solver->evaluate(witness, Precision::exact));
  } catch (const LimitError&) {
    return;  // the bounds in the record stand
  }
}

}  // namespace

void require_something_to_decide(const std::optional<Rational>& threshold, const SolveOptions& options) {
  if (options.decide && !threshold)
    throw InputError("there is no threshold to decide; give one with --threshold");
}

Solution find_best(const Subject& subject, const SolveOptions& options, const Budget& budget) {
  std::unique_ptr<Solver> solver = subject.outset ? nullptr : subject.prepare(options, budget);
  Record record(subject.threshold, options, solver ? solver->outset().value() : subject.outset());
  std::optional<std::string> limit;
  try {
    if (!solver) solver = subject.prepare(options, budget);
    solver->optimise(record, precision_of(options));
    settle_the_rest(subject, options, *solver, record);
  } catch (const LimitError& error) {
    limit = error.what();
  } catch (const std::bad_alloc&) {
    limit = "the machine ran out of memory";
  }
  solver.reset();
  if (limit) tighten_briefly(subject, options, record, budget);

  Solution solution = record.outcome();
  const bool proven = solution.value.lower == solution.upper_bound;
  solution.optimal = proven || (solution.optimal && !limit);
  if (!proven) solution.limit = std::move(limit);
  return solution;
}

Interval find_value(const Subject& subject, const Witness& witness, const SolveOptions& options,
                    const Budget& budget) {
  const std::unique_ptr<Solver> solver = subject.prepare(options, budget);
  Interval value = solver->evaluate(witness, precision_of(options));
  const std::optional<Rational>& threshold = subject.threshold;
  const bool undecided = threshold && value.lower <= *threshold && *threshold < value.upper;
  return undecided || is_vague(subject, value) ? solver->evaluate(witness, Precision::exact) : value;
}

}  // namespace sdpn
