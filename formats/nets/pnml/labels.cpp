#include "formats/nets/pnml/labels.hpp"

#include <fmt/format.h>

#include <cmath>

#include "formats/io/escape.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::pnml {
namespace {

std::optional<Point> point_of(Element element) {
  const auto x = parse_as<double>(element.attribute("x"));
  const auto y = parse_as<double>(element.attribute("y"));
  return x && y && std::isfinite(*x) && std::isfinite(*y) ? std::optional(Point{*x, *y}) : std::nullopt;
}

Precedence& precedence_of(TransitionLabels& labels) {
  return labels.precedence ? *labels.precedence : labels.precedence.emplace(Precedence{1, false});
}

[[noreturn]] void unknown_element(const Source& source, Element element, std::string_view allowed) {
  source.fail(element.at(),
              fmt::format("sdpn has no element {} here, only {}", quote(element.name()), allowed));
}

bool is_trivial_guard(std::string_view guard) { return guard.empty() || equal_ignoring_case(guard, "true"); }

}  // namespace

std::string label_text(Element label) {
  Element content = label.child("text");
  if (!content) content = label.child("value");
  std::string text = (content ? content : label).text();
  return text.empty() ? std::string(label.attribute("value")) : text;
}

bool LabelReader::boolean(std::string_view text, Element where) const {
  const std::optional<bool> value = parse_boolean(text);
  if (!value)
    source_.fail(where.at(), fmt::format("expected true or false in {}, found {}", quote(where.name()),
                                         describe_word(text)));
  return *value;
}

std::int64_t LabelReader::priority(std::string_view text, Element where) const {
  const std::optional<std::int64_t> value =
      source_.number(text.substr(text.starts_with("Default,") ? 8 : 0), "a priority", where.at())
          .to_integer();
  if (!value)
    source_.fail(where.at(), fmt::format("a priority must be a whole number, and is {}", quote(text)));
  return *value;
}

// PIPE and Storm write pairs of a colour and a count.
Tokens LabelReader::tokens(std::string_view text, Element where, std::string_view what, Tokens if_empty) {
  if (where.child("multiset") || where.child("structure")) refuse(source_, where, "coloured tokens");
  if (text.empty()) return if_empty;
  if (!has(text, ",") || is_digit(text.front()))
    return source_.count(text, what, Net::kMaxTokens, where.at());
  Tokens total = 0;
  while (!text.empty()) {
    const std::string_view colour = trimmed(take_until(text, ','));
    const Tokens count = source_.count(trimmed(take_until(text, ',')), what, Net::kMaxTokens, where.at());
    if (count == 0) continue;
    if (colour_.empty()) colour_ = colour;
    if (colour != colour_ || total > 0)
      refuse(source_, where, fmt::format("coloured tokens ({} and {})", quote(colour_), quote(colour)));
    total = count;
  }
  return total;
}

void LabelReader::identify(Element element, NodeLabels& labels) const {
  labels.file_id = element.attribute("id");
  if (labels.file_id.empty())
    source_.fail(element.at(), fmt::format("this {} has no id", lowered(element.name())));
}

void LabelReader::read_shared(Element child, NodeLabels& labels) const {
  if (child.is("name")) {
    labels.look.label = label_text(child);
  } else if (child.is("graphics")) {
    labels.look.position = point_of(child.child("position"));
  } else if (child.is("type")) {
    const std::string type = lowered(label_text(child));
    if (type != "channel" && type != "and")
      refuse(source_, child, fmt::format("colours and node types such as {}", quote(type)));
  }
}

PlaceLabels LabelReader::place(Element element) {
  PlaceLabels labels;
  identify(element, labels);
  labels.tokens = tokens(element.attribute("initialMarking"), element, "a marking", 0);
  element.for_each_child([&](Element child) {
    if (child.is("initialMarking")) {
      labels.tokens = tokens(label_text(child), child, "a marking", 0);
    } else if (child.is("capacity")) {
      labels.capacity = tokens(label_text(child), child, "a capacity", 0);
    } else if (child.is("hlinitialMarking")) {
      refuse(source_, child, "coloured tokens");
    } else if (is_ours(source_, child)) {
      child.for_each_child([&](Element own) {
        if (!own.is("id")) unknown_element(source_, own, "'id'");
        labels.original_id = percent_unescaped(own.text());
      });
    } else {
      read_shared(child, labels);
    }
  });
  return labels;
}

void LabelReader::read_ours(Element block, TransitionLabels& labels,
                            std::optional<Rational>& exact_rate) const {
  block.for_each_child([&](Element own) {
    const std::string text = own.text();
    if (own.is("rate")) {
      exact_rate = source_.number(text, "a rate", own.at());
    } else if (own.is("controllable")) {
      labels.controllable = text.empty() || boolean(text, own);
    } else if (own.is("id")) {
      labels.original_id = percent_unescaped(text);
    } else {
      unknown_element(source_, own, "'rate', 'controllable' and 'id'");
    }
  });
}

void LabelReader::read_stochastic(Element block, TransitionLabels& labels) const {
  block.for_each_child([&](Element property) {
    const std::string_view key = property.attribute("key");
    const std::string text = property.text();
    if (text.empty()) return;
    if (equal_ignoring_case(key, "weight")) {
      labels.rate = source_.number(text, "a weight", property.at());
    } else if (equal_ignoring_case(key, "priority")) {
      precedence_of(labels).priority = priority(text, property);
    } else if (equal_ignoring_case(key, "distributionType")) {
      precedence_of(labels).timed = labels.has_other_timing = !equal_ignoring_case(text, "IMMEDIATE");
    } else if (equal_ignoring_case(key, "invisible")) {
      labels.look.invisible = labels.look.invisible || boolean(text, property);
    }
  });
}

Rational LabelReader::pipe_rate(std::string_view text, Element where) const {
  for (const Element& definition : survey_.definitions) {
    if (definition.attribute("id") == text || definition.attribute("name") == text) {
      return source_.number(definition.attribute("expression"), "a rate, which cannot be an expression",
                            definition.at());
    }
  }
  return source_.number(text, "a rate, which cannot be an expression", where.at());
}

void LabelReader::read_pipe(Element child, TransitionLabels& labels) const {
  if (child.is("rate")) {
    if (const std::string text = label_text(child); !text.empty() && !labels.rate)
      labels.rate = pipe_rate(text, child);
  } else if (child.is("timed")) {
    precedence_of(labels).timed = boolean(label_text(child), child);
  } else if (child.is("priority")) {
    precedence_of(labels).priority = priority(label_text(child), child);
  } else if (child.is("infiniteServer")) {
    labels.has_other_timing = boolean(label_text(child), child);
  } else if (const std::string_view name = child.attribute("rateDefinition"); !name.empty()) {
    labels.rate = pipe_rate(name, child);
  }
}

TransitionLabels LabelReader::transition(Element element) const {
  TransitionLabels labels;
  identify(element, labels);
  if (!is_trivial_guard(element.attribute("guard"))) refuse(source_, element, "guards");
  if (const std::string_view player = element.attribute("player"); !player.empty())
    labels.by_environment = boolean(player, element);
  std::optional<Rational> exact_rate;
  element.for_each_child([&](Element child) {
    const std::string_view tool = child.attribute("tool");
    if (is_ours(source_, child)) {
      read_ours(child, labels, exact_rate);
    } else if (equal_ignoring_case(tool, "StochasticPetriNet")) {
      read_stochastic(child, labels);
    } else if (child.attribute("activity") == "$invisible$") {
      labels.look.invisible = true;
    } else if (child.is("player")) {
      labels.by_environment = boolean(label_text(child), child);
    } else if (child.is("guard") || child.is("condition")) {
      if (child.child("structure") || !is_trivial_guard(label_text(child))) refuse(source_, child, "guards");
    } else if (child.is("delay")) {
      labels.has_other_timing = true;
    } else {
      read_pipe(child, labels);
      read_shared(child, labels);
    }
  });
  if (exact_rate) {
    // We write a rounded copy for other tools, and one of the two may have been edited since.
    if (labels.rate && *labels.rate != *exact_rate &&
        (*labels.rate - *exact_rate).abs() * 1'000'000 > exact_rate->abs()) {
      source_.warn(element.at(),
                   fmt::format("{} has the sdpn rate {}, which is used, and the weight {}",
                               quote(labels.file_id), abridged(*exact_rate), abridged(*labels.rate)));
    }
    labels.rate = std::move(exact_rate);
  }
  return labels;
}

void LabelReader::check_arc_type(std::string_view type, Element where) const {
  if (type.empty() || equal_ignoring_case(type, "normal") || equal_ignoring_case(type, "timed")) return;
  const std::string kind = lowered(type);
  refuse(source_, where,
         has(kind, "inhib") ? "inhibitor arcs"
         : kind == "reset"  ? "reset arcs"
                            : fmt::format("arcs of type {}", quote(type)));
}

ArcLabels LabelReader::arc(Element element) {
  ArcLabels labels;
  labels.look.id = element.attribute("id");
  check_arc_type(element.attribute("type"), element);
  // TAPAAL writes a time interval or a weight here.
  const std::string_view inscription = element.attribute("inscription");
  const bool is_interval = inscription.starts_with('[') || inscription.starts_with('(');
  if (is_interval && inscription != "[0,inf)") refuse(source_, element, "time intervals on arcs");
  labels.weight = tokens(element.attribute("weight"), element, "an arc's weight",
                         is_interval ? 1 : tokens(inscription, element, "an arc's weight", 1));
  element.for_each_child([&](Element child) {
    if (child.is("inscription")) {
      labels.weight = tokens(label_text(child), child, "an arc's weight", 1);
    } else if (child.is("type") || child.is("arctype")) {
      check_arc_type(label_text(child), child);
    } else if (child.is("hlinscription")) {
      refuse(source_, child, "coloured tokens");
    } else if (child.is("tagged") && boolean(label_text(child), child)) {
      refuse(source_, child, "tagged arcs");
    } else if (child.is("graphics")) {
      child.for_each_child([&](Element bend) {
        if (const auto point = bend.is("position") ? point_of(bend) : std::nullopt)
          labels.look.bends.push_back(*point);
      });
    } else if (const Element probability = child.child("probability");
               probability && child.attribute("tool") == "WoPeD") {
      labels.probability = source_.number(probability.text(), "a probability", probability.at());
    }
  });
  return labels;
}

}  // namespace sdpn::pnml
