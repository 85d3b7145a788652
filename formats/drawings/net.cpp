#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/drawings/drawings.hpp"
#include "formats/drawings/legend.hpp"
#include "formats/io/strings.hpp"
#include "formats/nets/recorders.hpp"
#include "libsdpn/analysis/structure.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

constexpr std::string_view kSilentFill = "#404040";
constexpr std::string_view kCellFill = "#e3edf7";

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
  std::string caption = highlight ? highlight->caption + '\n' : "";
  for (std::size_t i = 0; i < std::min(net.rewards().size(), kMostShown); ++i) {
    std::vector<std::string> names;
    for (const PlaceId place : net.rewards()[i].places)
      names.emplace_back(shown_name(net.place_look(place), net.place_id(place)));
    put(caption,
        i == 0       ? "rewards  "
        : i % 3 == 0 ? "\n"
                     : "    ",
        '{', abridged_list(names), "}: ", brief(net.rewards()[i].value));
  }
  if (net.rewards().size() > kMostShown)
    caption += fmt::format("\nand {} more", net.rewards().size() - kMostShown);
  return std::string(trimmed(caption));
}

// Only what is certain is shown as 100%. The count is left out where it is no more than the probability.
std::string frequency_line(const Frequency& frequency) {
  const auto& [probability, count] = frequency;
  std::string percent = rounded_decimal(probability * 100, 3);
  if (percent == "100" && probability != 1) percent = ">99.9";
  if (count == probability) return percent + '%';
  return fmt::format("{}%, {}\u00D7", percent, count ? rounded_decimal(*count, 3) : "\u221E");
}

class NetPicture {
 public:
  NetPicture(const Net& net, const std::optional<Highlight>& highlight)
      : net_(net),
        highlight_(highlight),
        signs_(reward_signs(net)),
        recorders_(recorders_of(net)),
        off_(net.transition_count()) {
    const std::vector<TransitionId> controls = net.controllable_transitions();
    for (std::size_t position = 0; highlight && position < controls.size(); ++position)
      off_[controls[position]] = highlight->witness[position] != 0;
  }

  std::string text() && {
    out_ = dot_header(caption_of(net_, highlight_));
    for (PlaceId place = 0; place < net_.place_count(); ++place) {
      if (!recorders_[place]) put_place(place);
    }
    for (TransitionId transition = 0; transition < net_.transition_count(); ++transition) {
      put_transition(transition);
      put_arcs(transition);
    }
    put_cells();
    return out_ + dot_legend(legend()) + "}\n";
  }

 private:
  // What the legend has to explain.
  struct Used {
    bool reward = false;
    bool penalty = false;
    bool silent = false;
    bool cell = false;
    bool frequency = false;
    bool count = false;
  };

  std::string_view fill(int sign) {
    used_.reward = used_.reward || sign > 0;
    used_.penalty = used_.penalty || sign < 0;
    return fill_for_sign(sign);
  }

  // A recorder is not drawn: the transitions that it records take its colour.
  [[nodiscard]] int sign_of(TransitionId transition) const {
    for (const Arc& arc : net_.outputs(transition)) {
      if (recorders_[arc.place] && signs_[arc.place] != 0) return signs_[arc.place];
    }
    return 0;
  }

  void put_place(PlaceId place) {
    const Tokens tokens = net_.tokens(place);
    std::string label = wrapped(shown_name(net_.place_look(place), net_.place_id(place)));
    if (tokens > 0) put(label, '\n', tokens > 1 ? std::to_string(tokens) + ' ' : "", "\u25CF");
    out_ += fmt::format(
        "  p{} [shape=ellipse, width=0.36, height=0.36, margin=0.01, fontsize=9, label={}, "
        "fillcolor=\"{}\"]\n",
        place, dot_string(label), fill(signs_[place]));
  }

  // A silent transition's name is a miner's, and is of use only to switch it off.
  std::string label_of(TransitionId transition) {
    const NodeLook& look = net_.transition_look(transition);
    std::string label;
    if (!look.invisible) {
      label = wrapped(shown_name(look, net_.transition_id(transition)));
    } else if (net_.is_controllable(transition) || sign_of(transition) != 0) {
      label = net_.transition_id(transition);
    }
    if (net_.rate(transition) != 1) put(label, "\nrate ", brief(net_.rate(transition)));
    if (!net_.cost(transition).is_zero()) put(label, "\ncost ", brief(net_.cost(transition)));
    if (off_[transition]) {
      label += "\nOFF";
    } else if (highlight_ && !highlight_->frequencies.empty()) {
      const Frequency& frequency = highlight_->frequencies[transition];
      put(label, '\n', frequency_line(frequency));
      used_.frequency = true;
      used_.count = used_.count || frequency.expected_count != frequency.probability;
    }
    return std::string(trimmed(label));
  }

  void put_transition(TransitionId transition) {
    const int sign = sign_of(transition);
    const bool is_dark = net_.transition_look(transition).invisible && sign == 0;
    used_.silent = used_.silent || is_dark;
    out_ += fmt::format(
        "  t{} [shape=box, width=0.35, height=0.2, margin=\"0.07,0.04\", label={}, fillcolor=\"{}\"{}{}{}]\n",
        transition, dot_string(label_of(transition)), is_dark ? kSilentFill : fill(sign),
        is_dark ? ", fontcolor=white, fontsize=9" : "",
        net_.is_controllable(transition) ? ", peripheries=2" : "",
        off_[transition] ? fmt::format(", penwidth=2.5, color=\"{}\"", kChoiceColour) : "");
  }

  [[nodiscard]] bool never_fires(TransitionId transition) const {
    return off_[transition] || net_.rate(transition).is_zero() ||
           (highlight_ && !highlight_->frequencies.empty() &&
            highlight_->frequencies[transition].probability.is_zero());
  }

  void put_arcs(TransitionId transition) {
    const auto style = [&](const Arc& arc) {
      std::string attributes = arc.weight > 1 ? fmt::format("label=\" {}\" ", arc.weight) : "";
      if (never_fires(transition)) attributes += "style=dashed color=\"#909090\"";
      return attributes.empty() ? "\n" : fmt::format(" [{}]\n", trimmed(attributes));
    };
    for (const Arc& arc : net_.inputs(transition))
      out_ += fmt::format("  p{} -> t{}{}", arc.place, transition, style(arc));
    for (const Arc& arc : net_.outputs(transition)) {
      if (!recorders_[arc.place]) out_ += fmt::format("  t{} -> p{}{}", transition, arc.place, style(arc));
    }
  }

  void put_cells() {
    const Rows<TransitionId> cells = cells_by_inputs(net_);
    for (std::uint32_t cell = 0; cell < cells.size(); ++cell) {
      if (cells[cell].size() < 2) continue;
      used_.cell = true;
      out_ +=
          fmt::format(R"(  subgraph cluster_{} {{ label=""; style="rounded,filled"; color="{}"; margin=5;)",
                      cell, kCellFill);
      for (const TransitionId transition : cells[cell]) out_ += fmt::format(" t{};", transition);
      out_ += " }\n";
    }
  }

  [[nodiscard]] std::vector<LegendEntry> legend() const {
    using Border = LegendEntry::Border;
    std::vector<LegendEntry> entries;
    const auto add_if = [&](bool used, const LegendEntry& entry) {
      if (used) entries.push_back(entry);
    };
    add_if(used_.reward, {"rewarded", Border::plain, kRewardFill});
    add_if(used_.penalty, {"penalised", Border::plain, kPenaltyFill});
    add_if(!net_.controllable_transitions().empty(), {"controllable", Border::doubled});
    add_if(contains(off_, true), {"switched off", Border::bold, "white", kChoiceColour, "OFF"});
    add_if(used_.silent, {"silent", Border::plain, kSilentFill});
    add_if(used_.cell, {"transitions with the same inputs", Border::none, kCellFill});
    add_if(std::ranges::any_of(indices(net_.transition_count()),
                               [&](TransitionId each) { return never_fires(each); }),
           {"never taken", Border::none, "white", "#707070", "- - -"});
    add_if(used_.frequency, {"probability of firing at all", Border::none, "white", "black", "%"});
    add_if(used_.count, {"expected number of firings", Border::none, "white", "black", "\u00D7"});
    return entries;
  }

  const Net& net_;
  const std::optional<Highlight>& highlight_;
  std::vector<int> signs_;       // per place
  std::vector<bool> recorders_;  // per place
  std::vector<bool> off_;        // per transition
  Used used_;
  std::string out_;
};

}  // namespace

std::string draw_net(const Net& net, const std::optional<Highlight>& highlight) {
  return NetPicture(net, highlight).text();
}

}  // namespace sdpn
