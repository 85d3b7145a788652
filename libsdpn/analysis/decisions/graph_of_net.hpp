#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/net.hpp>

#include "libsdpn/analysis/decisions/graph.hpp"
#include "libsdpn/analysis/decisions/rewards_apart.hpp"
#include "libsdpn/analysis/decisions/token_game.hpp"

// Finds a small decision graph of a bounded net, by trying several ways to share its rewards side by side.
namespace sdpn {

enum class Purpose : std::uint8_t {
  evaluation,  ///< the smallest graph is the best
  search,      ///< one that shares more is worth being larger
  one_token,   ///< the same, but sums are allowed only at the roots
};

class GraphFinder {
 public:
  /// The net must be plain, and outlive it.
  GraphFinder(const Net& net, Purpose purpose, const Budget& budget);

  /// The contracted graph, or nothing if about this much more work does not find it.
  std::optional<DecisionGraph> advance(double work);
  [[nodiscard]] double work_done() const { return work_; }
  /// Of all attempts so far.
  [[nodiscard]] std::size_t move_count() const;

 private:
  struct Attempt {
    std::variant<TokenGame, RewardsApart> game;
    double share;  // of the work
  };

  const Budget& budget_;
  std::vector<Attempt> attempts_;
  double head_start_ = 0;  // of the first attempt
  double work_ = 0;
};

/// For a reduction: both throw LimitError beyond the budget's size limit.
void require_room_for_moves(std::size_t count, const Budget& budget);
DecisionGraph graph_within_size_limit(const Net& net, Purpose purpose, const Budget& budget);

}  // namespace sdpn
