#include "formats/reports/explanation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/strings.hpp"
#include "formats/nets/recorders.hpp"
#include "formats/questions/lists.hpp"
#include "formats/questions/node_names.hpp"
#include "formats/reports/answer.hpp"
#include "formats/reports/columns.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

constexpr int kTableDigits = 6;

// Columns under their headings. The line of the greatest weight comes first.
class RankedTable {
 public:
  using Cells = std::vector<std::string>;

  explicit RankedTable(Cells headings) : headings_(std::move(headings)) {}

  void add(double weight, Cells cells) { lines_.emplace_back(weight, std::move(cells)); }

  /// Nothing if it has no lines.
  [[nodiscard]] std::string text() && {
    if (lines_.empty()) return {};
    std::ranges::stable_sort(lines_, {}, [](const auto& line) { return -line.first; });
    std::vector<Cells> lines = {headings_};
    for (auto& [weight, cells] : lines_) lines.push_back(std::move(cells));
    return '\n' + in_columns(lines);
  }

 private:
  Cells headings_;
  std::vector<std::pair<double, Cells>> lines_;
};

std::string figure(const Rational& value) { return rounded_decimal(value, kTableDigits); }
std::string signed_figure(const Rational& value) { return (value.sign() > 0 ? "+" : "") + figure(value); }

std::vector<std::string> names_of(const Net& net, const Reward& reward) {
  std::vector<std::string> names;
  for (const PlaceId place : reward.places) {
    const NodeLook& look = net.place_look(place);
    const std::string_view label = look.is_recorder ? recorded_name(look) : look.label;
    names.emplace_back(label.empty() ? net.place_id(place) : label);
  }
  return names;
}

std::string control_name(const Net& net, TransitionId control) {
  const std::string& label = net.transition_look(control).label;
  const std::string_view id = net.transition_id(control);
  return label.empty() || label == id ? as_listed(id)
                                      : fmt::format("{} ({})", as_listed(label), as_list_item(id));
}

std::string controls_table(const Net& net, const Witness& policy, const NetExplanation& explanation) {
  RankedTable table({"control", "is", "value if flipped", "change"});
  std::string refusals;
  for (std::size_t position = 0; position < policy.size(); ++position) {
    const Flip& flip = explanation.flips[position];
    const std::string name = control_name(net, flip.control);
    const char* state = policy[position] == 0 ? "on" : "off";
    if (flip.value) {
      const Rational change = *flip.value - explanation.value;
      table.add(change.abs().to_double(), {name, state, figure(*flip.value), signed_figure(change)});
    } else {
      table.add(-1, {name, state, "none"});
      put(refusals, "  if ", name, " is flipped, ", flip.refusal, '\n');
    }
  }
  return std::move(table).text() + refusals;
}

std::string rewards_table(const Net& net, const NetExplanation& explanation) {
  RankedTable table({"reward", "pays", "probability", "share"});
  for (std::size_t index = 0; index < net.rewards().size(); ++index) {
    const Reward& reward = net.rewards()[index];
    const Rational& probability = explanation.reward_probabilities[index];
    const Rational share = reward.value * probability;
    std::vector<std::string> names = names_of(net, reward);
    for (std::string& name : names) name = as_listed(name);
    table.add(share.abs().to_double(),
              {names.empty() ? "always" : abridged_list(names, " & "), figure(reward.value),
               probability_figure(probability), signed_figure(share)});
  }
  return std::move(table).text();
}

std::string activities_table(const Net& net, const NetExplanation& explanation) {
  RankedTable::Cells headings = {"activity", "probability", "expected count"};
  if (net.has_costs()) headings.emplace_back("expected cost");
  RankedTable table(std::move(headings));
  Rational silent_cost = explanation.expected_cost;
  for (const ActivityFigures& activity : explanation.activities) {
    const auto& [probability, count] = activity.frequency;
    RankedTable::Cells cells = {as_listed(activity.name), probability_figure(probability),
                                count ? figure(*count) : "infinite"};
    if (net.has_costs()) cells.push_back(figure(activity.expected_cost));
    table.add((net.has_costs() ? activity.expected_cost.abs() : probability).to_double(), std::move(cells));
    silent_cost -= activity.expected_cost;
  }
  if (!silent_cost.is_zero())
    table.add(silent_cost.abs().to_double(), {"silent steps", "", "", figure(silent_cost)});
  return std::move(table).text();
}

Json optional_text(const std::string& text) { return text.empty() ? Json() : Json(text); }

}  // namespace

Json::Members explanation_members(const Net& net, const Witness& policy, const NetExplanation& explanation) {
  std::vector<Json> controls;
  for (std::size_t position = 0; position < policy.size(); ++position) {
    const Flip& flip = explanation.flips[position];
    controls.push_back(Json::object({{"id", net.transition_id(flip.control)},
                                     {"label", optional_text(net.transition_look(flip.control).label)},
                                     {"deactivated", policy[position] != 0},
                                     {"value_if_flipped", flip.value},
                                     {"refusal", optional_text(flip.refusal)}}));
  }
  std::vector<Json> rewards;
  for (std::size_t index = 0; index < net.rewards().size(); ++index) {
    const Reward& reward = net.rewards()[index];
    const Rational& probability = explanation.reward_probabilities[index];
    std::vector<Json> places;
    for (const PlaceId place : reward.places) places.emplace_back(net.place_id(place));
    rewards.push_back(Json::object({{"names", Json::strings(names_of(net, reward))},
                                    {"places", Json::array(places)},
                                    {"value", reward.value},
                                    {"probability", probability},
                                    {"share", reward.value * probability}}));
  }
  std::vector<Json> activities;
  for (const ActivityFigures& activity : explanation.activities) {
    activities.push_back(Json::object({{"name", activity.name},
                                       {"probability", activity.frequency.probability},
                                       {"expected_count", activity.frequency.expected_count},
                                       {"expected_cost", activity.expected_cost}}));
  }
  return {{"controls", Json::array(controls)},
          {"rewards", Json::array(rewards)},
          {"activities", Json::array(activities)},
          {"expected_cost", explanation.expected_cost}};
}

std::string explanation_tables(const Net& net, const Witness& policy, const NetExplanation& explanation) {
  return controls_table(net, policy, explanation) + rewards_table(net, explanation) +
         activities_table(net, explanation);
}

Json::Members explanation_members(const NetworkExplanation& explanation, bool approximate) {
  Json::Members members;
  const auto add = [&](const std::string& key, const std::optional<Interval>& value) {
    const bool exact = value && value->is_exact() && !approximate;
    const Estimate estimate = value ? estimate_of(*value) : Estimate{"null", "null"};
    members.emplace_back(key, exact ? Json(value->lower) : Json());
    members.emplace_back(key + "_approx", Json::verbatim(estimate.decimal));
    members.emplace_back(key + "_error_bound", exact ? Json() : Json::verbatim(estimate.error_bound));
  };
  add("evidence_probability", explanation.evidence_probability);
  add("posterior", explanation.posterior);
  return members;
}

Json::Members explanation_members(const Cnf& formula, const FormulaExplanation& explanation) {
  std::vector<Json> clauses;
  for (const std::uint32_t index : explanation.unsatisfied) {
    const std::span<const Literal> literals = formula.clause(index);
    clauses.push_back(
        Json::object({{"number", index + 1}, {"literals", Json::array({literals.begin(), literals.end()})}}));
  }
  return {{"unsatisfied", Json::array(clauses)}};
}

std::string explanation_table(const Cnf& formula, const FormulaExplanation& explanation) {
  RankedTable table({"unsatisfied clause", "literals"});
  for (const std::uint32_t index : explanation.unsatisfied) {
    std::vector<std::string> literals;
    for (const Literal literal : formula.clause(index)) literals.push_back(std::to_string(literal));
    table.add(0, {std::to_string(index + 1), literals.empty() ? "none" : abridged_list(literals, " ")});
  }
  return explanation.unsatisfied.empty() ? "\nevery clause is satisfied\n" : std::move(table).text();
}

}  // namespace sdpn
