#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/xml/audit.hpp"
#include "formats/networks/kit/network_builder.hpp"
#include "formats/registry.hpp"
#include "libsdpn/support/text.hpp"

// XMLBIF 0.2 and 0.3. Variables are read first and tables second, so that they may stand in any order.
namespace sdpn {
namespace bayes {
namespace {

using xml::Element;

// aGrUM has written comments as <!- ... ->.
void blank_malformed_comments(std::string& text) {
  for (std::size_t at = text.find("<!"); at != std::string::npos; at = text.find("<!", at + 1)) {
    const std::string_view markup = std::string_view(text).substr(at);
    if (!markup.starts_with("<!-") && !markup.starts_with("<![CDATA[")) continue;
    const bool malformed = markup[2] == '-' && !markup.starts_with("<!--");
    const std::size_t end = text.find(malformed ? "->" : markup[2] == '-' ? "-->" : "]]>", at + 3);
    if (end == std::string::npos) return;
    if (malformed) std::fill_n(&text[at], end + 2 - at, ' ');
    at = end;
  }
}

class XmlbifReader {
 public:
  explicit XmlbifReader(const Source& source) : source_(source), audit_(source), builder_(source) {}

  Parsed read(Element root) && {
    const Element network = root.child("NETWORK");
    if (!root.is("BIF") || !network)
      source_.fail(root.at(), "expected a 'BIF' element with a 'NETWORK' in it");
    version_ = root.attribute("VERSION");
    audit_.report_all_but(root, {"VERSION"});
    root.for_each_child([&](Element child) {
      if (!child.is("NETWORK")) return audit_.report_element(child);
      if (child.at() != network.at()) source_.fail(child.at(), "the file has a second network");
    });
    audit_.report_all_but(network, {});
    network.for_each_child([&](Element child) {
      if (child.is("NAME")) {
        builder_.name_network(child.text());
      } else if (child.is("PROPERTY")) {
        builder_.add_network_property(property(child));
      } else if (child.is("VARIABLE")) {
        read_variable(child);
      } else if (!child.is("DEFINITION") && !child.is("PROBABILITY")) {
        audit_.report_element(child);
      }
    });
    network.for_each_child([&](Element child) {
      if (child.is("DEFINITION") || child.is("PROBABILITY")) read_table(child);
    });
    return std::move(builder_).finish(RowSums::near_one);
  }

 private:
  [[nodiscard]] Mention mention(Element element) const { return {audit_.leaf_text(element), element.at()}; }

  // Another tool's property may have any content.
  Property property(Element element) {
    if (is_own_key(element.text())) return mention(element);
    element.for_each_attribute(
        [&](std::string_view name, std::string_view /*value*/) { audit_.report_attribute(element, name); });
    element.for_each_child([&](Element child) { audit_.report_element(child); });
    return {element.text(), element.at()};
  }

  [[nodiscard]] NodeKind kind_named(std::string_view type, const Mention& variable) const {
    if (type.empty() || is_one_of(type, {"nature", "discrete", "chance"})) return NodeKind::chance;
    if (is_one_of(type, {"decision"})) return NodeKind::decision;
    if (is_one_of(type, {"utility"})) return NodeKind::utility;
    source_.fail(
        variable.at,
        fmt::format(
            "{} is a {} variable, and only discrete chance variables, decisions and utilities are supported",
            quote(variable.name), quote(lowered(type))));
  }

  void read_variable(Element element) {
    const Element first_name = element.child("NAME");
    const Mention name = {audit_.leaf_text(first_name), element.at()};
    NodeKind kind = kind_named(element.attribute("TYPE"), name);
    audit_.report_all_but(element, {"TYPE"});
    std::vector<std::string> states;
    std::vector<Property> properties;
    element.for_each_child([&](Element child) {
      if (child.is("OUTCOME") || child.is("VALUE")) {
        states.push_back(audit_.leaf_text(child));
      } else if (child.is("PROPERTY")) {
        properties.push_back(property(child));
      } else if (child.is("TYPE")) {
        const NodeKind named = kind_named(audit_.leaf_text(child), name);
        if (kind != NodeKind::chance && named != NodeKind::chance && named != kind)
          source_.fail(child.at(), fmt::format("variable {} has two types", quote(name.name)));
        if (named != NodeKind::chance) kind = named;
      } else if (!child.is("NAME")) {
        audit_.report_element(child);
      } else if (child.at() != first_name.at()) {
        source_.fail(child.at(), fmt::format("variable {} has a second name", quote(name.name)));
      }
    });
    builder_.declare(name, std::move(states), properties, kind);
  }

  [[nodiscard]] Element only_table(Element element, NameList children) const {
    audit_.allow_only(element, {}, children);
    const Element table = element.child("TABLE");
    for (Element other = table.next_sibling(); other; other = other.next_sibling()) {
      if (other.is("TABLE")) source_.fail(other.at(), "this row has a second 'TABLE'");
    }
    return table;
  }

  [[nodiscard]] std::vector<Rational> entries_of(Element table) const {
    audit_.require_leaf(table);
    std::vector<Rational> entries;
    table.for_each_piece([&](std::string_view text) {
      for (std::string_view word = take_word(text); !word.empty(); word = take_word(text))
        entries.push_back(source_.number(word, entry_noun_));
    });
    return entries;
  }

  // Version 0.2 calls the element PROBABILITY and has the other order of entries.
  [[nodiscard]] EntryOrder order_of(Element element, bool has_parents) const {
    const bool old_name = element.is("PROBABILITY");
    if (has_parents && !version_.empty() && old_name != (version_ == "0.2")) {
      source_.fail(element.at(), fmt::format("the file says version {} and has a {} element; the versions "
                                             "order their entries differently, so correct one of the two",
                                             quote(version_), quote(element.name())));
    }
    return old_name ? EntryOrder::child_slowest : EntryOrder::child_fastest;
  }

  void read_table(Element element) {
    audit_.allow_only(element, {}, {"FOR", "GIVEN", "TABLE", "DEFAULT", "ENTRY", "PROPERTY"});
    std::vector<VariableId> children;
    std::vector<VariableId> parents;
    element.for_each_child([&](Element child) {
      if (child.is("FOR") || child.is("GIVEN"))
        (child.is("FOR") ? children : parents).push_back(builder_.require(mention(child)));
    });
    if (children.size() != 1) source_.fail(element.at(), "a table needs exactly one 'FOR'");
    const EntryOrder order = order_of(element, !parents.empty());
    builder_.open_table(children.front(), std::move(parents), element.at());
    entry_noun_ = builder_.entry_noun(children.front());
    element.for_each_child([&](Element child) {
      if (builder_.kind(children.front()) == NodeKind::decision &&
          is_one_of(child.name(), {"TABLE", "DEFAULT", "ENTRY"}))
        return audit_.report(child, "the table of a decision");
      if (child.is("TABLE")) builder_.set_entries(entries_of(child), order, child.at());
      if (child.is("DEFAULT")) builder_.set_default(entries_of(only_table(child, {"TABLE"})), child.at());
      if (child.is("ENTRY")) read_row(child);
      if (child.is("PROPERTY")) builder_.check_table_property(property(child));
    });
    builder_.close_table();
  }

  void read_row(Element element) {
    std::vector<std::string> states;
    element.for_each_child([&](Element child) {
      if (child.is("VALUE")) states.push_back(audit_.leaf_text(child));
    });
    std::vector<Rational> entries = entries_of(only_table(element, {"VALUE", "TABLE"}));
    builder_.set_row(std::vector<std::string_view>(states.begin(), states.end()), entries, element.at());
  }

  const Source& source_;
  xml::Audit audit_;
  NetworkBuilder builder_;
  std::string_view version_;
  std::string_view entry_noun_;  // of the table that is being read
};

}  // namespace
}  // namespace bayes

Parsed read_xmlbif(Source& source) {
  bayes::blank_malformed_comments(source.buffer());
  pugi::xml_document document;
  return bayes::XmlbifReader(source).read(xml::Element(xml::parse(source, document)));
}

}  // namespace sdpn
