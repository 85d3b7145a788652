#include "libsdpn/factors/rules/rule_plan.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <set>
#include <utility>

#include <sdpn/error.hpp>

#include "libsdpn/factors/rules/expectation.hpp"
#include "libsdpn/support/random.hpp"

namespace sdpn::solving {
namespace {

enum class Greed : std::uint8_t {
  least_growth,
  leaves_first,  // backward induction, which suits a process that is observed in full
  smallest_table,
  given_order,  // as far as the decisions let it
};
constexpr std::uint32_t kKindsOfGreed = 4;

struct Attempt {
  Greed greed;
  /// 0 for none. With any other, each variable's tables count for a little more or less.
  std::uint64_t noise;
  /// For Greed::given_order. A variable that is missing goes last.
  std::vector<Var> order = {};
};

// Takes the cheapest variable that may go next, again and again.
class GreedyOrder {
 public:
  GreedyOrder(const Limid& limid, const RulePlanRequest& request, const Attempt& attempt,
              const Budget& budget)
      : limid_(limid),
        request_(request),
        budget_(budget),
        greed_(attempt.greed),
        expectation_(limid),
        nodes_(limid.nodes.size()) {
    Random random(attempt.noise);
    for (std::uint32_t rank = 0; rank < attempt.order.size(); ++rank) nodes_[attempt.order[rank]].rank = rank;
    for (Var node = 0; node < nodes_.size(); ++node) {
      if (attempt.noise != 0) nodes_[node].bias = 1 + random.below(1024) / 512.0;
      for (const Var parent : limid.parents(node)) {
        ++nodes_[parent].unfinished_children;
        if (limid.is_decision(node)) ++nodes_[parent].watchers;
      }
    }
    for (const Var node : request.kept) nodes_[node].is_kept = true;
  }

  std::optional<RulePlan> run() {
    for (Var node = 0; node < nodes_.size(); ++node) enlist(node);
    bool is_hasty = false;
    double entries = 0;
    while (!ready_.empty() || !open_.empty()) {
      budget_.check_at(order_.size());
      const bool takes_open =
          ready_.empty() || (!open_.empty() && nodes_[ready_.begin()->second].largest >
                                                   std::max(request_.patience, open_.begin()->first));
      const Var variable = (takes_open ? open_ : ready_).begin()->second;
      if (nodes_[variable].is_stale) {
        enlist(variable);
        continue;
      }
      is_hasty = is_hasty || (takes_open && !ready_.empty());
      entries += nodes_[variable].largest;
      if (entries > request_.ceiling) return std::nullopt;
      eliminate(variable);
    }
    RulePlan plan = std::move(expectation_).finish(order_, request_.kept);
    plan.is_hasty = is_hasty;
    plan.order = std::move(order_);
    return plan;
  }

  [[nodiscard]] double work() const {
    return 0.1 * expectation_.effort() + static_cast<double>(nodes_.size());
  }

 private:
  struct Standing {
    std::uint32_t watchers = 0;             // the decisions that see it, and are not yet eliminated
    std::uint32_t unfinished_children = 0;  // that are not eliminated, or have a descendant that is not
    bool is_kept = false;
    bool is_eliminated = false;
    bool is_stale = false;
    double bias = 1;
    std::uint32_t rank = kNone;
    double score = 0;
    double largest = 0;
  };

  [[nodiscard]] double score_of(Var variable, const Expectation::Outlook& outlook) const {
    constexpr double kBehindAllLeaves = 1e15;
    const Standing& node = nodes_[variable];
    if (outlook.made == 0) return -kUnaffordable;
    if (outlook.is_open) return outlook.largest;
    if (greed_ == Greed::given_order) return node.rank;
    if (greed_ == Greed::smallest_table) return outlook.largest * node.bias;
    const double growth = outlook.made * node.bias - outlook.freed;
    return greed_ == Greed::leaves_first && !outlook.is_leaf ? kBehindAllLeaves + growth : growth;
  }

  void delist(Var variable) {
    ready_.erase({nodes_[variable].score, variable});
    open_.erase({nodes_[variable].score, variable});
  }

  void enlist(Var variable) {
    Standing& node = nodes_[variable];
    const std::uint32_t blockers = limid_.is_decision(variable) ? node.unfinished_children : node.watchers;
    if (node.is_eliminated || node.is_kept || blockers > 0) return;
    delist(variable);
    const Expectation::Outlook outlook = expectation_.outlook(variable);
    constexpr double kHopeless = 1e100;
    node.score =
        outlook.made > kHopeless || outlook.freed > kHopeless ? kHopeless : score_of(variable, outlook);
    node.largest = outlook.largest;
    node.is_stale = false;
    (outlook.is_open ? open_ : ready_).emplace(node.score, variable);
  }

  void eliminate(Var variable) {
    // A variable in very many tables is looked at again only when its turn seems to have come.
    constexpr std::uint32_t kMostTablesToWatch = 64;
    delist(variable);
    nodes_[variable].is_eliminated = true;
    order_.push_back(variable);
    for (const Var neighbour : expectation_.eliminate(variable)) {
      nodes_[neighbour].is_stale = true;
      if (expectation_.degree(neighbour) <= kMostTablesToWatch) enlist(neighbour);
    }
    if (limid_.is_decision(variable)) {
      for (const Var parent : limid_.parents(variable)) {
        if (--nodes_[parent].watchers == 0) enlist(parent);
      }
    }
    std::vector<Var> finished;
    if (nodes_[variable].unfinished_children == 0) finished.push_back(variable);
    for (std::size_t next = 0; next < finished.size(); ++next) {
      for (const Var parent : limid_.parents(finished[next])) {
        if (--nodes_[parent].unfinished_children > 0) continue;
        if (nodes_[parent].is_eliminated) finished.push_back(parent);
        if (limid_.is_decision(parent)) enlist(parent);
      }
    }
  }

  const Limid& limid_;
  const RulePlanRequest& request_;
  const Budget& budget_;
  Greed greed_;
  Expectation expectation_;
  std::vector<Standing> nodes_;
  std::set<std::pair<double, Var>> ready_;
  std::set<std::pair<double, Var>> open_;  // the decisions that may go next, but would be open
  std::vector<Var> order_;
};

// An order for the whole graph, which takes no notice of what the decisions influence.
std::vector<Var> order_of_least_fill(const Limid& limid, const RulePlanRequest& request,
                                     const Budget& budget) {
  Rows<Var> scopes = scopes_of(limid.nodes);
  for (const ExactTable& utility : limid.utilities) scopes.add_row(utility.scope);
  PlanRequest wish = {std::vector<bool>(limid.nodes.size()), request.patience};
  wish.most_attempts = 1;
  for (const Var node : request.kept) wish.late[node] = true;
  for (Var node = 0; node < limid.nodes.size(); ++node) {
    if (!limid.is_decision(node)) continue;
    for (const Var member : limid.nodes[node].scope) wish.late[member] = true;
  }
  return plan_elimination(limid.sizes, scopes, wish, budget).order;
}

// Some variables move to a place nearby.
std::vector<Var> disturbed(std::vector<Var> order, Random& random) {
  constexpr int kReach = 12;
  constexpr std::size_t kVariablesPerMove = 24;
  for (std::size_t moves = 1 + random.below(1 + order.size() / kVariablesPerMove); moves > 0; --moves) {
    const auto from = static_cast<int>(random.below(order.size()));
    const int to = std::clamp(from + random.between(-kReach, kReach), 0, static_cast<int>(order.size()) - 1);
    const Var moved = order[static_cast<std::size_t>(from)];
    order.erase(order.begin() + from);
    order.insert(order.begin() + to, moved);
  }
  return order;
}

// A search evaluates the live steps many times.
double expected_cost(const RulePlan& plan) {
  constexpr double kEvaluations = 100;
  return plan.cost + kEvaluations * plan.live_cost;
}

}  // namespace

// The first attempts are greedy. Of the later ones most vary the best order so far, which gains more.
bool RulePlanning::improve(const Resources& resources) {
  constexpr std::uint32_t kGreedyAttempts = 4 * kKindsOfGreed;
  constexpr std::uint32_t kOneGreedyIn = 7;
  constexpr std::uint32_t kMostAttempts = 500;
  constexpr double kOperationsPerWork = 20000;  // planning then takes about a tenth of the time
  Random random(attempts_);
  Attempt attempt = {static_cast<Greed>(attempts_ % kKindsOfGreed),
                     attempts_ < kKindsOfGreed ? 0 : attempts_};
  if (attempts_ == static_cast<std::uint32_t>(Greed::given_order)) {
    attempt.order = order_of_least_fill(limid_, request_, resources.budget);
  } else if (best_ && !best_->order.empty() &&
             (attempt.greed == Greed::given_order ||
              (attempts_ >= kGreedyAttempts && attempts_ % kOneGreedyIn != 0))) {
    attempt = {Greed::given_order, 0, disturbed(best_->order, random)};
  }
  GreedyOrder order(limid_, request_, attempt, resources.budget);
  std::optional<RulePlan> plan = order.run();
  work_ += order.work();
  if (resources.work != nullptr) *resources.work += order.work();
  if (plan && (!best_ || expected_cost(*plan) <= expected_cost(*best_))) {
    best_ = std::move(plan);
    request_.ceiling = std::min(request_.ceiling, expected_cost(*best_));
  }
  ++attempts_;
  if (!best_) return attempts_ < kGreedyAttempts;
  // The caller has a plan without haste already.
  if (request_.patience != kUnaffordable && !best_->is_hasty && attempts_ >= kKindsOfGreed) return false;
  return attempts_ < kMostAttempts && work_ * kOperationsPerWork < expected_cost(*best_);
}

RulePlan RulePlanning::best() && {
  if (!best_) throw LimitError("the decisions and what they depend on need tables that are far too large");
  return *std::move(best_);
}

double peak_bytes(const RulePlan& plan, Sizes sizes, const std::vector<double>& bytes_per_entry) {
  const auto bytes_of = [&](std::uint32_t step) {
    return entries_over(plan.steps[step].scope, sizes) * bytes_per_entry[step];
  };
  double held = 0;
  double peak = 0;
  for (std::uint32_t index = 0; index < plan.steps.size(); ++index) {
    const Step& step = plan.steps[index];
    held += bytes_of(index);
    if (step.kind == Step::Kind::choice) held += 2 * entries_over(step.scope, sizes) * sizeof(std::uint32_t);
    // A sum copies an input that it has to scale, and the way back needs a second table for a live step.
    peak = std::max(peak, held + (step.kind == Step::Kind::sum || step.is_live ? 2 * bytes_of(index) : 0));
    for (const std::uint32_t input : step.inputs)
      held -= plan.steps[input].last_use == index ? bytes_of(input) : 0;
  }
  return peak;
}

}  // namespace sdpn::solving
