#include "libsdpn/solve/kit/graphs/frontier_bound.hpp"

#include <array>
#include <cmath>
#include <limits>

#include "libsdpn/analysis/decisions/active_set.hpp"
#include "libsdpn/analysis/decisions/cell_cases.hpp"

namespace sdpn::solving {
namespace {

constexpr int kFractionBits = 52;
constexpr std::int64_t kUnitsInOne = std::int64_t{1} << kFractionBits;
// Dividing by a smaller rate could blow an underflow up into a real error.
constexpr double kLeastRate = 1e-100;

// What stands for a weight that is not 0 must not underflow to it.
double kept_positive(double weight) { return std::max(weight, std::numeric_limits<double>::min()); }

}  // namespace

FrontierBound::FrontierBound(const Cells& cells, FrontierGraph graph, Rational scale, const Budget& budget)
    : cells_(cells),
      budget_(budget),
      graph_(std::move(graph)),
      scale_(std::move(scale)),
      values_(graph_.nodes.size()) {
  const Net& net = cells.net();
  for (const FrontierGraph::Node& node : graph_.nodes) append(switches_, switches_of(cells, node.cell));
  sort_unique(switches_);
  for (const FrontierGraph::Node& node : graph_.nodes) {
    budget.check_at(moves_.size());
    const auto members = cells.transitions(node.cell);
    const auto rate_of = [&](TransitionId transition) -> const Rational& { return net.rate(transition); };
    const Rational& highest = net.rate(std::ranges::max(members, {}, rate_of));
    for (std::size_t i = 0; i < members.size(); ++i) {
      const auto control =
          static_cast<Var>(std::ranges::lower_bound(switches_, members[i]) - switches_.begin());
      moves_.push({(node.fired[i].gain / scale_).to_double(), node.fired[i].node,
                   std::max((rate_of(members[i]) / highest).to_double(), kLeastRate),
                   net.is_controllable(members[i]) ? control : kNone});
    }
    moves_.push({(node.idle.gain / scale_).to_double(), node.idle.node});
    moves_.close_row();
  }
  error_ = rounding_error();
}

// In units of 2^-52 of the scale, which no value exceeds. Rounding a gain or a rate errs by four, and an
// operation by less than one, so a mean of k links errs by less than 2k + 16 beyond its worst link. A maximum
// adds nothing. Doubling covers the products of errors.
Rational FrontierBound::rounding_error() const {
  if (std::ranges::count(moves_.items(), kLeastRate, &Move::rate) > 0) return 3 * scale_;
  std::vector<std::uint64_t> units;
  for (std::uint32_t node = 0; node < moves_.size(); ++node) {
    std::uint64_t worst = 0;
    for (const Move& move : moves_[node]) worst = std::max(worst, move.node == kNone ? 0 : units[move.node]);
    units.push_back(worst + 2 * moves_[node].size() + 16);
  }
  std::uint64_t total = 1;
  for (const FrontierGraph::Link& root : graph_.roots) total += units[root.node] + 1;
  return scale_ * 2 * total / kUnitsInOne;
}

double FrontierBound::worth(const Move& move) const {
  return move.gain + (move.node == kNone ? 0 : values_[move.node]);
}

// best_active_set(), but it compares the means of all prefixes, so that no rounded comparison can stop it
// early.
double FrontierBound::choose_roughly(std::span<Move> moves, const Assignment& fixed) {
  double rate = 0;
  double weighted = 0;
  optional_.clear();
  for (Move& move : moves.first(moves.size() - 1)) {
    move.taken = move.control == kNone || fixed[move.control] == 0;
    if (move.taken) {
      rate += move.rate;
      weighted += move.rate * worth(move);
    } else if (fixed[move.control] == kNone) {
      optional_.push_back(&move);
    }
  }
  std::ranges::sort(optional_, {}, [&](const Move* move) { return std::pair(-worth(*move), move); });
  const bool can_idle = rate == 0;
  double best = can_idle ? worth(moves.back()) : weighted / rate;
  std::size_t kept = 0;
  for (std::size_t i = 0; i < optional_.size(); ++i) {
    rate += optional_[i]->rate;
    weighted += optional_[i]->rate * worth(*optional_[i]);
    if (weighted / rate < best) continue;
    best = weighted / rate;
    kept = i + 1;
  }
  for (Move* move : std::span(optional_).first(kept)) move->taken = true;
  moves.back().taken = can_idle && kept == 0;
  return best;
}

Rational FrontierBound::choose_exactly(std::uint32_t node, const Assignment& fixed,
                                       std::span<const Rational> exact_values) {
  const auto exact_worth = [&](const FrontierGraph::Link& link) {
    return link.node == kNone ? link.gain : link.gain + exact_values[link.node];
  };
  const FrontierGraph::Node& links = graph_.nodes[node];
  const std::span<Move> moves = moves_.edit(node);
  std::vector<Outcome> outcomes;
  optional_.clear();
  for (std::size_t i = 0; i < links.fired.size(); ++i) {
    const std::uint32_t setting = moves[i].control == kNone ? 0 : fixed[moves[i].control];
    moves[i].taken = false;
    if (setting == 1) continue;
    outcomes.push_back({cells_.net().rate(cells_.transitions(links.cell)[i]), exact_worth(links.fired[i]),
                        setting == kNone});
    optional_.push_back(&moves[i]);
  }
  ActiveSet best = best_active_set(outcomes, exact_worth(links.idle));
  for (std::size_t i = 0; i < optional_.size(); ++i) optional_[i]->taken = best.active[i];
  moves.back().taken = !contains(best.active, true);
  return std::move(best.value);
}

Interval FrontierBound::bound(const Assignment& fixed, Precision precision) {
  if (precision == Precision::approximate) {
    budget_.check();
    for (std::uint32_t node = 0; node < moves_.size(); ++node)
      values_[node] = choose_roughly(moves_.edit(node), fixed);
    double total = 0;
    for (const FrontierGraph::Link& root : graph_.roots) total += values_[root.node];
    const Rational middle = scale_ * Rational(std::llround(std::ldexp(total, kFractionBits)), kUnitsInOne);
    return {middle - error_, middle + error_};
  }
  std::vector<Rational> exact_values;
  for (std::uint32_t node = 0; node < moves_.size(); ++node) {
    budget_.check();
    exact_values.push_back(choose_exactly(node, fixed, exact_values));
    values_[node] = (exact_values.back() / scale_).to_double();
  }
  Rational total;
  for (const FrontierGraph::Link& root : graph_.roots) total += exact_values[root.node];
  return Interval::exactly(total);
}

// A node votes on each of its switches with its probability times what the other setting would cost it.
FrontierBound::Advice FrontierBound::advise(const Assignment& fixed) const {
  std::vector<double> reached(moves_.size());
  for (const FrontierGraph::Link& root : graph_.roots) reached[root.node] = 1;
  std::vector<std::array<double, 2>> votes(switches_.size());
  for (std::uint32_t node = moves_.size(); node-- > 0;) {
    if (reached[node] == 0) continue;
    double rate = 0;
    for (const Move& move : moves_[node]) rate += move.taken ? move.rate : 0;
    for (const Move& move : moves_[node]) {
      if (move.taken && move.node != kNone)
        reached[move.node] += kept_positive(reached[node] * (rate == 0 ? 1 : move.rate / rate));
      if (move.control == kNone) continue;
      const double other_rate = move.taken ? rate - move.rate : rate + move.rate;
      const double cost = other_rate > 0 ? move.rate / other_rate * (worth(move) - values_[node])
                                         : worth(moves_[node].back()) - values_[node];
      votes[move.control][move.taken ? 0 : 1] += kept_positive(reached[node] * std::abs(cost));
    }
  }
  Advice advice = {fixed};
  double strongest_minority = 0;
  for (Var control = 0; control < switches_.size(); ++control) {
    if (fixed[control] != kNone) continue;
    const auto [for_active, for_deactivated] = votes[control];
    advice.suggestion[control] = for_deactivated > for_active ? 1 : 0;
    if (std::min(for_active, for_deactivated) <= strongest_minority) continue;
    strongest_minority = std::min(for_active, for_deactivated);
    advice.branch = control;
  }
  return advice;
}

}  // namespace sdpn::solving
