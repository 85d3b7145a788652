#include "libsdpn/solve/rules/responses.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/factors/rules/rule_tables.hpp"

namespace sdpn::solving {
namespace {

// Every decision is a chance node that follows its current rule, except while it responds. At first they all
// choose at random, so that the last ones learn what to do in every row.
class SearchByResponses final : public Search {
 public:
  explicit SearchByResponses(RuleLowering lowering) : lowering_(std::move(lowering)) {}

  Resumable<> run(Allowance& allowance) override {
    constexpr int kMostSweeps = 16;
    co_await give_head_start(allowance);
    lowered_ = lowering_(allowance.budget());
    Limid& limid = lowered_.limid;
    drop_useless_observations(limid, allowance.budget());
    value_map_ = normalise_utilities(limid);
    rules_.resize(limid.nodes.size());
    std::vector<Var> decisions;
    for (Var node = count_of(limid.nodes); node-- > 0;) {
      if (!limid.is_decision(node)) continue;
      decisions.push_back(node);
      rules_[node].scope = to_vector(limid.parents(node));
      limid.nodes[node] = at_random({node}, limid.sizes);
    }
    for (int sweep = 0; sweep < kMostSweeps; ++sweep) {
      for (const Var decision : decisions) co_await respond(decision, allowance);
      if (!co_await take_stock(allowance)) break;
    }
  }

  [[nodiscard]] std::optional<Findings> findings() const override { return findings_; }

 private:
  Resumable<RulePlan> plan_for(std::vector<Var> kept, Allowance& allowance) const {
    const RulePlanRequest request = {.kept = std::move(kept)};
    RulePlanning planning(lowered_.limid, request);
    while (planning.improve(allowance.resources())) co_await allowance.wait_for(0);
    co_return std::move(planning).best();
  }

  Resumable<> respond(Var decision, Allowance& allowance) {
    Limid& limid = lowered_.limid;
    RuleTable& rule = rules_[decision];
    std::vector<Var> family = rule.scope;
    family.push_back(decision);
    limid.nodes[decision] = {family, {}};
    const RulePlan plan = co_await plan_for(family, allowance);
    RuleTables<double> tables(limid, plan, allowance.resources());
    co_await allowance.wait_for(tables.work());
    tables.compute({});

    const std::size_t size = limid.sizes[decision];
    rule.values.resize(tables.result().values.size() / size);
    for (std::size_t row = 0; row < rule.values.size(); ++row) {
      const auto worths = std::span(tables.result().values).subspan(row * size, size);
      const auto best = std::ranges::max_element(worths);
      // A row that does not occur just now keeps what it has learnt.
      if (*best > worths[rule.values[row]])
        rule.values[row] = static_cast<std::uint32_t>(best - worths.begin());
    }
    limid.nodes[decision] = following(narrowed(rule, limid.sizes), decision, limid.sizes);
    allowance.charge(0.1 * static_cast<double>(tables.result().values.size()));
  }

  // Whether the strategy has become better.
  Resumable<bool> take_stock(Allowance& allowance) {
    const std::vector<Var> nothing;
    const RulePlan plan = co_await plan_for(nothing, allowance);
    RuleTables<double> tables(lowered_.limid, plan, allowance.resources());
    co_await allowance.wait_for(tables.work());
    tables.compute({});
    const Interval own = tables.enclosure(tables.result().values.front());
    const Interval value = {value_map_(own.lower), value_map_(own.upper)};
    if (findings_ && value.lower <= findings_->value.upper) co_return false;
    findings_ = Findings{lowered_.witness_of(rules_), value, std::max(value.upper, value_map_(1))};
    co_return true;
  }

  RuleLowering lowering_;
  LoweredLimid lowered_;
  AffineMap value_map_;
  Rules rules_;
  std::optional<Findings> findings_;
};

}  // namespace

std::unique_ptr<Search> make_search_by_responses(RuleLowering lowering) {
  return std::make_unique<SearchByResponses>(std::move(lowering));
}

}  // namespace sdpn::solving
