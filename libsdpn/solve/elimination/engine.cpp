// The elimination engine: lower the instance to a decision network, take expectations backwards while that is
// cheap, and search each independent part of what is left. The optimum is a constant plus the parts' maxima
// throughout, so their bounds add up whenever the work is stopped.
#include "libsdpn/solve/elimination/engine.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

#include "libsdpn/solve/elimination/formula.hpp"
#include "libsdpn/solve/elimination/part_solver.hpp"
#include "libsdpn/solve/elimination/rivals.hpp"

namespace sdpn {
namespace solving {
namespace {

// A lowered instance after backward induction: a constant, and independent parts to search.
class Searches {
 public:
  Searches(const Task& task, const Witness* fixed, Precision precision, const Resources& resources)
      : options_(task.options), budget_(task.budget) {
    std::optional<Residue> residue;
    for (const WideCells wide_cells : {WideCells::as_contests, WideCells::listed}) {
      network_ = task.safc != nullptr ? lower(*task.safc, fixed, wide_cells, budget_)
                                      : lower(std::get<BayesNet>(task.instance), fixed);
      residue = induct_backwards(network_, {resources.budget, resources.threads, resources.tuning});
      if (residue) break;
    }
    for (Part& part : split_into_parts(residue.value(), network_, budget_))
      parts_.emplace_back(std::move(part), precision, resources);
    constant_ = Interval::exactly(residue->constant);
    settled_ = std::move(residue->settled);
    rules_ = std::move(residue->rules);
  }

  // Until the goals leave one part incomplete.
  void run(const Goals& goals) {
    Interval total = bounds();
    for (PartSolver& part : parts_) {
      const Interval own = part.bounds();
      const Interval rest = {total.lower - own.lower, total.upper - own.upper};
      part.run(goals.beside(rest));
      if (!part.is_complete()) return;
      total = rest + part.bounds();
    }
  }

  void make_value_exact() {
    const auto is_slow = [&](const PartSolver& part) {
      return !part.value().is_exact() && is_slow_exactly(part.part(), part.best(), budget_);
    };
    if (options_.on_estimate && is_complete() && std::ranges::any_of(parts_, is_slow))
      options_.on_estimate(value());
    for (PartSolver& part : parts_) part.make_value_exact();
  }

  [[nodiscard]] bool is_complete() const { return std::ranges::all_of(parts_, &PartSolver::is_complete); }

  [[nodiscard]] Interval bounds() const {
    Interval total = constant_;
    for (const PartSolver& part : parts_) total = total + part.bounds();
    return total;
  }

  [[nodiscard]] Interval value() const {
    Interval total = constant_;
    for (const PartSolver& part : parts_) total = total + part.value();
    return total;
  }

  [[nodiscard]] Witness witness() const {
    Assignment values = settled_;
    for (const PartSolver& part : parts_) {
      const Assignment best = part.best();
      for (std::size_t i = 0; i < best.size(); ++i) values[part.part().nodes[i]] = best[i];
    }
    std::ranges::replace(values, kNone, 0U);
    for (std::size_t i = rules_.size(); i-- > 0;)
      values[rules_[i].decision] = entry_at(rules_[i].best, values, network_.sizes);
    return network_.witness_of(network_, values);
  }

 private:
  const SolveOptions& options_;
  const Budget& budget_;
  DecisionNetwork network_;
  Interval constant_;
  Assignment settled_;
  std::vector<Rule> rules_;
  std::vector<PartSolver> parts_;
};

class EliminationSolver final : public Solver {
 public:
  EliminationSolver(const Task& task, const Resources& resources) : task_(task), resources_(resources) {}

  Interval evaluate(const Witness& witness, Precision precision) override {
    Interval value;
    const auto eliminate = [&](const Resources& resources) {
      Searches searches(task_, &witness, precision, resources);
      // Floating point goes first only for a caller who wants to see the estimate.
      if (precision == Precision::approximate || task_.options.on_estimate) searches.run({});
      if (precision == Precision::exact) searches.make_value_exact();
      value = searches.value();
    };
    std::optional<Rivals> rivals;
    if (task_.safc != nullptr) rivals.emplace(*task_.safc, &witness, Goals(), precision, resources_);
    if (outruns(eliminate, rivals)) return value;
    if (precision == Precision::exact) rivals->search()->make_value_exact();
    return rivals->search()->value();
  }

  void optimise(Record& record, Precision precision) override {
    const Goals goals = {record.deciding(), record.deciding(), narrowing_progress()};
    std::optional<Searches> searches;
    const auto eliminate = [&](const Resources& resources) {
      searches.emplace(task_, nullptr, precision, resources).run(goals);
      if (precision == Precision::exact) searches->make_value_exact();
    };
    std::optional<Rivals> rivals;
    if (task_.safc != nullptr) rivals.emplace(*task_.safc, nullptr, goals, precision, resources_);
    try {
      if (!outruns(eliminate, rivals)) {
        if (precision == Precision::exact) rivals->search()->make_value_exact();
        return conclude(*rivals->search(), record);
      }
      if (precision == Precision::approximate && !searches->is_complete())
        record.offer(searches->witness(), evaluate(searches->witness(), precision));
    } catch (const LimitError&) {
      if (searches) keep(*searches, record);
      if (rivals && rivals->search()) keep(*rivals->search(), record);
      throw;
    }
    conclude(*searches, record);
  }

 private:
  // False if a rival got done first. Where the elimination gives up before the budget ends, they go on alone;
  // only briefly if the smt engine could take over.
  bool outruns(const std::function<void(const Resources&)>& eliminate, std::optional<Rivals>& rivals) const {
    constexpr double kAFewSeconds = 1 << 21;
    Resources resources = resources_;
    if (rivals) resources.announce = [&](double work) { rivals->match(work); };
    try {
      try {
        eliminate(resources);
      } catch (const BetterLeftToSmt&) {
        rivals.value().finish_alone(kAFewSeconds);
        throw;
      } catch (const LimitError&) {
        if (rivals && !task_.budget.exhausted())
          rivals->finish_alone(std::numeric_limits<double>::infinity());
        throw;
      }
    } catch (const Rivals::Won&) {
      return false;
    }
    return true;
  }

  // Each search knows only its own bounds.
  [[nodiscard]] std::function<void(const Interval&)> narrowing_progress() const {
    if (!task_.options.on_progress) return {};
    return [&tell = task_.options.on_progress,
            known = std::make_shared<std::optional<Interval>>()](const Interval& bounds) {
      const Interval before = known->value_or(bounds);
      tell(known->emplace(
          Interval{std::max(before.lower, bounds.lower), std::min(before.upper, bounds.upper)}));
    };
  }

  Task task_;
  Resources resources_;
};

}  // namespace
}  // namespace solving

std::unique_ptr<Solver> make_elimination_solver(const Task& task) { return make_tuned_solver(task, {}); }

std::unique_ptr<Solver> make_tuned_solver(const Task& task, const solving::Tuning& tuning) {
  const unsigned threads =
      task.options.threads > 0 ? task.options.threads : std::thread::hardware_concurrency();
  const solving::Resources resources = {task.budget, threads, tuning};
  if (problem_of(task.instance) == Problem::cnf) return make_formula_solver(task, resources);
  return std::make_unique<solving::EliminationSolver>(task, resources);
}

}  // namespace sdpn
