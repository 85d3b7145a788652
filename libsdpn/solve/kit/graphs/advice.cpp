// Each node that the relaxed policy reaches votes on its controls, with its expected visits times what the
// other setting would cost it. The weights are only a heuristic: no bound depends on them.
#include "libsdpn/solve/kit/graphs/advice.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <utility>
#include <vector>

namespace sdpn::solving {
namespace {

// What stands for a weight that is not 0 must not underflow to it.
double kept_positive(double weight) { return std::max(weight, std::numeric_limits<double>::min()); }

double taken_rate(std::span<const Relaxation::Move> moves) {
  double rate = 0;
  for (const Relaxation::Move& move : moves) rate += move.taken ? move.rate : 0;
  return rate;
}

// Passes the probability on from the roots. In a loop it goes round a few times, and until it has been
// wherever it can get; what is then still inside takes the idle link that was chosen, if any.
std::vector<double> expected_visits(const Relaxation& relaxation) {
  constexpr int kLeastRounds = 8;
  const DecisionGraph& graph = relaxation.graph();
  std::vector<double> visits(graph.nodes.size());
  std::vector<double> arriving(graph.nodes.size());
  for (const DecisionGraph::Link& root : graph.roots) {
    if (root.node != kNone) arriving[root.node] += 1;
  }
  const auto pass_on = [&](std::uint32_t node) {
    const double weight = std::exchange(arriving[node], 0);
    if (weight == 0) return false;
    const auto moves = relaxation.moves(node);
    const double rate = graph.nodes[node].is_sum ? 1 : taken_rate(moves);
    for (const Relaxation::Move& move : moves) {
      const double share = &move == &moves.back() ? (rate == 0 ? 1 : 1.0 / kLeastRounds) : move.rate / rate;
      if (move.taken && move.node != kNone) arriving[move.node] += kept_positive(weight * share);
    }
    return std::exchange(visits[node], visits[node] + weight) == 0;
  };
  for (std::uint32_t end = count_of(graph.nodes); end > 0;) {
    const std::uint32_t begin = component_of(graph, end - 1).begin;
    for (int round = 1;; ++round) {
      bool is_spreading = false;
      for (std::uint32_t node = begin; node < end; ++node) is_spreading = pass_on(node) || is_spreading;
      if (end - begin == 1 || (!is_spreading && round >= kLeastRounds)) break;
    }
    end = begin;
  }
  return visits;
}

// How much the node's value changes if this move alone is set the other way. Where that would keep a run from
// ending, the node takes its best other move instead, and without one no gain makes up for it.
double regret(const Relaxation& relaxation, const Settings& settings, std::uint32_t node,
              const Relaxation::Move& move, double rate) {
  constexpr double kUnbearable = 1e30;
  const auto loss = [&](const Relaxation::Move& other) {
    return std::abs(other.gain + relaxation.value(other.node) - relaxation.value(node));
  };
  if (relaxation.is_ruled_out(move, settings)) return kUnbearable;
  const double other_rate = move.taken ? rate - move.rate : rate + move.rate;
  if (other_rate > 0) return move.rate / other_rate * loss(move);
  const auto moves = relaxation.moves(node);
  if (relaxation.may_idle()) return loss(moves.back());
  double least = kUnbearable;
  for (const Relaxation::Move& other : moves.first(moves.size() - 1)) {
    if (&other != &move && !relaxation.is_ruled_out(other, settings)) least = std::min(least, loss(other));
  }
  return least;
}

// No bound is of any use until the ways out of such a loop are settled.
std::uint32_t control_of_runaway(const Relaxation& relaxation, const Settings& settings,
                                 DecisionGraph::Loop loop) {
  std::uint32_t found = kNone;
  for (std::uint32_t node = loop.begin; node < loop.end; ++node) {
    for (const Relaxation::Move& move : relaxation.moves(node)) {
      if (!relaxation.is_reached(node) || move.control == kNone || settings[move.control] != kNone) continue;
      if (found == kNone || !move.taken) found = move.control;
    }
  }
  return found;
}

}  // namespace

Advice advise(const Relaxation& relaxation, const Settings& settings) {
  const std::vector<double> visits = expected_visits(relaxation);
  std::vector<std::array<double, 2>> votes(settings.size());
  for (std::uint32_t node = 0; node < visits.size(); ++node) {
    if (visits[node] == 0) continue;
    const auto moves = relaxation.moves(node);
    const double rate = taken_rate(moves);
    for (const Relaxation::Move& move : moves) {
      if (move.control == kNone || settings[move.control] != kNone) continue;
      votes[move.control][move.taken ? 0 : 1] +=
          kept_positive(visits[node] * regret(relaxation, settings, node, move, rate));
    }
  }
  Advice advice = {settings};
  std::pair<double, double> strongest;
  for (std::uint32_t control = 0; control < settings.size(); ++control) {
    if (settings[control] != kNone) continue;
    const auto [for_active, for_deactivated] = votes[control];
    advice.suggestion[control] = for_deactivated > for_active ? 1 : 0;
    const std::pair<double, double> minority_first = std::minmax(for_active, for_deactivated);
    if (minority_first <= strongest) continue;
    strongest = minority_first;
    advice.branch = control;
  }
  if (relaxation.runaway()) {
    const std::uint32_t control = control_of_runaway(relaxation, settings, *relaxation.runaway());
    if (control != kNone) advice.branch = control;
  }
  return advice;
}

}  // namespace sdpn::solving
