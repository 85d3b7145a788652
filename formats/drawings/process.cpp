#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "formats/drawings/drawings.hpp"
#include "formats/drawings/legend.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// What all actions of the state pay, or 0 if they differ.
Rational common_reward(const Mdp::State& state) {
  const Rational& reward = state.actions.front().reward;
  return std::ranges::count(state.actions, reward, &Mdp::Action::reward) == std::ssize(state.actions) ? reward
                                                                                                      : 0;
}

std::string deactivated_by(const Net& net, const Mdp::Action& action) {
  std::vector<std::string> ids;
  for (const TransitionId transition : action.deactivated) ids.emplace_back(net.transition_id(transition));
  return '{' + abridged_list(ids, ",") + '}';
}

bool has_made_its_choice(const Mdp::State& state) {
  return state.actions.size() == 1 && !state.actions.front().deactivated.empty();
}

std::string state_label(const Net& net, const Mdp::State& state) {
  std::string label = '{' + abridged_list(describe_marking(net, state.marking)) + '}';
  for (const PlaceId place : state.seen)
    put(label, place == state.seen.front() ? "\nseen " : ", ", net.place_id(place));
  if (state.offered != kNone) put(label, "\noffered ", net.transition_id(state.offered));
  if (const Rational reward = common_reward(state); !reward.is_zero()) put(label, "\npays ", brief(reward));
  if (has_made_its_choice(state)) put(label, "\nOFF ", deactivated_by(net, state.actions.front()));
  return label;
}

// A state with a choice leads to one dot for each action.
void put_actions(std::string& out, const Net& net, const Mdp::State& state, std::size_t index) {
  for (std::size_t choice = 0; choice < state.actions.size(); ++choice) {
    const Mdp::Action& action = state.actions[choice];
    std::string from = fmt::format("s{}", index);
    if (state.actions.size() > 1) {
      from += fmt::format("_{}", choice);
      const std::string pays = action.reward == common_reward(state) ? "" : "\n pays " + brief(action.reward);
      out += fmt::format(
          "  {0} [shape=point, width=0.08, fillcolor=black]\n"
          "  s{1} -> {0} [arrowhead=none, color=\"{2}\", fontcolor=\"{2}\", label={3}]\n",
          from, index, kChoiceColour, dot_string(' ' + deactivated_by(net, action) + pays));
    }
    for (const auto& [next, probability] : action.successors) {
      out += fmt::format("  {} -> s{} [label={}]\n", from, next,
                         dot_string(probability == 1 ? "" : ' ' + brief(probability)));
    }
  }
}

std::vector<LegendEntry> process_legend(const Mdp& process) {
  using Border = LegendEntry::Border;
  std::vector<LegendEntry> entries = {{"the initial state", Border::bold}};
  const auto add_if_any = [&](const auto& test, const LegendEntry& entry) {
    if (std::ranges::any_of(process.states, test)) entries.push_back(entry);
  };
  add_if_any([](const Mdp::State& state) { return common_reward(state).sign() > 0; },
             {"rewarded", Border::plain, kRewardFill});
  add_if_any([](const Mdp::State& state) { return common_reward(state).sign() < 0; },
             {"penalised", Border::plain, kPenaltyFill});
  add_if_any([](const Mdp::State& state) { return state.actions.size() > 1; },
             {"an action, which switches these off", Border::none, "white", kChoiceColour, "{t}"});
  add_if_any(has_made_its_choice,
             {"the policy switches these off", Border::plain, "white", kChoiceColour, "OFF"});
  return entries;
}

}  // namespace

std::string draw_process(const Net& net, const Mdp& process, std::string_view caption) {
  std::string out = dot_header(caption);
  for (std::size_t index = 0; index < process.states.size(); ++index) {
    const Mdp::State& state = process.states[index];
    out += fmt::format("  s{} [shape=box, style=\"rounded,filled\", label={}, fillcolor=\"{}\"{}{}]\n", index,
                       dot_string(state_label(net, state)), fill_for_sign(common_reward(state).sign()),
                       index == 0 ? ", penwidth=2.5" : "",
                       has_made_its_choice(state) ? fmt::format(", color=\"{}\"", kChoiceColour) : "");
    put_actions(out, net, state, index);
  }
  return out + dot_legend(process_legend(process)) + "}\n";
}

}  // namespace sdpn
