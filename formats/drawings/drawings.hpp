#pragma once

#include <optional>
#include <string>
#include <string_view>

#include <sdpn/instance.hpp>

#include "libsdpn/reduce/net_to_mdp.hpp"

// Pictures in Graphviz's language. Users' names appear only inside quoted labels.
namespace sdpn {

/// A solved instance's witness, and a line about its value.
struct Highlight {
  Witness witness;
  std::string caption;
};

/// As in the paper. A highlight greys out the deactivated transitions.
std::string draw_net(const Net& net, const std::optional<Highlight>& highlight);
std::string draw_network(const BayesNet& network, const std::optional<Highlight>& highlight);
std::string draw_process(const Net& net, const Mdp& process);

/// The bare graph of a net, for layout; and the positions from what `dot -Tplain` makes of it.
std::string skeleton_of(const Net& net);
void set_positions(Net& net, std::string_view plain);

/// A quoted label. A line break stays one.
std::string dot_string(std::string_view text);
/// The opening of a graph, with the font and a caption.
std::string dot_header(std::string_view direction, std::string_view caption);

}  // namespace sdpn
