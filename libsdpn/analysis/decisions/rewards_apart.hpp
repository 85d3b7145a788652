#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/net.hpp>

#include "libsdpn/analysis/decisions/graph.hpp"
#include "libsdpn/analysis/decisions/token_game.hpp"

// The decision graph of a bounded net as a sum, with a token game of its own for each reward.
namespace sdpn {

/// It is used like a TokenGame. The net must outlive it.
class RewardsApart {
 public:
  RewardsApart(const Net& net, const Budget& budget);

  bool advance(double work_limit);
  [[nodiscard]] double work() const { return work_ + (game_ ? game_->work() : 0); }
  [[nodiscard]] std::size_t move_count() const { return move_count_ + (game_ ? game_->move_count() : 0); }
  DecisionGraph graph() && { return std::move(graph_); }

 private:
  // A net that has only some of rewards_, from the `first` on and in their order.
  struct Part {
    Net net;
    std::vector<TransitionId> controls;  // per transition, the control of net_ that it stands for
    std::size_t first;
    bool is_whole = false;  // it has the places and transitions of net_
  };

  // A range of rewards_, and a net that has them; null stands for net_.
  struct Group {
    std::shared_ptr<const Part> source;
    std::size_t first;
    std::size_t count;
  };

  void take_next_group();
  void start_game(std::shared_ptr<const Part> part);
  bool play(double work_limit);
  void add_graph_of_game();

  const Net& net_;
  const Budget& budget_;
  std::vector<Reward> rewards_;  // those of net_, with neighbours together
  std::vector<Group> groups_;    // the last is next
  std::shared_ptr<const Part> played_;
  std::optional<TokenGame> game_;
  DecisionGraph graph_;
  double work_ = 0;
  std::size_t move_count_ = 0;
};

}  // namespace sdpn
