// One pass over the graph from its ends to its roots: a node outside loops takes its best mean, and a loop is
// solved as a whole. Only what the settings let a run reach is computed.
//
// In floating point each node carries a bound on its absolute error. A mean and a maximum are off by no more
// than their worst operand, plus their own rounding; a sum adds the errors up. Without costs, every value
// lies in [-1, 1].
#include "libsdpn/analysis/decisions/relaxation.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>
#include <utility>

#include "libsdpn/analysis/decisions/end_components.hpp"
#include "libsdpn/analysis/decisions/loop_values.hpp"

namespace sdpn {
namespace {

// Dividing by a smaller rate could blow an underflow up into a real error.
constexpr double kLeastRate = 1e-100;
// Nor may a gain overflow, or underflow to 0 in a loop.
constexpr double kLargestNumber = 1e100;
constexpr double kAnyError = std::numeric_limits<double>::infinity();

double in_units(const Rational& value, const Magnitude& magnitude) {
  return value.is_zero() ? 0
                         : std::clamp((value / magnitude.unit).to_double(), -kLargestNumber, kLargestNumber);
}

bool is_open(const Relaxation::Move& move, const Settings& settings) {
  return move.control != kNone && settings[move.control] == kNone;
}

}  // namespace

Relaxation::Relaxation(DecisionGraph graph, Magnitude magnitude, const Budget& budget)
    : graph_(std::move(graph)),
      magnitude_(std::move(magnitude)),
      budget_(budget),
      is_stiff_(graph_.nodes.size()),
      values_(graph_.nodes.size()),
      errors_(graph_.nodes.size()) {
  for (const DecisionGraph::Node& node : graph_.nodes) append(controls_, controls_of(node));
  sort_unique(controls_);
  const auto scaled = [&](const DecisionGraph::Link& link) {
    const double gain = in_units(link.gain, magnitude_);
    const bool may_repeat = link.node != kNone && link.node >= component_of(graph_, moves_.size()).begin;
    if (std::abs(gain) == kLargestNumber ||
        (may_repeat && !link.gain.is_zero() && std::abs(gain) < 1 / kLargestNumber))
      is_stiff_[moves_.size()] = true;
    return gain;
  };
  for (const DecisionGraph::Node& node : graph_.nodes) {
    budget.check_at(moves_.size());
    const auto fastest = std::ranges::max_element(node.moves, {}, &DecisionGraph::Move::rate);
    for (const DecisionGraph::Move& move : node.moves) {
      const double relative = (move.rate / fastest->rate).to_double();
      if (relative < kLeastRate) is_stiff_[moves_.size()] = true;
      const auto control = std::ranges::lower_bound(controls_, move.control) - controls_.begin();
      moves_.push({scaled(move.link), move.link.node, std::max(relative, kLeastRate),
                   move.control == kNone ? kNone : static_cast<std::uint32_t>(control), true});
    }
    moves_.push({scaled(node.idle), node.idle.node});
    may_idle_ = may_idle_ && node.idling == DecisionGraph::Idling::allowed;
    moves_.close_row();
  }
}

bool Relaxation::is_ruled_out(const Move& move, const Settings& settings) const {
  return (move.control != kNone && settings[move.control] == 1) ||
         (!doomed_.empty() && move.node != kNone && doomed_[move.node]);
}

// Whether a root is.
bool Relaxation::find_doomed(const Settings& settings) {
  doomed_.clear();
  Rows<Arrow> arrows;
  for (std::uint32_t node = 0; node < moves_.size(); ++node) {
    for (const Move& move : moves_[node].first(moves_[node].size() - 1)) {
      if (!is_ruled_out(move, settings)) arrows.push({move.node, is_open(move, settings)});
    }
    arrows.close_row();
  }
  doomed_ = doomed_nodes(arrows);
  work_ += 1 + 0.03 * static_cast<double>(arrows.items().size());
  return std::ranges::any_of(graph_.roots, [&](const DecisionGraph::Link& root) {
    return root.node != kNone && doomed_[root.node];
  });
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
      if (!is_ruled_out(move, settings)) reach(move.node);
    }
  }
}

template <class Number>
Number Relaxation::worth(std::uint32_t node, std::size_t move, const std::vector<Number>& values) const {
  if constexpr (std::is_floating_point_v<Number>) {
    return moves_[node][move].gain + value(moves_[node][move].node);
  } else {
    const DecisionGraph::Node& own = graph_.nodes[node];
    const DecisionGraph::Link& link = move < own.moves.size() ? own.moves[move].link : own.idle;
    if (link.node == kNone) return link.gain;
    return link.gain.is_zero() ? values[link.node] : link.gain + values[link.node];
  }
}

template <class Number>
Number Relaxation::gain(std::uint32_t node, std::size_t move) const {
  if constexpr (std::is_floating_point_v<Number>) {
    return moves_[node][move].gain;
  } else {
    return graph_.nodes[node].moves[move].link.gain;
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
  double size = 1;
  const auto take_in = [&](const Move& move) {
    const double own = std::max(std::abs(move.gain), std::abs(move.gain + value(move.node)));
    size = is_sum ? size + own : std::max(size, own);
    error = is_sum ? error + error_behind(move) : std::max(error, error_behind(move));
  };
  for (std::uint32_t index = 0; index + 1 < moves.size(); ++index) {
    moves[index].taken = is_sum;
    if (is_ruled_out(moves[index], settings)) continue;
    options.push_back({index, is_open(moves[index], settings), true, rate<Number>(node, index),
                       worth(node, index, values)});
    take_in(moves[index]);
  }
  Number& own = values[node] = 0;
  if (is_sum) {
    for (const Option<Number>& part : options) own += part.worth;
  } else if (!options.empty()) {
    own = take_best(std::span(options));
  }
  moves.back().taken = false;
  if (may_idle_ && std::ranges::all_of(options, &Option<Number>::optional)) {
    Number idle = worth(node, moves.size() - 1, values);
    moves.back().taken = options.empty() || own < idle;
    if (moves.back().taken) own = std::move(idle);
    take_in(moves.back());
  }
  for (const Option<Number>& option : options)
    moves[option.index].taken = option.taken && !moves.back().taken;
  errors_[node] = is_stiff_[node] ? kAnyError : error + error_of_mean(moves.size()) * size;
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

  LoopProblem<Number> loop = {{}, may_idle_};
  double error = 0;
  double size = 1;
  for (const std::uint32_t node : members) {
    const auto moves = moves_[node];
    for (std::size_t index = 0; index < moves.size(); ++index) {
      const Move& move = moves[index];
      if (is_ruled_out(move, settings)) continue;
      const bool stays = move.node != kNone && move.node >= range.begin;
      loop.moves.push({stays ? local[move.node - range.begin] : kNone, is_open(move, settings), move.taken,
                       index + 1 < moves.size() ? rate<Number>(node, index) : 1,
                       stays ? gain<Number>(node, index) : worth(node, index, values)});
      if (!stays) size = std::max({size, std::abs(move.gain), std::abs(move.gain + value(move.node))});
      if (!stays) error = std::max(error, error_behind(move));
      if (is_stiff_[node]) error = kAnyError;
    }
    loop.moves.close_row();
  }
  if constexpr (std::is_floating_point_v<Number>) {
    error += maximise(loop, budget_) + error_of_mean(1) * size;
  } else {
    loop.most_steps = [&] { return most_steps(graph_, range); };
    maximise(loop, budget_);
  }
  if (loop.runs_away) runaway_ = runaway_.value_or(range);
  for (std::uint32_t member = 0; member < members.size(); ++member) {
    values[members[member]] = std::move(loop.values[member]);
    errors_[members[member]] = error;
    auto solved = loop.moves[member].begin();
    for (Move& move : moves_.edit(members[member]))
      move.taken = !is_ruled_out(move, settings) && (solved++)->taken;
  }
  work_ += 5 + 0.5 * static_cast<double>(loop.moves.items().size()) + 0.01 * static_cast<double>(loop.work);
}

// False if the settings allow no policy.
template <class Number>
bool Relaxation::compute(const Settings& settings, std::vector<Number>& values) {
  constexpr bool kRounds = std::is_floating_point_v<Number>;
  runaway_.reset();
  if (!may_idle_ && find_doomed(settings)) return false;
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
  return true;
}

// The roots' gains stay exact. Both ends are rounded outwards to 52 bits, with a thousandth to
// spare for the products of errors and the rounding of the bounds themselves.
Interval Relaxation::roughly(const Settings& settings) {
  constexpr int kFractionBits = 52;
  constexpr int kMostWholeBits = 60;
  if (!compute(settings, values_)) return Interval::exactly(magnitude_.of_forbidden());
  Interval exact_part;
  Rational middle;
  Rational radius;
  for (const DecisionGraph::Link& root : graph_.roots) {
    exact_part = exact_part + Interval::exactly(root.gain);
    if (root.node == kNone) continue;
    const int whole_bits = std::ilogb(std::max({1.0, std::abs(values_[root.node]), errors_[root.node]}));
    if (whole_bits > kMostWholeBits) {
      exact_part = exact_part + Interval{-magnitude_.most, magnitude_.most};
      continue;
    }
    const Rational step = std::int64_t{1} << whole_bits;
    middle += step * std::llround(std::ldexp(values_[root.node], kFractionBits - whole_bits));
    radius += step * (std::llround(std::ldexp(errors_[root.node] * 1.001, kFractionBits - whole_bits)) + 2);
  }
  const Rational unit = magnitude_.unit / (std::int64_t{1} << kFractionBits);
  return exact_part + Interval{unit * (middle - radius), unit * (middle + radius)};
}

Rational Relaxation::exactly(const Settings& settings) {
  exact_values_.resize(graph_.nodes.size());
  if (!compute(settings, exact_values_)) return magnitude_.of_forbidden();
  for (std::uint32_t node = 0; node < graph_.nodes.size(); ++node) {
    if (reached_[node]) values_[node] = in_units(exact_values_[node], magnitude_);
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
