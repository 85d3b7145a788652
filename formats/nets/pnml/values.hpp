#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <sdpn/net.hpp>

#include "formats/nets/pnml/colours.hpp"

// The value of one label or attribute, as each dialect spells it. Anything unknown inside is an error.
namespace sdpn::pnml {

class Values {
 public:
  Values(Audit& audit, const Survey& survey)
      : audit_(audit), source_(audit.source()), survey_(survey), dot_(audit, survey) {}

  [[nodiscard]] Audit& audit() const { return audit_; }
  [[nodiscard]] const DotSort& dot() const { return dot_; }
  [[nodiscard]] const Features& features() const { return survey_.features; }

  /// The content, which dialects put into `text`, `value` or the label itself.
  [[nodiscard]] std::string text(Element label) const;
  /// The same for a label that changes no value, in which the unknown gets only a warning.
  [[nodiscard]] std::string name(Element label) const;
  [[nodiscard]] bool boolean(Element label) const { return boolean_of(source_, text(label), label); }
  [[nodiscard]] std::int64_t priority(std::string_view text, Element where) const;
  /// A number, or the name of a constant.
  [[nodiscard]] Rational number(std::string_view text, std::string_view what, Element where) const;
  /// Nothing if the label or the text is empty.
  std::optional<Tokens> tokens(Element label, std::string_view what);
  std::optional<Tokens> tokens(std::string_view text, std::string_view what, Element where);

  /// A file may say a thing twice, but not in two ways.
  template <class Value>
  void set_once(std::optional<Value>& known, std::optional<Value> value, std::string_view what,
                Element where) const {
    if (known && value && *known != *value) contradiction(what, where);
    if (value) known = std::move(value);
  }
  /// TAPAAL gives an amount both plainly and as a term, and keeps only one of them up to date.
  [[nodiscard]] std::optional<Tokens> plain_or_term(std::optional<Tokens> plain, std::optional<Tokens> term,
                                                    std::string_view what, Element where) const;

 private:
  [[noreturn]] void contradiction(std::string_view what, Element where) const;
  [[nodiscard]] std::string_view resolved(std::string_view text) const;

  Audit& audit_;
  const Source& source_;
  const Survey& survey_;
  DotSort dot_;
  std::string colour_;  // the one PIPE colour that is in use
};

}  // namespace sdpn::pnml
