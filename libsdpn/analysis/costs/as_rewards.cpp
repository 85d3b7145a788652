// A transition of a SAFC net fires at most once, so its cost is a reward on a place that only it marks.
//
// The net is safe, so the number of places on which a run's last marking differs from the final one is linear
// in that marking, and therefore in the firings. A penalty for each such place is thus one more cost on the
// transitions. Each run has at least the product of the cells' least probabilities, which says how high the
// penalty must be.
#include "libsdpn/analysis/costs/as_rewards.hpp"

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "libsdpn/analysis/finish.hpp"
#include "libsdpn/model/plain.hpp"
#include "libsdpn/model/rewards.hpp"

namespace sdpn {
namespace {

Rational odds_of_rarest_run(const Cells& cells) {
  Rational odds = 1;
  for (CellId cell = 0; cell < cells.size(); ++cell) {
    Rational total;
    Rational least = cells.net().rate(cells.transitions(cell).front());
    for (const TransitionId transition : cells.transitions(cell)) {
      total += cells.net().rate(transition);
      least = std::min(least, cells.net().rate(transition));
    }
    odds *= -(-total / least).floor();
  }
  return odds;
}

// Adds to what each transition gains, and returns what the initial marking does.
Rational charge_differences(const Net& net, const Finish& finish, const Rational& penalty,
                            std::vector<Rational>& gains) {
  std::vector<Rational> per_token(net.place_count());
  for (PlaceId place = 0; place < net.place_count(); ++place)
    per_token[place] = finish.counts(place) ? -penalty : 0;
  Rational initial;
  for (const auto& [place, tokens] : finish.markings().front()) {
    per_token[place] = penalty;
    initial -= penalty * tokens;
  }
  for (PlaceId place = 0; place < net.place_count(); ++place) initial += per_token[place] * net.tokens(place);
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    for (const Arc& arc : net.inputs(transition)) gains[transition] -= per_token[arc.place];
    for (const Arc& arc : net.outputs(transition)) gains[transition] += per_token[arc.place];
  }
  return initial;
}

Net with_gains(const Cells& cells, const std::vector<Rational>& gains, std::vector<Reward> rewards) {
  const Net& net = cells.net();
  std::vector<Sink> sinks;
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    if (gains[transition].is_zero() || cells.cell_of(transition) == kNone) continue;
    const auto outputs = net.outputs(transition);
    const auto own = std::ranges::find_if(outputs, [&](const Arc& arc) {
      return net.tokens(arc.place) == 0 && cells.producers(arc.place).size() == 1;
    });
    rewards.push_back(
        {{own != outputs.end() ? own->place : net.place_count() + count_of(sinks)}, gains[transition]});
    if (own == outputs.end())
      sinks.push_back({"fired_" + std::string(net.transition_id(transition)), {transition}});
  }
  Net result = plain_part_with_sinks(net, sinks);
  result.set_rewards(std::move(rewards));
  return result;
}

}  // namespace

std::optional<RewardsOnly> as_rewards(const Safc& safc) {
  const Net& net = safc.net();
  Interval range = reward_range(net);
  std::vector<Rational> gains;
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    gains.push_back(-net.cost(transition));
    (gains.back().sign() < 0 ? range.lower : range.upper) += gains.back();
  }
  std::vector<Reward> rewards = net.rewards();
  std::optional<Rational> most_if_forbidden;
  if (net.must_finish()) {
    const Finish finish = require_finish(net);
    if (finish.markings().size() > 1) return std::nullopt;
    // The gap is wide enough for floating point to see on which side a value lies.
    const Rational below = range.lower - (range.upper - range.lower) - 1;
    most_if_forbidden = std::min(below, net.threshold().value_or(below));
    const Rational penalty =
        ((range.upper - *most_if_forbidden).floor() + 1) * odds_of_rarest_run(safc.cells);
    rewards.push_back({{}, charge_differences(net, finish, penalty, gains)});
  }
  return RewardsOnly{with_gains(safc.cells, gains, std::move(rewards)), range, most_if_forbidden};
}

}  // namespace sdpn
