#pragma once

#include <cstddef>
#include <optional>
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

/// The same in one pass, for the parser's names, which are too short to repay a call to strlen.
constexpr std::string_view local_name(const char* name) {
  const char* end = name;
  for (; *end != '\0'; ++end) {
    if (*end == ':') name = end + 1;
  }
  return {name, static_cast<std::size_t>(end - name)};
}

/// An element with its local name at hand. Calls into the parser's library are most of a reader's time, so
/// names also tell what a node is: only elements and attributes have one.
class Element {
 public:
  Element() = default;
  explicit Element(Node node) : Element(node, node.name()) {}

  explicit operator bool() const { return exists_; }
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
  [[nodiscard]] bool has_text() const {
    return for_each_child([](Element /*child*/) {});
  }
  /// The text, if it is one piece and there are no children.
  [[nodiscard]] std::optional<std::string_view> plain_text() const {
    return node_.first_child().empty() ? std::optional(trimmed(node_.value())) : std::nullopt;
  }
  [[nodiscard]] Element parent() const { return Element(node_.parent()); }

  /// Views of the attribute's old value become invalid.
  void set_attribute(const char* name, const std::string& value);

  /// With local names and trimmed values. Those that only concern XML itself are left out.
  template <class Visit>
  void for_each_attribute(const Visit& visit) const {
    for (pugi::xml_attribute each = node_.first_attribute();; each = each.next_attribute()) {
      const char* full = each.name();
      if (*full == '\0') return;
      const std::string_view name = local_name(full);
      const bool is_of_xml = full[0] == 'x' && full[1] == 'm' && full[2] == 'l';
      if (!is_of_xml && !name.ends_with("chemaLocation")) visit(name, trimmed(each.value()));
    }
  }

  /// Returns whether there is text beside the children.
  template <class Visit>
  bool for_each_child(const Visit& visit) const {
    bool found_text = starts_with_text();
    for (Element child = first_child();; child = child.next_sibling()) {
      found_text = found_text || child.follows_text();
      if (!child) return found_text;
      visit(child);
    }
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

  /// Whether text stands before its first child. That is kept in the element itself.
  [[nodiscard]] bool starts_with_text() const { return *node_.value() != '\0'; }
  /// Whether first_child() or next_sibling() passed other text on its way here, also to the end.
  [[nodiscard]] bool follows_text() const { return follows_text_; }

 private:
  Element(Node node, const char* name) : node_(node), name_(local_name(name)), exists_(*name != '\0') {}

  static Element from(Node node) {
    for (bool passed_text = false;; node = node.next_sibling()) {
      Element element(node);
      element.follows_text_ = passed_text;
      if (element || node.empty()) return element;
      passed_text = passed_text || !trimmed(node.value()).empty();
    }
  }

  Node node_;
  std::string_view name_;
  bool exists_ = false;
  bool follows_text_ = false;
};

}  // namespace sdpn::xml
