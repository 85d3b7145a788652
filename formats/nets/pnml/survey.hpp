#pragma once

#include <optional>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "formats/io/xml/audit.hpp"

// The first pass over a PNML document: which net is meant, and which elements belong to it.
namespace sdpn::pnml {

using xml::Audit;
using xml::Element;

/// The tool of our block for what changes no value. The first release skips it, as any other tool's.
inline constexpr std::string_view kNotesTool = "sdpn-notes";

/// What a TAPAAL file says of itself; empty where it says nothing.
struct Features {
  std::optional<bool> game;
  std::optional<bool> coloured;
  std::optional<bool> stochastic;
};

/// The elements of one net, with its pages and components flattened.
struct Survey {
  Element net;
  std::vector<Element> places;
  std::vector<Element> transitions;
  std::vector<Element> arcs;
  std::vector<Element> references;
  std::vector<Element> questions;  ///< our tool-specific blocks
  std::vector<Element> notes;
  std::vector<Element> final_markings;
  std::vector<Element> declarations;  ///< of sorts and variables
  /// PIPE's named rates and TAPAAL's constants, with the text of their values.
  std::unordered_map<std::string_view, std::string_view> constants;
  /// WoPeD: a transition with one of these ids stands for the net on the page of that id.
  std::vector<std::string_view> subprocesses;
  Features features;
};

/// Picks the net, and refuses what is no place/transition net.
Survey survey(Audit& audit, Element root);

bool is_block_of(Element element, std::string_view tool);
/// Whether the element is our tool-specific block. Refuses one of a later version.
bool is_ours(const Source& source, Element element);

/// For an element that its reader has no use for: silent if it is known to change no value.
void pass_over(Audit& audit, Element element);

/// "X are not supported", with the reason why that is an error.
[[noreturn]] void refuse(const Source& source, Element where, std::string_view feature);

/// The text as true or false, or an error at the element.
bool boolean_of(const Source& source, std::string_view text, Element where);

}  // namespace sdpn::pnml
