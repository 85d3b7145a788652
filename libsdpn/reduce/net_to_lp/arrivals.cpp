// The most that can arrive at a goal is the value of a decision process in which each node chooses for
// itself. A node's worth bounds how much of a run that starts there arrives. The worths are found by a sweep
// from the goal back towards the roots, which can stop anywhere, since what arrives before it is bounded
// already.
//
// In a loop the worths start too high and are lowered round by round, so they are bounds after any round. The
// work is limited only by making the bounds looser. Nothing is subtracted, and all is rounded up.
#include "libsdpn/reduce/net_to_lp/arrivals.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <set>
#include <utility>

#include "libsdpn/reduce/net_to_lp/rounding.hpp"
#include "libsdpn/support/graph.hpp"

namespace sdpn::lp {
namespace {

class Arrivals {
 public:
  Arrivals(const DecisionGraph& graph, const std::vector<std::uint32_t>& trap_of, const Budget& budget)
      : graph_(graph),
        trap_of_(trap_of),
        budget_(budget),
        sources_(graph.nodes.size()),
        roots_(graph.nodes.size()),
        is_entry_(graph.nodes.size()),
        worths_(graph.nodes.size()),
        entering_(graph.nodes.size()) {
    for (std::uint32_t node = 0; node < graph.nodes.size(); ++node) add_node(node);
    for (const DecisionGraph::Link& root : graph.roots) {
      if (root.node == kNone) continue;
      ++roots_[root.node];
      is_entry_[root.node] = true;
    }
  }

  std::vector<double> all() && {
    std::vector<double> arrivals = runs_of_pieces();
    std::size_t components = graph_.nodes.size();
    for (const Loop& loop : graph_.loops) components -= loop.end - loop.begin - 1;
    for (std::uint32_t end = count_of(graph_.nodes); end > 0;) {
      const Loop own = component_of(graph_, end - 1);
      entering_[own.begin] = std::min(arrivals[own.begin], sweep_from(own, kWork / components));
      for (std::uint32_t node = own.begin; node < own.end; ++node)
        arrivals[node] =
            std::min(entering_[own.begin], raised(entering_[own.begin] * share_within(own, node)));
      end = own.begin;
    }
    return arrivals;
  }

 private:
  using Loop = DecisionGraph::Loop;

  // In steps along moves: about a second for all sweeps, and another inside the loops.
  static constexpr std::size_t kWork = 50'000'000;

  void add_node(std::uint32_t index) {
    const DecisionGraph::Node& node = graph_.nodes[index];
    Rational highest;
    for (const DecisionGraph::Move& move : node.moves) highest = std::max(highest, move.rate);
    for (const DecisionGraph::Move& move : node.moves) rates_.push((move.rate / highest).to_double());
    rates_.close_row();
    const std::uint32_t begin = component_of(graph_, index).begin;
    for_each_link(node, [&](const DecisionGraph::Link& link) {
      if (link.node >= begin) return;
      sources_[link.node].push_back(begin);
      is_entry_[link.node] = true;
    });
  }

  // Per node, the most runs that there can be among all the nodes that links connect it with.
  [[nodiscard]] std::vector<double> runs_of_pieces() const {
    DisjointSets pieces(graph_.nodes.size());
    std::vector<double> from(graph_.nodes.size());
    for (std::uint32_t begin = 0; begin < graph_.nodes.size();) {
      const Loop own = component_of(graph_, begin);
      double most = 0;
      for (std::uint32_t node = begin; node < own.end; ++node) {
        for_each_link(graph_.nodes[node], [&](const DecisionGraph::Link& link) {
          pieces.unite(node, link.node);
          most = graph_.nodes[node].is_sum ? most + from[link.node] : std::max(most, from[link.node]);
        });
      }
      for (; begin < own.end; ++begin) from[begin] = std::max(most, 1.0);
    }
    std::vector<double> runs(graph_.nodes.size());
    for (std::uint32_t node = 0; node < runs.size(); ++node)
      runs[pieces.find(node)] += roots_[node] * from[node];
    for (std::uint32_t node = 0; node < runs.size(); ++node) runs[node] = runs[pieces.find(node)];
    return runs;
  }

  [[nodiscard]] double worth_of(const DecisionGraph::Link& link) const {
    return link.node == kNone ? 0 : worths_[link.node];
  }

  [[nodiscard]] double worth_of_idling(std::uint32_t node) const {
    const bool may = trap_of_[node] != kNone && graph_.nodes[node].idling == DecisionGraph::Idling::allowed;
    return may ? worth_of(graph_.nodes[node].idle) : 0;
  }

  // The best set of active moves has all that are better than some one of them.
  double best_mean(std::uint32_t index) {
    const DecisionGraph::Node& node = graph_.nodes[index];
    work_ += 1 + node.moves.size();
    options_.clear();
    double income = 0;
    double total = 0;
    double highest = 0;
    bool is_stiff = false;
    for (std::size_t move = 0; move < node.moves.size(); ++move) {
      const double worth = worth_of(node.moves[move].link);
      const double rate = node.is_sum ? 1 : rates_[index][move];
      highest = std::max(highest, worth);
      is_stiff = is_stiff || rate < kNegligible;
      if (node.moves[move].control != kNone) {
        options_.emplace_back(worth, rate);
      } else {
        income += rate * worth;
        total += rate;
      }
    }
    if (highest == 0 || is_stiff) return std::max(highest, worth_of_idling(index));
    const double error = 1 + static_cast<double>(node.moves.size() + 1) * kRoundingError;
    if (node.is_sum) return raised(income * error);
    std::ranges::sort(options_, std::greater<>());
    double best = total > 0 ? income / total : 0;
    for (const auto& [worth, rate] : options_) {
      income += rate * worth;
      total += rate;
      best = std::max(best, income / total);
    }
    return std::max(std::min(highest, raised(best * error)), worth_of_idling(index));
  }

  // Of any node of the loop or lone node, if no goal is in it.
  double best_exit(Loop own) {
    if (own.end - own.begin == 1) return best_mean(own.begin);
    double best = 0;
    for (std::uint32_t node = own.begin; node < own.end; ++node) {
      work_ += graph_.nodes[node].moves.size();
      for_each_link(graph_.nodes[node], [&](const DecisionGraph::Link& link) {
        if (link.node < own.begin) best = std::max(best, worths_[link.node]);
      });
    }
    return best;
  }

  void set_worths(Loop own, double worth) {
    std::fill(worths_.begin() + own.begin, worths_.begin() + own.end, worth);
  }

  // A policy could keep an end component's worths up for ever by staying, so its best way out caps them.
  void lower_worths(Loop loop, std::uint32_t goal, std::size_t most_work) {
    constexpr double kProgress = 0.995;
    for (bool has_moved = true; has_moved && work_ < most_work;) {
      has_moved = false;
      std::map<std::uint32_t, double> ways_out;
      if (goal != kNone) ways_out[trap_of_[goal]] = 1;
      for (std::uint32_t node = loop.begin; node < loop.end; ++node) {
        if (trap_of_[node] == kNone) continue;
        double& best = ways_out[trap_of_[node]];
        for_each_link(graph_.nodes[node], [&](const DecisionGraph::Link& link) {
          if (trap_of_[link.node] != trap_of_[node]) best = std::max(best, worths_[link.node]);
        });
      }
      for (std::uint32_t node = loop.end; node-- > loop.begin;) {
        if (node == goal) continue;
        const double mean = best_mean(node);
        const double lower = trap_of_[node] == kNone ? mean : std::min(mean, ways_out[trap_of_[node]]);
        has_moved = has_moved || lower < kProgress * worths_[node];
        worths_[node] = std::min(worths_[node], lower);
      }
    }
  }

  // Nothing is lost by stopping at a lone node through which all runs come.
  double sweep_from(Loop goal, std::size_t most_work) {
    budget_.check();
    work_ = 0;
    double total = 0;
    std::vector<Loop> swept;
    std::set<std::uint32_t> border;
    const auto finish = [&](Loop own) {
      for (std::uint32_t node = own.begin; node < own.end; ++node) {
        total = raised(total + roots_[node] * worths_[node]);
        border.insert(sources_[node].begin(), sources_[node].end());
      }
      swept.push_back(own);
    };
    set_worths(goal, 1);
    finish(goal);
    while (!border.empty() && work_ < most_work) {
      const Loop own = component_of(graph_, *border.begin());
      const bool is_loop = own.end - own.begin > 1;
      if (border.size() == 1 && !is_loop) break;
      border.erase(border.begin());
      set_worths(own, best_exit(own));
      if (is_loop) lower_worths(own, kNone, most_work);
      finish(own);
    }
    for (const std::uint32_t begin : border)
      total = raised(total + entering_[begin] * best_exit(component_of(graph_, begin)));
    for (const Loop& own : swept) set_worths(own, 0);
    return total;
  }

  // Of the runs that enter its loop, the share that visits the goal.
  double share_within(Loop loop, std::uint32_t goal) {
    const std::size_t most_work = kWork / graph_.nodes.size();
    if (loop.end - loop.begin == 1 || loop.end - loop.begin > most_work) return 1;
    budget_.check();
    work_ = 0;
    set_worths(loop, 1);
    lower_worths(loop, goal, most_work);
    double share = 0;
    for (std::uint32_t node = loop.begin; node < loop.end; ++node)
      share = std::max(share, is_entry_[node] ? worths_[node] : 0);
    set_worths(loop, 0);
    return share;
  }

  const DecisionGraph& graph_;
  const std::vector<std::uint32_t>& trap_of_;
  const Budget& budget_;
  // Per node:
  Rows<double> rates_;                               // of its moves, relative to the highest
  std::vector<std::vector<std::uint32_t>> sources_;  // the first nodes of the other loops that link to it
  std::vector<double> roots_;
  std::vector<bool> is_entry_;
  std::vector<double> worths_;    // all 0 between goals
  std::vector<double> entering_;  // at a loop's first node, the most that arrives at any of them
  std::vector<std::pair<double, double>> options_;  // worth and rate; kept only for its memory
  std::size_t work_ = 0;
};

}  // namespace

std::vector<double> most_arrivals(const DecisionGraph& graph, const std::vector<std::uint32_t>& trap_of,
                                  const Budget& budget) {
  return Arrivals(graph, trap_of, budget).all();
}

}  // namespace sdpn::lp
