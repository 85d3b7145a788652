#include "libsdpn/analysis/firing.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "libsdpn/analysis/structure.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/support/graph.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

Tokens tokens_on(const Marking& marking, PlaceId place) {
  const auto found = std::ranges::lower_bound(marking, place, {}, &Marking::value_type::first);
  return found != marking.end() && found->first == place ? found->second : 0;
}

}  // namespace

Marking initial_marking(const Net& net) {
  Marking marking;
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    if (net.tokens(place) > 0) marking.emplace_back(place, net.tokens(place));
  }
  return marking;
}

double token_total(const Marking& marking) {
  double total = 0;
  for (const auto& held : marking) total += static_cast<double>(held.second);
  return total;
}

void pack(const Marking& marking, std::vector<Tokens>& words) {
  words.reserve(words.size() + 2 * marking.size());
  for (const auto& [place, tokens] : marking) {
    words.push_back(place);
    words.push_back(tokens);
  }
}

Marking unpacked(std::span<const Tokens> words) {
  Marking marking;
  marking.reserve(words.size() / 2);
  for (std::size_t i = 0; i < words.size(); i += 2)
    marking.emplace_back(static_cast<PlaceId>(words[i]), words[i + 1]);
  return marking;
}

std::vector<std::string> describe_marking(const Net& net, const Marking& marking) {
  std::vector<std::string> items;
  for (const auto& [place, tokens] : marking)
    items.push_back(tokens > 1 ? fmt::format("{}={}", net.place_id(place), tokens)
                               : std::string(net.place_id(place)));
  return items;
}

FiringRule::FiringRule(const Net& net)
    : FiringRule(net, active_transitions(net, Witness(net.transition_count()))) {}

FiringRule::FiringRule(const Net& net, const std::vector<bool>& active)
    : net_(net), consumed_(net.place_count()) {
  std::vector<Edge> pairs;
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    if (!active[transition]) continue;
    const auto inputs = net.inputs(transition);
    pairs.emplace_back(inputs.empty() ? net.place_count() : inputs.front().place, transition);
    for (const Arc& arc : inputs) consumed_[arc.place] = true;
  }
  by_first_input_ = Rows<TransitionId>::grouped(net.place_count() + 1, pairs);
}

std::vector<TransitionId> FiringRule::enabled(const Marking& marking) const {
  std::vector<TransitionId> result;
  const auto covered = [&](const Arc& arc) { return tokens_on(marking, arc.place) >= arc.weight; };
  for (const auto& held : marking) {
    for (const TransitionId transition : by_first_input_[held.first]) {
      if (std::ranges::all_of(net_.inputs(transition), covered)) result.push_back(transition);
    }
  }
  append(result, by_first_input_[net_.place_count()]);
  return result;
}

Marking FiringRule::fire(const Marking& marking, TransitionId transition) const {
  const auto inputs = net_.inputs(transition);
  const auto outputs = net_.outputs(transition);
  Marking result;
  result.reserve(marking.size() + outputs.size());
  auto input = inputs.begin();
  auto output = outputs.begin();
  for (auto [place, tokens] : marking) {
    for (; output != outputs.end() && output->place < place; ++output)
      result.emplace_back(output->place, output->weight);
    if (input != inputs.end() && input->place == place) tokens -= (input++)->weight;
    if (output != outputs.end() && output->place == place) tokens += (output++)->weight;
    if (tokens > Net::kMaxTokens) throw LimitError("a place would hold 2^63 tokens or more");
    if (tokens > 0) result.emplace_back(place, tokens);
  }
  for (; output != outputs.end(); ++output) result.emplace_back(output->place, output->weight);
  return result;
}

std::vector<PlaceId> places_grown(const Marking& earlier, const Marking& later) {
  std::vector<PlaceId> grown;
  const auto is_kept = [&](const auto& held) { return tokens_on(later, held.first) >= held.second; };
  if (!std::ranges::all_of(earlier, is_kept)) return grown;
  for (const auto& [place, tokens] : later) {
    if (tokens > tokens_on(earlier, place)) grown.push_back(place);
  }
  return grown;
}

InputError unbounded_error(const Net& net, std::span<const TransitionId> run, std::size_t prefix,
                           PlaceId place) {
  const std::string id(net.place_id(place));
  const std::string lead = prefix == 0 ? "" : "after " + describe_run(net, run.first(prefix)) + ", ";
  const std::string cause = run.empty() ? "a loop" : "repeating " + describe_run(net, run.subspan(prefix));
  return InputError::about(
      id, fmt::format("the net is unbounded: {}{} piles up tokens on {}", lead, cause, quote(id)));
}

}  // namespace sdpn
