#include <fmt/format.h>

#include <map>
#include <unordered_map>

#include "formats/nets/pnml/labels.hpp"
#include "formats/registry.hpp"
#include "libsdpn/analysis/reachability.hpp"
#include "libsdpn/analysis/structure.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace pnml {
namespace {

class NetReader {
 public:
  NetReader(const Source& source, Element root)
      : source_(source), survey_(survey(source, root)), labels_(source, survey_) {}

  Parsed read() && {
    look_.id = survey_.net.attribute("id");
    look_.label = label_text(survey_.net.child("name"));
    for (const Element& place : survey_.places) add_place(place);
    for (const Element& transition : survey_.transitions) add_transition(transition);
    resolve_references();
    look_.arcs.reserve(survey_.arcs.size());
    for (const Element& arc : survey_.arcs) add_arc(arc);
    std::vector<Reward> rewards;
    std::optional<Rational> threshold;
    for (const Element& block : survey_.questions) read_question(block, rewards, threshold);

    Net net = source_.blaming(survey_.net.at(), [&] { return std::move(builder_).build(); });
    net.set_rewards(std::move(rewards));
    net.set_threshold(std::move(threshold));
    net.set_look(std::move(look_));
    apply_dialects(net);
    check_capacities(net);
    return {std::move(net), std::move(offsets_)};
  }

 private:
  enum class Kind : std::uint8_t { place, transition, subprocess };
  struct NodeRef {
    Kind kind;
    std::uint32_t index;
  };

  [[nodiscard]] std::optional<NodeRef> find(std::string_view id, Kind likely = Kind::place) const {
    if (const auto alias = aliases_.empty() ? aliases_.end() : aliases_.find(id); alias != aliases_.end())
      return alias->second;
    for (const Kind kind : {likely, likely == Kind::place ? Kind::transition : Kind::place}) {
      if (const auto index = kind == Kind::place ? builder_.find_place(id) : builder_.find_transition(id))
        return NodeRef{kind, *index};
    }
    return std::nullopt;
  }

  [[nodiscard]] NodeRef require(std::string_view id, Element user, Kind likely) const {
    if (const auto node = find(id, likely)) return *node;
    std::vector<std::string_view> known;
    for (const auto* nodes : {&survey_.places, &survey_.transitions}) {
      for (const Element& node : *nodes) known.push_back(node.attribute("id"));
    }
    source_.fail(user.at(), fmt::format("this {} names {}, which is no node of the net{}", user.name(),
                                        quote(id), suggestion(id, known)));
  }

  void add_alias(std::string_view id, NodeRef node, Element where) {
    if (find(id)) source_.fail(where.at(), fmt::format("the id {} is used twice", quote(id)));
    aliases_.emplace(id, node);
  }

  // Only nodes with something to show take room, so a generated net costs none.
  void record(NodeLabels& labels, NodeRef node, Element element, std::vector<NodeLook>& looks) {
    source_.budget().check_at(offsets_.size());
    if (labels.original_id && *labels.original_id != labels.file_id) {
      add_alias(labels.file_id, node, element);
    } else if (aliases_.contains(labels.file_id)) {
      source_.fail(element.at(), fmt::format("the id {} is used twice", quote(labels.file_id)));
    }
    offsets_.push_back(source_.offset_of(element.at()));
    if (labels.look == NodeLook{}) return;
    looks.resize(node.index);
    looks.push_back(std::move(labels.look));
  }

  static std::string_view id_of(const NodeLabels& labels) {
    return labels.original_id ? *labels.original_id : labels.file_id;
  }

  void add_place(Element element) {
    PlaceLabels labels = labels_.place(element);
    // A subprocess repeats the places at its boundary.
    if (!survey_.subprocesses.empty() && builder_.find_place(labels.file_id)) return;
    const PlaceId place =
        source_.blaming(element.at(), [&] { return builder_.add_place(id_of(labels), labels.tokens); });
    if (labels.capacity > 0) capacities_[place] = {labels.capacity, element};
    record(labels, {Kind::place, place}, element, look_.places);
  }

  void add_transition(Element element) {
    TransitionLabels labels = labels_.transition(element);
    if (std::ranges::binary_search(survey_.subprocesses, labels.file_id)) {
      add_alias(labels.file_id, {Kind::subprocess, 0}, element);
      return;
    }
    const TransitionId transition = source_.blaming(element.at(), [&] {
      return builder_.add_transition(id_of(labels), labels.rate.value_or(1), labels.controllable);
    });
    precedences_.push_back(labels.precedence);
    by_environment_.push_back(labels.by_environment);
    if (labels.has_other_timing) otherwise_timed_.emplace_back(transition, element);
    record(labels, {Kind::transition, transition}, element, look_.transitions);
  }

  void resolve_references() {
    std::unordered_map<std::string_view, Element> unresolved;
    for (const Element& reference : survey_.references) {
      if (find(reference.attribute("id")) ||
          !unresolved.emplace(reference.attribute("id"), reference).second) {
        source_.fail(reference.at(),
                     fmt::format("the id {} is used twice", quote(reference.attribute("id"))));
      }
    }
    for (const Element& reference : survey_.references) {
      std::vector<Element> chain;
      std::string_view id = reference.attribute("id");
      for (auto link = unresolved.extract(id); !link.empty(); link = unresolved.extract(id)) {
        id = chain.emplace_back(link.mapped()).attribute("ref");
      }
      if (chain.empty()) continue;
      if (std::ranges::any_of(chain, [&](const Element& link) { return link.attribute("id") == id; })) {
        source_.fail(reference.at(), fmt::format("the reference nodes form a cycle through {}", quote(id)));
      }
      const NodeRef node = require(id, chain.back(), Kind::place);
      for (const Element& link : chain) {
        if (link.is("referencePlace") != (node.kind == Kind::place))
          source_.fail(link.at(), fmt::format("{} is another kind of node", quote(id)));
        aliases_.emplace(link.attribute("id"), node);
      }
    }
  }

  void add_arc(Element element) {
    source_.budget().check_at(look_.arcs.size());
    ArcLabels labels = labels_.arc(element);
    const NodeRef from = require(element.attribute("source"), element, Kind::transition);
    const NodeRef to = require(element.attribute("target"), element,
                               from.kind == Kind::place ? Kind::transition : Kind::place);
    if (from.kind == Kind::subprocess || to.kind == Kind::subprocess) return;
    if (from.kind == to.kind) {
      source_.fail(
          element.at(),
          fmt::format("this arc joins two {}, {} and {}", from.kind == Kind::place ? "places" : "transitions",
                      quote(element.attribute("source")), quote(element.attribute("target"))));
    }
    const bool is_input = from.kind == Kind::place;
    const TransitionId transition = (is_input ? to : from).index;
    source_.blaming(element.at(), [&] {
      (builder_.*(is_input ? &NetBuilder::add_input : &NetBuilder::add_output))(
          transition, (is_input ? from : to).index, labels.weight, count_of(look_.arcs));
    });
    look_.arcs.push_back(std::move(labels.look));
    if (labels.probability && *labels.probability != 1) {
      const auto [known, is_new] = probabilities_.emplace(transition, *labels.probability);
      if (known->second != *labels.probability || known->second.sign() < 0) {
        source_.fail(
            element.at(),
            "the arcs of one transition have different or negative probabilities, so it has no one rate");
      }
    }
  }

  void read_question(Element block, std::vector<Reward>& rewards, std::optional<Rational>& threshold) const {
    block.for_each_child([&](Element own) {
      if (own.is("threshold")) {
        if (threshold) source_.fail(own.at(), "the net has a second threshold");
        threshold = source_.number(own.text(), "the threshold", own.at());
        return;
      }
      if (!own.is("reward"))
        source_.fail(own.at(), fmt::format("sdpn has no element {} here, only 'reward' and 'threshold'",
                                           quote(own.name())));
      std::string_view places = own.attribute("places");
      if (places.data() == nullptr)
        source_.fail(own.at(), "a reward needs the attribute 'places'; places=\"\" is the empty set");
      Reward& reward = rewards.emplace_back(
          Reward{{}, source_.number(own.attribute("value"), "a reward's value", own.at())});
      // Other dialects allow spaces in ids.
      const bool is_one_id = has(places, " ") && find(places) && !find(places.substr(0, places.find(' ')));
      for (std::string_view id; !(id = is_one_id ? std::exchange(places, {}) : take_word(places)).empty();) {
        const NodeRef node = require(id, own, Kind::place);
        if (node.kind != Kind::place)
          source_.fail(own.at(), fmt::format("{} is a transition, and only places are rewarded", quote(id)));
        reward.places.push_back(node.index);
      }
    });
  }

  void apply_dialects(Net& net) const {
    const auto is_given = [](const auto& value) { return value.has_value(); };
    // In a TAPAAL game, what is not the environment's is the controller's.
    if (std::ranges::any_of(by_environment_, is_given)) {
      for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
        if (by_environment_[transition] != true) net.set_controllable(transition, true);
      }
    }
    apply_precedences(net);
    if (probabilities_.empty() && otherwise_timed_.empty()) return;

    const Rows<TransitionId> consumers = consumers_of(net);
    const auto has_rival = [&](TransitionId transition, const auto& counts) {
      return std::ranges::any_of(net.inputs(transition), [&](const Arc& arc) {
        return std::ranges::any_of(consumers[arc.place],
                                   [&](TransitionId other) { return other != transition && counts(other); });
      });
    };
    // WoPeD writes 0 for "not set", so 0 counts only beside a rival that has more.
    const auto is_likely = [&](TransitionId other) {
      return !probabilities_.contains(other) || !probabilities_.at(other).is_zero();
    };
    for (const auto& [transition, probability] : probabilities_) {
      if (!probability.is_zero() || has_rival(transition, is_likely)) net.set_rate(transition, probability);
    }
    for (const auto& [transition, element] : otherwise_timed_) {
      if (!has_rival(transition, [](TransitionId /*other*/) { return true; })) continue;
      source_.warn(
          element.at(),
          fmt::format("the timing of {} and others is not used: their weights alone decide a conflict",
                      quote(net.transition_id(transition))));
      break;
    }
  }

  // A transition that declares nothing ranks with the first that does.
  void apply_precedences(Net& net) const {
    std::optional<Precedence> first;
    for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
      if (!first) first = precedences_[transition];
      if (!precedences_[transition] || precedences_[transition] == first) continue;
      for (TransitionId each = 0; each < net.transition_count(); ++each)
        net.set_precedence(each, precedences_[each].value_or(*first));
      return;
    }
  }

  void check_capacities(const Net& net) const {
    if (capacities_.empty()) return;
    PlaceId binding = capacities_.begin()->first;
    MarkingGraph graph(net);
    const auto overflows = [&](MarkingId id) {
      return std::ranges::any_of(graph.marking(id), [&](const auto& held) {
        const auto limit = capacities_.find(held.first);
        if (limit == capacities_.end() || held.second <= limit->second.first) return false;
        binding = held.first;
        return true;
      });
    };
    const auto result = graph.search(overflows, source_.budget());
    if (result == MarkingGraph::Search::absent) return;
    refuse(source_, capacities_.at(binding).second,
           fmt::format("capacities that {} bind, as that of {},",
                       result == MarkingGraph::Search::found ? "do" : "may", quote(net.place_id(binding))));
  }

  const Source& source_;
  Survey survey_;
  LabelReader labels_;
  NetBuilder builder_;
  NetLook look_;
  std::vector<std::size_t> offsets_;
  std::unordered_map<std::string_view, NodeRef> aliases_;  // ids in the file that the net does not have
  std::map<PlaceId, std::pair<Tokens, Element>> capacities_;
  std::vector<std::optional<Precedence>> precedences_;
  std::vector<std::optional<bool>> by_environment_;
  std::vector<std::pair<TransitionId, Element>> otherwise_timed_;
  std::map<TransitionId, Rational> probabilities_;
};

}  // namespace
}  // namespace pnml

Parsed read_pnml(Source& source) {
  pugi::xml_document document;
  return pnml::NetReader(source, xml::Element(xml::parse(source, document))).read();
}

}  // namespace sdpn
