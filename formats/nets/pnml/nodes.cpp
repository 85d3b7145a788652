#include "formats/nets/pnml/nodes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "libsdpn/support/text.hpp"

namespace sdpn::pnml {

std::optional<NodeRef> NodeIndex::find(std::string_view id, NodeKind likely) const {
  if (const auto alias = aliases_.empty() ? aliases_.end() : aliases_.find(id); alias != aliases_.end())
    return alias->second;
  for (const NodeKind kind : {likely, likely == NodeKind::place ? NodeKind::transition : NodeKind::place}) {
    if (const auto index = kind == NodeKind::place ? builder_.find_place(id) : builder_.find_transition(id))
      return NodeRef{kind, *index};
  }
  return std::nullopt;
}

NodeRef NodeIndex::require(std::string_view id, Element user, NodeKind likely) const {
  if (const auto node = find(id, likely)) return *node;
  std::vector<std::string_view> known;
  for (const auto* nodes : {&survey_.places, &survey_.transitions}) {
    for (const Element& node : *nodes) known.push_back(node.attribute("id"));
  }
  source_.fail(user.at(), fmt::format("this {} names {}, which is no node of the net{}", user.name(),
                                      quote(id), suggestion(id, known)));
}

std::uint32_t NodeIndex::require_kind(std::string_view id, Element user, NodeKind kind) const {
  const NodeRef node = require(id, user, kind);
  if (node.kind == kind) return node.index;
  source_.fail(user.at(), fmt::format("this {} needs a {}, and {} is none", user.name(),
                                      kind == NodeKind::place ? "place" : "transition", quote(id)));
}

void NodeIndex::used_twice(std::string_view id, Element where) const {
  source_.fail(where.at(), fmt::format("the id {} is used twice", quote(id)));
}

void NodeIndex::add_alias(std::string_view id, NodeRef node, Element where) {
  if (find(id)) used_twice(id, where);
  aliases_.emplace(id, node);
}

void NodeIndex::require_no_alias(std::string_view id, Element where) const {
  if (aliases_.contains(id)) used_twice(id, where);
}

void NodeIndex::resolve_references() {
  std::unordered_map<std::string_view, Element> unresolved;
  for (const Element& reference : survey_.references) {
    const std::string_view id = reference.attribute("id");
    if (find(id) || !unresolved.emplace(id, reference).second) used_twice(id, reference);
    audit_.report_all_but(reference, {"id", "ref"});
    reference.for_each_child([&](Element child) { pass_over(audit_, child); });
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
    const NodeRef node = require(id, chain.back(), NodeKind::place);
    for (const Element& link : chain) {
      if (link.is("referencePlace") != (node.kind == NodeKind::place))
        source_.fail(link.at(), fmt::format("{} is another kind of node", quote(id)));
      aliases_.emplace(link.attribute("id"), node);
    }
  }
}

}  // namespace sdpn::pnml
