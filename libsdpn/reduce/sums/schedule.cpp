// Summing every chance variable out leaves tables over decisions only, which suits a solver best. But it can
// tie all decisions into one table. So where that is large, variables whose sum would tie too much together
// are kept, with several ideas of "too much", and the smallest graph wins.
#include "libsdpn/reduce/sums/schedule.hpp"

#include <algorithm>
#include <cstdint>
#include <set>
#include <span>
#include <tuple>
#include <utility>

#include "libsdpn/factors/tables/plan.hpp"

namespace sdpn::solving {
namespace {

using Scope = std::vector<Var>;

// Sums variables out in the given order, unless that gives a table with more than `most_tied` settings of
// variables that stay, and more than it had. Returns the scopes that are left.
std::vector<Scope> rehearse_sums(const Product& product, std::span<const Var> order, double most_tied,
                                 double most_entries, Schedule& schedule) {
  constexpr double kLargestTable = 1 << 22;
  std::vector<bool> stays = product.decision_mask();
  std::vector<Scope> scopes;
  std::vector<std::vector<std::uint32_t>> scopes_with(stays.size());
  const auto add = [&](Scope scope) {
    for (const Var variable : scope) scopes_with[variable].push_back(count_of(scopes));
    scopes.push_back(std::move(scope));
  };
  const auto tied = [&](const Scope& scope) {
    double settings = 1;
    for (const Var variable : scope) settings *= stays[variable] ? product.sizes[variable] : 1;
    return settings;
  };
  for (const ExactTable& factor : product.factors) add(factor.scope);
  for (const Var variable : order) {
    if (stays[variable]) continue;
    Scope joint;
    double may_tie = most_tied;
    for (const std::uint32_t index : scopes_with[variable]) {
      append(joint, scopes[index]);
      may_tie = std::max(may_tie, tied(scopes[index]));
    }
    sort_unique(joint);
    std::erase(joint, variable);
    const double table = entries_over(joint, product.sizes);
    const double entries = schedule.needs.entries + table * product.sizes[variable];
    stays[variable] = table > kLargestTable || entries > most_entries || tied(joint) > may_tie;
    if (stays[variable]) continue;
    schedule.summed.push_back(variable);
    schedule.needs.entries = entries;
    for (const std::uint32_t index : scopes_with[variable]) scopes[index].clear();
    add(std::move(joint));
  }
  return scopes;
}

// Orders variables greedily, so that the context stays small.
class Sweep {
 public:
  Sweep(const std::vector<Scope>& scopes, Sizes sizes)
      : sizes_(sizes), neighbours_(sizes.size()), open_(sizes.size()), done_(sizes.size()) {
    for (const Scope& scope : scopes) {
      for (const Var variable : scope) append(neighbours_[variable], scope);
    }
    for (Var variable = 0; variable < sizes.size(); ++variable) {
      sort_unique(neighbours_[variable]);
      std::erase(neighbours_[variable], variable);
      open_[variable] = count_of(neighbours_[variable]);
    }
  }

  // Adds the steps for all that is connected to `start`, or stops once they need too many moves.
  void extend(Schedule& schedule, Var start, double most_moves) {
    if (!done_[start]) fringe_.insert(start);
    while (!fringe_.empty() && schedule.needs.moves <= most_moves) {
      const Var next = cheapest();
      schedule.steps.push_back({next, context_});
      schedule.needs.moves += entries_over(context_, sizes_) * sizes_[next];
      fringe_.erase(next);
      done_[next] = true;
      for (const Var neighbour : neighbours_[next]) {
        --open_[neighbour];
        if (!done_[neighbour]) fringe_.insert(neighbour);
      }
      context_.push_back(next);
      std::erase_if(context_, [&](Var variable) { return open_[variable] == 0; });
    }
  }

 private:
  [[nodiscard]] Var cheapest() const {
    constexpr int kMostCandidates = 64;
    std::tuple<double, std::uint32_t, Var> best = {kUnaffordable, 0, kNone};
    int seen = 0;
    for (const Var candidate : fringe_) {
      double growth = open_[candidate] > 0 ? sizes_[candidate] : 1;
      for (const Var held : context_) {
        if (open_[held] == 1 && std::ranges::binary_search(neighbours_[held], candidate))
          growth /= sizes_[held];
      }
      best = std::min(best, std::tuple(growth, open_[candidate], candidate));
      if (++seen == kMostCandidates) break;
    }
    return std::get<2>(best);
  }

  Sizes sizes_;
  std::vector<Scope> neighbours_;
  std::vector<std::uint32_t> open_;  // per variable, its neighbours that have no step yet
  std::vector<bool> done_;
  std::set<Var> fringe_;
  Scope context_;
};

Schedule schedule_along(const Product& product, std::span<const Var> order, double most_tied,
                        const Allowance& allowance) {
  Schedule schedule;
  Sweep sweep(rehearse_sums(product, order, most_tied, allowance.entries, schedule), product.sizes);
  std::vector<bool> is_summed(product.sizes.size());
  for (const Var variable : schedule.summed) is_summed[variable] = true;
  // The order starts at the rim of the product, and lacks the variables where planning gave up.
  Scope starts = to_vector(order);
  append(starts, indices(product.sizes.size()));
  for (const Var start : starts) {
    if (!is_summed[start]) sweep.extend(schedule, start, allowance.moves);
  }
  return schedule;
}

}  // namespace

std::optional<Schedule> schedule_for(const Product& product, const Allowance& allowance,
                                     const Budget& budget) {
  constexpr double kFewMoves = 1 << 11;
  // A solver takes longer over a sum than over a choice.
  constexpr double kPenaltyForSums = 8;
  constexpr std::uint32_t kMostPlans = 24;
  std::optional<Schedule> best;
  double least_burden = kUnaffordable;
  const auto consider = [&](const Plan& plan, double most_tied) {
    budget.check();
    Schedule schedule = schedule_along(product, plan.order, most_tied, allowance);
    const double burden =
        schedule.needs.moves * (schedule.steps.size() > product.decisions.size() ? kPenaltyForSums : 1);
    if (schedule.needs.moves > allowance.moves || burden >= least_burden) return;
    least_burden = burden;
    best = std::move(schedule);
  };
  const Rows<Var> scopes = scopes_of(product.factors);
  consider(plan_elimination(product.sizes, scopes,
                            {.late = product.decision_mask(), .most_attempts = kMostPlans}, budget),
           kUnaffordable);
  if (least_burden <= kFewMoves) return best;
  const Plan unconstrained = plan_elimination(product.sizes, scopes, {.most_attempts = kMostPlans}, budget);
  for (const double most_tied : {4096, 256, 16, 1}) consider(unconstrained, most_tied);
  return best;
}

}  // namespace sdpn::solving
