#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "formats/io/source.hpp"
#include "formats/io/strings.hpp"

// XML as real files have it: names match without their namespace prefix, and in any letter case.
namespace sdpn::xml {

using Node = pugi::xml_node;

/// Parses the source's text in place, and returns the root. It opens no other file, and refuses entity
/// definitions, which it would otherwise have to leave unexpanded.
Node parse(Source& source, pugi::xml_document& document);

/// The local name of the first element, without parsing the rest.
std::string_view root_name(std::string_view text);

constexpr std::string_view without_prefix(std::string_view name) { return name.substr(name.rfind(':') + 1); }

/// An element with its local name at hand.
class Element {
 public:
  Element() = default;
  explicit Element(Node node) : node_(node), name_(without_prefix(node.name())) {}

  explicit operator bool() const { return !node_.empty(); }
  [[nodiscard]] std::string_view name() const { return name_; }
  [[nodiscard]] bool is(std::string_view name) const { return equal_ignoring_case(name_, name); }
  /// For messages: where its tag opens.
  [[nodiscard]] const char* at() const { return node_.name() - 1; }

  /// Trimmed; empty if absent.
  [[nodiscard]] std::string_view attribute(std::string_view name) const;
  /// The first one of that name.
  [[nodiscard]] Element child(std::string_view name) const;
  /// Its own character data, trimmed.
  [[nodiscard]] std::string text() const;
  [[nodiscard]] bool has_text() const;
  [[nodiscard]] Element parent() const { return Element(node_.parent()); }

  /// Views of the attribute's old value become invalid.
  void set_attribute(const char* name, const std::string& value);

  /// With local names and trimmed values. Those that only concern XML itself are left out.
  template <class Visit>
  void for_each_attribute(const Visit& visit) const {
    for (pugi::xml_attribute each = node_.first_attribute(); !each.empty(); each = each.next_attribute()) {
      const std::string_view name = each.name();
      if (!name.starts_with("xml") && !name.ends_with("chemaLocation"))
        visit(without_prefix(name), trimmed(each.value()));
    }
  }

  template <class Visit>
  void for_each_child(const Visit& visit) const {
    for (Element child = first_child(); child; child = child.next_sibling()) visit(child);
  }
  /// Comments can cut the character data into several pieces.
  template <class Visit>
  void for_each_piece(const Visit& visit) const {
    visit(std::string_view(node_.value()));
    for (const Node child : node_.children()) {
      if (child.type() != pugi::node_element) visit(std::string_view(child.value()));
    }
  }

  [[nodiscard]] Element first_child() const { return from(node_.first_child()); }
  [[nodiscard]] Element next_sibling() const { return from(node_.next_sibling()); }

 private:
  static Element from(Node node) {
    while (!node.empty() && node.type() != pugi::node_element) node = node.next_sibling();
    return Element(node);
  }

  Node node_;
  std::string_view name_;
};

}  // namespace sdpn::xml
