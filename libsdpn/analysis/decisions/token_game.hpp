#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <memory>
#include <utility>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/net.hpp>

#include "libsdpn/analysis/decisions/graph.hpp"
#include "libsdpn/analysis/decisions/slice.hpp"
#include "libsdpn/analysis/decisions/unpaid.hpp"

// The decision graph of any bounded net, made by firing its transitions.
namespace sdpn {

/// Which rewards are followed together. Expectation is linear, so each choice gives the same values.
/// Together, k rewards that a loop can pay in any order multiply the graph by 2^k; apart, they give a search
/// looser bounds.
enum class Sharing : std::uint8_t {
  all,
  outside_loops,  ///< where a loop can pay several, each of those goes its own way
};

/// It can be stopped and resumed. The net must outlive it.
class TokenGame {
 public:
  TokenGame(const Net& net, Sharing sharing, const Budget& budget);

  /// Before it starts: the rewards only say what to follow. No move pays one, and fired() is kept.
  void pay_nothing_and_go_on() { pays_ = false; }
  /// Per node, the transitions of its moves.
  [[nodiscard]] const Rows<TransitionId>& fired() const { return fired_; }

  /// Goes on until work() reaches the limit. True once the graph is complete. Throws InputError, naming a
  /// place and a run, if tokens pile up where they matter.
  bool advance(double work_limit);
  /// So far, in about microseconds, but counted from sizes and not from the clock.
  [[nodiscard]] double work() const { return work_ + slicer_.work() + unpaid_.work(); }
  [[nodiscard]] std::size_t move_count() const { return move_count_; }
  /// Once it is complete: as contract() takes it.
  DecisionGraph graph() && { return std::move(graph_); }

 private:
  using Link = DecisionGraph::Link;
  using SharedSlice = std::shared_ptr<const Slice>;

  // How a node was first reached.
  struct Origin {
    std::uint32_t parent;
    TransitionId transition;  // kNone if none fired
  };
  struct State {
    std::uint32_t key;
    Origin origin;
    double most_tokens;              // the largest total along the run that leads here
    TransitionId free_cell = kNone;  // a member of the cell that fires, unless the racing ones do
  };

  void find_cycles();
  std::uint32_t node_for(Marking marking, UnpaidRewards::Set unpaid, SharedSlice slice, Origin origin);
  Interner<Tokens>::Entry key_of(const Marking& marking, UnpaidRewards::Set unpaid);
  [[nodiscard]] Marking marking_of(std::uint32_t node) const;
  [[nodiscard]] UnpaidRewards::Set unpaid_of(std::uint32_t node) const;
  [[nodiscard]] std::vector<TransitionId> next_to_fire(const Marking& marking, const Slice& slice) const;
  void expand(std::uint32_t node, const SharedSlice& slice);
  bool fork(std::uint32_t node, TransitionId next);
  void add_next_part();
  void add_idle_links();
  void refuse_if_pumping(std::uint32_t node) const;
  void refuse_if_idling_returns() const;

  const Net& net_;
  Sharing sharing_;
  const Budget& budget_;
  Slicer slicer_;
  FiringRule rule_;
  std::vector<std::uint32_t> rank_;      // per transition; of the free cells, the lowest fires first
  std::vector<std::uint32_t> cycle_of_;  // per transition, its strong component of the net; kNone if trivial
  std::vector<bool> stays_;              // per transition, whether its tokens all stay in that component

  UnpaidRewards unpaid_;
  Interner<Tokens> keys_;                   // the unpaid rewards, then place, tokens, place, tokens, ...
  std::vector<std::uint32_t> node_of_key_;  // several keys can mean one node, once they are sliced
  std::vector<State> states_;               // per node
  std::deque<SharedSlice> waiting_;         // for each of the last nodes, which are not expanded yet
  std::vector<UnpaidRewards::Set> parts_;   // that the latest node, a sum, still lacks; the last is next
  std::uint32_t with_idle_links_ = 0;       // so many nodes have theirs
  bool pays_ = true;
  Rows<TransitionId> fired_;
  DecisionGraph graph_;
  double work_ = 0;
  std::size_t move_count_ = 0;
};

}  // namespace sdpn
