// The elimination engine is a portfolio. The search by parts takes every net and network. On a net the graphs
// compete with it, and the searches for rules wherever decisions see something.
#include "libsdpn/solve/elimination/engine.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <variant>

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/model/strategy.hpp"
#include "libsdpn/solve/elimination/search_by_parts.hpp"
#include "libsdpn/solve/graph/engine.hpp"
#include "libsdpn/solve/kit/maxsat/max_sum.hpp"
#include "libsdpn/solve/portfolio/portfolio_solver.hpp"
#include "libsdpn/solve/rules/rule_search.hpp"
#include "libsdpn/solve/smt/engine.hpp"

namespace sdpn {
namespace solving {
namespace {

// Controlled cells that exclude each other are the rows of a decision, which sees what tells them apart.
bool plays_a_diagram(const Safc& safc) {
  const auto is_controlled = [&](CellId cell) {
    return std::ranges::any_of(safc.cells.transitions(cell), [&](TransitionId transition) {
      return safc.net().is_controllable(transition);
    });
  };
  for (std::uint32_t group = 0; consists_of_tables(safc) && group < safc.groups.size(); ++group) {
    if (std::ranges::count_if(safc.groups.cells(group), is_controlled) > 1) return true;
  }
  return false;
}

class SearchOfFormula final : public Search {
 public:
  explicit SearchOfFormula(const Cnf& formula) : sum_(weighted(formula)) {}

  Resumable<> run(Allowance& allowance) override {
    const CurrentGoals goals = [&] { return allowance.goals(); };
    co_await sum_.run(goals, allowance);
  }

  [[nodiscard]] std::optional<Findings> findings() const override { return sum_.findings(); }

 private:
  MaxSum sum_;
};

class EliminationSolver final : public PortfolioSolver {
 public:
  using PortfolioSolver::PortfolioSolver;

  Interval evaluate(const Witness& witness, Precision precision) override {
    const auto* formula = std::get_if<Cnf>(&task().instance);
    return formula != nullptr ? Interval::exactly(satisfied_clauses(*formula, witness))
                              : PortfolioSolver::evaluate(witness, precision);
  }

 private:
  void add_searches(Portfolio& portfolio, const Witness* fixed, Precision precision) override {
    if (const auto* formula = std::get_if<Cnf>(&task().instance))
      return portfolio.add(Role::part_of_tables, std::make_unique<SearchOfFormula>(*formula));
    const Safc* safc = task().safc;
    if (safc != nullptr && plays_a_diagram(*safc)) {
      const RuleLowering to_rules = [safc, fixed](const Budget& budget) {
        return lower_to_rules(*safc, fixed, budget);
      };
      add_rule_searches(portfolio, to_rules, fixed == nullptr, precision, options(), tuning());
    }
    const auto to_network = [&instance = task().instance, safc, fixed](WideCells wide_cells,
                                                                       const Budget& budget) {
      return safc != nullptr ? lower(*safc, fixed, wide_cells, budget)
                             : lower(std::get<BayesNet>(instance), fixed);
    };
    portfolio.add(Role::induction,
                  make_search_by_parts({to_network, safc, fixed != nullptr, options().on_estimate != nullptr},
                                       precision));
    if (safc == nullptr) return;
    add_graph_searches(portfolio, task(), fixed, precision);
    if (fixed == nullptr && task().options.engine == Engine::automatic)
      portfolio.add(Role::smt, make_smt_search(task()));
  }
};

class DiagramSolver final : public SolverOfSearches {
 public:
  DiagramSolver(const Diagram& diagram, const SolveOptions& options, const Budget& budget,
                const Tuning& tuning)
      : SolverOfSearches(options, budget, tuning), diagram_(diagram) {}

 private:
  [[nodiscard]] Interval range() const override { return utility_range(diagram_); }

  void add_searches(Portfolio& portfolio, const Witness* fixed, Precision precision) override {
    const RuleLowering to_rules = [this, fixed](const Budget& /*budget*/) {
      return lower_to_rules(diagram_, fixed);
    };
    add_rule_searches(portfolio, to_rules, fixed == nullptr, precision, options(), tuning());
    const auto sees_something = [&](VariableId decision) { return !diagram_.node(decision).parents.empty(); };
    if (fixed == nullptr && std::ranges::any_of(diagram_.nodes_of(NodeKind::decision), sees_something))
      return;
    const auto to_network = [to_rules](WideCells /*none*/, const Budget& budget) {
      return lower(to_rules(budget));
    };
    portfolio.add(Role::induction,
                  make_search_by_parts(
                      {to_network, nullptr, fixed != nullptr, options().on_estimate != nullptr}, precision));
  }

  const Diagram& diagram_;
};

}  // namespace
}  // namespace solving

std::unique_ptr<Solver> make_elimination_solver(const Diagram& diagram, const SolveOptions& options,
                                                const Budget& budget) {
  return make_tuned_solver(diagram, options, budget, {});
}

std::unique_ptr<Solver> make_tuned_solver(const Diagram& diagram, const SolveOptions& options,
                                          const Budget& budget, const solving::Tuning& tuning) {
  return std::make_unique<solving::DiagramSolver>(diagram, options, budget, tuning);
}

std::unique_ptr<Solver> make_elimination_solver(const Task& task) { return make_tuned_solver(task, {}); }

std::unique_ptr<Solver> make_tuned_solver(const Task& task, const solving::Tuning& tuning) {
  return std::make_unique<solving::EliminationSolver>(task, tuning);
}

}  // namespace sdpn
