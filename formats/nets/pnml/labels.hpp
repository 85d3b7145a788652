#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include <sdpn/net.hpp>

#include "formats/nets/pnml/values.hpp"

// What each dialect writes on and inside a place, a transition or an arc. Every attribute and child is read,
// known to change no value, reported, or refused because the model lacks it.
namespace sdpn::pnml {

struct NodeLabels {
  std::string_view file_id;
  std::optional<std::string> original_id;  ///< if we had to write another
  NodeLook look;
};

struct PlaceLabels : NodeLabels {
  Tokens tokens = 0;
  Tokens final_tokens = 0;  ///< as ProM's data nets have them
};

/// How long a transition waits before it fires, where the file says so.
struct Delay {
  enum class Law : std::uint8_t { exponential, constant, other };

  Law law = Law::other;
  Rational constant;

  bool operator==(const Delay&) const = default;
};

struct TransitionLabels : NodeLabels {
  std::optional<Rational> rate;
  bool controllable = false;
  bool has_own_block = false;
  std::optional<bool> by_environment;  ///< TAPAAL's player
  bool suggests_game = false;
  std::optional<Precedence> precedence;
  std::optional<Delay> delay;
  bool is_infinite_server = false;
  std::string_view woped_operator;  ///< the id of the split or join of which it is one case
};

struct ArcLabels {
  std::string_view source;
  std::string_view target;
  Tokens weight = 1;
  ArcLook look;
  std::optional<Rational> probability;  ///< WoPeD's
};

PlaceLabels read_place(Values& values, Element element);
TransitionLabels read_transition(Values& values, Element element);
ArcLabels read_arc(Values& values, Element element);

/// What places and transitions have in common, for the attributes and children that are not their own.
void read_node_attribute(const Values& values, Element node, std::string_view name, std::string_view value,
                         NodeLabels& labels);
void read_node_child(const Values& values, Element child, NodeLabels& labels);
void require_id(const Source& source, Element node, const NodeLabels& labels);

/// For an element of our block that this release does not have.
[[noreturn]] void refuse_own_element(const Source& source, Element element, std::string_view allowed);

}  // namespace sdpn::pnml
