#include "formats/questions/marking.hpp"

#include <algorithm>
#include <string_view>

#include "formats/io/ignored.hpp"
#include "formats/questions/lists.hpp"
#include "libsdpn/analysis/structure.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

bool is_name_of_start(std::string_view name) {
  const std::string word = lowered(name);
  return word.starts_with("start") || word.starts_with("source") || word.starts_with("initial") ||
         is_one_of(word, {"i", "pi", "p_i", "in", "init", "begin", "p_start", "pstart"});
}

// So that it can be pasted into a shell.
std::string shell_word(std::string_view text) {
  if (std::ranges::all_of(text, [](char c) { return is_word_character(c) || has(",.-:+/", {&c, 1}); }))
    return std::string(text);
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + '\'';
}

}  // namespace

bool lacks_marking(const Net& net) {
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    if (net.tokens(place) > 0) return false;
  }
  return net.transition_count() > 0;
}

std::vector<PlaceId> likely_marking(const Net& net) {
  const Rows<TransitionId> producers = producers_of(net);
  const Rows<TransitionId> consumers = consumers_of(net);
  std::vector<PlaceId> sources;
  std::vector<PlaceId> named;
  std::vector<PlaceId> self_fed;
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    if (consumers[place].empty()) continue;
    if (producers[place].empty()) sources.push_back(place);
    if (is_name_of_start(net.place_id(place)) || is_name_of_start(net.place_look(place).label))
      named.push_back(place);
    if (std::ranges::includes(consumers[place], producers[place])) self_fed.push_back(place);
  }
  return !sources.empty() ? sources : !named.empty() ? named : self_fed;
}

std::optional<std::string> missing_marking_advice(const Net& net) {
  if (!lacks_marking(net)) return std::nullopt;
  std::vector<std::string> items;
  for (const PlaceId place : likely_marking(net)) items.push_back(as_list_item(net.place_id(place)));
  if (items.empty()) return "the net has no tokens; give an initial marking with --mark";
  return "the net has no tokens; the initial marking is probably --mark " +
         shell_word(abridged_list(items, ","));
}

}  // namespace sdpn
