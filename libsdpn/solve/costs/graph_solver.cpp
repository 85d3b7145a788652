// The graph engine for a net that has costs, or whose runs must finish.
//
// Splitting a graph pays where it then falls into pieces. A loop that costs something stays in one piece,
// since its blocks decide how often it is repeated. So a plain branch and bound runs beside the search that
// splits.
#include <algorithm>
#include <limits>
#include <memory>
#include <optional>
#include <utility>
#include <variant>

#include "libsdpn/analysis/costs/cost_graph.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/solve/costs/solvers.hpp"
#include "libsdpn/solve/kit/graphs/graph_search.hpp"
#include "libsdpn/solve/portfolio/portfolio_solver.hpp"

namespace sdpn {
namespace solving {
namespace {

class CostSearch final : public Search {
 public:
  CostSearch(const Net& net, const CostGraph& whole, Precision precision, double patience)
      : net_(net), whole_(whole), precision_(precision), patience_(patience) {}

  Resumable<> run(Allowance& allowance) override {
    co_await search(allowance);
    // Floating point alone may be unable to tell the allowed policies from the others.
    if (search_->is_complete() && !is_allowed()) {
      precision_ = Precision::exact;
      co_await search(allowance);
    }
    if (search_->is_complete())
      proof_ = precision_ == Precision::exact ? Proof::full : Proof::near_ties_aside;
  }

  // A policy that is not allowed is worth less than the one with which the portfolio starts.
  [[nodiscard]] std::optional<Findings> findings() const override {
    if (!search_) return std::nullopt;
    return Findings{search_->witness(), search_->value(), search_->bounds().upper, proof_};
  }

 private:
  [[nodiscard]] bool is_allowed() const { return search_->value().lower >= -whole_.magnitude.most; }

  Resumable<> search(Allowance& allowance) {
    search_.emplace(net_, whole_.graph, whole_.magnitude, precision_, allowance.budget(), patience_);
    for (bool is_done = false; !is_done;) {
      co_await allowance.wait_for(1);
      const double before = search_->work_done();
      is_done = search_->run(allowance.goals(), std::max(1.0, allowance.available()));
      allowance.charge(search_->work_done() - before);
    }
    if (precision_ == Precision::exact) search_->make_value_exact();
  }

  const Net& net_;
  const CostGraph& whole_;
  Precision precision_;
  double patience_;
  std::optional<GraphSearch> search_;
  Proof proof_ = Proof::none;
};

class CostGraphSolver final : public PortfolioSolver {
 public:
  explicit CostGraphSolver(const Task& task) : PortfolioSolver(task, {}) {}

  std::optional<Outset> outset() override {
    const Rational& most = whole().magnitude.most;
    return Outset{whole().allowed, {-most, most}};
  }

  Interval evaluate(const Witness& witness, Precision precision) override {
    CostGraph own = graph_with_costs(under_policy(net(), witness), Purpose::evaluation, task().budget);
    Relaxation relaxation(std::move(own.graph), own.magnitude, task().budget);
    return precision == Precision::exact ? Interval::exactly(relaxation.exactly({})) : relaxation.roughly({});
  }

 private:
  [[nodiscard]] const Net& net() const { return std::get<Net>(task().instance); }

  const CostGraph& whole() {
    if (!whole_) whole_ = graph_with_costs(net(), Purpose::search, task().budget);
    return *whole_;
  }

  void add_searches(Portfolio& portfolio, const Witness* /*fixed*/, Precision precision) override {
    constexpr double kNeverSplit = std::numeric_limits<double>::infinity();
    portfolio.add(Role::graph_branching,
                  std::make_unique<CostSearch>(net(), whole(), precision, kNeverSplit));
    portfolio.add(Role::graph_splitting,
                  std::make_unique<CostSearch>(net(), whole(), precision, GraphSearch::kPatience));
  }

  std::optional<CostGraph> whole_;
};

}  // namespace
}  // namespace solving

std::unique_ptr<Solver> make_cost_graph_solver(const Task& task) {
  return std::make_unique<solving::CostGraphSolver>(task);
}

}  // namespace sdpn
