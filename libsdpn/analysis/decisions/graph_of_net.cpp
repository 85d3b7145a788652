// Which way of sharing gives the smallest graph cannot be told beforehand. So the token games take turns with
// fixed shares of the work, and the first to finish is taken. The total is then a constant times the best
// one's.
#include "libsdpn/analysis/decisions/graph_of_net.hpp"

#include <algorithm>
#include <utility>

#include "libsdpn/analysis/decisions/contraction.hpp"
#include "libsdpn/model/plain.hpp"

namespace sdpn {
namespace {

// The attempts take turns of this much work, or of an eighth of what is done, so none gets far ahead.
constexpr double kShortestTurn = 256;

}  // namespace

// Where sharing everything is wanted, it gets a head start. If that is not enough, it mostly is hopeless.
GraphFinder::GraphFinder(const Net& net, Purpose purpose, const Budget& budget) : budget_(budget) {
  constexpr double kHeadStart = 1 << 16;
  require_plain(net, "a decision graph");
  constexpr double kHeadStartOfEvaluation = 1 << 10;
  head_start_ = purpose == Purpose::evaluation ? kHeadStartOfEvaluation : kHeadStart;
  attempts_.reserve(3);
  attempts_.push_back({TokenGame(net, Sharing::all, budget), 0.2});
  if (net.rewards().size() <= 1 || purpose == Purpose::one_token) {
    attempts_.push_back({RewardsApart(net, budget), 0.8});
    return;
  }
  const double apart = purpose == Purpose::evaluation ? 0.6 : 0.1;
  attempts_.push_back({TokenGame(net, Sharing::outside_loops, budget), 0.8 - apart});
  attempts_.push_back({RewardsApart(net, budget), apart});
}

std::optional<DecisionGraph> GraphFinder::advance(double work) {
  for (const double limit = work_ + work; work_ < limit;) {
    work_ = std::min(limit, work_ + std::max(kShortestTurn, work_ / 8));
    for (Attempt& attempt : attempts_) {
      const double ahead = std::min(work_, head_start_);
      const double own = (&attempt == &attempts_.front() ? ahead : 0) + (work_ - ahead) * attempt.share;
      if (!std::visit([&](auto& game) { return game.advance(own); }, attempt.game)) continue;
      DecisionGraph graph = std::visit([](auto& game) { return std::move(game).graph(); }, attempt.game);
      attempts_.clear();
      return contract(std::move(graph), budget_);
    }
  }
  return std::nullopt;
}

std::size_t GraphFinder::move_count() const {
  std::size_t count = 0;
  for (const Attempt& attempt : attempts_)
    count += std::visit([](const auto& game) { return game.move_count(); }, attempt.game);
  return count;
}

void require_room_for_moves(std::size_t count, const Budget& budget) {
  // A move takes about as much room as this many table entries.
  constexpr double kSizeOfMove = 4;
  budget.require_size(kSizeOfMove * static_cast<double>(count), "the net's markings and steps",
                      "too many tokens race each other or wait at once; 'sdpn solve' minds only the memory");
}

DecisionGraph graph_within_size_limit(const Net& net, Purpose purpose, const Budget& budget) {
  constexpr double kWorkBetweenChecks = 4096;
  GraphFinder finder(net, purpose, budget);
  while (true) {
    if (std::optional<DecisionGraph> graph = finder.advance(kWorkBetweenChecks)) return std::move(*graph);
    require_room_for_moves(finder.move_count(), budget);
  }
}

}  // namespace sdpn
