// One pass over the graph from its ends to its roots: a node outside loops takes its best mean, and a loop is
// solved as a whole. Only what the settings let a run reach is computed.
//
// In floating point every value lies in [-1, 1], and each node carries a bound on its absolute error. A mean
// and a maximum are off by no more than their worst operand, plus their own rounding; a sum adds the errors
// up.
#include "libsdpn/analysis/decisions/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <type_traits>
#include <utility>

#include "libsdpn/analysis/decisions/loop_values.hpp"

namespace sdpn {
namespace {

// Dividing by a smaller rate could blow an underflow up into a real error.
constexpr double kLeastRate = 1e-100;
// Any two values are at most this far apart.
constexpr double kAnyError = 2;

bool is_off(const Relaxation::Move& move, const Settings& settings) {
  return move.control != kNone && settings[move.control] == 1;
}

bool is_open(const Relaxation::Move& move, const Settings& settings) {
  return move.control != kNone && settings[move.control] == kNone;
}

}  // namespace

Relaxation::Relaxation(DecisionGraph graph, Rational scale, const Budget& budget)
    : graph_(std::move(graph)),
      scale_(scale.is_zero() ? 1 : std::move(scale)),
      budget_(budget),
      is_stiff_(graph_.nodes.size()),
      values_(graph_.nodes.size()),
      errors_(graph_.nodes.size()) {
  for (const DecisionGraph::Node& node : graph_.nodes) append(controls_, controls_of(node));
  sort_unique(controls_);
  const auto scaled = [&](const Rational& gain) { return gain.is_zero() ? 0 : (gain / scale_).to_double(); };
  for (const DecisionGraph::Node& node : graph_.nodes) {
    budget.check_at(moves_.size());
    const auto fastest = std::ranges::max_element(node.moves, {}, &DecisionGraph::Move::rate);
    for (const DecisionGraph::Move& move : node.moves) {
      const double relative = (move.rate / fastest->rate).to_double();
      if (relative < kLeastRate) is_stiff_[moves_.size()] = true;
      const auto control = std::ranges::lower_bound(controls_, move.control) - controls_.begin();
      moves_.push({scaled(move.link.gain), move.link.node, std::max(relative, kLeastRate),
                   move.control == kNone ? kNone : static_cast<std::uint32_t>(control), true});
    }
    moves_.push({scaled(node.idle.gain), node.idle.node});
    moves_.close_row();
  }
}

void Relaxation::find_reached(const Settings& settings) {
  reached_.assign(graph_.nodes.size(), false);
  std::vector<std::uint32_t> pending;
  const auto reach = [&](std::uint32_t node) {
    if (node == kNone || reached_[node]) return;
    reached_[node] = true;
    pending.push_back(node);
  };
  for (const DecisionGraph::Link& root : graph_.roots) reach(root.node);
  while (!pending.empty()) {
    const auto moves = moves_[pending.back()];
    pending.pop_back();
    for (const Move& move : moves) {
      if (!is_off(move, settings)) reach(move.node);
    }
  }
}

template <class Number>
Number Relaxation::worth(std::uint32_t node, std::size_t move, const std::vector<Number>& values) const {
  if constexpr (std::is_floating_point_v<Number>) {
    return std::clamp(moves_[node][move].gain + value(moves_[node][move].node), -1.0, 1.0);
  } else {
    const DecisionGraph::Node& own = graph_.nodes[node];
    const DecisionGraph::Link& link = move < own.moves.size() ? own.moves[move].link : own.idle;
    if (link.node == kNone) return link.gain;
    return link.gain.is_zero() ? values[link.node] : link.gain + values[link.node];
  }
}

template <class Number>
Number Relaxation::rate(std::uint32_t node, std::size_t move) const {
  if constexpr (std::is_floating_point_v<Number>) {
    return moves_[node][move].rate;
  } else {
    return graph_.nodes[node].moves[move].rate;
  }
}

template <class Number>
void Relaxation::compute_node(std::uint32_t node, const Settings& settings, std::vector<Number>& values,
                              std::vector<Option<Number>>& options) {
  const std::span<Move> moves = moves_.edit(node);
  const bool is_sum = graph_.nodes[node].is_sum;
  options.clear();
  double error = 0;
  for (std::uint32_t index = 0; index + 1 < moves.size(); ++index) {
    moves[index].taken = is_sum;
    if (is_off(moves[index], settings)) continue;
    options.push_back({index, is_open(moves[index], settings), true, rate<Number>(node, index),
                       worth(node, index, values)});
    error = is_sum ? error + error_behind(moves[index]) + error_of_mean(moves.size())
                   : std::max(error, error_behind(moves[index]));
  }
  Number& own = values[node] = 0;
  if (is_sum) {
    for (const Option<Number>& part : options) own += part.worth;
  } else if (!options.empty()) {
    own = take_best(std::span(options));
  }
  moves.back().taken = false;
  if (std::ranges::all_of(options, &Option<Number>::optional)) {
    Number idle = worth(node, moves.size() - 1, values);
    moves.back().taken = options.empty() || own < idle;
    if (moves.back().taken) own = std::move(idle);
    error = std::max(error, error_behind(moves.back()));
  }
  for (const Option<Number>& option : options)
    moves[option.index].taken = option.taken && !moves.back().taken;
  errors_[node] = is_stiff_[node] ? kAnyError : std::min(kAnyError, error + error_of_mean(moves.size()));
}

template <class Number>
void Relaxation::compute_loop(DecisionGraph::Loop range, const Settings& settings,
                              std::vector<Number>& values) {
  std::vector<std::uint32_t> members;
  std::vector<std::uint32_t> local(range.end - range.begin);
  for (std::uint32_t node = range.begin; node < range.end; ++node) {
    local[node - range.begin] = count_of(members);
    if (reached_[node]) members.push_back(node);
  }
  if (members.empty()) return;

  LoopProblem<Number> loop;
  double error = 0;
  for (const std::uint32_t node : members) {
    const auto moves = moves_[node];
    for (std::size_t index = 0; index < moves.size(); ++index) {
      const Move& move = moves[index];
      if (is_off(move, settings)) continue;
      const bool stays = move.node != kNone && move.node >= range.begin;
      loop.moves.push({stays ? local[move.node - range.begin] : kNone, is_open(move, settings), move.taken,
                       index + 1 < moves.size() ? rate<Number>(node, index) : 1,
                       stays ? 0 : worth(node, index, values)});
      error = std::max(error, is_stiff_[node] ? kAnyError : stays ? 0 : error_behind(move));
    }
    loop.moves.close_row();
  }
  if constexpr (std::is_floating_point_v<Number>) {
    error += maximise(loop, budget_) + error_of_mean(1);
  } else {
    maximise(loop, budget_);
  }
  for (std::uint32_t member = 0; member < members.size(); ++member) {
    values[members[member]] = std::move(loop.values[member]);
    errors_[members[member]] = std::min(kAnyError, error);
    auto solved = loop.moves[member].begin();
    for (Move& move : moves_.edit(members[member])) move.taken = !is_off(move, settings) && (solved++)->taken;
  }
  work_ += 5 + 0.5 * static_cast<double>(loop.moves.items().size()) + 0.01 * static_cast<double>(loop.work);
}

template <class Number>
void Relaxation::compute(const Settings& settings, std::vector<Number>& values) {
  constexpr bool kRounds = std::is_floating_point_v<Number>;
  find_reached(settings);
  std::vector<Option<Number>> options;
  auto loop = graph_.loops.begin();
  for (std::uint32_t node = 0; node < graph_.nodes.size(); ++node) {
    budget_.check_at(kRounds ? node : 0);
    if (loop != graph_.loops.end() && loop->begin == node) {
      compute_loop(*loop, settings, values);
      node = (loop++)->end - 1;
    } else if (reached_[node]) {
      compute_node(node, settings, values, options);
    }
  }
  work_ += 1 + (kRounds ? 0.05 : 3) * static_cast<double>(std::ranges::count(reached_, true));
}

// The roots' gains stay exact. Both ends are rounded outwards to multiples of 2^-52, with a thousandth to
// spare for the products of errors and the rounding of the bounds themselves.
Interval Relaxation::roughly(const Settings& settings) {
  constexpr int kFractionBits = 52;
  compute(settings, values_);
  Rational gains;
  Rational middle;
  Rational radius;
  for (const DecisionGraph::Link& root : graph_.roots) {
    gains += root.gain;
    if (root.node == kNone) continue;
    middle += std::llround(std::ldexp(std::clamp(values_[root.node], -1.0, 1.0), kFractionBits));
    radius += std::llround(std::ldexp(errors_[root.node] * 1.001, kFractionBits)) + 2;
  }
  const Rational unit = scale_ / (std::int64_t{1} << kFractionBits);
  return {gains + unit * (middle - radius), gains + unit * (middle + radius)};
}

Rational Relaxation::exactly(const Settings& settings) {
  exact_values_.resize(graph_.nodes.size());
  compute(settings, exact_values_);
  for (std::uint32_t node = 0; node < graph_.nodes.size(); ++node) {
    if (reached_[node]) values_[node] = (exact_values_[node] / scale_).to_double();
  }
  Rational total;
  for (const DecisionGraph::Link& root : graph_.roots)
    total += root.node == kNone ? root.gain : root.gain + exact_values_[root.node];
  return total;
}

std::vector<Interval> value_ranges(const DecisionGraph& graph, const Rational& scale, const Budget& budget) {
  std::vector<Interval> ranges(graph.nodes.size());
  for (const int sign : {-1, 1}) {
    DecisionGraph signed_graph = graph;
    for (DecisionGraph::Node& node : signed_graph.nodes) {
      for (DecisionGraph::Move& move : node.moves) move.link.gain *= sign;
      node.idle.gain *= sign;
    }
    Relaxation relaxation(std::move(signed_graph), scale, budget);
    if (!graph.loops.empty()) relaxation.roughly(relaxation.all_open());
    relaxation.exactly(relaxation.all_open());
    for (std::uint32_t node = 0; node < ranges.size(); ++node)
      (sign < 0 ? ranges[node].lower : ranges[node].upper) = relaxation.exact_value(node) * sign;
  }
  return ranges;
}

}  // namespace sdpn
