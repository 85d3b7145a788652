#include "formats/io/xml/audit.hpp"

#include <fmt/format.h>

#include "libsdpn/support/text.hpp"

namespace sdpn::xml {
namespace {

std::string describe_element(Element element) {
  return fmt::format("the element {} in {}", quote(element.name()), quote(element.parent().name()));
}

std::string describe_attribute(Element element, std::string_view name) {
  return fmt::format("the attribute {} of {}", quote(name), quote(element.name()));
}

std::string describe_text(Element element) { return "the loose text in " + quote(element.name()); }

}  // namespace

void Audit::report_element(Element element) { report(element, describe_element(element)); }

void Audit::report_attribute(Element element, std::string_view name) {
  report(element, describe_attribute(element, name));
}

void Audit::report_text(Element element) { report(element, describe_text(element)); }

void Audit::report_other_attributes(Element element, NameList known) {
  element.for_each_attribute([&](std::string_view name, std::string_view /*value*/) {
    if (!is_one_of(name, known)) report_attribute(element, name);
  });
}

void Audit::report_all_but(Element element, NameList attributes) {
  report_other_attributes(element, attributes);
  if (element.has_text()) report_text(element);
}

void Audit::refuse(Element where, const std::string& what) const {
  source_.fail(where.at(), what + " is not understood, and could change the meaning; correct or remove it");
}

void Audit::refuse_element(Element element) const { refuse(element, describe_element(element)); }

void Audit::refuse_attribute(Element element, std::string_view name) const {
  refuse(element, describe_attribute(element, name));
}

void Audit::refuse_text(Element element) const { refuse(element, describe_text(element)); }

void Audit::allow_attributes(Element element, NameList attributes) const {
  element.for_each_attribute([&](std::string_view name, std::string_view /*value*/) {
    if (!is_one_of(name, attributes)) refuse_attribute(element, name);
  });
}

void Audit::allow_only(Element element, NameList attributes, NameList children) const {
  allow_attributes(element, attributes);
  const bool has_text = element.for_each_child([&](Element child) {
    if (!is_one_of(child.name(), children)) refuse_element(child);
  });
  if (has_text) refuse_text(element);
}

void Audit::require_leaf(Element element, NameList attributes) const {
  allow_attributes(element, attributes);
  if (const Element child = element.first_child()) refuse_element(child);
}

std::string Audit::leaf_text(Element element, NameList attributes) const {
  allow_attributes(element, attributes);
  if (const auto plain = element.plain_text()) return std::string(*plain);
  require_leaf(element, attributes);
  return element.text();
}

}  // namespace sdpn::xml
