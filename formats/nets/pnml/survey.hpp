#pragma once

#include <vector>

#include "formats/io/xml/document.hpp"

namespace sdpn::pnml {

using xml::Element;

/// The elements of one net, with its pages flattened.
struct Survey {
  Element net;
  std::vector<Element> places;
  std::vector<Element> transitions;
  std::vector<Element> arcs;
  std::vector<Element> references;
  std::vector<Element> questions;    ///< our tool-specific blocks
  std::vector<Element> definitions;  ///< PIPE's named rates
  /// WoPeD: a transition with one of these ids stands for the net on the page of that id.
  std::vector<std::string_view> subprocesses;
};

/// Picks the net, and refuses what is no place/transition net.
Survey survey(const Source& source, Element root);

/// Whether the element is our tool-specific block. Refuses one of a later version.
bool is_ours(const Source& source, Element element);

/// "X are not supported", with the reason why that is an error.
[[noreturn]] void refuse(const Source& source, Element where, std::string_view feature);

}  // namespace sdpn::pnml
