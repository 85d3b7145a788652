// The engine for any bounded net: its token game as a decision graph, and branch and bound on that. One
// policy is evaluated on the graph of the net without its deactivated transitions, which is smaller.
#include "libsdpn/solve/graph/engine.hpp"

#include <algorithm>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "libsdpn/analysis/decisions/contraction.hpp"
#include "libsdpn/analysis/decisions/frontier.hpp"
#include "libsdpn/analysis/decisions/graph_of_net.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/solve/kit/graphs/graph_search.hpp"
#include "libsdpn/solve/portfolio/portfolio_solver.hpp"

namespace sdpn {
namespace solving {
namespace {

// Finds one graph of the net, and then searches it.
class GraphMethod final : public Search {
 public:
  // The walk over frontiers mostly gives the smaller graph. The token game wins where few of many cells fire.
  enum class Source : std::uint8_t { frontiers, token_game, token_game_of_any_size };

  GraphMethod(const Task& task, Source source, const Witness* policy, Precision precision)
      : task_(task), source_(source), policy_(policy), precision_(precision) {}

  Resumable<> run(Allowance& allowance) override {
    // The first turn pays for looking at the whole net once.
    const Net& whole = std::get<Net>(task_.instance);
    const double first_work =
        allowance.resources().tuning.first_turn * (0.5 + static_cast<double>(whole.arc_count()) / 8192);
    co_await allowance.wait_for(first_work);
    if (policy_ != nullptr) under_policy_ = under_policy(whole, *policy_);
    const Net& net = under_policy_ ? *under_policy_ : whole;
    std::optional<DecisionGraph> graph;
    if (source_ == Source::frontiers) {
      graph = co_await walk_frontiers(first_work, allowance);
    } else {
      graph = co_await play_token_game(net, allowance);
    }
    if (!graph) co_return;

    GraphSearch& search = search_.emplace(net, std::move(*graph), precision_, allowance.budget());
    for (bool is_done = false; !is_done;) {
      co_await allowance.wait_for(1);
      const double before = search.work_done();
      is_done = search.run(allowance.goals(), std::max(1.0, allowance.available()));
      allowance.charge(search.work_done() - before);
    }
    if (precision_ == Precision::exact) search.make_value_exact();
    if (search.is_complete()) proof_ = precision_ == Precision::exact ? Proof::full : Proof::near_ties_aside;
  }

  [[nodiscard]] std::optional<Findings> findings() const override {
    if (!search_) return std::nullopt;
    return Findings{policy_ == nullptr ? search_->witness() : Witness(), search_->value(),
                    search_->bounds().upper, proof_};
  }

 private:
  [[nodiscard]] bool can_afford(double work, const Budget& budget) const {
    constexpr double kMostWork = 1 << 24;
    constexpr double kBytesPerWork = 512;
    constexpr double kFitsAnywhere = 1 << 12;
    return source_ == Source::token_game_of_any_size || work < kFitsAnywhere ||
           (work <= kMostWork && work * kBytesPerWork <= static_cast<double>(budget.free_bytes()));
  }

  // The walk cannot be resumed, so each attempt gets twice the work of the last.
  Resumable<std::optional<DecisionGraph>> walk_frontiers(double work, Allowance& allowance) const {
    for (; can_afford(work, allowance.budget()); work *= 2) {
      co_await allowance.wait_for(work);
      allowance.charge(work);
      std::optional<DecisionGraph> graph = frontier_graph_within(*task_.safc, work, allowance.budget());
      if (graph) co_return contract(std::move(*graph), allowance.budget());
    }
    co_return std::nullopt;
  }

  Resumable<std::optional<DecisionGraph>> play_token_game(const Net& net, Allowance& allowance) const {
    const bool has_choices = policy_ == nullptr && !net.controllable_transitions().empty();
    GraphFinder finder(net, has_choices ? Purpose::search : Purpose::evaluation, allowance.budget());
    while (can_afford(allowance.spent(), allowance.budget())) {
      co_await allowance.wait_for(1);
      const double before = finder.work_done();
      std::optional<DecisionGraph> graph = finder.advance(std::max(1.0, allowance.available()));
      allowance.charge(finder.work_done() - before);
      if (graph) co_return graph;
    }
    co_return std::nullopt;
  }

  Task task_;
  Source source_;
  const Witness* policy_;
  Precision precision_;
  std::optional<Net> under_policy_;
  std::optional<GraphSearch> search_;
  Proof proof_ = Proof::none;
};

class GraphSolver final : public PortfolioSolver {
 public:
  explicit GraphSolver(const Task& task) : PortfolioSolver(task, {}) {}

 private:
  void add_searches(Portfolio& portfolio, const Witness* policy, Precision precision) override {
    portfolio.add(Role::token_game,
                  std::make_unique<GraphMethod>(task(), GraphMethod::Source::token_game_of_any_size, policy,
                                                precision));
  }
};

}  // namespace

void add_graph_searches(Portfolio& portfolio, const Task& task, const Witness* policy, Precision precision) {
  if (policy == nullptr) {
    portfolio.add(Role::frontier_graph,
                  std::make_unique<GraphMethod>(task, GraphMethod::Source::frontiers, policy, precision));
  }
  portfolio.add(Role::token_game,
                std::make_unique<GraphMethod>(task, GraphMethod::Source::token_game, policy, precision));
}

}  // namespace solving

std::unique_ptr<Solver> make_graph_solver(const Task& task) {
  return std::make_unique<solving::GraphSolver>(task);
}

}  // namespace sdpn
