#include "formats/nets/pnml/labels.hpp"

#include <fmt/format.h>

#include <cmath>

#include "formats/io/escape.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::pnml {
namespace {

std::optional<Point> point_of(Element element, std::string_view x_name = "x", std::string_view y_name = "y") {
  const auto x = parse_as<double>(element.attribute(x_name));
  const auto y = parse_as<double>(element.attribute(y_name));
  return x && y && std::isfinite(*x) && std::isfinite(*y) ? std::optional(Point{*x, *y}) : std::nullopt;
}

// TAPAAL limits the ages of tokens by invariants and intervals. These two allow every age.
void require_any_age(const Source& source, std::string_view limit, Element where, std::string_view feature) {
  std::string text(limit);
  std::erase_if(text, is_space);
  if (!text.empty() && text != "<inf" && text != "[0,inf)") refuse(source, where, feature);
}

// Whatever its spelling, a word that marks a special arc must not pass as merely unknown.
void refuse_special_arc(const Source& source, std::string_view word, Element where) {
  const std::string kind = lowered(word);
  if (has(kind, "inhib")) refuse(source, where, "inhibitor arcs");
  if (is_one_of(kind, {"reset", "read", "test", "flush", "transport"})) refuse(source, where, kind + " arcs");
}

void refuse_special_arc(const Source& source, std::string_view name, std::string_view value, Element where) {
  if (parse_boolean(value) == false) return;
  refuse_special_arc(source, name, where);
  refuse_special_arc(source, value, where);
}

void refuse_special_arc(const Source& source, Element label) {
  std::string value = label.text() + label.child("text").text() + label.child("value").text();
  value += label.attribute("value");
  refuse_special_arc(source, label.name(), value, label);
}

void check_arc_type(const Source& source, std::string_view type, Element where) {
  if (type.empty() || is_one_of(type, {"normal", "regular", "ordinary", "timed"})) return;
  refuse_special_arc(source, type, where);
  refuse(source, where, fmt::format("arcs of type {}", quote(type)));
}

void read_woped_arc(const Values& values, Element block, ArcLabels& labels) {
  values.audit().allow_only(block, {"tool", "version"},
                            {"probability", "displayProbabilityOn", "displayProbabilityPosition"});
  block.for_each_child([&](Element child) {
    if (!child.is("probability")) return;
    values.set_once<Rational>(labels.probability,
                              values.number(values.audit().leaf_text(child), "a probability", child),
                              "the probability", child);
  });
}

void read_other_arc_child(const Values& values, Element child, ArcLabels& labels) {
  const Source& source = values.audit().source();
  if (child.is("graphics")) {
    child.for_each_child([&](Element bend) {
      if (const auto point = bend.is("position") ? point_of(bend) : std::nullopt)
        labels.look.bends.push_back(*point);
    });
  } else if (child.is("type") || child.is("arctype")) {
    check_arc_type(source, values.text(child), child);
  } else if (child.is("tagged")) {
    if (values.boolean(child)) refuse(source, child, "tagged arcs");
  } else if (child.is("colorinterval")) {
    require_any_age(source, child.child("inscription").attribute("inscription"), child,
                    "time intervals on arcs");
  } else if (is_block_of(child, "WoPeD")) {
    read_woped_arc(values, child, labels);
  } else if (child.is("toolspecific")) {
    child.for_each_child([&](Element inner) { refuse_special_arc(source, inner); });
    pass_over(values.audit(), child);
  } else if (!child.is("arcpath") && !child.is("name")) {
    refuse_special_arc(source, child);
    pass_over(values.audit(), child);
  }
}

void read_other_place_child(const Values& values, Element child, PlaceLabels& labels) {
  const Audit& audit = values.audit();
  if (is_ours(audit.source(), child)) {
    child.for_each_child([&](Element own) {
      if (!own.is("id")) refuse_own_element(audit.source(), own, "'id'");
      values.set_once<std::string>(labels.original_id, percent_unescaped(audit.leaf_text(own)), "the id",
                                   own);
    });
    audit.allow_only(child, {"tool", "version"}, {"id"});
  } else if (child.is("colorinvariant")) {
    require_any_age(audit.source(), child.child("inscription").attribute("inscription"), child,
                    "age invariants of places");
  } else if (child.is("type") && (values.dot().is_type(child) || child.attribute("domain") == "universal")) {
    audit.allow_only(child, {"domain"}, {"text", "structure", "graphics"});
  } else if (is_block_of(child, "WoPeD")) {
    child.for_each_child([&](Element own) {
      if (!own.is("operator")) values.audit().report_element(own);
    });
  } else if (!child.is("initialMarkingAge")) {  // ages count only in the limits that are refused
    read_node_child(values, child, labels);
  }
}

}  // namespace

void refuse_own_element(const Source& source, Element element, std::string_view allowed) {
  source.fail(element.at(),
              fmt::format("sdpn has no element {} here, only {}", quote(element.name()), allowed));
}

void read_node_attribute(const Values& values, Element node, std::string_view name, std::string_view value,
                         NodeLabels& labels) {
  if (equal_ignoring_case(name, "id")) {
    labels.file_id = value;
  } else if (equal_ignoring_case(name, "name")) {
    labels.look.label = value;
  } else if (equal_ignoring_case(name, "positionX")) {
    labels.look.position = point_of(node, "positionX", "positionY");
  } else if (!is_one_of(name, {"positionY", "nameOffsetX", "nameOffsetY", "markingOffsetX", "markingOffsetY",
                               "displayName", "angle"})) {
    values.audit().report_attribute(node, name);
  }
}

void read_node_child(const Values& values, Element child, NodeLabels& labels) {
  if (child.is("name")) {
    labels.look.label = values.name(child);
  } else if (child.is("graphics")) {
    labels.look.position = point_of(child.child("position"));
  } else if (child.is("type")) {
    // Yasper's words for an ordinary place and an ordinary transition.
    const bool is_colour = child.child("structure") || !child.attribute("domain").empty();
    const std::string type = is_colour ? child.child("text").text() : values.text(child);
    if (is_colour || !is_one_of(type, {"channel", "and"})) {
      refuse(values.audit().source(), child,
             type.empty() ? "colours" : fmt::format("colours and node types such as {}", quote(type)));
    }
  } else {
    pass_over(values.audit(), child);
  }
}

void require_id(const Source& source, Element node, const NodeLabels& labels) {
  if (labels.file_id.empty()) source.fail(node.at(), fmt::format("this {} has no id", lowered(node.name())));
}

PlaceLabels read_place(Values& values, Element element) {
  constexpr std::string_view kMarking = "a marking";
  constexpr std::string_view kCapacity = "a capacity";
  PlaceLabels labels;
  std::optional<Tokens> plain;
  std::optional<Tokens> term;
  std::optional<Tokens> capacity;
  element.for_each_attribute([&](std::string_view name, std::string_view value) {
    if (equal_ignoring_case(name, "initialMarking")) {
      values.set_once(plain, values.tokens(value, kMarking, element), kMarking, element);
    } else if (equal_ignoring_case(name, "capacity")) {
      values.set_once(capacity, values.tokens(value, kCapacity, element), kCapacity, element);
    } else if (is_one_of(name, {"invariant", "inscription"})) {
      require_any_age(values.audit().source(), value, element, "age invariants of places");
    } else {
      read_node_attribute(values, element, name, value, labels);
    }
  });
  const bool has_text = element.for_each_child([&](Element child) {
    if (child.is("initialMarking")) {
      values.set_once(plain, values.tokens(child, kMarking), kMarking, child);
    } else if (child.is("hlinitialMarking")) {
      values.set_once<Tokens>(term, values.dot().count(child), kMarking, child);
    } else if (child.is("capacity")) {
      values.set_once(capacity, values.tokens(child, kCapacity), kCapacity, child);
    } else if (child.is("name") || child.is("graphics")) {
      read_node_child(values, child, labels);
    } else if (child.is("finalMarking")) {
      labels.final_tokens = values.tokens(child, kMarking).value_or(0);
    } else {
      read_other_place_child(values, child, labels);
    }
  });
  labels.tokens = values.plain_or_term(plain, term, kMarking, element).value_or(0);
  labels.look.capacity = capacity.value_or(0);
  require_id(values.audit().source(), element, labels);
  if (has_text) values.audit().report_text(element);
  return labels;
}

ArcLabels read_arc(Values& values, Element element) {
  constexpr std::string_view kWeight = "an arc's weight";
  const Source& source = values.audit().source();
  ArcLabels labels;
  std::optional<Tokens> plain;
  std::optional<Tokens> term;
  std::string_view inscription;
  element.for_each_attribute([&](std::string_view name, std::string_view value) {
    if (equal_ignoring_case(name, "id")) {
      labels.look.id = value;
    } else if (equal_ignoring_case(name, "source")) {
      labels.source = value;
    } else if (equal_ignoring_case(name, "target")) {
      labels.target = value;
    } else if (is_one_of(name, {"type", "arctype"})) {
      check_arc_type(source, value, element);
    } else if (equal_ignoring_case(name, "weight")) {
      values.set_once(plain, values.tokens(value, kWeight, element), kWeight, element);
    } else if (equal_ignoring_case(name, "inscription")) {
      inscription = value;
    } else if (!is_one_of(name, {"name", "nameOffsetX", "nameOffsetY"})) {
      refuse_special_arc(source, name, value, element);
      values.audit().report_attribute(element, name);
    }
  });
  // TAPAAL writes a time interval here, or a weight, or 1 beside the real weight.
  if (inscription.starts_with('[') || inscription.starts_with('(')) {
    require_any_age(source, inscription, element, "time intervals on arcs");
  } else if (!inscription.empty() && (!plain || inscription != "1")) {
    values.set_once(plain, values.tokens(inscription, kWeight, element), kWeight, element);
  }
  const bool has_text = element.for_each_child([&](Element child) {
    if (child.is("inscription")) {
      values.set_once(plain, values.tokens(child, kWeight), kWeight, child);
    } else if (child.is("hlinscription")) {
      values.set_once<Tokens>(term, values.dot().count(child), kWeight, child);
    } else {
      read_other_arc_child(values, child, labels);
    }
  });
  labels.weight = values.plain_or_term(plain, term, kWeight, element).value_or(1);
  if (has_text) values.audit().report_text(element);
  return labels;
}

}  // namespace sdpn::pnml
