// Ebi reads weights from this format alone. It has numbered nodes, exact fractions and no question.
#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formats/io/growing_text.hpp"
#include "formats/io/strings.hpp"
#include "formats/nets/recorders.hpp"
#include "formats/registry.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

std::vector<std::string> lost_in_slpn(const Net& net) {
  const auto is_renamed_place = [&](PlaceId place) {
    return net.place_id(place) != fmt::format("p{}", place) || !net.place_look(place).label.empty();
  };
  const auto is_renamed_transition = [&](TransitionId transition) {
    return net.transition_id(transition) != fmt::format("t{}", transition);
  };
  const NetLook& look = net.look();
  const auto is_placed = [](const NodeLook& node) { return node.position.has_value(); };
  const auto has_break = [](const NodeLook& node) {
    return node.label.find_first_of("\r\n") != std::string::npos;
  };
  std::vector<std::string> lost;
  if (!net.controllable_transitions().empty()) lost.emplace_back("controllable transitions");
  if (std::ranges::any_of(indices(net.place_count()), is_renamed_place) ||
      std::ranges::any_of(indices(net.transition_count()), is_renamed_transition))
    lost.emplace_back("ids and names of places (nodes become p0... and t0...)");
  if (std::ranges::any_of(look.transitions, has_break)) lost.emplace_back("line breaks in labels");
  if (std::ranges::any_of(look.places, &NodeLook::capacity)) lost.emplace_back("capacities");
  if (!look.final_markings.empty()) lost.emplace_back("final markings");
  if (std::ranges::any_of(look.places, is_placed) || std::ranges::any_of(look.transitions, is_placed))
    lost.emplace_back("positions");
  return lost;
}

// A place is listed once for each token that the arc carries.
void put_slpn_arcs(std::string& out, std::span<const Arc> arcs, std::string_view side, const Budget& budget) {
  double total = 0;
  for (const Arc& arc : arcs) total += static_cast<double>(arc.weight);
  if (total > static_cast<double>(arcs.size()))
    budget.require_size(total, "an slpn transition's list of places", "PNML holds large arc weights");
  put(out, "# number of ", side, " places\n", std::to_string(static_cast<std::uint64_t>(total)), '\n');
  for (const Arc& arc : arcs) {
    for (Tokens copy = 0; copy < arc.weight; ++copy) {
      check_growth(out, budget);
      put(out, std::to_string(arc.place), '\n');
    }
  }
}

std::string slpn_text(const Net& net, const Budget& budget) {
  std::string out;
  put(out, "stochastic labelled Petri net\n# number of places\n", std::to_string(net.place_count()),
      "\n# initial marking\n");
  for (PlaceId place = 0; place < net.place_count(); ++place)
    put(out, std::to_string(net.tokens(place)), '\n');
  put(out, "# number of transitions\n", std::to_string(net.transition_count()), '\n');
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    check_growth(out, budget);
    const NodeLook& look = net.transition_look(transition);
    std::string label(look.label.empty() ? net.transition_id(transition) : look.label);
    std::ranges::replace_if(
        label, [](char c) { return c == '\n' || c == '\r'; }, ' ');
    put(out, "# transition ", std::to_string(transition), '\n', look.invisible ? "silent" : "label " + label,
        "\n# weight\n", net.rate(transition).to_string(), '\n');
    put_slpn_arcs(out, net.inputs(transition), "input", budget);
    put_slpn_arcs(out, net.outputs(transition), "output", budget);
  }
  return out;
}

}  // namespace

Written write_slpn(const Instance& instance, const Writing& writing) {
  const Net& given = std::get<Net>(instance);
  // Recorders serve only the rewards, and would make a net with loops unbounded for Ebi.
  const std::vector<bool> recorders = recorders_of(given);
  const std::optional<Net> without =
      contains(recorders, true) ? std::optional(without_places(given, recorders)) : std::nullopt;
  const Net& net = without ? *without : given;
  std::vector<std::string> lost = lost_in_slpn(net);
  if (given.must_finish()) lost.insert(lost.begin(), "--must-finish");
  if (given.has_costs()) lost.insert(lost.begin(), "costs");
  if (given.threshold()) lost.insert(lost.begin(), "the threshold");
  if (!given.rewards().empty()) lost.insert(lost.begin(), "rewards");
  if (!lost.empty()) writing.warn("the slpn format cannot hold, and so drops: " + abridged_list(lost, "; "));
  return {slpn_text(net, writing.budget)};
}

}  // namespace sdpn
