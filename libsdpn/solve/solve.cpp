#include <fmt/format.h>

#include <array>

#include "libsdpn/model/nouns.hpp"
#include "libsdpn/solve/elimination/formula.hpp"
#include "libsdpn/solve/reference/positional.hpp"
#include "libsdpn/solve/solver.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

struct EngineRow {
  std::string_view name;
  std::unique_ptr<Solver> (*make)(const Task&);
  std::array<bool, 4> takes;  // per Problem
};

// In the order of Engine.
constexpr std::array kEngines = {
    EngineRow{"auto", nullptr, {}},
    EngineRow{"reference", make_reference_solver, {true, true, true, false}},
    EngineRow{"rewrite", make_rewrite_solver, {true, false, false, false}},
    EngineRow{"smt", make_smt_solver, {true, false, true, true}},
    EngineRow{"elimination", make_elimination_solver, {true, true, true, false}},
};

const EngineRow& row_of(Engine engine) { return kEngines.at(static_cast<std::size_t>(engine)); }

// An instance with its analysis and its engine.
class Prepared {
 public:
  Prepared(const Instance& instance, SolveOptions options, const Budget& budget)
      : instance_(instance), options_(std::move(options)), budget_(budget), engine_(options_.engine) {
    const auto* net = std::get_if<Net>(&instance);
    if (net != nullptr && engine_ == Engine::automatic) {
      auto checked = check_safc(*net, budget);
      if (auto* safc = std::get_if<Safc>(&checked)) safc_ = std::move(*safc);
    } else if (net != nullptr && engine_ != Engine::reference) {
      safc_ = require_safc(*net, budget);
    }
    use(engine_ == Engine::automatic ? choose() : engine_);
  }

  [[nodiscard]] Engine engine() const { return engine_; }

  Interval evaluate(const Witness& witness, Precision precision) {
    check_witness(instance_, witness);
    return solver_->evaluate(witness, precision);
  }

  void optimise(Record& record, Precision precision) {
    try {
      solver_->optimise(record, precision);
    } catch (const BetterLeftToSmt&) {
      if (options_.engine != Engine::automatic) throw;
      use(Engine::smt);
      solver_->optimise(record, precision);
    }
  }

 private:
  [[nodiscard]] Engine choose() const {
    switch (problem_of(instance_)) {
      case Problem::net:
        return safc_ ? Engine::elimination : Engine::reference;
      case Problem::bayes:
        return Engine::elimination;
      case Problem::cnf:
        return suits_elimination(std::get<Cnf>(instance_), budget_) ? Engine::elimination : Engine::smt;
      case Problem::smt:
        break;
    }
    return Engine::smt;
  }

  void use(Engine engine) {
    const EngineRow& row = row_of(engine);
    if (!row.takes.at(instance_.index())) {
      throw InputError(fmt::format("the {} engine does not take {}; leave the engine at auto", row.name,
                                   noun_of(problem_of(instance_))));
    }
    engine_ = engine;
    solver_ = row.make({instance_, safc_ ? &*safc_ : nullptr, options_, budget_});
  }

  const Instance& instance_;
  SolveOptions options_;
  const Budget& budget_;
  Engine engine_;
  std::optional<Safc> safc_;
  std::unique_ptr<Solver> solver_;
};

Precision precision_of(const SolveOptions& options) {
  return options.approximate ? Precision::approximate : Precision::exact;
}

// After a limit, one witness is often still cheap to evaluate.
void tighten_briefly(const Instance& instance, const SolveOptions& options, Record& record,
                     const Budget& budget) {
  if (record.solution().value.is_exact()) return;
  const Budget grace = budget.renewed(std::chrono::milliseconds(300));
  try {
    Prepared prepared(instance, {.threads = options.threads}, grace);
    const Witness witness = record.solution().witness;
    record.offer(witness, prepared.evaluate(witness, Precision::approximate));
    if (!options.approximate) record.offer(witness, prepared.evaluate(witness, Precision::exact));
  } catch (const LimitError&) {
    return;  // the bounds in the record stand
  }
}

Solution solve_constant(const Instance& instance, const SolveOptions& options, const Budget& budget) {
  Record record(instance, options);
  std::optional<Prepared> prepared;
  std::optional<std::string> limit;
  try {
    prepared.emplace(instance, options, budget);
    prepared->optimise(record, precision_of(options));
    if (options.approximate && threshold_of(instance) && !record.exceeds().has_value()) {
      prepared->optimise(record, Precision::exact);
    }
  } catch (const LimitError& error) {
    limit = error.what();
  } catch (const std::bad_alloc&) {
    limit = "the machine ran out of memory";
  }
  const Engine engine = prepared ? prepared->engine() : options.engine;
  prepared.reset();
  if (limit) tighten_briefly(instance, options, record, budget);

  Solution solution = record.solution();
  solution.engine = engine;
  solution.exceeds = record.exceeds();
  const bool proven = solution.value.lower == solution.upper_bound;
  solution.optimal = proven || (solution.optimal && !limit);
  if (!proven) solution.limit = std::move(limit);
  return solution;
}

}  // namespace

std::string_view name_of(Engine engine) { return row_of(engine).name; }

Solution solve(const Instance& instance, const SolveOptions& options, const Budget& budget) {
  if (options.decide && !threshold_of(instance))
    throw InputError("there is no threshold to decide; give one with --threshold");
  if (options.policy == PolicyKind::constant) return solve_constant(instance, options, budget);

  const auto* net = std::get_if<Net>(&instance);
  if (net == nullptr) throw InputError("only a net has positional policies");
  if (options.engine != Engine::automatic && options.engine != Engine::reference) {
    throw InputError("only the reference engine finds positional policies; leave the engine at auto");
  }
  return best_positional_policy(*net, budget);
}

Interval evaluate(const Instance& instance, const Witness& witness, const SolveOptions& options,
                  const Budget& budget) {
  Prepared prepared(instance, options, budget);
  Interval value = prepared.evaluate(witness, precision_of(options));
  const std::optional<Rational> threshold = threshold_of(instance);
  const bool undecided = threshold && value.lower <= *threshold && *threshold < value.upper;
  return undecided ? prepared.evaluate(witness, Precision::exact) : value;
}

Evaluator evaluator_for(const Instance& instance, Engine engine, const Budget& budget) {
  const auto prepared = std::make_shared<Prepared>(instance, SolveOptions{.engine = engine}, budget);
  return [prepared](const Witness& witness) { return prepared->evaluate(witness, Precision::exact).lower; };
}

Witness lift(const Reduction& reduction, const Witness& witness, const Budget& budget) {
  check_witness(*reduction.target, witness);
  return reduction.back(
      witness, [&](const Instance& instance) { return evaluator_for(instance, Engine::automatic, budget); });
}

}  // namespace sdpn
