// Policy iteration (Howard), one strong component at a time.
//
// Within an end component a policy can steer to any node, and retry until it takes the exit of its choice. So
// the component is first collapsed into one node that picks among its exits and its idle links. After that
// every policy leaves with probability 1, every linear system has one solution, and Bellman's operator B has
// one fixed point, the optimum.
//
// In floating point nothing is assumed about the linear solver. Each step is paid a tiny extra e, which gives
// values u = v + e w, where w counts the expected steps, and then two inequalities are checked with a margin
// for their own rounding: B u <= u, and B' l >= l for l = v - e w and the operator B' of the chosen policy.
// Since both operators are monotone, l <= the policy's value <= the optimum <= u.
#include "libsdpn/analysis/decisions/loop_values.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <type_traits>
#include <utility>

#include "libsdpn/analysis/decisions/active_set.hpp"
#include "libsdpn/analysis/decisions/end_components.hpp"
#include "libsdpn/support/graph.hpp"
#include "libsdpn/support/linear/lifting.hpp"

namespace sdpn {
namespace {

constexpr double kUlp = std::numeric_limits<double>::epsilon();

// The loop with each end component as one node, which has the number of its smallest member.
template <class Number>
struct Collapsed {
  using Move = typename LoopProblem<Number>::Move;

  explicit Collapsed(LoopProblem<Number>& problem) : loop(problem) {
    Rows<Arrow> arrows;
    for (std::uint32_t node = 0; node < loop.moves.size(); ++node) {
      for (const Move& move : real_moves(node)) arrows.push({move.to, move.optional});
      arrows.close_row();
    }
    trap_of = end_components(arrows);
    std::vector<std::pair<std::uint32_t, Move*>> grouped;
    std::vector<Move*> best_idle(trap_of.size());
    for (std::uint32_t node = 0; node < trap_of.size(); ++node) {
      const std::uint32_t trap = trap_of[node];
      for (Move& move : real_moves(node)) {
        move.to = move.to == kNone ? kNone : node_of(move.to);
        if (move.to == node_of(node)) {
          move.taken = true;
          continue;
        }
        if (trap != kNone) move.rate = 1;
        move.taken = move.taken || !move.optional;
        grouped.emplace_back(node_of(node), &move);
      }
      Move& idle = loop.moves.edit(node).back();
      idle = {kNone, true, false, 1, std::move(idle.worth)};
      if (trap != kNone && (best_idle[trap] == nullptr || best_idle[trap]->worth < idle.worth))
        best_idle[trap] = &idle;
    }
    for (std::uint32_t trap = 0; trap < best_idle.size(); ++trap) {
      if (best_idle[trap] != nullptr) grouped.emplace_back(trap, best_idle[trap]);
    }
    moves = Rows<Move*>::grouped(trap_of.size(), grouped);
  }

  [[nodiscard]] std::uint32_t node_of(std::uint32_t member) const {
    return trap_of[member] == kNone ? member : trap_of[member];
  }
  std::span<Move> real_moves(std::uint32_t node) {
    return loop.moves.edit(node).first(loop.moves[node].size() - 1);
  }

  // Back to the members. The moves inside an end component are all on, so the run finds the exit that was
  // chosen, or else stays. An idle link is taken only then, and a node that can do so stops there.
  void expand() {
    for (std::uint32_t node = 0; node < trap_of.size(); ++node) {
      loop.values[node] = loop.values[node_of(node)];
      Move& idle = loop.moves.edit(node).back();
      if (!idle.taken) continue;
      idle.taken = std::ranges::count(moves[trap_of[node]], true, &Move::taken) == 1;
      if (!idle.taken || !std::ranges::all_of(real_moves(node), &Move::optional)) continue;
      for (Move& move : real_moves(node)) move.taken = false;
    }
  }

  LoopProblem<Number>& loop;
  std::vector<std::uint32_t> trap_of;
  Rows<Move*> moves;  // empty for the other members of an end component
};

template <class Number>
class PolicyIterator {
 public:
  PolicyIterator(LoopProblem<Number>& loop, const Budget& budget)
      : loop_(loop), budget_(budget), collapsed_(loop), position_(loop.moves.size(), kNone) {
    loop.values.assign(loop.moves.size(), Number());
  }

  // The errors of the components add up at worst, since means and maxima do not enlarge an error.
  double run() && {
    std::vector<Edge> edges;
    for (std::uint32_t node = 0; node < position_.size(); ++node) {
      for (const Move* move : collapsed_.moves[node]) {
        if (move->to != kNone) edges.emplace_back(node, move->to);
      }
    }
    const Rows<std::uint32_t> components = strong_components(count_of(position_), edges);
    double error = 0;
    for (std::uint32_t index = 0; index < components.size(); ++index) {
      nodes_ = components[index];
      if (collapsed_.moves[nodes_.front()].empty()) continue;
      for (std::uint32_t i = 0; i < nodes_.size(); ++i) position_[nodes_[i]] = i;
      error += solve_component();
      for (const std::uint32_t node : nodes_) position_[node] = kNone;
    }
    collapsed_.expand();
    return error;
  }

 private:
  using Move = typename LoopProblem<Number>::Move;
  static constexpr bool kRounds = std::is_floating_point_v<Number>;

  [[nodiscard]] bool is_inside(const Move& move) const {
    return move.to != kNone && position_[move.to] != kNone;
  }
  [[nodiscard]] const Number& worth(const Move& move) const {
    return move.to == kNone ? move.worth : loop_.values[move.to];
  }

  // Leaves the choice in options_.
  Number best_at(std::uint32_t node) {
    options_.clear();
    for (const Move* move : collapsed_.moves[node])
      options_.push_back({count_of(options_), move->optional, false, move->rate, worth(*move)});
    return take_best(std::span(options_));
  }

  void adopt_options(std::uint32_t node) {
    for (const Option<Number>& option : options_) collapsed_.moves[node][option.index]->taken = option.taken;
  }

  double solve_component() {
    if (nodes_.size() == 1) {
      loop_.values[nodes_.front()] = best_at(nodes_.front());
      adopt_options(nodes_.front());
      return error_of_mean(options_.size());
    }
    const Number* lowest = nullptr;
    const Number* highest = nullptr;
    for (const std::uint32_t node : nodes_) {
      const auto moves = collapsed_.moves[node];
      const bool has_guess = std::ranges::any_of(moves, &Move::taken);
      for (Move* move : moves) {
        move->taken = move->taken || !has_guess;
        if (is_inside(*move)) continue;
        if (lowest == nullptr || worth(*move) < *lowest) lowest = &worth(*move);
        if (highest == nullptr || *highest < worth(*move)) highest = &worth(*move);
      }
    }
    // Where all ways out are worth the same, no system is needed.
    if constexpr (kRounds) {
      constexpr double kAlike = 256 * kUlp;
      return *highest - *lowest <= kAlike ? fill(*highest) + kAlike : iterate_roughly(*lowest, *highest);
    } else {
      return *highest == *lowest ? fill(*highest) : iterate_exactly();
    }
  }

  double fill(const Number& value) {
    for (const std::uint32_t node : nodes_) {
      loop_.values[node] = value;
      for (Move* move : collapsed_.moves[node]) move->taken = true;
    }
    return kUlp;
  }

  struct System {
    Chain<Number> chain;
    std::vector<Number> income;
    std::vector<Number> total_rates;
  };

  [[nodiscard]] System system_of_choice() const {
    System system;
    for (const std::uint32_t node : nodes_) {
      Number& leaving = system.chain.leaving.emplace_back();
      Number& income = system.income.emplace_back();
      Number& total = system.total_rates.emplace_back();
      for (const Move* move : collapsed_.moves[node]) {
        if (!move->taken) continue;
        total += move->rate;
        if (is_inside(*move)) {
          system.chain.steps.push({position_[move->to], move->rate});
        } else {
          leaving += move->rate;
          income += move->rate * worth(*move);
        }
      }
      system.chain.steps.close_row();
    }
    return system;
  }

  // Switches where the best mean, with this much added, exceeds the node's value.
  bool improve(const Number& handicap) {
    bool improved = false;
    for (const std::uint32_t node : nodes_) {
      const auto moves = collapsed_.moves[node];
      if (std::ranges::none_of(moves, &Move::optional) || best_at(node) + handicap <= loop_.values[node])
        continue;
      improved = improved || std::ranges::any_of(options_, [&](const Option<Number>& option) {
                   return moves[option.index]->taken != option.taken;
                 });
      adopt_options(node);
    }
    return improved;
  }

  double iterate_exactly() {
    do {
      const System system = system_of_choice();
      std::vector<Number> values = solve_exactly(system.chain, system.income, budget_);
      for (std::size_t i = 0; i < nodes_.size(); ++i) loop_.values[nodes_[i]] = std::move(values[i]);
      loop_.work += nodes_.size() * system.chain.steps.items().size();
    } while (improve(0));
    return 0;
  }

  // Whether sign * (B x - x) <= 0 for the values x, with the chosen moves alone if the sign is negative. The
  // mean of some moves is at most x exactly if their sum of rate * (worth - x) is at most 0. That sum is
  // largest with the optional moves that add to it. A term is off by at most six units in its last place, and
  // adding k of them by k more of their magnitudes; the last summand covers underflow.
  [[nodiscard]] bool is_inductive(double sign) const {
    return std::ranges::all_of(nodes_, [&](std::uint32_t node) {
      double sum = 0;
      double magnitude = 0;
      for (const Move* move : collapsed_.moves[node]) {
        const double excess = sign * (worth(*move) - loop_.values[node]);
        if (sign < 0 ? !move->taken : move->optional && excess <= 0) continue;
        sum += move->rate * excess;
        magnitude += move->rate * std::abs(excess) + std::numeric_limits<double>::min() / kUlp;
      }
      return sum + static_cast<double>(collapsed_.moves[node].size() + 8) * kUlp * magnitude <= 0;
    });
  }

  double iterate_roughly(double lowest, double highest) {
    // Rounding could make two policies take turns for ever. The check does not need the best one.
    constexpr int kMostRounds = 50;
    std::vector<double> values;
    std::vector<double> steps;
    const auto shift = [&](double extra) {
      for (std::size_t i = 0; i < nodes_.size(); ++i) loop_.values[nodes_[i]] = values[i] + extra * steps[i];
    };
    for (const double extra : {0x1p-46, 0x1p-40}) {
      for (int round = 0; round == 0 || (round < kMostRounds && improve(extra / 2)); ++round) {
        const System system = system_of_choice();
        const StateElimination<double> factors(system.chain, budget_);
        values = factors.solve(system.income);
        steps = factors.solve(system.total_rates);
        loop_.work += factors.work();
        if (!std::ranges::all_of(steps, [&](double count) { return count * extra < 1; })) break;
        shift(extra);
      }
      if (!std::ranges::all_of(steps, [&](double count) { return count * extra < 1; })) break;
      const bool is_above = is_inductive(1);
      shift(-extra);
      if (!is_above || !is_inductive(-1)) continue;
      shift(0);
      return extra * std::ranges::max(steps) + 8 * kUlp;
    }
    fill(highest);
    return highest - lowest + kUlp;
  }

  LoopProblem<Number>& loop_;
  const Budget& budget_;
  Collapsed<Number> collapsed_;
  std::span<const std::uint32_t> nodes_;  // the current component
  std::vector<std::uint32_t> position_;   // per node, its place in that
  std::vector<Option<Number>> options_;
};

}  // namespace

void maximise(LoopProblem<Rational>& loop, const Budget& budget) { PolicyIterator(loop, budget).run(); }

double maximise(LoopProblem<double>& loop, const Budget& budget) {
  return PolicyIterator(loop, budget).run();
}

}  // namespace sdpn
