#include "formats/nets/pnml/values.hpp"

#include <fmt/format.h>

#include "libsdpn/support/text.hpp"

namespace sdpn::pnml {

void Values::contradiction(std::string_view what, Element where) const {
  source_.fail(where.at(), fmt::format("{} is given twice, with different values; remove one", what));
}

std::string Values::text(Element label) const {
  std::string content;
  const auto take = [&](std::string given, Element where) {
    if (given.empty()) return;
    if (!content.empty() && content != given) contradiction("the content of " + quote(label.name()), where);
    content = std::move(given);
  };
  label.for_each_attribute([&](std::string_view name, std::string_view value) {
    if (!equal_ignoring_case(name, "value")) audit_.refuse_attribute(label, name);
    take(std::string(value), label);
  });
  const bool has_text = label.for_each_child([&](Element child) {
    if (child.is("text") || child.is("value")) {
      take(audit_.leaf_text(child), child);
    } else if (child.is("graphics") || child.is("toolspecific")) {
      pass_over(audit_, child);
    } else {
      audit_.refuse_element(child);
    }
  });
  if (has_text) take(label.text(), label);
  return content;
}

std::string Values::name(Element label) const {
  Element content;
  label.for_each_child([&](Element child) {
    if (!content && (child.is("text") || child.is("value"))) {
      content = child;
      if (const Element inner = child.first_child()) audit_.report_element(inner);
    } else if (!child.is("graphics") && !child.is("toolspecific")) {
      audit_.report_element(child);
    }
  });
  std::string text = (content ? content : label).text();
  return text.empty() ? std::string(label.attribute("value")) : text;
}

std::string_view Values::resolved(std::string_view text) const {
  if (survey_.constants.empty()) return text;
  const auto constant = survey_.constants.find(text);
  return constant == survey_.constants.end() ? text : constant->second;
}

Rational Values::number(std::string_view text, std::string_view what, Element where) const {
  return source_.number(resolved(text), what, where.at());
}

std::int64_t Values::priority(std::string_view text, Element where) const {
  const std::optional<std::int64_t> value =
      source_.number(text.substr(text.starts_with("Default,") ? 8 : 0), "a priority", where.at())
          .to_integer();
  if (!value)
    source_.fail(where.at(), fmt::format("a priority must be a whole number, and is {}", quote(text)));
  return *value;
}

std::optional<Tokens> Values::tokens(Element label, std::string_view what) {
  if (const std::optional<Tokens> black = snakes_tokens(audit_, label)) return black;
  return tokens(text(label), what, label);
}

// PIPE and Storm write pairs of a colour and a count.
std::optional<Tokens> Values::tokens(std::string_view text, std::string_view what, Element where) {
  if (text.empty()) return std::nullopt;
  if (!has(text, ",") || is_digit(text.front()))
    return source_.count(is_digit(text.front()) ? text : resolved(text), what, Net::kMaxTokens, where.at());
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

std::optional<Tokens> Values::plain_or_term(std::optional<Tokens> plain, std::optional<Tokens> term,
                                            std::string_view what, Element where) const {
  if (plain && term && survey_.features.coloured) return *survey_.features.coloured ? term : plain;
  set_once(plain, term, what, where);
  return plain;
}

}  // namespace sdpn::pnml
