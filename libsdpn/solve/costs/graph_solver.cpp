// The graph engine for a net that has costs, or whose runs must finish.
#include <array>
#include <memory>
#include <optional>
#include <utility>
#include <variant>

#include "libsdpn/analysis/costs/cost_graph.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/solve/costs/solvers.hpp"
#include "libsdpn/solve/kit/graphs/graph_search.hpp"

namespace sdpn {
namespace {

class CostGraphSolver final : public Solver {
 public:
  explicit CostGraphSolver(const Task& task) : net_(std::get<Net>(task.instance)), budget_(task.budget) {}

  std::optional<Outset> outset() override {
    const Rational& most = whole().magnitude.most;
    return Outset{whole().allowed, {-most, most}};
  }

  Interval evaluate(const Witness& witness, Precision precision) override {
    CostGraph own = graph_with_costs(under_policy(net_, witness), Purpose::evaluation, budget_);
    Relaxation relaxation(std::move(own.graph), own.magnitude, budget_);
    return precision == Precision::exact ? Interval::exactly(relaxation.exactly({})) : relaxation.roughly({});
  }

  // Floating point alone may be unable to tell the allowed policies from the others.
  void optimise(Record& record, Precision precision) override {
    if (!search(record, precision)) search(record, Precision::exact);
    const Witness best = record.solution().witness;
    if (!record.solution().optimal && !record.solution().value.is_exact())
      record.offer(best, evaluate(best, precision));
  }

 private:
  const CostGraph& whole() {
    if (!whole_) whole_ = graph_with_costs(net_, Purpose::search, budget_);
    return *whole_;
  }

  bool search(Record& record, Precision precision) {
    constexpr double kWorkBetweenReports = 1 << 14;
    solving::GraphSearch search(net_, whole().graph, whole().magnitude, precision, budget_);
    const auto is_allowed = [&] { return search.value().lower >= -whole().magnitude.most; };
    const auto keep = [&] {
      if (is_allowed()) record.offer(search.witness(), search.value());
      record.cap(search.bounds().upper);
    };
    const auto close = [&] {
      keep();
      record.add_reports(std::array{MethodReport{"token game", search.work_done(), is_allowed() ? 1U : 0U, 1,
                                                 search.is_complete() ? 1U : 0U}});
    };
    try {
      do {
        keep();
      } while (!search.run({record.deciding(), record.deciding()}, kWorkBetweenReports));
      if (precision == Precision::exact) search.make_value_exact();
    } catch (const LimitError&) {
      close();
      throw;
    }
    close();
    if (search.is_complete() && is_allowed()) record.finish(search.witness(), search.bounds());
    return !search.is_complete() || is_allowed();
  }

  const Net& net_;
  const Budget& budget_;
  std::optional<CostGraph> whole_;
};

}  // namespace

std::unique_ptr<Solver> make_cost_graph_solver(const Task& task) {
  return std::make_unique<CostGraphSolver>(task);
}

}  // namespace sdpn
