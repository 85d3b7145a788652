#include <fmt/format.h>

#include <array>
#include <cstddef>
#include <memory>
#include <optional>
#include <string_view>
#include <utility>
#include <variant>

#include "libsdpn/analysis/finish.hpp"
#include "libsdpn/model/nouns.hpp"
#include "libsdpn/model/plain.hpp"
#include "libsdpn/solve/costs/solvers.hpp"
#include "libsdpn/solve/driver.hpp"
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
class Prepared final : public Solver {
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

  Interval evaluate(const Witness& witness, Precision precision) override {
    check_witness(instance_, witness);
    return solver_->evaluate(witness, precision);
  }

  std::optional<Outset> outset() override { return solver_->outset(); }

  void optimise(Record& record, Precision precision) override {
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

Subject subject_of(const Instance& instance) {
  const auto* net = std::get_if<Net>(&instance);
  Subject subject = {threshold_of(instance), net != nullptr,
                     [&instance](const SolveOptions& options, const Budget& budget) {
                       return std::make_unique<Prepared>(instance, options, budget);
                     }};
  if (net == nullptr || is_plain(*net))
    subject.outset = [&instance] { return Outset{first_witness(instance), range_of(instance)}; };
  return subject;
}

}  // namespace

std::string_view name_of(Engine engine) { return row_of(engine).name; }

Solution solve(const Instance& instance, const SolveOptions& options, const Budget& budget) {
  require_something_to_decide(threshold_of(instance), options);
  if (options.policy == PolicyKind::constant) return find_best(subject_of(instance), options, budget);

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
  return find_value(subject_of(instance), witness, options, budget);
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
