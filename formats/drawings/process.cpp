#include <fmt/format.h>

#include <cstddef>
#include <string>
#include <vector>

#include "formats/drawings/drawings.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

std::string label_of(const Net& net, const Mdp::State& state) {
  std::string label = '{' + abridged_list(describe_marking(net, state.marking)) + '}';
  for (const PlaceId place : state.seen)
    put(label, place == state.seen.front() ? "\nseen " : ", ", net.place_id(place));
  if (state.offered != kNone) put(label, "\noffered ", net.transition_id(state.offered));
  const Rational& reward = state.actions.front().reward;
  return reward.is_zero() ? label : label + "\npays " + abridged(reward);
}

}  // namespace

// A state with a choice leads to one dot for each action.
std::string draw_process(const Net& net, const Mdp& process) {
  std::string out = dot_header("TB", "\nan arc to a dot names the transitions that are deactivated");
  for (std::size_t index = 0; index < process.states.size(); ++index) {
    const Mdp::State& state = process.states[index];
    const int sign = state.actions.front().reward.sign();
    out += fmt::format("  s{} [shape=box, style=\"rounded,filled\", label={}{}{}]\n", index,
                       dot_string(label_of(net, state)), index == 0 ? ", penwidth=2.5" : "",
                       sign == 0  ? ""
                       : sign > 0 ? ", fillcolor=\"#ffe14d\""
                                  : ", fillcolor=\"#f4766b\"");
    for (std::size_t choice = 0; choice < state.actions.size(); ++choice) {
      const Mdp::Action& action = state.actions[choice];
      std::string from = fmt::format("s{}", index);
      if (state.actions.size() > 1) {
        std::vector<std::string> ids;
        for (const TransitionId transition : action.deactivated)
          ids.emplace_back(net.transition_id(transition));
        from += fmt::format("_{}", choice);
        out += fmt::format(
            "  {0} [shape=point, width=0.08, fillcolor=black]\n  s{1} -> {0} [arrowhead=none, "
            "color=\"#0072b2\", fontcolor=\"#0072b2\", label={2}]\n",
            from, index, dot_string(" {" + abridged_list(ids, ",") + '}'));
      }
      for (const auto& [next, probability] : action.successors) {
        out += fmt::format("  {} -> s{} [label={}]\n", from, next,
                           dot_string(probability == 1 ? "" : ' ' + abridged(probability)));
      }
    }
  }
  return out + "}\n";
}

}  // namespace sdpn
