#include "formats/nets/pnml/survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <utility>

#include "formats/nets/pnml/components.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::pnml {
namespace {

class Surveyor {
 public:
  explicit Surveyor(Audit& audit) : audit_(audit), source_(audit.source()) {}

  Survey run(Element root) && {
    if (!root.is("pnml") && !root.is("net"))
      source_.fail(root.at(), fmt::format("expected the root element 'pnml', found {}", quote(root.name())));
    if (root.is("net")) {
      nets_.push_back(root);
    } else {
      look_around_nets(root);
    }
    if (nets_.empty()) source_.fail(root.at(), "the file has no 'net' element");
    const std::vector<Element> chosen = choose_nets(root);
    found_.net = chosen.front();
    Components components(source_, shared_);
    for (const Element& net : chosen) {
      walk(net);
      if (chosen.size() > 1 || !shared_.empty()) components.take(net, found_);
    }
    components.join_into(found_);
    std::ranges::sort(found_.subprocesses);
    return std::move(found_);
  }

 private:
  void look_around_nets(Element root) {
    audit_.report_all_but(root, {"version"});
    root.for_each_child([&](Element child) {
      if (!child.is("module")) return beside_net(child);
      audit_.report_all_but(child, {"id", "name"});
      child.for_each_child([&](Element inner) { beside_net(inner); });
    });
  }

  void beside_net(Element element) {
    if (element.is("net")) {
      nets_.push_back(element);
    } else if (element.is("shared-place") || element.is("shared-transition")) {
      shared_.push_back(element);
    } else if (is_one_of(element.name(), {"place", "transition", "arc", "page"})) {
      refuse(source_, element, "nodes, arcs and pages outside the 'net' element");
    } else if (!element.is("ports") || element.first_child()) {
      annotation(element);
    }
  }

  // The nets of a TAPAAL file are the components of one, and each says whether it is in use.
  std::vector<Element> choose_nets(Element root) {
    const std::string& wanted = source_.options().net_id;
    std::vector<std::string> ids;
    bool are_components = !shared_.empty();
    for (const Element& net : nets_) {
      if (!wanted.empty() && net.attribute("id") == wanted) return {net};
      ids.push_back(quote(net.attribute("id")));
      are_components = are_components || !net.attribute("active").empty();
    }
    if (!wanted.empty()) {
      source_.fail(root.at(),
                   fmt::format("the file has no net {}; it has {}", quote(wanted), abridged_list(ids)));
    }
    if (are_components) {
      std::erase_if(nets_, [&](Element net) { return flag(net, "active") == false; });
      if (nets_.empty()) source_.fail(root.at(), "no net of the file is active; --net ID picks one");
      return nets_;
    }
    if (nets_.size() > 1) {
      source_.warn(nets_[1].at(), fmt::format("only the first of the nets {} is read; --net ID picks another",
                                              abridged_list(ids)));
    }
    return {nets_.front()};
  }

  // In document order; one entry for each open page, so nesting costs no stack.
  void walk(Element net) {
    std::vector<std::pair<Element, Element>> open;  // a page, and its next child
    const auto enter = [&](Element page) {
      audit_.report_other_attributes(page, {"id", "type", "name", "active"});
      if (page.starts_with_text()) audit_.report_text(page);
      open.emplace_back(page, page.first_child());
    };
    for (enter(net); !open.empty();) {
      const Element element = open.back().second;
      if (element.follows_text()) audit_.report_text(open.back().first);
      if (!element) {
        open.pop_back();
        continue;
      }
      open.back().second = element.next_sibling();
      if (classify(element)) enter(element);
    }
  }

  // Whether the element holds further nodes of the net.
  bool classify(Element element) {
    if (element.is("arc") || element.is("inputArc") || element.is("outputArc")) {
      found_.arcs.push_back(element);
    } else if (element.is("place")) {
      found_.places.push_back(element);
    } else if (element.is("transition")) {
      found_.transitions.push_back(element);
    } else if (element.is("referencePlace") || element.is("referenceTransition")) {
      found_.references.push_back(element);
    } else if (element.is("page") || element.is("net")) {
      if (element.child("net")) found_.subprocesses.push_back(element.attribute("id"));
      return true;
    } else {
      annotation(element);
    }
    return false;
  }

  // What may stand in a net or beside it, and is no node.
  void annotation(Element element) {
    const std::string name = lowered(element.name());
    if (is_ours(source_, element)) {
      found_.questions.push_back(element);
    } else if (is_block_of(element, kNotesTool)) {
      source_.check_version(element.attribute("version"), element.at());
      found_.notes.push_back(element);
    } else if (is_block_of(element, "StochasticPetriNet")) {
      element.for_each_child([&](Element property) {
        const std::string_view key = property.attribute("key");
        if (!is_one_of(key, {"timeUnit", "executionPolicy"}))
          audit_.report(property, fmt::format("the property {} of the net", quote(key)));
      });
    } else if (name == "finalmarkings") {
      found_.final_markings.push_back(element);
    } else if (name == "declaration") {
      found_.declarations.push_back(element);
    } else if (name == "definition" || name == "constant") {
      define(element);
    } else if (name == "feature") {
      audit_.report_all_but(element, {"isGame", "isColored", "isStochastic", "isTimed"});
      found_.features = {flag(element, "isGame"), flag(element, "isColored"), flag(element, "isStochastic")};
    } else if (name == "query" || name == "queries") {
      audit_.report(element, "TAPAAL's query (ask with --goal or --reward)");
    } else {
      refuse_other_structure(element, name);
      // PIPE's colours and notes, ProM's data, which only guards could use, and TAPAAL's settings.
      const bool idle = is_one_of(name, {"token", "tokenclass", "labels", "stategroup", "variables",
                                         "k-bound", "custom_distribution"});
      if (!idle && !is_block_of(element, "WoPeD")) pass_over(audit_, element);
    }
  }

  void refuse_other_structure(Element element, const std::string& name) const {
    if (name.ends_with("arc")) refuse(source_, element, name.substr(0, name.size() - 3) + " arcs");
    if (name == "instance") refuse(source_, element, "module instances");
    if (name == "toolspecific") return;
    if (!element.child("place").attribute("id").empty() || element.child("transition") ||
        element.child("arc"))
      refuse(source_, element, fmt::format("nodes inside {}", quote(element.name())));
  }

  void define(Element element) {
    const std::string_view value = element.attribute(element.is("constant") ? "value" : "expression");
    for (const std::string_view name : {element.attribute("id"), element.attribute("name")}) {
      if (!name.empty() && found_.constants.emplace(name, value).first->second != value)
        source_.fail(element.at(), fmt::format("{} is defined twice, with different values", quote(name)));
    }
  }

  [[nodiscard]] std::optional<bool> flag(Element element, std::string_view name) const {
    const std::string_view text = element.attribute(name);
    return text.empty() ? std::nullopt : std::optional(boolean_of(source_, text, element));
  }

  Audit& audit_;
  const Source& source_;
  std::vector<Element> nets_;
  std::vector<Element> shared_;
  Survey found_;
};

}  // namespace

void refuse(const Source& source, Element where, std::string_view feature) {
  source.fail(where.at(),
              fmt::format("{} are not supported, and without them this would be a different net", feature));
}

bool boolean_of(const Source& source, std::string_view text, Element where) {
  const std::optional<bool> value = parse_boolean(text);
  if (!value) {
    source.fail(where.at(), fmt::format("expected true or false in {}, found {}", quote(where.name()),
                                        describe_word(text)));
  }
  return *value;
}

bool is_block_of(Element element, std::string_view tool) {
  return element.is("toolspecific") && equal_ignoring_case(element.attribute("tool"), tool);
}

bool is_ours(const Source& source, Element element) {
  if (!is_block_of(element, "sdpn")) return false;
  constexpr int kVersionWithCosts = 2;
  source.check_version(element.attribute("version"), element.at(), kVersionWithCosts);
  return true;
}

void pass_over(Audit& audit, Element element) {
  if (element.is("graphics")) return;
  if (!element.is("toolspecific")) {
    if (!is_one_of(element.name(), {"name", "label", "description", "documentation", "comment"}))
      audit.report_element(element);
    return;
  }
  const std::string_view tool = element.attribute("tool");
  if (is_ours(audit.source(), element)) {
    audit.source().fail(element.at(), fmt::format("sdpn's block belongs in a net, a place or a transition, "
                                                  "and this one is in {}",
                                                  quote(element.parent().name())));
  }
  // Node numbers, units of a safe net, and where tokens are drawn.
  if (is_one_of(tool, {"ProM", "nupn", "org.pnml.tool"})) return;
  bool has_content = element.has_text();
  element.for_each_child(
      [&](Element child) { has_content = has_content || !child.is("tokenCaseSensitive"); });
  element.for_each_attribute([&](std::string_view name, std::string_view /*value*/) {
    has_content = has_content || !is_one_of(name, {"tool", "version"});
  });
  if (has_content) {
    audit.report(element,
                 fmt::format("the data of the tool {} in {}", quote(tool), quote(element.parent().name())));
  }
}

Survey survey(Audit& audit, Element root) { return Surveyor(audit).run(root); }

}  // namespace sdpn::pnml
