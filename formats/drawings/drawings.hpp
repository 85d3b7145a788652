#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/diagram.hpp>
#include <sdpn/explain.hpp>
#include <sdpn/instance.hpp>

#include "libsdpn/reduce/net_to_mdp.hpp"

// Pictures in Graphviz's language. Users' names appear only inside quoted labels.
namespace sdpn {

/// A witness, and a line about its value.
struct Highlight {
  Witness witness;
  std::string caption;
  /// Per transition of a net, under that policy; or none at all.
  std::vector<Frequency> frequencies = {};
};

/// As in the paper, but with each place's name inside it, where the layout keeps room for it.
std::string draw_net(const Net& net, const std::optional<Highlight>& highlight);
std::string draw_network(const BayesNet& network, const std::optional<Highlight>& highlight);
/// The highlight's witness is a strategy. A short rule stands in its decision's box.
std::string draw_diagram(const Diagram& diagram, const std::optional<Highlight>& highlight);
std::string draw_process(const Net& net, const Mdp& process, std::string_view caption = {});

/// The bare graph of a net, for layout; and the positions from what `dot -Tplain` makes of it.
std::string skeleton_of(const Net& net);
void set_positions(Net& net, std::string_view plain);

/// A quoted label. A line break stays one.
std::string dot_string(std::string_view text);
/// A long name goes onto several lines.
std::string wrapped(std::string_view name);
/// A short fraction, else a decimal of three digits.
std::string brief(const Rational& value);
/// The opening of a graph, with the font and a caption on top.
std::string dot_header(std::string_view caption);

}  // namespace sdpn
