// One reader for all dialects, since files mix them. The survey finds the elements, each node and arc is read
// on its own, and what depends on the whole net comes last.
#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/nets/pnml/annotations.hpp"
#include "formats/nets/pnml/conflicts.hpp"
#include "formats/nets/pnml/nodes.hpp"
#include "formats/registry.hpp"
#include "libsdpn/analysis/structure.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace pnml {
namespace {

class NetReader {
 public:
  NetReader(const Source& source, Element root)
      : source_(source),
        audit_(source),
        survey_(survey(audit_, root)),
        values_(audit_, survey_),
        nodes_(audit_, survey_, builder_),
        conflicts_(source, survey_.features) {}

  Parsed read() && {
    look_.id = survey_.net.attribute("id");
    look_.label = values_.name(survey_.net.child("name"));
    for (const Element& place : survey_.places) add_place(place);
    for (const Element& block : survey_.notes)
      block.for_each_child([&](Element note) { add_recorder_off_the_page(note); });
    for (const Element& transition : survey_.transitions) add_transition(transition);
    nodes_.resolve_references();
    look_.arcs.reserve(survey_.arcs.size());
    for (const Element& arc : survey_.arcs) add_arc(arc);
    Annotations annotations(values_, nodes_, builder_, look_);
    annotations.read(survey_);

    Net net = source_.blaming(survey_.net.at(), [&] { return std::move(builder_).build(); });
    std::move(annotations).ask(net);
    net.set_look(std::move(look_));
    conflicts_.apply(net);
    warn_if_no_rates(net);
    return {std::move(net), std::move(offsets_), std::nullopt, std::move(infinite_servers_)};
  }

 private:
  // The miners of pm4py and the export of GreatSPN write no rates. In a file with our block, 1 is the
  // default.
  void warn_if_no_rates(const Net& net) const {
    if (means_its_rates_ || source_.options().sets_rates || !survey_.questions.empty() ||
        !survey_.notes.empty())
      return;
    // WoPeD writes a probability on every arc, so those count only where they have changed a rate.
    for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
      if (net.rate(transition) != 1) return;
    }
    const Rows<TransitionId> consumers = consumers_of(net);
    for (PlaceId place = 0; place < net.place_count(); ++place) {
      if (consumers[place].size() < 2) continue;
      source_.warn(
          survey_.net.at(),
          fmt::format("the file gives no rate or weight, so all rates are taken as 1, and rivals such "
                      "as {} and {} are equally likely; give rates with --rate",
                      quote(net.transition_id(consumers[place][0])),
                      quote(net.transition_id(consumers[place][1]))));
      return;
    }
  }

  // Only nodes with something to show take room, so a generated net costs none.
  void record(NodeLabels& labels, NodeRef node, Element element, std::vector<NodeLook>& looks) {
    source_.budget().check_at(offsets_.size());
    if (labels.original_id && *labels.original_id != labels.file_id) {
      nodes_.add_alias(labels.file_id, node, element);
    } else {
      nodes_.require_no_alias(labels.file_id, element);
    }
    offsets_.push_back(source_.offset_of(element.at()));
    if (labels.look == NodeLook{}) return;
    looks.resize(node.index);
    looks.push_back(std::move(labels.look));
  }

  static std::string_view id_of(const NodeLabels& labels) {
    return labels.original_id ? *labels.original_id : labels.file_id;
  }

  void add_place(PlaceLabels labels, Element element) {
    const PlaceId place =
        source_.blaming(element.at(), [&] { return builder_.add_place(id_of(labels), labels.tokens); });
    if (labels.final_tokens > 0) {
      look_.final_markings.resize(1);
      look_.final_markings.front().emplace_back(place, labels.final_tokens);
    }
    record(labels, {NodeKind::place, place}, element, look_.places);
  }

  void add_place(Element element) {
    PlaceLabels labels = read_place(values_, element);
    // A subprocess repeats the places at its boundary.
    if (survey_.subprocesses.empty() || !builder_.find_place(labels.file_id))
      add_place(std::move(labels), element);
  }

  void add_transition(Element element) {
    TransitionLabels labels = read_transition(values_, element);
    if (std::ranges::binary_search(survey_.subprocesses, labels.file_id)) {
      nodes_.add_alias(labels.file_id, {NodeKind::subprocess, 0}, element);
      return;
    }
    const TransitionId transition = source_.blaming(element.at(), [&] {
      return builder_.add_transition(id_of(labels), labels.rate.value_or(1), labels.controllable);
    });
    conflicts_.add_transition(labels, element);
    means_its_rates_ = means_its_rates_ || labels.rate || labels.has_own_block;
    if (labels.is_infinite_server) infinite_servers_.push_back(transition);
    record(labels, {NodeKind::transition, transition}, element, look_.transitions);
  }

  void add_arc(Element element) {
    source_.budget().check_at(look_.arcs.size());
    ArcLabels labels = read_arc(values_, element);
    const NodeRef from = nodes_.require(labels.source, element, NodeKind::transition);
    const bool is_input = from.kind == NodeKind::place;
    const NodeRef to =
        nodes_.require(labels.target, element, is_input ? NodeKind::transition : NodeKind::place);
    if (from.kind == NodeKind::subprocess || to.kind == NodeKind::subprocess) {
      if (labels.weight != 1 || (labels.probability && *labels.probability != 1 && *labels.probability != 0))
        audit_.report(element, "a weight or probability on an arc of a subprocess");
      return;
    }
    if (from.kind == to.kind) {
      source_.fail(element.at(),
                   fmt::format("this arc joins two {}, {} and {}", is_input ? "places" : "transitions",
                               quote(labels.source), quote(labels.target)));
    }
    const TransitionId transition = (is_input ? to : from).index;
    source_.blaming(element.at(), [&] {
      (builder_.*(is_input ? &NetBuilder::add_input : &NetBuilder::add_output))(
          transition, (is_input ? from : to).index, labels.weight, count_of(look_.arcs));
    });
    look_.arcs.push_back(std::move(labels.look));
    if (labels.probability) conflicts_.add_probability(transition, is_input, *labels.probability, element);
  }

  void add_recorder_off_the_page(Element note) {
    if (!note.is("recorder") || note.attribute("after").empty()) return;
    PlaceLabels labels;
    labels.file_id = note.attribute("place");
    labels.look.label = note.attribute("name");
    add_place(std::move(labels), note);
  }

  const Source& source_;
  Audit audit_;
  Survey survey_;
  Values values_;
  NetBuilder builder_;
  NodeIndex nodes_;
  Conflicts conflicts_;
  NetLook look_;
  std::vector<std::size_t> offsets_;
  std::vector<TransitionId> infinite_servers_;
  bool means_its_rates_ = false;
};

}  // namespace
}  // namespace pnml

Parsed read_pnml(Source& source) {
  pugi::xml_document document;
  return pnml::NetReader(source, xml::Element(xml::parse(source, document))).read();
}

}  // namespace sdpn
