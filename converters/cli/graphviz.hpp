#pragma once

#include <string>
#include <string_view>

#include <sdpn/budget.hpp>
#include <sdpn/net.hpp>

// Graphviz's `dot`, run as a program, so that nothing else needs it installed.
namespace sdpn::cli {

/// The graph in one of dot's output formats. Throws InputError with advice if dot is missing or fails.
std::string rendered(std::string_view graph, std::string_view format, const Budget& budget);

/// The net with a position for every node, and without the bends of its arcs.
Net laid_out(Net net, const Budget& budget);

}  // namespace sdpn::cli
