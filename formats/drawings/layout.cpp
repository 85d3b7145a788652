#include <fmt/format.h>

#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "formats/drawings/drawings.hpp"
#include "formats/io/strings.hpp"

namespace sdpn {

std::string skeleton_of(const Net& net) {
  std::string out =
      "digraph {\n  graph [rankdir=LR, nodesep=0.5, ranksep=0.7, splines=false]\n  node [width=0.5, "
      "height=0.5, fixedsize=true, label=\"\"]\n";
  for (PlaceId place = 0; place < net.place_count(); ++place) out += fmt::format("  p{}\n", place);
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    out += fmt::format("  t{}\n", transition);
    for (const Arc& arc : net.inputs(transition)) out += fmt::format("  p{} -> t{}\n", arc.place, transition);
    for (const Arc& arc : net.outputs(transition))
      out += fmt::format("  t{} -> p{}\n", transition, arc.place);
  }
  return out + "}\n";
}

// Lines are "graph SCALE WIDTH HEIGHT" and "node NAME X Y ...", in inches from the lower left.
void set_positions(Net& net, std::string_view plain) {
  constexpr double kPixelsPerInch = 80;
  constexpr double kBorder = 40;
  NetLook look = net.look();
  look.places.resize(net.place_count());
  look.transitions.resize(net.transition_count());
  for (ArcLook& arc : look.arcs) arc.bends.clear();
  double height = 0;
  while (!plain.empty()) {
    std::string_view line = take_until(plain, '\n');
    const std::string_view kind = take_word(line);
    const std::string_view name = take_word(line);
    const double x = parse_as<double>(take_word(line)).value_or(0);
    const double y = parse_as<double>(take_word(line)).value_or(0);
    if (kind == "graph") height = y;
    if (kind != "node") continue;
    (name.front() == 'p' ? look.places : look.transitions)
        .at(parse_as<std::size_t>(name.substr(1)).value())
        .position =
        Point{std::round(kBorder + x * kPixelsPerInch), std::round(kBorder + (height - y) * kPixelsPerInch)};
  }
  net.set_look(std::move(look));
}

}  // namespace sdpn
