// State elimination by local rules, in exact arithmetic:
//  - a move back to its own node only delays the run, and goes, unless a policy can change what it gains;
//  - moves without a control to the same node become one;
//  - a node whose moves all have the same link is replaced by that link;
//  - a move without a control to a node without one is replaced by that node's moves.
// The run that is left is the old one, seen only at the nodes that are left. So a node is a trap exactly when
// it was one, and its idle link stays right. A block with one entry and one exit vanishes, loops and all,
// unless a policy can keep the run inside or change what it pays.
#include "libsdpn/analysis/decisions/contraction.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "libsdpn/support/graph.hpp"

namespace sdpn {
namespace {

class Contraction {
 public:
  Contraction(DecisionGraph graph, const Budget& budget)
      : graph_(std::move(graph)),
        budget_(budget),
        replaced_(graph_.nodes.size()),
        uses_(graph_.nodes.size()) {}

  DecisionGraph run() && {
    // Each sweep undoes at least one level of nesting. Real models have far fewer.
    constexpr int kMostSweeps = 64;
    std::vector<std::uint32_t> order = targets_first();
    for (int sweep = 0; changed_ && sweep < kMostSweeps; ++sweep) {
      changed_ = false;
      count_uses(order);
      for (const std::uint32_t node : order) simplify(node, true);
    }
    while (std::exchange(changed_, false)) {
      for (const std::uint32_t node : order) simplify(node, false);
    }
    for (std::size_t index = 0; index < graph_.roots.size(); ++index) split_root(index);
    sort_by_components(graph_);
    return std::move(graph_);
  }

 private:
  using Idling = DecisionGraph::Idling;
  using Link = DecisionGraph::Link;
  using Move = DecisionGraph::Move;
  using Node = DecisionGraph::Node;

  // Within a loop, the nodes that were found last come first.
  [[nodiscard]] std::vector<std::uint32_t> targets_first() const {
    std::vector<Edge> edges;
    for (std::uint32_t node = 0; node < graph_.nodes.size(); ++node)
      for_each_link(graph_.nodes[node], [&](const Link& link) { edges.emplace_back(node, link.node); });
    Rows<std::uint32_t> components = strong_components(count_of(graph_.nodes), edges);
    for (std::uint32_t index = 0; index < components.size(); ++index)
      std::ranges::reverse(components.edit(index));
    return to_vector(components.items());
  }

  // Drops the nodes that no root leads to any more.
  void count_uses(std::vector<std::uint32_t>& order) {
    std::ranges::fill(uses_, 0);
    std::vector<std::uint32_t> pending;
    const auto use = [&](Link& link) {
      resolve(link);
      if (link.node != kNone && uses_[link.node]++ == 0) pending.push_back(link.node);
    };
    for (Link& root : graph_.roots) use(root);
    while (!pending.empty()) {
      const std::uint32_t node = pending.back();
      pending.pop_back();
      for_each_link(graph_.nodes[node], use);
    }
    std::erase_if(order, [&](std::uint32_t node) { return uses_[node] == 0; });
  }

  // Halves the path as it follows it.
  void resolve(Link& link) {
    while (link.node != kNone && replaced_[link.node]) {
      Link& next = *replaced_[link.node];
      if (next.node != kNone && replaced_[next.node])
        next = {next.gain + replaced_[next.node]->gain, replaced_[next.node]->node};
      link = {link.gain + next.gain, next.node};
    }
  }

  void replace(std::uint32_t node, Link link) {
    if (link.node != kNone) uses_[link.node] += uses_[node];
    replaced_[node] = std::move(link);
    for_each_link(graph_.nodes[node], [&](const Link& gone) { release(gone.node); });
    graph_.nodes[node] = {};
    changed_ = true;
  }

  // The counts only steer what is absorbed, so they may be off until the next sweep.
  void release(std::uint32_t node) { uses_[node] -= std::min<std::size_t>(uses_[node], 1); }

  [[nodiscard]] bool can_absorb(std::uint32_t user, const Move& move) const {
    constexpr std::size_t kWidest = 32;
    const std::uint32_t target = move.link.node;
    if (move.control != kNone || target == kNone || target == user) return false;
    const std::vector<Move>& moves = graph_.nodes[target].moves;
    const auto is_plain = [&](const Move& onward) {
      return onward.control == kNone && onward.link.node != target;
    };
    return !graph_.nodes[target].is_sum && !moves.empty() && moves.size() <= kWidest &&
           uses_[target] * moves.size() <= uses_[target] + moves.size() &&
           std::ranges::all_of(moves, is_plain);
  }

  void absorb_targets(std::uint32_t node) {
    std::vector<Move>& moves = graph_.nodes[node].moves;
    for (std::size_t index = moves.size(); index-- > 0;) {
      if (!can_absorb(node, moves[index])) continue;
      const Move first = std::move(moves[index]);
      moves.erase(moves.begin() + static_cast<std::ptrdiff_t>(index));
      const std::vector<Move>& onward = graph_.nodes[first.link.node].moves;
      Rational total;
      for (const Move& next : onward) total += next.rate;
      release(first.link.node);
      for (const Move& next : onward) {
        Link link = {first.link.gain + next.link.gain, next.link.node};
        resolve(link);
        if (link.node != kNone && uses_[first.link.node] > 0) ++uses_[link.node];
        moves.push_back({first.rate * next.rate / total, kNone, std::move(link)});
      }
      changed_ = true;
    }
  }

  void merge_moves(std::uint32_t node) {
    std::vector<Move> moves = std::exchange(graph_.nodes[node].moves, {});
    std::vector<Move>& merged = graph_.nodes[node].moves;
    std::ranges::stable_sort(moves, {}, [](const Move& move) { return Edge(move.control, move.link.node); });
    for (Move& move : moves) {
      const bool repeats =
          !merged.empty() && merged.back().control == kNone && merged.back().link.node == move.link.node;
      const bool delays = move.link.node == node && move.link.gain.is_zero();
      if (!delays && !repeats) {
        merged.push_back(std::move(move));
        continue;
      }
      if (move.link.node != kNone) release(move.link.node);
      changed_ = true;
      if (delays) continue;
      Move& both = merged.back();
      const Rational rate = both.rate + move.rate;
      if (both.link.gain != move.link.gain)
        both.link.gain = (both.rate * both.link.gain + move.rate * move.link.gain) / rate;
      both.rate = rate;
    }
  }

  // What a run gains by coming back is paid when it leaves. A trap is worth its idle link.
  void fold_returns(std::uint32_t node) {
    std::vector<Move>& moves = graph_.nodes[node].moves;
    const auto returns = [&](const Move& move) { return move.link.node == node; };
    if (std::ranges::none_of(moves, returns)) return;
    if (!std::ranges::all_of(moves, returns) && !controls_of(graph_.nodes[node]).empty()) return;
    Rational income;
    Rational leaving;
    for (const Move& move : moves) {
      if (returns(move)) income += move.rate * move.link.gain;
      if (!returns(move)) leaving += move.rate;
    }
    std::erase_if(moves, returns);
    for (Move& move : moves) move.link.gain += income / leaving;
    release(node);
    changed_ = true;
  }

  void simplify_sum(std::uint32_t node) {
    std::vector<Move>& parts = graph_.nodes[node].moves;
    Rational constant;
    for (Move& part : parts) constant += std::exchange(part.link.gain, 0);
    std::erase_if(parts, [](const Move& part) { return part.link.node == kNone; });
    if (parts.size() <= 1) {
      replace(node, {std::move(constant), parts.empty() ? kNone : parts.front().link.node});
    } else {
      parts.front().link.gain = std::move(constant);
    }
  }

  void simplify(std::uint32_t node, bool absorbing) {
    if (replaced_[node]) return;
    budget_.check_at(++simplified_);
    Node& own = graph_.nodes[node];
    for_each_link(own, [&](Link& link) { resolve(link); });
    if (own.is_sum) return simplify_sum(node);
    if (absorbing) absorb_targets(node);
    merge_moves(node);
    fold_returns(node);
    if (own.idling == Idling::forbidden && can_idle(own)) return;
    const bool idle_matters = own.moves.empty() || (own.idling == Idling::allowed && can_idle(own));
    const Link only = idle_matters ? own.idle : own.moves.front().link;
    if (std::ranges::all_of(own.moves, [&](const Move& move) { return move.link == only; }))
      replace(node, only);
  }

  // The parts of a sum at the top become roots, so that they can be seen to be independent.
  void split_root(std::size_t index) {
    resolve(graph_.roots[index]);
    const std::uint32_t node = graph_.roots[index].node;
    if (node == kNone || !graph_.nodes[node].is_sum) return;
    graph_.roots[index].node = kNone;
    for (const Move& part : graph_.nodes[node].moves) graph_.roots.push_back(part.link);
  }

  DecisionGraph graph_;
  const Budget& budget_;
  std::vector<std::optional<Link>> replaced_;  // per node
  std::vector<std::size_t> uses_;              // per node, the links that lead to it
  bool changed_ = true;
  std::size_t simplified_ = 0;
};

}  // namespace

DecisionGraph contract(DecisionGraph graph, const Budget& budget) {
  return Contraction(std::move(graph), budget).run();
}

}  // namespace sdpn
