// The engine that asks z3: threshold questions about a net's encoding, and MaxSAT for a formula. Each `sat`
// raises the record's value and each `unsat` lowers its bound, until they meet.
#include "libsdpn/solve/smt/engine.hpp"

#include <cstdint>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/reduce/net_to_smt/net_to_smt.hpp"
#include "libsdpn/solve/kit/maxsat/clause_searches.hpp"
#include "libsdpn/solve/smt/loaded_script.hpp"
#include "libsdpn/solve/smt/substitution.hpp"
#include "libsdpn/solve/solver.hpp"
#include "libsdpn/support/z3_solver.hpp"

namespace sdpn {
namespace {

class NetBySmt final : public Solver {
 public:
  explicit NetBySmt(const Task& task) : task_(task) {}

  Interval evaluate(const Witness& policy, Precision /*precision*/) override {
    return Interval::exactly(script().value_of(complement(policy), false));
  }

  // z3's own optimiser is not complete for the paper's nonlinear formula, so this asks threshold questions.
  // Halving the gap converges fast, and asking for any improvement ends the search; they take turns.
  void optimise(Record& record, Precision precision) override {
    const Witness first = record.solution().witness;
    record.offer(first, evaluate(first, precision));
    for (bool halve = true; !record.settled(); halve = !halve) ask(record, halve);
  }

  void ask(Record& record, bool halve) {
    const Solution& best = record.solution();
    const Rational bound =
        record.deciding().value_or(halve ? (best.value.lower + best.upper_bound) / 2 : best.value.lower);
    if (script().can_exceed(bound)) {
      record.offer(complement(script().model_policy()), Interval::exactly(script().model_value()));
    } else {
      record.cap(bound);
    }
  }

 private:
  LoadedScript& script() {
    const ReduceOptions options = {.encoding = task_.options.encoding,
                                   .integer_policy = task_.options.integer_policy};
    if (!script_) script_.emplace(encode_as_smt(*task_.safc, options, task_.budget), task_.budget);
    return *script_;
  }

  Task task_;
  std::optional<LoadedScript> script_;
};

// z3 cannot be paused within a question, so the other searches get a few seconds first.
class SmtSearch final : public solving::Search {
 public:
  explicit SmtSearch(const Task& task)
      : task_(task),
        options_{.encoding = task.options.encoding, .integer_policy = task.options.integer_policy} {}

  solving::Resumable<> run(solving::Allowance& allowance) override {
    constexpr double kAFewSeconds = 1 << 21;
    constexpr double kWorkPerQuestion = 1 << 14;
    co_await allowance.save_up(kAFewSeconds);
    options_.decide = allowance.goals().enough.has_value();
    Record& record = record_.emplace(task_.instance, options_);
    NetBySmt solver({task_.instance, task_.safc, options_, allowance.budget()});
    const Witness first = allowance.known().best;
    record.offer(first, solver.evaluate(first, Precision::exact));
    for (bool halve = true; !record.settled(); halve = !halve) {
      co_await allowance.next_turn(kWorkPerQuestion);
      allowance.charge(kWorkPerQuestion);
      solver.ask(record, halve);
    }
  }

  [[nodiscard]] std::optional<solving::Findings> findings() const override {
    if (!record_) return std::nullopt;
    const Solution& best = record_->solution();
    return solving::Findings{best.witness, best.value, best.upper_bound};
  }

 private:
  Task task_;
  SolveOptions options_;  // without the caller's callbacks, which only the portfolio's thread may call
  std::optional<Record> record_;
};

class ScriptBySmt final : public EnumeratingSolver {
 public:
  explicit ScriptBySmt(const Task& task)
      : EnumeratingSolver(task),
        script_(std::get<SmtProblem>(task.instance).script()),
        limits_(task.budget) {}

 private:
  Rational value_of(const Witness& active) override {
    if (std::optional<Rational> value = value_by_substitution(script_, active, limits_))
      return std::move(*value);
    if (!loaded_) loaded_.emplace(script_, limits_);
    return loaded_->value_of(active, true);
  }

  const SmtScript& script_;
  const Budget& limits_;
  std::optional<LoadedScript> loaded_;
};

class FormulaBySmt final : public Solver {
 public:
  explicit FormulaBySmt(const Task& task) : formula_(std::get<Cnf>(task.instance)), budget_(task.budget) {}

  Interval evaluate(const Witness& assignment, Precision /*precision*/) override {
    return Interval::exactly(satisfied_clauses(formula_, assignment));
  }

  void optimise(Record& record, Precision precision) override {
    // z3 has no model to show when it is interrupted.
    const Witness guess = solving::walksat(solving::weighted(formula_), budget_);
    record.offer(guess, evaluate(guess, precision));
    if (record.settled()) return;

    Terms terms;
    for (std::uint32_t index = 0; index < formula_.variable_count(); ++index)
      terms.declare({}, Sort::boolean);
    std::vector<Term> clauses;
    for (std::uint32_t index = 0; index < formula_.clause_count(); ++index) {
      std::vector<Term> literals;
      for (const Literal literal : formula_.clause(index)) {
        literals.push_back(literal > 0 ? index_of(literal) : terms.apply(Op::negation, {index_of(literal)}));
      }
      clauses.push_back(terms.apply(Op::disjunction, literals));
    }
    Z3Solver z3(terms, budget_);
    if (!z3.satisfiable(clauses)) {
      record.cap(formula_.clause_count() - 1);
      if (record.settled()) return;
      z3.satisfy_most(clauses);
    }
    Witness assignment;
    for (Term variable = 0; variable < formula_.variable_count(); ++variable)
      assignment.push_back(z3.truth(variable) ? 1 : 0);
    record.finish(assignment, evaluate(assignment, precision));
  }

 private:
  const Cnf& formula_;
  const Budget& budget_;
};

}  // namespace

std::unique_ptr<solving::Search> make_smt_search(const Task& task) {
  return std::make_unique<SmtSearch>(task);
}

std::unique_ptr<Solver> make_smt_solver(const Task& task) {
  if (problem_of(task.instance) == Problem::net) return std::make_unique<NetBySmt>(task);
  if (problem_of(task.instance) == Problem::cnf) return std::make_unique<FormulaBySmt>(task);
  return std::make_unique<ScriptBySmt>(task);
}

}  // namespace sdpn
