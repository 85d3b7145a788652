#include "formats/nets/pnml/components.hpp"

#include <fmt/format.h>

#include <string_view>
#include <utility>

#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::pnml {

Components::Components(const Source& source, const std::vector<Element>& shared) : source_(source) {
  for (const Element& declaration : shared) {
    const std::string name(declaration.attribute("name"));
    if (!shared_.emplace(name, Shared{declaration}).second)
      source.fail(declaration.at(), fmt::format("the shared node {} is declared twice", quote(name)));
    ++uses_[name];
  }
}

Components::Shared* Components::shared_as(Element node) {
  const std::string_view name = node.attribute("name");
  const auto found = shared_.find(std::string(name.empty() ? node.attribute("id") : name));
  if (found == shared_.end() || found->second.declaration.is("shared-place") != node.is("place"))
    return nullptr;
  return &found->second;
}

void Components::take(Element net, Survey& found) {
  Component component = {std::string(net.attribute("id")), std::exchange(found.places, {}),
                         std::exchange(found.arcs, {})};
  append(component.nodes, std::exchange(found.transitions, {}));
  for (const Element& node : component.nodes) {
    if (shared_as(node) == nullptr) ++uses_[std::string(node.attribute("id"))];
  }
  components_.push_back(std::move(component));
}

void Components::join(const Component& component, Survey& found) {
  std::map<std::string, std::string> new_ids;
  for (Element node : component.nodes) {
    const std::string id(node.attribute("id"));
    Shared* shared = shared_as(node);
    const std::string new_id = shared != nullptr ? std::string(shared->declaration.attribute("name"))
                               : uses_[id] > 1   ? component.name + '.' + id
                                                 : id;
    if (!new_ids.emplace(id, new_id).second)
      source_.fail(node.at(), fmt::format("the id {} is used twice", quote(id)));
    if (shared != nullptr && std::exchange(shared->is_used, true)) continue;
    // The declaration has the marking or the timing, and the copies only say where the node is drawn.
    Element kept = shared != nullptr ? shared->declaration : node;
    kept.set_attribute("id", new_id);
    (node.is("place") ? found.places : found.transitions).push_back(kept);
  }
  for (Element arc : component.arcs) {
    for (const char* end : {"source", "target"}) {
      const auto node = new_ids.find(std::string(arc.attribute(end)));
      if (node == new_ids.end()) {
        source_.fail(arc.at(), fmt::format("this arc names {}, which is no node of the component {}",
                                           quote(arc.attribute(end)), quote(component.name)));
      }
      arc.set_attribute(end, node->second);
    }
    found.arcs.push_back(arc);
  }
}

void Components::join_into(Survey& found) {
  for (const Component& component : components_) join(component, found);
}

}  // namespace sdpn::pnml
