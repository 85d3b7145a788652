#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "formats/io/escape.hpp"
#include "formats/io/growing_text.hpp"
#include "formats/io/strings.hpp"
#include "formats/registry.hpp"
#include "libsdpn/reduce/net_to_mdp.hpp"
#include "libsdpn/support/decimal.hpp"

// A net's Markov decision process for PRISM and Storm. Users' ids appear only in comments, and escaped.
namespace sdpn {
namespace {

constexpr std::string_view kProperty = "R{\"reward\"}max=? [ C ]";

Mdp process_of(const Net& net, const Writing& writing) {
  Mdp mdp = net_to_mdp(net, writing.options.shift_rewards, writing.budget);
  const auto is_negative = [](const Mdp::State& state) {
    return std::ranges::any_of(state.actions,
                               [](const Mdp::Action& action) { return action.reward.sign() < 0; });
  };
  if (std::ranges::any_of(mdp.states, is_negative))
    writing.warn(
        "some steps have negative rewards, which PRISM and Storm mostly refuse; --shift avoids them");
  return mdp;
}

std::string header(const Net& net, const Mdp& mdp) {
  std::string text =
      fmt::format("// The decision process of a Petri net. Its property is\n// {}\n", kProperty);
  if (!mdp.shift.is_zero())
    text += fmt::format("// The rewards are shifted: subtract {} from the result.\n", mdp.shift.to_string());
  if (net.threshold())
    text +=
        fmt::format("// The threshold for the result is {}.\n", (*net.threshold() + mdp.shift).to_string());
  return text;
}

std::string describe(const Net& net, const Mdp::State& state) {
  std::string text = "marking";
  for (const auto& [place, tokens] : state.marking)
    put(text, ' ', percent_escaped(net.place_id(place)), tokens > 1 ? '=' + std::to_string(tokens) : "");
  for (const PlaceId place : state.seen)
    put(text, place == state.seen.front() ? ", seen " : " ", percent_escaped(net.place_id(place)));
  if (state.offered != kNone) put(text, ", offered ", percent_escaped(net.transition_id(state.offered)));
  return text;
}

std::string name_of(const Mdp::Action& action, std::size_t index) {
  return action.stops ? "stop" : 'a' + std::to_string(index);
}

// PRISM's integers have 32 bits, and a point makes a number a double there.
std::string prism_number(const Rational& value) {
  const auto literal = [](const Rational& integer) {
    return integer.to_string() + (integer.abs() > INT32_MAX ? ".0" : "");
  };
  if (std::max(value.numerator().abs(), value.denominator()) > power_of_ten(300))
    return rounded_decimal(value, 17);
  return value.is_integer() ? literal(value)
                            : literal(value.numerator()) + '/' + literal(value.denominator());
}

std::string drn_number(const Rational& value) { return exact_decimal(value).value_or(value.to_string()); }

}  // namespace

Written write_prism(const Instance& instance, const Writing& writing) {
  const Net& net = std::get<Net>(instance);
  const Mdp mdp = process_of(net, writing);
  std::string out =
      header(net, mdp) + fmt::format("mdp\n\nmodule net\n  s : [0..{}] init 0;\n", mdp.states.size() - 1);
  std::string rewards;
  for (std::size_t index = 0; index < mdp.states.size(); ++index) {
    const Mdp::State& state = mdp.states[index];
    put(out, "  // ", describe(net, state), '\n');
    for (std::size_t choice = 0; choice < state.actions.size(); ++choice) {
      check_growth(out, writing.budget);
      const Mdp::Action& action = state.actions[choice];
      const std::string guard = fmt::format("  [{}] s={}", name_of(action, choice), index);
      put(out, guard);
      for (const auto& [next, probability] : action.successors) {
        put(out, next == action.successors.front().first ? " -> " : " + ", prism_number(probability),
            ":(s'=", std::to_string(next), ')');
      }
      put(out, ';', action.deactivated.empty() ? "" : " // deactivates");
      for (const TransitionId transition : action.deactivated)
        put(out, ' ', percent_escaped(net.transition_id(transition)));
      put(out, '\n');
      if (!action.reward.is_zero()) put(rewards, guard, " : ", prism_number(action.reward), ";\n");
    }
  }
  put(out, "endmodule\n\nrewards \"reward\"\n", rewards.empty() ? "  true : 0;\n" : rewards, "endrewards\n");
  return {std::move(out), {{".props", std::string(kProperty) + '\n'}}};
}

Written write_drn(const Instance& instance, const Writing& writing) {
  const Net& net = std::get<Net>(instance);
  Mdp mdp = process_of(net, writing);
  // Storm takes a reward model of zeros for a missing one, and throws. A state that nothing leads to may pay.
  const auto pays = [](const Mdp::State& state) {
    return std::ranges::any_of(state.actions,
                               [](const Mdp::Action& action) { return !action.reward.is_zero(); });
  };
  if (std::ranges::none_of(mdp.states, pays)) mdp.states.push_back({{}, {}, {{{}, 1, {{0, 1}}}}});
  std::size_t choices = 0;
  for (const Mdp::State& state : mdp.states) choices += state.actions.size();
  std::string out =
      header(net, mdp) +
      fmt::format(
          "@type: MDP\n@parameters\n\n@reward_models\nreward\n@nr_states\n{}\n@nr_choices\n{}\n@model\n",
          mdp.states.size(), choices);
  for (std::size_t index = 0; index < mdp.states.size(); ++index) {
    const Mdp::State& state = mdp.states[index];
    put(out, "state ", std::to_string(index), " [0]", index == 0 ? " init\n" : "\n");
    for (std::size_t choice = 0; choice < state.actions.size(); ++choice) {
      check_growth(out, writing.budget);
      put(out, "\taction ", name_of(state.actions[choice], choice), " [",
          drn_number(state.actions[choice].reward), "]\n");
      for (const auto& [next, probability] : state.actions[choice].successors)
        put(out, "\t\t", std::to_string(next), " : ", drn_number(probability), '\n');
    }
  }
  return {std::move(out)};
}

}  // namespace sdpn
