#include "libsdpn/analysis/reachability.hpp"

#include <fmt/format.h>

#include <sdpn/error.hpp>

#include "libsdpn/analysis/structure.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/support/graph.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// Places written while firing; a few tenths of a second.
constexpr std::size_t kSearchWork = 20'000'000;

Tokens tokens_on(const Marking& marking, PlaceId place) {
  const auto found = std::ranges::lower_bound(marking, place, {}, &Marking::value_type::first);
  return found != marking.end() && found->first == place ? found->second : 0;
}

}  // namespace

std::vector<std::string> describe_marking(const Net& net, const Marking& marking) {
  std::vector<std::string> items;
  for (const auto& [place, tokens] : marking)
    items.push_back(tokens > 1 ? fmt::format("{}={}", net.place_id(place), tokens)
                               : std::string(net.place_id(place)));
  return items;
}

MarkingGraph::MarkingGraph(const Net& net)
    : MarkingGraph(net, active_transitions(net, Witness(net.transition_count()))) {}

MarkingGraph::MarkingGraph(const Net& net, const std::vector<bool>& active)
    : net_(net), current_(net.place_count()) {
  std::vector<Edge> pairs;
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    const auto inputs = net.inputs(transition);
    if (active[transition])
      pairs.emplace_back(inputs.empty() ? net.place_count() : inputs.front().place, transition);
  }
  by_first_input_ = Rows<TransitionId>::grouped(net.place_count() + 1, pairs);

  std::vector<Tokens> initial;
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    if (net.tokens(place) > 0) initial.insert(initial.end(), {place, net.tokens(place)});
  }
  markings_.intern(initial);
  origins_.push_back({kNone, kNone, 0});
}

Marking MarkingGraph::marking(MarkingId id) const {
  const auto words = markings_[id];
  Marking result;
  result.reserve(words.size() / 2);
  for (std::size_t i = 0; i < words.size(); i += 2)
    result.emplace_back(static_cast<PlaceId>(words[i]), words[i + 1]);
  return result;
}

std::vector<TransitionId> MarkingGraph::run_to(MarkingId id) const {
  std::vector<TransitionId> run;
  for (; id != 0; id = origins_[id].parent) run.push_back(origins_[id].transition);
  std::ranges::reverse(run);
  return run;
}

void MarkingGraph::fire(TransitionId transition, const Marking& from, MarkingId parent) {
  const auto outputs = net_.outputs(transition);
  for (const Arc& arc : net_.inputs(transition)) current_[arc.place] -= arc.weight;
  for (const Arc& arc : outputs) current_[arc.place] += arc.weight;

  std::vector<Tokens> words;
  words.reserve(2 * (from.size() + outputs.size()));
  double total = 0;
  const auto keep = [&](PlaceId place) {
    if (current_[place] == 0) return;
    if (current_[place] > Net::kMaxTokens) throw LimitError("a place would hold 2^63 tokens or more");
    words.insert(words.end(), {place, current_[place]});
    total += static_cast<double>(current_[place]);
  };
  auto output = outputs.begin();
  for (const auto& [place, tokens] : from) {
    for (; output != outputs.end() && output->place <= place; ++output) {
      if (output->place < place) keep(output->place);
    }
    keep(place);
  }
  for (; output != outputs.end(); ++output) keep(output->place);

  for (const Arc& arc : outputs) current_[arc.place] -= arc.weight;
  for (const Arc& arc : net_.inputs(transition)) current_[arc.place] += arc.weight;

  const auto target = markings_.intern(words);
  if (target.is_new) origins_.push_back({parent, transition, std::max(total, origins_[parent].most_tokens)});
  steps_.push({transition, target.index});
  work_ += words.size() / 2 + 16;
}

void MarkingGraph::expand_next() {
  const MarkingId id = steps_.size();
  const Marking from = marking(id);
  for (const auto& [place, tokens] : from) current_[place] = tokens;
  const auto fire_enabled = [&](std::span<const TransitionId> candidates) {
    for (const TransitionId transition : candidates) {
      const auto covered = [&](const Arc& arc) { return current_[arc.place] >= arc.weight; };
      if (std::ranges::all_of(net_.inputs(transition), covered)) fire(transition, from, id);
    }
  };
  for (const auto& [place, tokens] : from) fire_enabled(by_first_input_[place]);
  fire_enabled(by_first_input_[net_.place_count()]);
  for (const auto& [place, tokens] : from) current_[place] = 0;
  steps_.close_row();
}

// A net is unbounded exactly if some run reaches a marking that strictly covers an earlier one. An endless
// run of new markings keeps setting records in its total of tokens, and by Dickson's lemma one record covers
// another, so only records need the test.
void MarkingGraph::refuse_if_pumping(MarkingId id) const {
  if (id == 0 || origins_[id].most_tokens <= origins_[origins_[id].parent].most_tokens) return;
  const Marking later = marking(id);
  for (MarkingId ancestor = origins_[id].parent; ancestor != kNone; ancestor = origins_[ancestor].parent) {
    const Marking earlier = marking(ancestor);
    const auto kept = [&](const auto& held) { return tokens_on(later, held.first) >= held.second; };
    if (!std::ranges::all_of(earlier, kept)) continue;
    const auto grown = std::ranges::find_if(
        later, [&](const auto& held) { return held.second > tokens_on(earlier, held.first); });
    const std::vector<TransitionId> run = run_to(id);
    const std::size_t prefix = run_to(ancestor).size();
    const std::string place(net_.place_id(grown->first));
    throw InputError::about(
        place,
        fmt::format("the net is unbounded: {}repeating {} piles up tokens on {}",
                    prefix == 0 ? "" : "after " + describe_run(net_, std::span(run).first(prefix)) + ", ",
                    describe_run(net_, std::span(run).subspan(prefix)), quote(place)));
  }
}

void MarkingGraph::complete(const Budget& budget, const std::function<void(std::size_t)>& watch) {
  while (steps_.size() < size()) {
    budget.check();
    refuse_if_pumping(steps_.size());
    if (watch) watch(steps_.items().size());
    expand_next();
  }
}

MarkingGraph::Search MarkingGraph::search(const std::function<bool(MarkingId)>& test, const Budget& budget) {
  while (steps_.size() < size()) {
    if (work_ > kSearchWork) return Search::undecided;
    budget.check();
    expand_next();
    if (test(latest())) return Search::found;
  }
  return Search::absent;
}

}  // namespace sdpn
