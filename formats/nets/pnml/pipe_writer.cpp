#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/growing_text.hpp"
#include "formats/io/strings.hpp"
#include "formats/nets/pnml/ids.hpp"
#include "formats/registry.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/lists.hpp"

// The dialect that Storm and PIPE open: ASCII, with no namespace, page, comment or priority, and nothing
// tool-specific inside a transition, which PIPE would take for a reference to a rate.
namespace sdpn {
namespace {

std::string label(std::string_view name, std::string_view value) {
  std::string out;
  put(out, '<', name, "><value>", xml::escaped(value, xml::Repertoire::ascii), "</value></", name, '>');
  return out;
}

// PIPE needs a position for every node; one that has none goes onto a grid.
std::string look_of(const NodeLook& look, std::string_view id, std::uint32_t index, double row_offset) {
  constexpr std::uint32_t kColumns = 12;
  constexpr double kStep = 90;
  const std::uint32_t row = index / kColumns;
  const Point on_grid = {kStep * (1 + index % kColumns), kStep * (2 * row + row_offset)};
  return "<graphics>" + pnml::position_element(look.position.value_or(on_grid)) + "</graphics>" +
         label("name", look.label.empty() ? id : look.label);
}

void warn_of_losses(const Net& net, const pnml::Ids& ids, const Writing& writing) {
  const std::vector<TransitionId> transitions = indices(net.transition_count());
  if (!net.controllable_transitions().empty())
    writing.warn("the pipe format cannot say which transitions are controllable");
  if (std::ranges::any_of(transitions, [&](TransitionId t) { return net.rate(t).is_zero(); })) {
    writing.warn("transitions of weight 0 are left out: Storm would make each a free choice");
  }
  if (std::ranges::any_of(transitions,
                          [&](TransitionId t) { return ids.transition(t) != net.transition_id(t); }) ||
      std::ranges::any_of(indices(net.place_count()),
                          [&](PlaceId p) { return ids.place(p) != net.place_id(p); })) {
    writing.warn("the pipe format cannot hold some of the ids, which are changed");
  }
}

}  // namespace

Written write_pipe(const Instance& instance, const Writing& writing) {
  const Net& net = std::get<Net>(instance);
  pnml::Ids ids(net, xml::Repertoire::ascii);
  warn_of_losses(net, ids, writing);
  pnml::warn_of_outer_blanks(net, writing);

  // Only the ratios of rates matter, so one factor turns them all into exact decimals.
  std::vector<Rational> endless;
  std::vector<TransitionId> firing;
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    if (!exact_decimal(net.rate(transition))) endless.push_back(net.rate(transition));
    if (!net.rate(transition).is_zero()) firing.push_back(transition);
  }
  Rational factor = common_denominator(endless);
  if (factor > power_of_ten(100)) {
    writing.warn("the pipe format has no fractions, so rates are rounded to 17 digits");
    factor = 1;
  } else if (factor != 1) {
    writing.warn("the pipe format has no fractions, so every rate is multiplied by " + abridged(factor) +
                 ", which changes no probability");
  }

  std::string out;
  out.reserve(pnml::expected_size(net, 220, 250, 170));
  put(out, xml::kDeclaration, "<pnml>\n  <net id=\"", ids.fresh("net"), "\" type=\"P/T net\">\n",
      "    <token id=\"Default\" enabled=\"true\" red=\"0\" green=\"0\" blue=\"0\"/>\n");
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    check_growth(out, writing.budget);
    put(out, "    <place id=\"", ids.place(place), "\">",
        look_of(net.place_look(place), net.place_id(place), place, 1),
        label("initialMarking", "Default," + std::to_string(net.tokens(place))), "</place>\n");
  }
  Names activities;
  for (const NodeLook& look : net.look().transitions) {
    if (!look.invisible) activities.intern(look.label);
  }
  for (const TransitionId transition : firing) {
    // The dialect cannot mark a transition as silent, so one with an activity's name would become part of it.
    NodeLook look = net.transition_look(transition);
    if (look.invisible && activities.find(look.label)) look.label.clear();
    check_growth(out, writing.budget);
    put(out, "    <transition id=\"", ids.transition(transition), "\">",
        look_of(look, net.transition_id(transition), transition, 2),
        label("rate", pnml::decimal_rate(net.rate(transition) * factor)), label("timed", "false"),
        "</transition>\n");
  }
  const auto put_arc = [&](const Arc& arc, std::string_view source, std::string_view target) {
    check_growth(out, writing.budget);
    put(out, "    <arc id=\"", ids.of_arc(arc), "\" source=\"", source, "\" target=\"", target, "\">",
        label("inscription", "Default," + std::to_string(arc.weight)), "<type value=\"normal\"/></arc>\n");
  };
  for (const TransitionId transition : firing) {
    for (const Arc& arc : net.inputs(transition))
      put_arc(arc, ids.place(arc.place), ids.transition(transition));
    for (const Arc& arc : net.outputs(transition))
      put_arc(arc, ids.transition(transition), ids.place(arc.place));
  }
  pnml::put_question(out, net, ids);
  pnml::put_notes(out, net, ids);
  put(out, "  </net>\n</pnml>\n");
  return {std::move(out)};
}

}  // namespace sdpn
