#include <fmt/format.h>

#include <array>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <variant>

#include "libsdpn/analysis/finish.hpp"
#include "libsdpn/model/nouns.hpp"
#include "libsdpn/model/plain.hpp"
#include "libsdpn/solve/costs/solvers.hpp"
#include "libsdpn/solve/positional.hpp"
#include "libsdpn/solve/solver.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

struct EngineRow {
  std::string_view name;
  std::unique_ptr<Solver> (*make)(const Task&);
  std::unique_ptr<Solver> (*make_with_costs)(const Task&);
  std::array<bool, 4> takes;  // per Problem
};

// In the order of Engine.
constexpr std::array kEngines = {
    EngineRow{"auto", nullptr, nullptr, {}},
    EngineRow{"reference", make_reference_solver, make_reference_cost_solver, {true, true, true, false}},
    EngineRow{"rewrite", make_rewrite_solver, make_rewards_only_solver, {true, false, false, false}},
    EngineRow{"smt", make_smt_solver, make_rewards_only_solver, {true, false, true, true}},
    EngineRow{"elimination", make_elimination_solver, make_rewards_only_solver, {true, true, true, false}},
    EngineRow{"graph", make_graph_solver, make_cost_graph_solver, {true, false, false, false}},
};

const EngineRow& row_of(Engine engine) { return kEngines.at(static_cast<std::size_t>(engine)); }

// An instance with its analysis and its engine.
class Prepared {
 public:
  Prepared(const Instance& instance, SolveOptions options, const Budget& budget)
      : instance_(instance), options_(std::move(options)), budget_(budget), engine_(options_.engine) {
    const auto* net = std::get_if<Net>(&instance);
    if (net != nullptr) {
      is_plain_ = is_plain(*net);
      if (net->must_finish()) require_finish(*net);
    }
    // To the graph engine, that runs must finish is a constraint. To the others it is a huge penalty.
    if (net != nullptr && engine_ == Engine::automatic && net->must_finish()) engine_ = Engine::graph;
    if (net != nullptr && engine_ == Engine::automatic) {
      auto checked = check_safc(*net, budget);
      if (auto* safc = std::get_if<Safc>(&checked)) safc_ = std::move(*safc);
    } else if (net != nullptr && engine_ != Engine::reference && engine_ != Engine::graph) {
      safc_ = require_safc(*net, budget);
    }
    use(engine_ == Engine::automatic ? choose() : engine_);
  }

  Interval evaluate(const Witness& witness, Precision precision) {
    check_witness(instance_, witness);
    return solver_->evaluate(witness, precision);
  }

  std::optional<Outset> outset() { return solver_->outset(); }

  void optimise(Record& record, Precision precision) {
    record.credit(engine_);
    solver_->optimise(record, precision);
  }

 private:
  [[nodiscard]] Engine choose() const {
    if (problem_of(instance_) == Problem::smt) return Engine::smt;
    return problem_of(instance_) == Problem::net && !safc_ ? Engine::graph : Engine::elimination;
  }

  void use(Engine engine) {
    const EngineRow& row = row_of(engine);
    if (!row.takes.at(instance_.index())) {
      throw InputError(fmt::format("the {} engine does not take {}; leave the engine at auto", row.name,
                                   noun_of(problem_of(instance_))));
    }
    engine_ = engine;
    solver_ = (is_plain_ ? row.make
                         : row.make_with_costs)({instance_, safc_ ? &*safc_ : nullptr, options_, budget_});
  }

  const Instance& instance_;
  SolveOptions options_;
  const Budget& budget_;
  Engine engine_;
  bool is_plain_ = true;
  std::optional<Safc> safc_;
  std::unique_ptr<Solver> solver_;
};

Precision precision_of(const SolveOptions& options) {
  return options.approximate ? Precision::approximate : Precision::exact;
}

// Rewards of both signs can cancel, and a graph's errors are relative to all its rewards. Exact digits then
// take the place of a bound that says little about the value. A network's errors are relative to its value.
bool is_vague(const Instance& instance, const Interval& value) {
  constexpr std::int64_t kDigits = 1'000'000'000;
  return problem_of(instance) == Problem::net &&
         (value.upper - value.lower) * kDigits > (value.lower + value.upper).abs();
}

// Floating point, or the bounds of summands that were searched one by one, can leave a question open.
void settle_the_rest(const Instance& instance, const SolveOptions& options, Prepared& prepared,
                     Record& record) {
  const auto is_undecided = [&] { return threshold_of(instance) && !record.exceeds().has_value(); };
  if (options.approximate &&
      (is_undecided() || (!options.decide && is_vague(instance, record.solution().value))))
    prepared.optimise(record, Precision::exact);
  if (options.decide && is_undecided()) {
    record.stop_deciding();
    prepared.optimise(record, Precision::exact);
  }
  if (options.approximate && is_vague(instance, record.solution().value)) {
    const Witness witness = record.solution().witness;
    record.offer(witness, prepared.evaluate(witness, Precision::exact));
  }
}

// After a limit, one witness is often still cheap to evaluate. A net with many rewards gets longer, as its
// search may not have come to any value yet.
void tighten_briefly(const Instance& instance, const SolveOptions& options, Record& record,
                     const Budget& budget) {
  if (record.solution().value.is_exact()) return;
  const Budget grace =
      budget.renewed(std::chrono::milliseconds(problem_of(instance) == Problem::net ? 1000 : 300));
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
  std::optional<Prepared> prepared;
  const auto* net = std::get_if<Net>(&instance);
  if (net != nullptr && !is_plain(*net)) prepared.emplace(instance, options, budget);
  Record record(instance, options, prepared ? prepared->outset() : std::nullopt);
  std::optional<std::string> limit;
  try {
    if (!prepared) prepared.emplace(instance, options, budget);
    prepared->optimise(record, precision_of(options));
    settle_the_rest(instance, options, *prepared, record);
  } catch (const LimitError& error) {
    limit = error.what();
  } catch (const std::bad_alloc&) {
    limit = "the machine ran out of memory";
  }
  prepared.reset();
  if (limit) tighten_briefly(instance, options, record, budget);

  Solution solution = record.outcome();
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
  if (options.engine != Engine::automatic && options.engine != Engine::reference &&
      options.engine != Engine::graph) {
    throw InputError(
        "only the graph and reference engines find positional policies; leave the engine at auto");
  }
  return best_positional_policy(*net, options, budget);
}

Interval evaluate(const Instance& instance, const Witness& witness, const SolveOptions& options,
                  const Budget& budget) {
  Prepared prepared(instance, options, budget);
  Interval value = prepared.evaluate(witness, precision_of(options));
  const std::optional<Rational> threshold = threshold_of(instance);
  const bool undecided = threshold && value.lower <= *threshold && *threshold < value.upper;
  return undecided || is_vague(instance, value) ? prepared.evaluate(witness, Precision::exact) : value;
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
