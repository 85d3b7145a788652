#include "formats/nets/pnml/survey.hpp"

#include <fmt/format.h>

#include "libsdpn/support/text.hpp"

namespace sdpn::pnml {
namespace {

Element choose_net(const Source& source, Element root) {
  if (!root.is("pnml") && !root.is("net"))
    source.fail(root.at(), fmt::format("expected the root element 'pnml', found {}", quote(root.name())));
  std::vector<Element> nets;
  const auto note = [&](Element element) {
    if (element.is("net")) nets.push_back(element);
  };
  note(root);
  root.for_each_child([&](Element child) {
    note(child);
    if (child.is("module")) child.for_each_child(note);
  });
  if (nets.empty()) source.fail(root.at(), "the file has no 'net' element");

  std::vector<std::string> ids;
  for (const Element& net : nets) {
    if (!source.options().net_id.empty() && net.attribute("id") == source.options().net_id) return net;
    ids.push_back(quote(net.attribute("id")));
  }
  if (!source.options().net_id.empty()) {
    source.fail(root.at(), fmt::format("the file has no net {}; it has {}", quote(source.options().net_id),
                                       abridged_list(ids)));
  }
  if (nets.size() > 1)
    source.warn(nets[1].at(), fmt::format("only the first of the nets {} is read; --net ID picks another",
                                          abridged_list(ids)));
  return nets.front();
}

// Whether the element holds further nodes of the net.
bool classify(const Source& source, Element element, Survey& found) {
  if (element.is("arc") || element.is("inputArc") || element.is("outputArc")) {
    found.arcs.push_back(element);
  } else if (element.is("place")) {
    found.places.push_back(element);
  } else if (element.is("transition")) {
    found.transitions.push_back(element);
  } else if (element.is("referencePlace") || element.is("referenceTransition")) {
    found.references.push_back(element);
  } else if (element.is("page") || element.is("net")) {
    if (element.child("net")) found.subprocesses.push_back(element.attribute("id"));
    return true;
  } else if (is_ours(source, element)) {
    found.questions.push_back(element);
  } else if (element.is("definition")) {
    found.definitions.push_back(element);
  } else if (element.is("inhibitorArc") || element.is("transportArc")) {
    refuse(source, element, element.is("inhibitorArc") ? "inhibitor arcs" : "transport arcs");
  } else if (element.is("instance")) {
    refuse(source, element, "module instances");
  } else if (!element.is("toolspecific") &&
             (!element.child("place").attribute("id").empty() || element.child("transition"))) {
    refuse(source, element, fmt::format("nodes inside {}", quote(element.name())));
  }
  return false;
}

}  // namespace

void refuse(const Source& source, Element where, std::string_view feature) {
  source.fail(where.at(),
              fmt::format("{} are not supported, and without them this would be a different net", feature));
}

bool is_ours(const Source& source, Element element) {
  if (!element.is("toolspecific") || !equal_ignoring_case(element.attribute("tool"), "sdpn")) return false;
  source.check_version(element.attribute("version"), element.at());
  return true;
}

Survey survey(const Source& source, Element root) {
  Survey found;
  found.net = choose_net(source, root);
  const std::string type = lowered(found.net.attribute("type"));
  if (has(type, "symmetricnet") || has(type, "highlevelnet") || has(type, "hlpng")) {
    refuse(source, found.net, "the colours of high-level and symmetric nets");
  }
  // In document order; one entry for each open page, so nesting costs no stack.
  for (std::vector<Element> next = {found.net.first_child()}; !next.empty();) {
    const Element element = next.back();
    if (!element) {
      next.pop_back();
      continue;
    }
    next.back() = element.next_sibling();
    if (classify(source, element, found)) next.push_back(element.first_child());
  }
  std::ranges::sort(found.subprocesses);
  return found;
}

}  // namespace sdpn::pnml
