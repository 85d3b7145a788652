#include "formats/nets/pnml/conflicts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <set>
#include <utility>

#include "libsdpn/analysis/structure.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::pnml {

void Conflicts::add_transition(const TransitionLabels& labels, Element element) {
  const TransitionId transition = count_of(noted_);
  noted_.push_back({labels.precedence, labels.by_environment == true, labels.rate.has_value()});
  if (labels.suggests_game && game_suggested_at_ == nullptr) game_suggested_at_ = element.at();
  if (labels.delay) timed_.emplace_hint(timed_.end(), transition, Timed{*labels.delay, element.at()});
  if (!labels.woped_operator.empty()) operators_.emplace(transition, labels.woped_operator);
}

void Conflicts::add_probability(TransitionId transition, bool is_input, const Rational& probability,
                                Element arc) {
  if (probability == 1) return;
  if (probability.sign() < 0) source_.fail(arc.at(), "this arc has a negative probability");
  if (noted_[transition].has_rate && !probability.is_zero())
    source_.fail(arc.at(), "this arc has a probability, and its transition has a rate; remove one");
  if ((is_input ? on_inputs_ : on_outputs_).emplace(transition, probability).first->second != probability) {
    source_.fail(arc.at(), fmt::format("the {} arcs of one transition have different probabilities, so it "
                                       "has no one rate",
                                       is_input ? "input" : "output"));
  }
}

// In a TAPAAL game, what is not the environment's is the controller's.
void Conflicts::apply_players(Net& net) const {
  if (features_.game == false && std::ranges::any_of(noted_, &Noted::by_environment))
    source_.warn(game_suggested_at_, "the file says that it is no game, so its players are ignored");
  if (!features_.game.value_or(game_suggested_at_ != nullptr)) return;
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    if (!noted_[transition].by_environment) net.set_controllable(transition, true);
  }
}

// A transition that declares nothing ranks with the first that does.
void Conflicts::apply_precedences(Net& net) const {
  std::optional<Precedence> first;
  for (const Noted& noted : noted_) {
    if (!first) first = noted.precedence;
    if (!noted.precedence || noted.precedence == first) continue;
    for (TransitionId each = 0; each < net.transition_count(); ++each)
      net.set_precedence(each, noted_[each].precedence.value_or(*first));
    return;
  }
}

std::string_view Conflicts::operator_of(TransitionId transition) const {
  const auto found = operators_.find(transition);
  return found == operators_.end() ? std::string_view() : found->second;
}

// WoPeD writes 0 for "not set", so 0 counts only beside a rival that has more.
Conflicts::Probabilities Conflicts::without_unset(const Net& net, const Probabilities& given,
                                                  bool within_operator) const {
  const auto group = [&](TransitionId transition, const Arc& arc) {
    return std::pair(arc.place, within_operator ? operator_of(transition) : std::string_view());
  };
  std::set<std::pair<PlaceId, std::string_view>> with_more;
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    if (const auto own = given.find(transition); own != given.end() && own->second.is_zero()) continue;
    for (const Arc& arc : net.inputs(transition)) with_more.insert(group(transition, arc));
  }
  Probabilities meant = given;
  std::erase_if(meant, [&](const auto& entry) {
    const auto has_more = [&](const Arc& arc) { return with_more.contains(group(entry.first, arc)); };
    return entry.second.is_zero() &&
           (noted_[entry.first].has_rate || std::ranges::none_of(net.inputs(entry.first), has_more));
  });
  return meant;
}

// A token first picks an arc out of its place, and then, at an XOR split, an arc out of the split. The file
// has one transition for each case of a split, and repeats the first arc for each. So a transition's rate is
// the product along its path, and the cases of one split share that arc's probability.
void Conflicts::apply_probabilities(Net& net) const {
  const Probabilities before = without_unset(net, on_inputs_, false);
  const Probabilities after = without_unset(net, on_outputs_, true);
  const auto share = [&](TransitionId transition) {
    return after.contains(transition) ? after.at(transition) : Rational(1);
  };
  for (const auto& [transition, probability] : after) net.set_rate(transition, probability);
  const Rows<TransitionId> cells = cells_by_inputs(net);
  for (std::uint32_t cell = 0; cell < cells.size(); ++cell) {
    std::map<std::string_view, Rational> totals;
    for (const TransitionId transition : cells[cell]) totals[operator_of(transition)] += share(transition);
    for (const TransitionId transition : cells[cell]) {
      if (!before.contains(transition)) continue;
      const std::string_view split = operator_of(transition);
      const Rational total = split.empty() || totals[split].is_zero() ? Rational(1) : totals[split];
      net.set_rate(transition, before.at(transition) * share(transition) / total);
    }
  }
}

// Rates follow a race of exponential delays exactly, and a race of equal constant delays that start together.
// Mixing immediate with timed transitions is a matter of priorities, which are judged elsewhere.
std::optional<TransitionId> Conflicts::first_with_unused_timing(const Net& net) const {
  const Rows<TransitionId> consumers = consumers_of(net);
  // Without free choice, the time that one branch takes can decide a conflict elsewhere.
  const bool order_matters = free_choice_fault(net).has_value();
  const auto is_timed = [&](TransitionId transition) {
    return timed_.contains(transition) && timed_.at(transition).delay != Delay{Delay::Law::constant, 0};
  };
  TransitionId in_conflict = kNone;
  TransitionId elsewhere = kNone;
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    const Delay* first = nullptr;
    for (const TransitionId transition : consumers[place]) {
      if (!is_timed(transition)) continue;
      const Delay& delay = timed_.at(transition).delay;
      if (first == nullptr) first = &delay;
      const bool is_default = delay == Delay{Delay::Law::constant, 1} && features_.stochastic != true;
      if (delay != *first || (delay.law == Delay::Law::other && consumers[place].size() > 1))
        in_conflict = std::min(in_conflict, transition);
      if (order_matters && delay.law != Delay::Law::exponential && !is_default)
        elsewhere = std::min(elsewhere, transition);
    }
  }
  if (in_conflict != kNone) return in_conflict;
  return elsewhere == kNone ? std::nullopt : std::optional(elsewhere);
}

void Conflicts::apply(Net& net) const {
  apply_players(net);
  apply_precedences(net);
  if (!on_inputs_.empty() || !on_outputs_.empty()) apply_probabilities(net);
  if (const auto transition = timed_.empty() ? std::nullopt : first_with_unused_timing(net)) {
    source_.warn(timed_.at(*transition).at,
                 fmt::format("the timing of {} and others is not used: their weights alone decide a conflict",
                             quote(net.transition_id(*transition))));
  }
}

}  // namespace sdpn::pnml
