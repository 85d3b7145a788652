#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/drawings/drawings.hpp"
#include "formats/io/strings.hpp"
#include "formats/nets/recorders.hpp"
#include "libsdpn/analysis/structure.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

constexpr std::string_view kGrey = ", color=\"#b4b4b4\", fontcolor=\"#9a9a9a\"";

std::string brief(const Rational& value) {
  constexpr std::size_t kLongestFraction = 7;
  const std::string exact = value.to_string();
  return exact.size() <= kLongestFraction ? exact : rounded_decimal(value, 3);
}

// Inclusion and exclusion puts a place into sets of both signs. Its smallest sets tell what it means.
std::vector<int> reward_signs(const Net& net) {
  std::vector<std::pair<std::size_t, Rational>> smallest(net.place_count(), {SIZE_MAX, 0});
  for (const Reward& reward : net.rewards()) {
    for (const PlaceId place : reward.places) {
      if (reward.places.size() < smallest[place].first) smallest[place] = {reward.places.size(), 0};
      if (reward.places.size() == smallest[place].first) smallest[place].second += reward.value;
    }
  }
  std::vector<int> signs;
  for (const auto& [size, value] : smallest)
    signs.push_back(size == SIZE_MAX ? 0 : value.sign() < 0 ? -1 : 1);
  return signs;
}

std::string_view shown_name(const NodeLook& look, std::string_view id) {
  return look.label.empty() ? id : look.label;
}

std::string caption_of(const Net& net, const std::optional<Highlight>& highlight) {
  constexpr std::size_t kMostShown = 9;
  std::string caption;
  for (std::size_t i = 0; i < std::min(net.rewards().size(), kMostShown); ++i) {
    std::vector<std::string> names;
    for (const PlaceId place : net.rewards()[i].places)
      names.emplace_back(shown_name(net.place_look(place), net.place_id(place)));
    put(caption,
        i == 0       ? "\nrewards  "
        : i % 3 == 0 ? "\n"
                     : "    ",
        '{', abridged_list(names), "}: ", brief(net.rewards()[i].value));
  }
  if (net.rewards().size() > kMostShown)
    caption += fmt::format("\nand {} more", net.rewards().size() - kMostShown);
  return highlight ? caption + '\n' + highlight->caption : caption;
}

// A long label goes onto several lines.
std::string wrapped(std::string_view label) {
  constexpr std::size_t kWidth = 16;
  std::string text;
  std::size_t line_start = 0;
  for (std::string_view word = take_word(label); !word.empty(); word = take_word(label)) {
    const bool breaks = text.size() - line_start + word.size() > kWidth;
    if (!text.empty()) text += breaks ? '\n' : ' ';
    if (breaks) line_start = text.size();
    text += word;
  }
  return text;
}

// A recorder is not drawn: the transitions that it records take its colour.
struct Rewarded {
  std::vector<int> signs;
  std::vector<bool> recorders;

  [[nodiscard]] int sign_of(std::span<const Arc> outputs) const {
    const auto paid = std::ranges::find_if(
        outputs, [&](const Arc& arc) { return recorders[arc.place] && signs[arc.place] != 0; });
    return paid == outputs.end() ? 0 : signs[paid->place];
  }
};

std::string_view fill_of(int sign) {
  return sign == 0 ? "" : sign > 0 ? ", fillcolor=\"#ffe14d\"" : ", fillcolor=\"#f4766b\"";
}

void put_places(std::string& out, const Net& net, const Rewarded& rewarded) {
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    if (rewarded.recorders[place]) continue;
    const Tokens tokens = net.tokens(place);
    const std::string content = tokens == 0 ? "" : tokens == 1 ? "\u25CF" : std::to_string(tokens);
    out += fmt::format("  p{} [shape=circle, width=0.35, fixedsize=shape, label={}, xlabel={}{}]\n", place,
                       dot_string(content),
                       dot_string(wrapped(shown_name(net.place_look(place), net.place_id(place)))),
                       fill_of(rewarded.signs[place]));
  }
}

void put_transition(std::string& out, const Net& net, TransitionId transition, bool is_off,
                    const Rewarded& rewarded) {
  const int sign = rewarded.sign_of(net.outputs(transition));
  const NodeLook& look = net.transition_look(transition);
  std::string label = wrapped(shown_name(look, net.transition_id(transition)));
  if (net.rate(transition) != 1) put(label, "\nrate ", brief(net.rate(transition)));
  out += fmt::format("  t{} [shape=box, width=0.35, height=0.3, margin=\"0.07,0.04\", label={}{}{}{}]\n",
                     transition, dot_string(label), net.is_controllable(transition) ? ", peripheries=2" : "",
                     look.invisible && sign == 0 ? ", fillcolor=\"#dddddd\"" : fill_of(sign),
                     is_off ? kGrey : "");
  const auto style = [&](const Arc& arc) {
    return fmt::format(" [label=\"{}\"{}]\n", arc.weight > 1 ? std::to_string(arc.weight) : "",
                       is_off ? kGrey : "");
  };
  for (const Arc& arc : net.inputs(transition))
    out += fmt::format("  p{} -> t{}{}", arc.place, transition, style(arc));
  for (const Arc& arc : net.outputs(transition)) {
    if (!rewarded.recorders[arc.place])
      out += fmt::format("  t{} -> p{}{}", transition, arc.place, style(arc));
  }
}

void put_cells(std::string& out, const Net& net) {
  const Rows<TransitionId> cells = cells_by_inputs(net);
  for (std::uint32_t cell = 0; cell < cells.size(); ++cell) {
    if (cells[cell].size() < 2) continue;
    out += fmt::format(
        "  subgraph cluster_{} {{ label=\"\"; style=\"rounded,filled\"; color=\"#e3edf7\"; margin=5;", cell);
    for (const TransitionId transition : cells[cell]) out += fmt::format(" t{};", transition);
    out += " }\n";
  }
}

}  // namespace

std::string draw_net(const Net& net, const std::optional<Highlight>& highlight) {
  std::string out = dot_header("TB", caption_of(net, highlight));
  const Rewarded rewarded = {reward_signs(net), recorders_of(net)};
  put_places(out, net, rewarded);
  const std::vector<bool> active =
      active_transitions(net, highlight ? highlight->witness : Witness(net.transition_count()));
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition)
    put_transition(out, net, transition, !active[transition], rewarded);
  put_cells(out, net);
  return out + "}\n";
}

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
