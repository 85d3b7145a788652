// Branch and bound on the rows of the open decisions. Where the plan leaves none open, that is one
// elimination. The search runs in floating point, and sets aside the nodes that come within the rounding
// error of the best strategy. For an exact answer, it then searches below those in integers.
#include "libsdpn/solve/rules/rule_search.hpp"

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "libsdpn/factors/rules/rule_tables.hpp"
#include "libsdpn/solve/rules/responses.hpp"

namespace sdpn::solving {
namespace {

// A row must take the value, or must not.
struct Restriction {
  Projection::Row row;
  bool excludes;
};
using Path = std::vector<Restriction>;

// A node of the search that is still to be visited: the current path cut to a length, and one more step.
struct Branch {
  std::size_t depth;
  std::optional<Restriction> last;
  Rational bound;
};

struct NearTie {
  Path path;
  Rational bound;
};

// Values are those of the normalised utilities, until they leave as Findings.
class RuleSearch final : public Search {
 public:
  RuleSearch(RuleLowering lowering, double patience, Precision precision, bool wants_estimate)
      : lowering_(std::move(lowering)),
        patience_(patience),
        precision_(precision),
        wants_estimate_(wants_estimate) {}

  Resumable<> run(Allowance& allowance) override {
    if (patience_ != kUnaffordable) co_await give_head_start(allowance);
    co_await prepare(allowance);
    if (patience_ != kUnaffordable && !plan_.is_hasty) co_return;
    if (plan_.open.empty()) allowance.take_role(Role::rules_outright);
    co_await search_roughly(allowance);
    if (precision_ == Precision::exact && !near_ties_.empty()) co_await search_near_ties(allowance);
    // A floor above the best strategy has hidden the optimum, and only the bound is left to report.
    if (!best_ || floor_ > best_->upper) co_return;
    if (precision_ == Precision::approximate) proof_ = Proof::near_ties_aside;
    if (precision_ == Precision::exact && best_->is_exact()) proof_ = Proof::full;
  }

  [[nodiscard]] std::optional<Findings> findings() const override {
    if (!best_) return std::nullopt;
    Rational bound = std::max({best_->lower, floor_, bound_of_current_node_});
    for (const Branch& branch : pending_) bound = std::max(bound, branch.bound);
    for (const NearTie& tie : near_ties_) bound = std::max(bound, tie.bound);
    const Interval value = {value_map_(best_->lower), value_map_(std::min(best_->upper, bound))};
    Findings found = {witness_, value, value_map_(bound), proof_};
    if (has_estimate_) found.estimate = found.bounds();
    return found;
  }

 private:
  Resumable<> prepare(Allowance& allowance) {
    lowered_ = lowering_(allowance.budget());
    for (const ExactTable& node : lowered_.limid.nodes)
      allowance.charge(1 + 0.1 * static_cast<double>(node.values.size()));
    drop_useless_observations(lowered_.limid, allowance.budget());
    value_map_ = normalise_utilities(lowered_.limid);
    const RulePlanRequest request = {.patience = patience_};
    RulePlanning planning(lowered_.limid, request);
    while (planning.improve(allowance.resources())) co_await allowance.wait_for(0);
    plan_ = std::move(planning).best();
  }

  Resumable<> search_roughly(Allowance& allowance) {
    RuleTables<double> tables(lowered_.limid, plan_, allowance.resources());
    const NearTie root = {{}, 1};
    co_await search_below(root, tables, allowance);
  }

  Resumable<> search_near_ties(Allowance& allowance) {
    constexpr double kSlowDigits = 1e6;
    RuleTables<mpz_class> tables(lowered_.limid, plan_, allowance.resources());
    if (near_ties_.size() == 1 && tables.work() > allowance.available())
      allowance.take_role(Role::digits_of_rules);
    if (wants_estimate_ && tables.work() > kSlowDigits) {
      has_estimate_ = true;
      co_await allowance.next_turn(0);
      has_estimate_ = false;
    }
    while (!near_ties_.empty()) {
      const NearTie tie = std::move(near_ties_.back());
      near_ties_.pop_back();
      co_await search_below(tie, tables, allowance);
    }
  }

  template <class Number>
  Resumable<> search_below(const NearTie& start, RuleTables<Number>& tables, Allowance& allowance) {
    Path path = start.path;
    pending_.push_back({path.size(), std::nullopt, start.bound});
    while (!pending_.empty()) {
      if (is_out_of_the_running(pending_.back().bound, allowance)) {
        pending_.pop_back();
        continue;
      }
      co_await allowance.wait_for(tables.work());
      Branch branch = std::move(pending_.back());
      pending_.pop_back();
      path.resize(branch.depth);
      if (branch.last) path.push_back(*branch.last);
      bound_of_current_node_ = std::move(branch.bound);
      visit(path, tables, allowance);
      bound_of_current_node_ = 0;
    }
  }

  // A best value that is not yet exact must be met again in integers, so only an exact one rules out a tie.
  bool is_out_of_the_running(const Rational& bound, const Allowance& allowance) {
    if (!best_) return false;
    if (best_->is_exact() ? bound <= best_->lower : bound < best_->lower) return true;
    const std::optional<Rational>& floor = allowance.goals().floor;
    if (!floor || value_map_(bound) > *floor) return false;
    floor_ = std::max(floor_, bound);
    return true;
  }

  [[nodiscard]] Allowed allowed_by(const Path& path) const {
    Allowed allowed = everything_allowed(lowered_.limid, plan_);
    for (const auto& [row, excludes] : path) {
      const std::size_t size = lowered_.limid.sizes[plan_.open[row.open]];
      const auto flags = std::span(allowed[row.open]).subspan(row.row * size, size);
      if (!excludes) std::ranges::fill(flags, 0);
      flags[row.value] = excludes ? 0 : 1;
    }
    return allowed;
  }

  template <class Number>
  void visit(const Path& path, RuleTables<Number>& tables, Allowance& allowance) {
    constexpr double kWorkOfANode = 5;
    allowance.charge(kWorkOfANode);
    tables.compute(allowed_by(path));
    const Number result = tables.result().values.front();
    const Interval bound = tables.enclosure(result);
    bound_of_current_node_ = std::min(bound_of_current_node_, bound.upper);
    if (is_out_of_the_running(bound.upper, allowance)) return;

    const Projection projection = tables.project(RuleTables<Number>::Freedom::allowed_values);
    if constexpr (std::is_same_v<Number, double>) {
      const bool is_promising = !best_ || result - projection.loss > best_roughly_;
      if (is_promising || !projection.worst_row) try_and_improve(projection.chosen, tables);
      if (!projection.worst_row || bound.lower <= best_->upper)
        return near_ties_.push_back({path, bound.upper});
    } else {
      tables.compute(projection.chosen);
      offer(tables);
      if (!projection.worst_row) return;
    }
    pending_.push_back({path.size(), Restriction{*projection.worst_row, true}, bound_of_current_node_});
    pending_.push_back({path.size(), Restriction{*projection.worst_row, false}, bound_of_current_node_});
  }

  // Single policy updating, for as long as it gains more than rounding could.
  void try_and_improve(Allowed strategy, RuleTables<double>& tables) {
    constexpr int kMostSweeps = 20;
    for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
      tables.compute(strategy);
      offer(tables);
      Projection better = tables.project(RuleTables<double>::Freedom::all_values);
      if (-better.loss <= tables.result().values.front() * plan_.roundings * kTwiceARounding) return;
      strategy = std::move(better.chosen);
    }
  }

  // An exact value also replaces an enclosure that holds it, since no strategy that could beat it is lost:
  // each lies below a near tie.
  template <class Number>
  void offer(const RuleTables<Number>& tables) {
    const Number& result = tables.result().values.front();
    Interval value = tables.enclosure(result);
    if (best_ &&
        (value.is_exact() && !best_->is_exact() ? value.lower < best_->lower : value.lower <= best_->lower))
      return;
    if constexpr (std::is_same_v<Number, double>) best_roughly_ = result;
    witness_ = lowered_.witness_of(tables.rules());
    best_ = std::move(value);
  }

  RuleLowering lowering_;
  double patience_;
  Precision precision_;
  bool wants_estimate_;
  LoweredLimid lowered_;
  AffineMap value_map_;
  RulePlan plan_;

  Witness witness_;
  std::optional<Interval> best_;
  double best_roughly_ = 0;
  // With the best value, these bound every strategy.
  std::vector<Branch> pending_;
  std::vector<NearTie> near_ties_;
  Rational bound_of_current_node_;
  Rational floor_;  // of the nodes that were dropped for the goals' floor
  bool has_estimate_ = false;
  Proof proof_ = Proof::none;
};

}  // namespace

void add_rule_searches(Portfolio& portfolio, const RuleLowering& lowering, bool has_choices,
                       Precision precision, const SolveOptions& options, const Tuning& tuning) {
  const auto add = [&](Role role, double patience) {
    portfolio.add(
        role, std::make_unique<RuleSearch>(lowering, patience, precision, options.on_estimate != nullptr));
  };
  add(Role::rules, kUnaffordable);
  if (!has_choices) return;
  add(Role::hasty_rules, tuning.rule_patience);
  add(Role::hasty_rules, tuning.rule_patience * tuning.rule_patience);
  portfolio.add(Role::responses, make_search_by_responses(lowering));
}

}  // namespace sdpn::solving
