// Each root of the graph becomes one token, which passes each component in one turn: it is asked about the
// controls inside, and then takes a cell whose rates are the probabilities for those answers. If it wins, it
// marks a place that is rewarded with the width of the root's range. One token never returns to a place, so
// the net is safe and acyclic.
//
// A control that is asked about in several places must give the same answer everywhere. It is tied: a choice
// at the start, between `on` and `off`, hands out a token for each of those places, as bn2pnml does for a MAP
// variable. Every cell reads only places of its own, which keeps the net free-choice. With both sides off,
// tokens stop and lose.
#include "libsdpn/reduce/net_to_safc/unrolling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <set>
#include <string>
#include <utility>

#include "libsdpn/reduce/net_to_safc/exits.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

using Link = DecisionGraph::Link;

using Reach = ExitDiagram::Reach;

// Where a few controls recur at many nodes, a case for each of their settings is the smaller net.
Reach reach_for(const DecisionGraph& graph, std::uint32_t root) {
  constexpr std::size_t kMostControls = 10;
  std::set<TransitionId> controls;
  std::set<std::uint32_t> found = {root};
  std::size_t uses = 0;
  for (std::vector<std::uint32_t> pending = {root}; !pending.empty();) {
    const DecisionGraph::Node& node = graph.nodes[pending.back()];
    pending.pop_back();
    for (const TransitionId control : controls_of(node)) {
      controls.insert(control);
      ++uses;
    }
    if (controls.size() > kMostControls) return Reach::component;
    for_each_link(node, [&](const Link& link) {
      if (found.insert(link.node).second) pending.push_back(link.node);
    });
  }
  return std::size_t{1} << controls.size() <= 2 * uses && uses > controls.size() ? Reach::everything
                                                                                 : Reach::component;
}

// Per node, whether its controls can stay transitions of one cell: it is in no loop, only one token comes by,
// they occur nowhere else, and with all of them off the node has its lowest value.
std::vector<bool> plain_nodes(const Net& net, const DecisionGraph& graph, const ExitDiagram& exits) {
  constexpr std::uint32_t kSeveral = kNone - 1;
  std::vector<std::uint32_t> token_at(graph.nodes.size(), kNone);
  const auto arrive = [&](std::uint32_t node, std::uint32_t token) {
    std::uint32_t& known = token_at[component_of(graph, node).begin];
    known = known == kNone || known == token ? token : kSeveral;
  };
  for (std::uint32_t root = 0; root < graph.roots.size(); ++root) {
    const std::uint32_t node = graph.roots[root].node;
    if (node != kNone) arrive(node, reach_for(graph, node) == Reach::everything ? kSeveral : root);
  }
  std::vector<std::size_t> uses(net.transition_count());
  for (std::uint32_t node = count_of(graph.nodes); node-- > 0;) {
    const std::uint32_t token = token_at[component_of(graph, node).begin];
    for_each_link(graph.nodes[node], [&](const Link& link) { arrive(link.node, token); });
    for (const TransitionId control : controls_of(graph.nodes[node]))
      uses[control] += token == kSeveral ? 2 : 1;
  }
  std::vector<bool> plain;
  for (std::uint32_t index = 0; index < graph.nodes.size(); ++index) {
    const DecisionGraph::Node& node = graph.nodes[index];
    const DecisionGraph::Loop component = component_of(graph, index);
    const std::vector<TransitionId> controls = controls_of(node);
    plain.push_back(component.end - component.begin == 1 && !controls.empty() &&
                    (!can_idle(node) || node.idle == Link{exits.range(index).lower}) &&
                    std::ranges::all_of(controls, [&](TransitionId control) { return uses[control] == 1; }));
  }
  return plain;
}

class Unrolling {
 public:
  Unrolling(const Net& source, const DecisionGraph& graph, const Budget& budget)
      : source_(source),
        graph_(graph),
        budget_(budget),
        exits_(source, graph, budget),
        plain_(plain_nodes(source, graph, exits_)),
        images_(source.transition_count(), {kNone, kNone}) {
    for (TransitionId transition = 0; transition < source.transition_count(); ++transition)
      names_.reserve(source.transition_id(transition));
  }

  Unrolled build() && {
    std::vector<PlaceId> marked = {place("start")};
    for (const Link& root : graph_.roots) {
      const Interval range = root.node == kNone ? Interval() : exits_.range(root.node);
      rewards_.push_back({{}, root.gain + range.lower});
      if (range.is_exact()) continue;
      won_ = place("won");
      rewards_.push_back({{won_}, range.upper - range.lower});
      append(marked, places_at(stop_for(root.node, reach_for(graph_, root.node))));
      while (!pending_.empty()) add_cells();
      stops_.clear();
    }
    Net net = std::move(builder_).build();
    for (const PlaceId start : marked) net.set_tokens(start, 1);
    net.set_rewards(std::move(rewards_));
    net.set_threshold(source_.threshold());
    net.set_look(std::move(look_));

    const std::vector<TransitionId> controls = net.controllable_transitions();
    std::vector<Unrolled::Image> images;
    for (const TransitionId control : source_.controllable_transitions())
      images.push_back({position_in_sorted(controls, images_[control][kOn]),
                        position_in_sorted(controls, images_[control][kOff])});
    return {std::move(net), std::move(images)};
  }

 private:
  static constexpr std::size_t kOff = 0;
  static constexpr std::size_t kOn = 1;
  // Where a token can wait: at a plain node, or at an item of the exit diagram.
  struct Stop {
    bool is_node;
    std::uint32_t index;

    auto operator<=>(const Stop&) const = default;
  };

  PlaceId place(const std::string& wish, Tokens tokens = 0) {
    return builder_.add_place(names_.take(wish), tokens);
  }

  TransitionId step(const Rational& rate) {
    return builder_.add_transition(names_.take(fmt::format("step{}", ++steps_)), rate);
  }

  TransitionId controllable(const std::string& id, const Rational& rate, std::string label) {
    const TransitionId transition = builder_.add_transition(id, rate, true);
    look_.transitions.resize(transition + 1);
    look_.transitions.back().label = std::move(label);
    return transition;
  }

  // A question about a control has one place for each answer, and the token marks both.
  const std::vector<PlaceId>& places_at(Stop stop) {
    const auto [entry, is_new] = stops_.try_emplace(stop);
    if (!is_new) return entry->second;
    pending_.push_back(stop);
    const std::string name = fmt::format("at{}", ++stop_count_);
    if (stop.is_node || exits_[stop.index].control == kNone) return entry->second = {place(name)};
    return entry->second = {place(name + ".off"), place(name + ".on")};
  }

  Stop stop_for(std::uint32_t node, Reach reach = Reach::component) {
    return plain_[node] ? Stop{true, node} : Stop{false, exits_.entry(node, reach)};
  }

  // A new place that is marked if the control has this setting.
  PlaceId answer(TransitionId control, std::size_t setting) {
    const std::string id(source_.transition_id(control));
    std::array<TransitionId, 2>& tie = images_[control];
    if (tie[kOn] == kNone) {
      const std::string& label = source_.transition_look(control).label;
      const PlaceId choice = place("choose." + id, 1);
      tie[kOn] = controllable(names_.take("on." + id), 1, label.empty() ? "" : "allow " + label);
      tie[kOff] = controllable(names_.take("off." + id), 1, label.empty() ? "" : "forbid " + label);
      for (const TransitionId side : tie) builder_.add_input(side, choice);
    }
    const PlaceId copy = place(fmt::format("is_{}.{}", setting == kOn ? "on" : "off", id));
    builder_.add_output(tie.at(setting), copy);
    return copy;
  }

  void connect(TransitionId transition, const std::vector<PlaceId>& inputs,
               const std::vector<PlaceId>& outputs) {
    for (const PlaceId input : inputs) builder_.add_input(transition, input);
    for (const PlaceId output : outputs) builder_.add_output(transition, output);
  }

  void add_turn(const std::vector<PlaceId>& inputs, const Turn& turn) {
    Rational loss = 1 - turn.win;
    if (!turn.win.is_zero()) connect(step(turn.win), inputs, {won_});
    for (const auto& [node, probability] : turn.onward) {
      const std::vector<PlaceId>& outputs = places_at(stop_for(node));
      connect(step(probability), inputs, outputs);
      loss -= probability;
    }
    if (!loss.is_zero()) connect(step(loss), inputs, {});
  }

  // The places to mark for an item. A sure outcome needs no cell of its own.
  std::vector<PlaceId> places_for(std::uint32_t index) {
    const ExitDiagram::Item item = exits_[index];
    if (item.control == kNone && item.turn == Turn()) return {};
    if (item.control == kNone && item.turn.win == 1) return {won_};
    const bool goes_on =
        item.control == kNone && item.turn.onward.size() == 1 && item.turn.onward.begin()->second == 1;
    return places_at(goes_on ? stop_for(item.turn.onward.begin()->first) : Stop{false, index});
  }

  void add_plain_cell(const std::vector<PlaceId>& inputs, std::uint32_t node) {
    for (const DecisionGraph::Move& move : graph_.nodes[node].moves) {
      const std::vector<PlaceId> outputs = places_for(exits_.leaf_behind(node, move.link));
      if (move.control == kNone) {
        connect(step(move.rate), inputs, outputs);
        continue;
      }
      images_[move.control][kOn] = controllable(std::string(source_.transition_id(move.control)), move.rate,
                                                source_.transition_look(move.control).label);
      connect(images_[move.control][kOn], inputs, outputs);
    }
  }

  void add_cells() {
    budget_.check();
    const Stop stop = pending_.back();
    pending_.pop_back();
    const std::vector<PlaceId>& places = stops_.at(stop);
    if (stop.is_node) return add_plain_cell(places, stop.index);
    const ExitDiagram::Item item = exits_[stop.index];
    if (item.control == kNone) return add_turn(places, item.turn);
    for (const std::size_t setting : {kOff, kOn}) {
      const std::uint32_t next = setting == kOn ? item.if_on : item.if_off;
      const ExitDiagram::Item behind = exits_[next];
      if (behind.control == kNone && behind.turn == Turn()) continue;
      const std::vector<PlaceId> inputs = {places[setting], answer(item.control, setting)};
      if (behind.control == kNone) {
        add_turn(inputs, behind.turn);
      } else {
        connect(step(1), inputs, places_at({false, next}));
      }
    }
  }

  const Net& source_;
  const DecisionGraph& graph_;
  const Budget& budget_;
  ExitDiagram exits_;
  std::vector<bool> plain_;
  std::vector<std::array<TransitionId, 2>> images_;  // per transition of the source
  NetBuilder builder_;
  NetLook look_;
  UniqueNames names_;
  std::vector<Reward> rewards_;
  std::size_t steps_ = 0;
  std::size_t stop_count_ = 0;

  // Of the current token.
  std::map<Stop, std::vector<PlaceId>> stops_;
  PlaceId won_ = kNone;
  std::vector<Stop> pending_;
};

}  // namespace

Unrolled unroll(const Net& source, const DecisionGraph& graph, const Budget& budget) {
  return Unrolling(source, graph, budget).build();
}

}  // namespace sdpn
