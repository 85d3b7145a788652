#include "libsdpn/solve/solver.hpp"

#include <algorithm>
#include <thread>
#include <utility>
#include <variant>
#include <vector>

#include "libsdpn/model/rewards.hpp"
#include "libsdpn/solve/witnesses.hpp"
#include "libsdpn/support/overloaded.hpp"

namespace sdpn {

Interval range_of(const Instance& instance) {
  return std::visit(Overloaded{[](const Net& net) { return reward_range(net); },
                               [](const BayesNet& network) {
                                 return Interval{0, network.weighting().scale};
                               },
                               [](const Cnf& formula) {
                                 return Interval{0, formula.clause_count()};
                               },
                               [](const SmtProblem& /*problem*/) -> Interval {
                                 throw InputError(
                                     "a net's SMT encoding can be evaluated and verified here, but not "
                                     "optimised; solve the net, or give the script to z3");
                               }},
                    instance);
}

void add_report(std::vector<MethodReport>& reports, const MethodReport& part) {
  const auto sum = std::ranges::find(reports, part.method, &MethodReport::method);
  if (part.work == 0 && part.witnesses + part.bounds + part.proofs == 0 && !part.limit) return;
  if (sum == reports.end()) return reports.push_back(part);
  sum->work += part.work;
  sum->witnesses += part.witnesses;
  sum->bounds += part.bounds;
  sum->proofs += part.proofs;
  if (part.limit) sum->limit = part.limit;
}

solving::Resources resources_for(const SolveOptions& options, const Budget& budget) {
  return {budget, options.threads > 0 ? options.threads : std::thread::hardware_concurrency()};
}

Record::Record(const Instance& instance, const SolveOptions& options, std::optional<Outset> outset)
    : Record(threshold_of(instance), options,
             outset ? *std::move(outset) : Outset{first_witness(instance), range_of(instance)}) {}

Record::Record(std::optional<Rational> threshold, const SolveOptions& options, Outset outset)
    : options_(options),
      threshold_(std::move(threshold)),
      deciding_(options.decide ? threshold_ : std::nullopt) {
  solution_.engine = options.engine;
  solution_.witness = std::move(outset.witness);
  solution_.value = std::move(outset.range);
  solution_.upper_bound = solution_.value.upper;
  least_value_ = solution_.value.lower;
  if (options_.on_record) options_.on_record(outcome());
}

// An enclosure may reach below the value of every witness by its rounding error. That must not make it lose
// against the first witness, whose lower end is just that least value.
void Record::offer(const Witness& witness, const Interval& value) {
  const Interval& held = solution_.value;
  const bool is_held = witness == solution_.witness;
  const Rational lower = std::max(value.lower, is_held ? held.lower : least_value_);
  if (lower < held.lower || (lower == held.lower && held.is_exact())) return;
  solution_.witness = witness;
  solution_.value = {lower, std::min(value.upper, is_held ? held.upper : solution_.upper_bound)};
  // A narrower interval may leave out the optimum, where another witness nearly ties.
  solution_.optimal = solution_.optimal && solution_.value.upper == solution_.upper_bound;
  report();
}

void Record::cap(const Rational& upper_bound) {
  if (upper_bound >= solution_.upper_bound) return;
  solution_.upper_bound = upper_bound;
  solution_.value.upper = std::min(solution_.value.upper, upper_bound);
  report();
}

void Record::finish(const Witness& witness, const Interval& optimum) {
  offer(witness, optimum);
  cap(optimum.upper);
  solution_.value.upper = solution_.upper_bound;
  solution_.optimal = true;
}

void Record::add_reports(std::span<const MethodReport> reports) {
  for (const MethodReport& part : reports) add_report(solution_.methods, part);
}

Solution Record::outcome() const {
  Solution result = solution_;
  result.exceeds = exceeds();
  return result;
}

std::optional<bool> Record::exceeds() const {
  if (threshold_ && solution_.value.lower > *threshold_) return true;
  if (threshold_ && solution_.upper_bound <= *threshold_) return false;
  return std::nullopt;
}

bool Record::settled() const {
  return solution_.value.lower == solution_.upper_bound || (deciding_ && exceeds().has_value());
}

void Record::report() const {
  if (options_.on_progress) options_.on_progress({solution_.value.lower, solution_.upper_bound});
  if (options_.on_record) options_.on_record(outcome());
}

Interval EnumeratingSolver::evaluate(const Witness& witness, Precision /*precision*/) {
  return Interval::exactly(value_of(witness));
}

void EnumeratingSolver::optimise(Record& record, Precision precision) {
  const std::vector<Choice> choices = choices_of(task_.instance);
  Witness witness = first_witness(task_.instance);
  do {
    task_.budget.check();
    record.offer(witness, evaluate(witness, precision));
    if (record.settled()) return;
  } while (next_witness(choices, witness));
  record.cap(record.solution().value.upper);
}

}  // namespace sdpn
