// Policy iteration (Howard), one strong component at a time.
//
// Within an end component a policy can steer to any node, and retry until it takes the exit of its choice. So
// the component is first collapsed into one node that picks among its exits and its idle links. After that
// every policy leaves with probability 1, every linear system has one solution, and Bellman's operator B has
// one fixed point, the optimum.
//
// That holds for end components without gains. In the others, a policy that leaves is improved only where
// that is strictly better. It then still leaves, unless it closes a loop that gains on average (Bertsekas and
// Tsitsiklis, 1991).
//
// In floating point nothing is assumed about the linear solver. Each step is paid a tiny extra e, which gives
// values u = v + e w, where w counts the expected steps, and then two inequalities are checked with a margin
// for their own rounding: B u <= u, and B' l >= l for l = v - e w and the operator B' of the chosen policy.
// Since both operators are monotone, l <= the policy's value <= the optimum <= u.
#include "libsdpn/analysis/decisions/loop_values.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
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
constexpr double kUnknown = std::numeric_limits<double>::infinity();

// The loop with each end component as one node, which has the number of its smallest member.
template <class Number>
struct Collapsed {
  using Move = typename LoopProblem<Number>::Move;

  explicit Collapsed(LoopProblem<Number>& problem) : loop(problem) {
    Rows<Arrow> arrows;
    for (std::uint32_t node = 0; node < loop.moves.size(); ++node) {
      for (const Move& move : real_moves(node)) arrows.push({gains(move) ? kNone : move.to, move.optional});
      arrows.close_row();
    }
    trap_of = end_components(arrows);
    std::vector<std::pair<std::uint32_t, Move*>> grouped;
    std::vector<Move*> best_idle(trap_of.size());
    for (std::uint32_t node = 0; node < trap_of.size(); ++node) {
      const std::uint32_t trap = trap_of[node];
      for (Move& move : real_moves(node)) {
        move.to = move.to == kNone ? kNone : node_of(move.to);
        if (move.to == node_of(node) && !gains(move)) {
          move.taken = true;
          continue;
        }
        if (trap != kNone) move.rate = 1;
        move.taken = move.taken || !move.optional;
        grouped.emplace_back(node_of(node), &move);
      }
      Move& idle = loop.moves.edit(node).back();
      idle = {kNone, true, false, 1, std::move(idle.worth)};
      if (loop.may_idle && trap != kNone &&
          (best_idle[trap] == nullptr || best_idle[trap]->worth < idle.worth))
        best_idle[trap] = &idle;
    }
    for (std::uint32_t trap = 0; trap < best_idle.size(); ++trap) {
      if (best_idle[trap] != nullptr) grouped.emplace_back(trap, best_idle[trap]);
    }
    moves = Rows<Move*>::grouped(trap_of.size(), grouped);
  }

  static bool gains(const Move& move) { return move.to != kNone && move.worth != 0; }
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
  [[nodiscard]] Number worth(const Move& move) const {
    if (move.to == kNone) return move.worth;
    return move.worth == 0 ? loop_.values[move.to] : move.worth + loop_.values[move.to];
  }

  // The error of floating point grows with the numbers in the component, once they exceed 1.
  [[nodiscard]] double magnitude() const {
    double largest = 1;
    if constexpr (kRounds) {
      for (const std::uint32_t node : nodes_) {
        for (const Move* move : collapsed_.moves[node])
          largest = std::max({largest, std::abs(move->worth), std::abs(worth(*move))});
      }
    }
    return largest;
  }

  // Whether a run can stay in the component for ever, under the present choice or under some.
  [[nodiscard]] bool can_stay(bool as_chosen) const {
    Rows<Arrow> arrows;
    for (const std::uint32_t node : nodes_) {
      for (const Move* move : collapsed_.moves[node]) {
        if (as_chosen && !move->taken) continue;
        arrows.push({is_inside(*move) ? position_[move->to] : kNone, move->optional && !as_chosen});
      }
      arrows.close_row();
    }
    const std::vector<std::uint32_t> trap_of = end_components(arrows);
    return std::ranges::any_of(indices(arrows.size()), [&](std::uint32_t member) {
      return trap_of[member] != kNone && std::ranges::any_of(arrows[member], [&](const Arrow& arrow) {
               return arrow.to != kNone && trap_of[arrow.to] == trap_of[member];
             });
    });
  }

  double run_away(std::optional<Number> highest) {
    loop_.runs_away = true;
    for (std::uint32_t node = 0; loop_.may_idle && node < loop_.moves.size(); ++node) {
      const Number& idle = loop_.moves[node].back().worth;
      if (!highest || *highest < idle) highest = idle;
    }
    if constexpr (!kRounds) {
      Number best_gain = 0;
      for (const std::uint32_t node : nodes_) {
        for (const Move* move : collapsed_.moves[node]) {
          if (is_inside(*move)) best_gain = std::max(best_gain, move->worth);
        }
      }
      highest = highest.value() + best_gain * loop_.most_steps();
    }
    for (const std::uint32_t node : nodes_) loop_.values[node] = highest.value();
    return kUnknown;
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
    const bool has_gains = std::ranges::any_of(nodes_, [&](std::uint32_t node) {
      return std::ranges::any_of(collapsed_.moves[node],
                                 [&](const Move* move) { return is_inside(*move) && move->worth != 0; });
    });
    if (nodes_.size() == 1 && !has_gains) {
      loop_.values[nodes_.front()] = best_at(nodes_.front());
      adopt_options(nodes_.front());
      return error_of_mean(options_.size()) * magnitude();
    }
    std::optional<Number> lowest;
    std::optional<Number> highest;
    for (const std::uint32_t node : nodes_) {
      const auto moves = collapsed_.moves[node];
      const bool has_guess = std::ranges::any_of(moves, &Move::taken);
      for (Move* move : moves) {
        move->taken = move->taken || !has_guess;
        if (is_inside(*move)) continue;
        Number own = worth(*move);
        if (!lowest || own < *lowest) lowest = own;
        if (!highest || *highest < own) highest = std::move(own);
      }
    }
    may_stay_ = has_gains && can_stay(false);
    if (may_stay_ && loop_.may_idle) return run_away(highest);
    if (has_closed_a_loop()) fill(0);
    // Where all ways out are worth the same, no system is needed.
    if constexpr (kRounds) {
      constexpr double kAlike = 256 * kUlp;
      const double spread = has_gains ? kUnknown : highest.value() - lowest.value();
      if (const std::optional<double> error = spread <= kAlike ? std::nullopt : iterate_roughly())
        return *error;
      if (has_closed_a_loop()) return run_away(highest);
      fill(highest.value());
      return spread + 8 * kUlp * magnitude();
    } else {
      if (!has_gains && highest == lowest) {
        fill(highest.value());
      } else if (!iterate_exactly()) {
        run_away(highest);
      }
      return 0;
    }
  }

  [[nodiscard]] bool has_closed_a_loop() const { return may_stay_ && can_stay(true); }

  void fill(const Number& value) {
    for (const std::uint32_t node : nodes_) {
      loop_.values[node] = value;
      for (Move* move : collapsed_.moves[node]) move->taken = true;
    }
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
          if (move->to != node) system.chain.steps.push({position_[move->to], move->rate});
          if (move->worth != 0) income += move->rate * move->worth;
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

  bool iterate_exactly() {
    do {
      if (has_closed_a_loop()) return false;
      const System system = system_of_choice();
      std::vector<Number> values = solve_exactly(system.chain, system.income, budget_);
      for (std::size_t i = 0; i < nodes_.size(); ++i) loop_.values[nodes_[i]] = std::move(values[i]);
      loop_.work += nodes_.size() * system.chain.steps.items().size();
    } while (improve(0));
    return true;
  }

  // Whether sign * (B x - x) <= 0 for the values x, with the chosen moves alone if the sign is negative. The
  // mean of some moves is at most x exactly if their sum of rate * (worth - x) is at most 0. That sum is
  // largest with the optional moves that add to it. A term is off by at most six units in its last place, and
  // adding k of them by k more of their magnitudes; the last summand covers underflow. A gain can cancel
  // against the difference of two values, so it brings a margin of its own.
  [[nodiscard]] bool is_inductive(double sign) const {
    return std::ranges::all_of(nodes_, [&](std::uint32_t node) {
      double sum = 0;
      double magnitude = 0;
      for (const Move* move : collapsed_.moves[node]) {
        const double rise = (move->to == kNone ? move->worth : loop_.values[move->to]) - loop_.values[node];
        double excess = sign * rise;
        if (Collapsed<Number>::gains(*move))
          excess += sign * move->worth + 8 * kUlp * (std::abs(move->worth) + std::abs(rise));
        if (sign < 0 ? !move->taken : move->optional && excess <= 0) continue;
        sum += move->rate * excess;
        magnitude += move->rate * std::abs(excess) + std::numeric_limits<double>::min() / kUlp;
      }
      return sum + static_cast<double>(collapsed_.moves[node].size() + 8) * kUlp * magnitude <= 0;
    });
  }

  std::optional<double> iterate_roughly() {
    // Rounding could make two policies take turns for ever. The check does not need the best one.
    constexpr int kMostRounds = 50;
    std::vector<double> values;
    std::vector<double> steps;
    const auto shift = [&](double extra) {
      for (std::size_t i = 0; i < nodes_.size(); ++i) loop_.values[nodes_[i]] = values[i] + extra * steps[i];
    };
    for (const double share : {0x1p-46, 0x1p-40}) {
      const auto is_brief = [&](double count) { return count * share < 1; };
      double extra = 0;
      for (int round = 0; round == 0 || (round < kMostRounds && improve(extra / 2)); ++round) {
        if (has_closed_a_loop()) return std::nullopt;
        const System system = system_of_choice();
        const StateElimination<double> factors(system.chain, budget_);
        values = factors.solve(system.income);
        steps = factors.solve(system.total_rates);
        loop_.work += factors.work();
        if (!std::ranges::all_of(steps, is_brief)) return std::nullopt;
        shift(0);
        extra = std::max(extra, share * magnitude());
        shift(extra);
      }
      const bool is_above = is_inductive(1);
      shift(-extra);
      if (!is_above || !is_inductive(-1)) continue;
      shift(0);
      return extra * std::ranges::max(steps) + 8 * kUlp * magnitude();
    }
    return std::nullopt;
  }

  LoopProblem<Number>& loop_;
  const Budget& budget_;
  Collapsed<Number> collapsed_;
  std::span<const std::uint32_t> nodes_;  // the current component
  std::vector<std::uint32_t> position_;   // per node, its place in that
  bool may_stay_ = false;                 // in that, by moves that gain
  std::vector<Option<Number>> options_;
};

}  // namespace

void maximise(LoopProblem<Rational>& loop, const Budget& budget) { PolicyIterator(loop, budget).run(); }

double maximise(LoopProblem<double>& loop, const Budget& budget) {
  return PolicyIterator(loop, budget).run();
}

}  // namespace sdpn
