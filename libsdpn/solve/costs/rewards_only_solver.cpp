// The engines for SAFC nets know only rewards, so they get a net that says everything with those.
#include <memory>
#include <optional>
#include <utility>
#include <variant>

#include "libsdpn/analysis/costs/as_rewards.hpp"
#include "libsdpn/analysis/costs/finishing.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/solve/costs/solvers.hpp"

namespace sdpn {
namespace {

class RewardsOnlySolver final : public Solver {
 public:
  RewardsOnlySolver(const Task& task, RewardsOnly said)
      : task_(task),
        plain_(std::move(said.net)),
        range_(std::move(said.range)),
        most_if_forbidden_(std::move(said.most_if_forbidden)) {}

  std::optional<Outset> outset() override {
    return Outset{net().must_finish() ? finishing_policy(net(), task_.budget) : first_witness(plain_),
                  range_};
  }

  // A policy's value says whether it is allowed. Only the reason takes a search of its markings.
  Interval evaluate(const Witness& witness, Precision precision) override {
    if (precision == Precision::exact && !exactly_)
      exactly_ = evaluator_for(plain_, task_.options.engine, task_.budget);
    Interval value = precision == Precision::exact
                         ? Interval::exactly(exactly_(witness))
                         : sdpn::evaluate(plain_, witness, options_for(precision), task_.budget);
    if (!is_allowed(value)) finishing_policy(under_policy(net(), witness), task_.budget);
    return value;
  }

  void optimise(Record& record, Precision precision) override {
    const auto keep = [&](const Solution& found) {
      if (is_allowed(found.value)) record.offer(found.witness, found.value);
      record.cap(found.upper_bound);
    };
    SolveOptions options = options_for(precision);
    options.decide = record.deciding().has_value();
    options.on_record = keep;
    const Solution found = solve(plain_, options, task_.budget);
    keep(found);
    record.credit(found.engine);
    record.add_reports(found.methods);
    if (found.limit) throw LimitError(*found.limit);
    if (found.optimal) return record.finish(found.witness, found.value);
    const Witness best = record.solution().witness;
    if (best != found.witness || !is_allowed(found.value)) record.offer(best, evaluate(best, precision));
  }

 private:
  [[nodiscard]] const Net& net() const { return std::get<Net>(task_.instance); }
  [[nodiscard]] bool is_allowed(const Interval& value) const {
    return !most_if_forbidden_ || value.lower > *most_if_forbidden_;
  }
  [[nodiscard]] SolveOptions options_for(Precision precision) const {
    SolveOptions options = task_.options;
    options.approximate = precision == Precision::approximate;
    options.on_progress = {};
    return options;
  }

  Task task_;
  Instance plain_;
  Interval range_;
  std::optional<Rational> most_if_forbidden_;
  Evaluator exactly_;
};

}  // namespace

std::unique_ptr<Solver> make_rewards_only_solver(const Task& task) {
  std::optional<RewardsOnly> said = as_rewards(*task.safc);
  if (!said)
    throw InputError(
        "this engine takes only one final marking; give one with --final, or leave the engine at auto");
  return std::make_unique<RewardsOnlySolver>(task, std::move(*said));
}

}  // namespace sdpn
