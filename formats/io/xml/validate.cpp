#include "formats/io/xml/validate.hpp"

#include <fmt/format.h>
#include <libxml/parser.h>
#include <libxml/relaxng.h>
#include <libxml/xmlerror.h>
#include <libxml/xmlschemas.h>
#include <libxml/xmlversion.h>

#include <algorithm>
#include <climits>
#include <cstddef>
#include <memory>
#include <string_view>
#include <utility>

#include "formats/io/files.hpp"
#include "formats/io/xml/document.hpp"
#include "schemas.hpp"

namespace sdpn::xml {
namespace {

template <class Handle>
auto owned(Handle* handle, void (*release)(Handle*)) {
  return std::unique_ptr<Handle, void (*)(Handle*)>(handle, release);
}

// While it lives, libxml2's errors go into a list, and its loader stays off the network.
class Listener {
 public:
  explicit Listener(std::string file) : file_(std::move(file)), loader_(xmlGetExternalEntityLoader()) {
#if LIBXML_VERSION < 21500  // later versions have no network client, and deprecate this loader
    xmlSetExternalEntityLoader(xmlNoNetExternalEntityLoader);
#endif
    // The error's constness differs between versions of libxml2.
    xmlSetStructuredErrorFunc(this,
                              [](void* self, auto error) { static_cast<Listener*>(self)->note(*error); });
  }
  Listener(const Listener&) = delete;
  Listener& operator=(const Listener&) = delete;
  ~Listener() {
    xmlSetStructuredErrorFunc(nullptr, nullptr);
    xmlSetExternalEntityLoader(loader_);
  }

  std::vector<Violation> take_violations(std::string_view otherwise) {
    if (violations_.empty()) violations_.push_back({{file_}, std::string(otherwise)});
    return std::exchange(violations_, {});
  }

 private:
  void note(const xmlError& error) {
    constexpr std::size_t kMost = 10;
    if (error.level < XML_ERR_ERROR || error.message == nullptr || violations_.size() == kMost) return;
    const auto line = static_cast<std::size_t>(std::max(error.line, 0));
    violations_.push_back({{file_, line, static_cast<std::size_t>(std::max(error.int2, 1))},
                           std::string(trimmed(error.message))});
  }

  std::string file_;
  xmlExternalEntityLoader loader_;
  std::vector<Violation> violations_;
};

// Nothing if the schema itself is faulty.
std::optional<bool> meets_relax_ng(xmlDoc* document, xmlRelaxNGParserCtxt* source) {
  const auto schema = owned(xmlRelaxNGParse(owned(source, xmlRelaxNGFreeParserCtxt).get()), xmlRelaxNGFree);
  if (!schema) return std::nullopt;
  return xmlRelaxNGValidateDoc(owned(xmlRelaxNGNewValidCtxt(schema.get()), xmlRelaxNGFreeValidCtxt).get(),
                               document) == 0;
}

std::optional<bool> meets_xml_schema(xmlDoc* document, xmlSchemaParserCtxt* source) {
  const auto schema = owned(xmlSchemaParse(owned(source, xmlSchemaFreeParserCtxt).get()), xmlSchemaFree);
  if (!schema) return std::nullopt;
  return xmlSchemaValidateDoc(owned(xmlSchemaNewValidCtxt(schema.get()), xmlSchemaFreeValidCtxt).get(),
                              document) == 0;
}

std::optional<bool> meets(xmlDoc* document, Format format, const std::optional<std::string>& schema_path) {
  if (!schema_path) {
    const std::string_view own = format == Format::xmlbif ? kXmlbifSchema : kPnmlSchema;
    return meets_relax_ng(document, xmlRelaxNGNewMemParserCtxt(own.data(), static_cast<int>(own.size())));
  }
  if (root_name(read_bytes(*schema_path)) == "schema")
    return meets_xml_schema(document, xmlSchemaNewParserCtxt(schema_path->c_str()));
  return meets_relax_ng(document, xmlRelaxNGNewParserCtxt(schema_path->c_str()));
}

}  // namespace

std::vector<Violation> validate(const std::string& bytes, const std::string& name, Format format,
                                const std::optional<std::string>& schema_path) {
  if (format != Format::pnml && format != Format::pipe && format != Format::prom &&
      format != Format::xmlbif) {
    throw InputError(
        fmt::format("only PNML and XMLBIF have schemas; a {} file is checked whenever it is read",
                    name_of(format)),
        {name});
  }
  if (bytes.size() > INT_MAX) throw LimitError("libxml2 takes at most 2 GiB");
  Listener listener(name);
  const auto document = owned(xmlReadMemory(bytes.data(), static_cast<int>(bytes.size()), nullptr, nullptr,
                                            XML_PARSE_NONET | XML_PARSE_BIG_LINES),
                              xmlFreeDoc);
  if (!document) return listener.take_violations("the XML is not well-formed");
  const std::optional<bool> valid = meets(document.get(), format, schema_path);
  if (!valid) {
    throw InputError("this is not a usable RELAX NG or XML Schema file: " +
                         listener.take_violations("no reason given").front().text,
                     {schema_path.value_or("")});
  }
  return *valid ? std::vector<Violation>()
                : listener.take_violations("the document does not match the schema");
}

}  // namespace sdpn::xml
