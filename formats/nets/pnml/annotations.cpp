#include "formats/nets/pnml/annotations.hpp"

#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "formats/nets/pnml/labels.hpp"

namespace sdpn::pnml {

void Annotations::read(const Survey& survey) {
  for (const Element& block : survey.questions) read_question(block);
  for (const Element& list : survey.final_markings) read_final_markings(list);
  for (const Element& block : survey.notes) block.for_each_child([&](Element note) { read_note(note); });
}

void Annotations::ask(Net& net) && {
  net.set_rewards(std::move(rewards_));
  net.set_threshold(std::move(threshold_));
  if (!costs_.empty()) costs_.resize(net.transition_count());
  net.set_costs(std::move(costs_));
  net.set_must_finish(must_finish_);
}

void Annotations::read_question(Element block) {
  block.for_each_child([&](Element own) {
    if (own.is("reward")) return read_reward(own);
    if (own.is("cost")) return read_cost(own);
    if (own.is("mustFinish")) {
      const std::string text = audit_.leaf_text(own);
      if (!text.empty())
        source_.fail(own.at(), "'mustFinish' takes no text; leave it out to allow all policies");
      must_finish_ = true;
      return;
    }
    if (!own.is("threshold"))
      refuse_own_element(source_, own, "'reward', 'cost', 'mustFinish' and 'threshold'");
    if (threshold_) source_.fail(own.at(), "the net has a second threshold");
    threshold_ = source_.number(audit_.leaf_text(own), "the threshold", own.at());
  });
  audit_.allow_only(block, {"tool", "version"}, {"reward", "cost", "mustFinish", "threshold"});
}

void Annotations::read_reward(Element own) {
  std::string_view places = own.attribute("places");
  if (places.data() == nullptr)
    source_.fail(own.at(), "a reward needs the attribute 'places'; places=\"\" is the empty set");
  audit_.allow_only(own, {"places", "value"}, {});
  Reward& reward =
      rewards_.emplace_back(Reward{{}, source_.number(own.attribute("value"), "a reward's value", own.at())});
  // Other dialects allow spaces in ids.
  const bool is_one_id =
      has(places, " ") && nodes_.find(places) && !nodes_.find(places.substr(0, places.find(' ')));
  for (std::string_view id; !(id = is_one_id ? std::exchange(places, {}) : take_word(places)).empty();)
    reward.places.push_back(nodes_.require_kind(id, own, NodeKind::place));
}

void Annotations::read_cost(Element own) {
  audit_.allow_only(own, {"transition", "value"}, {});
  const TransitionId transition = nodes_.require_kind(own.attribute("transition"), own, NodeKind::transition);
  if (transition >= costs_.size()) costs_.resize(transition + 1);
  costs_[transition] += source_.number(own.attribute("value"), "a cost's value", own.at());
}

// ProM's lists, and ours. Unless runs must finish, a final marking changes no value, and a faulty one is only
// reported.
void Annotations::read_final_marking(Element marking) {
  std::map<PlaceId, Tokens> held;
  for (Element entry = marking.first_child(); entry; entry = entry.next_sibling()) {
    const bool is_own = entry.is("holds");
    const std::optional<NodeRef> node = nodes_.find(entry.attribute(is_own ? "place" : "idref"));
    const std::string count = is_own ? std::string(entry.attribute("tokens")) : values_.name(entry);
    const std::optional<Tokens> tokens = count.empty() ? 1 : parse_as<Tokens>(count);
    if (!node || node->kind != NodeKind::place || !tokens) {
      const std::string fault = "a final marking with something other than counts on places of the net";
      if (must_finish_) source_.fail(entry.at(), "runs must finish, and this is " + fault);
      return audit_.report(entry, fault);
    }
    if (*tokens > 0) held[node->index] = *tokens;
  }
  FinalMarking found(held.begin(), held.end());
  // The prom format has each marking twice, for ProM and in our notes.
  if (known_final_markings_.insert(found).second) look_.final_markings.push_back(std::move(found));
}

void Annotations::read_final_markings(Element list) {
  list.for_each_child(
      [&](Element child) { child.is("marking") ? read_final_marking(child) : pass_over(audit_, child); });
}

NodeLook& Annotations::look_of_noted_place(Element note) {
  const PlaceId place = nodes_.require_kind(note.attribute("place"), note, NodeKind::place);
  if (place >= look_.places.size()) look_.places.resize(place + 1);
  return look_.places[place];
}

void Annotations::read_note(Element note) {
  if (note.is("final")) {
    read_final_marking(note);
  } else if (note.is("capacity")) {
    audit_.allow_only(note, {"place", "tokens"}, {});
    look_of_noted_place(note).capacity =
        source_.count(note.attribute("tokens"), "a capacity", Net::kMaxTokens, note.at());
  } else if (note.is("recorder")) {
    audit_.allow_only(note, {"place", "name", "after"}, {});
    look_of_noted_place(note).is_recorder = true;
    std::string_view producers = note.attribute("after");
    for (std::string_view id; !(id = take_word(producers)).empty();) {
      builder_.add_output(nodes_.require_kind(id, note, NodeKind::transition),
                          nodes_.require_kind(note.attribute("place"), note, NodeKind::place));
    }
  } else {
    audit_.report_element(note);
  }
}

}  // namespace sdpn::pnml
