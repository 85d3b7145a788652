#pragma once

#include <optional>
#include <set>
#include <string_view>

#include <sdpn/net.hpp>

#include "formats/nets/pnml/survey.hpp"

// Tools for coloured nets write plain tokens in their own terms. These are counted; real colours are refused.
namespace sdpn::pnml {

/// ISO's and TAPAAL's sort `dot`, which has one colour.
class DotSort {
 public:
  /// Refuses a high-level net that has a place of another sort.
  DotSort(const Audit& audit, const Survey& survey);

  /// Whether a place's `type` label names it.
  [[nodiscard]] bool is_type(Element label) const;
  /// The tokens of an `hlinitialMarking` or `hlinscription`.
  [[nodiscard]] Tokens count(Element label) const;

 private:
  [[nodiscard]] bool is_sort(Element sort) const;
  [[nodiscard]] bool is_one_token(Element term) const;
  [[nodiscard]] Tokens count_in_text(Element label) const;

  const Audit& audit_;
  std::set<std::string_view> sorts_;
  std::set<std::string_view> variables_;
};

/// The black tokens of a marking or an inscription in SNAKES' notation; nothing if it is in another. Refuses
/// SNAKES' other kinds of arcs.
std::optional<Tokens> snakes_tokens(const Audit& audit, Element label);

}  // namespace sdpn::pnml
