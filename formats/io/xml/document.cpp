#include "formats/io/xml/document.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <new>

namespace sdpn::xml {
namespace {

// What comes before the root element: declarations, comments and a DTD. Calls visit for each piece of markup
// but the comments, from its '<' on, and returns the text from the root on.
template <class Visit>
std::string_view skip_prolog(std::string_view text, const Visit& visit) {
  while (true) {
    text.remove_prefix(std::min(text.find('<'), text.size()));
    if (!text.starts_with("<!") && !text.starts_with("<?")) return text;
    if (!text.starts_with("<!--")) visit(text);
    text.remove_prefix(text.starts_with("<!--") ? std::min(text.find("-->"), text.size()) : 1);
  }
}

}  // namespace

std::string_view root_name(std::string_view text) {
  const std::string_view root = skip_prolog(text, [](std::string_view /*markup*/) {});
  return root.empty() ? root : without_prefix(root.substr(1, root.find_first_of(" \t\n/>") - 1));
}

Node parse(Source& source, pugi::xml_document& document) {
  skip_prolog(source.text(), [&](std::string_view markup) {
    if (markup.starts_with("<!ENTITY"))
      source.fail(markup.data(), "entity definitions are not supported; write their text out");
  });
  std::string& text = source.buffer();
  constexpr double kBytesPerByte = 2;
  source.budget().require_bytes(kBytesPerByte * static_cast<double>(text.size()), "the XML tree");
  // As a fragment, so that text around the root is kept and can be reported.
  constexpr unsigned kOptions =
      (pugi::parse_default | pugi::parse_embed_pcdata | pugi::parse_fragment) & ~pugi::parse_eol;
  // The string's terminator is included: the parser puts its own over the last byte.
  const pugi::xml_parse_result result =
      document.load_buffer_inplace(text.data(), text.size() + 1, kOptions, pugi::encoding_utf8);
  if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
  if (!result) {
    const bool at_end = static_cast<std::size_t>(result.offset) + 1 >= text.size();
    source.fail(text.data() + result.offset,
                fmt::format("the XML is not well-formed: {}{}", lowered(result.description()),
                            at_end ? "; is the file cut short?" : ""));
  }
  const Element root(document.document_element());
  if (!root) source.fail(text.data(), "the XML is not well-formed: it has no element");
  if (const Element second = root.next_sibling())
    source.fail(second.at(), "the XML has a second root element; were two files joined?");
  for (const Node outside : document.children()) {
    const std::string_view loose = trimmed(outside.value());
    if (outside.type() == pugi::node_element || loose.empty()) continue;
    source.warn(loose.data(), "the text outside the root element is ignored");
    break;
  }
  return document.document_element();
}

std::string_view Element::attribute(std::string_view name) const {
  for (pugi::xml_attribute attribute = node_.first_attribute();; attribute = attribute.next_attribute()) {
    const char* full = attribute.name();
    if (*full == '\0') return {};
    if (equal_ignoring_case(local_name(full), name) && !std::string_view(full).starts_with("xmlns:"))
      return trimmed(attribute.value());
  }
}

void Element::set_attribute(const char* name, const std::string& value) {
  pugi::xml_attribute own = node_.find_attribute(
      [&](pugi::xml_attribute each) { return equal_ignoring_case(without_prefix(each.name()), name); });
  if (own.empty()) own = node_.append_attribute(name);
  if (!own.set_value(value.c_str())) throw std::bad_alloc();
}

Element Element::child(std::string_view name) const {
  Element child = first_child();
  while (child && !child.is(name)) child = child.next_sibling();
  return child;
}

std::string Element::text() const {
  if (const auto plain = plain_text()) return std::string(*plain);
  std::string text;
  for_each_piece([&](std::string_view piece) { text += piece; });
  return std::string(trimmed(text));
}

}  // namespace sdpn::xml
