#pragma once

#include <string>
#include <string_view>

#include "formats/io/ignored.hpp"
#include "formats/io/xml/document.hpp"

// Accounting for the parts of an XML document that a reader does not know.
namespace sdpn::xml {

/// Beside what a reader interprets, something unknown gets a warning. Inside it, it is an error.
class Audit {
 public:
  explicit Audit(const Source& source) : source_(source), ignored_(source) {}

  [[nodiscard]] const Source& source() const { return source_; }

  void report(Element where, const std::string& what) { ignored_.report(where.at(), what); }
  void report_element(Element element);
  void report_attribute(Element element, std::string_view name);
  void report_text(Element element);
  void report_other_attributes(Element element, NameList known);
  /// The same, and the element's own text.
  void report_all_but(Element element, NameList attributes);

  [[noreturn]] void refuse_element(Element element) const;
  [[noreturn]] void refuse_attribute(Element element, std::string_view name) const;
  [[noreturn]] void refuse_text(Element element) const;
  void allow_attributes(Element element, NameList attributes) const;
  /// Refuses all other attributes and children, and text.
  void allow_only(Element element, NameList attributes, NameList children) const;
  /// Refuses children, and all other attributes.
  void require_leaf(Element element, NameList attributes = {}) const;
  /// The same, and returns the text.
  [[nodiscard]] std::string leaf_text(Element element, NameList attributes = {}) const;

 private:
  [[noreturn]] void refuse(Element where, const std::string& what) const;

  const Source& source_;
  Ignored ignored_;
};

}  // namespace sdpn::xml
