#include "formats/reports/answer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <variant>
#include <vector>

#include "formats/questions/lists.hpp"
#include "formats/questions/symbols.hpp"
#include "formats/questions/witness.hpp"
#include "libsdpn/model/nouns.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

constexpr int kDoubleDigits = 17;
constexpr int kShownDigits = 12;
constexpr int kFewDigits = 6;
constexpr std::size_t kLongestLeadingFraction = 9;

Rational rounded_up(const Rational& value, int digits) {
  if (value.is_zero()) return value;
  const Rational unit = power_of_ten(decimal_exponent(value) + 1 - digits);
  return -(-value / unit).floor() * unit;
}

// Mined nets have meaningless ids, so people know their transitions only by the labels.
std::string labels_of(const Instance& instance, const std::vector<std::string>& transition_ids) {
  const auto* net = std::get_if<Net>(&instance);
  if (net == nullptr) return "";
  std::vector<std::string> labels;
  bool adds_something = false;
  for (const std::string& id : transition_ids) {
    const std::string& label = net->transition_look(net->find_transition(id).value()).label;
    adds_something = adds_something || (!label.empty() && label != id);
    labels.push_back(quote(label.empty() ? id : label));
  }
  return adds_something ? " (" + abridged_list(labels) + ')' : "";
}

Json::Members members_for(std::string_view problem, const std::optional<Rational>& threshold,
                          const std::optional<Interval>& value, bool approximate,
                          std::optional<bool> exceeds) {
  const bool exact = value && value->is_exact() && !approximate;
  const Estimate estimate = value ? estimate_of(*value) : Estimate{"null", "null"};
  return {{"problem", problem},
          {"value", exact ? Json(value->lower) : Json()},
          {"approx", Json::verbatim(estimate.decimal)},
          {"error_bound", exact ? Json() : Json::verbatim(estimate.error_bound)},
          {"threshold", threshold},
          {"exceeds", exceeds}};
}

}  // namespace

Estimate estimate_of(const Interval& value) {
  const Rational centre = round_to_digits((value.lower + value.upper) / 2, kDoubleDigits);
  const Rational radius =
      std::max(value.upper - centre, centre - value.lower) + centre.abs() * power_of_ten(-15);
  return {rounded_decimal(centre, kDoubleDigits), rounded_decimal(radius, 2, Rounding::away_from_zero)};
}

std::string describe_value(const Interval& value) {
  constexpr int kWide = 1000;
  if ((value.upper - value.lower) * kWide > (value.lower + value.upper).abs()) {
    return fmt::format("between {} and {}",
                       rounded_decimal(-rounded_up(-value.lower, kFewDigits), kFewDigits),
                       rounded_decimal(rounded_up(value.upper, kFewDigits), kFewDigits));
  }
  if (!value.is_exact()) {
    const Estimate estimate = estimate_of(value);
    return fmt::format("{} +/- {}", estimate.decimal, estimate.error_bound);
  }
  const Rational& exact = value.lower;
  if (exact.to_integer()) return exact.to_string();
  const std::string fraction = abridged(exact);
  const std::string decimal = rounded_decimal(exact, kShownDigits);
  const char* relation = round_to_digits(exact, kShownDigits) == exact ? " = " : " ~ ";
  return fraction.size() <= kLongestLeadingFraction ? fraction + relation + decimal
                                                    : decimal + relation + fraction;
}

std::string probability_figure(const Rational& probability) {
  const std::string text = rounded_decimal(probability, kFewDigits);
  return text == "1" && probability != 1 ? ">0.999999" : text;
}

std::string_view meaning_of_value(const Instance& instance) {
  const auto* network = std::get_if<BayesNet>(&instance);
  if (network == nullptr) return {};
  const BayesQuestion& question = network->question();
  if (network->is_weighted()) return "the weight by the file's factors, not normalised";
  if (question.map.empty()) return "the probability P(evidence)";
  if (question.objective == Objective::conditional)
    return "the conditional probability P(evidence | assignment)";
  return question.evidence.empty() ? "the probability P(assignment)"
                                   : "the joint probability P(assignment, evidence)";
}

Rational short_upper_bound(const Rational& bound, const Interval& value) {
  return bound == value.lower || bound.denominator() < power_of_ten(kShownDigits)
             ? bound
             : rounded_up(bound, kDoubleDigits);
}

Rational short_lower_bound(const Interval& value) {
  return value.is_exact() ? value.lower : -rounded_up(-value.lower, kDoubleDigits);
}

Json::Members value_members(const Instance& instance, const std::optional<Interval>& value, bool approximate,
                            std::optional<bool> exceeds) {
  Json::Members members =
      members_for(name_of(problem_of(instance)), threshold_of(instance), value, approximate, exceeds);
  if (const auto* network = std::get_if<BayesNet>(&instance))
    members.emplace_back("objective",
                         network->question().objective == Objective::joint ? "joint" : "conditional");
  return members;
}

Json::Members value_members(const Diagram& diagram, const std::optional<Interval>& value, bool approximate,
                            std::optional<bool> exceeds) {
  return members_for(kDiagramProblem, diagram.threshold(), value, approximate, exceeds);
}

Json::Members witness_members(const Document& document, const Witness& witness) {
  const Instance& instance = document.instance;
  if (has_policies(instance)) return {{"deactivated", Json::strings(deactivated_ids(instance, witness))}};
  const auto* formula = std::get_if<Cnf>(&instance);
  const auto object_of = [&](const Model& states) {
    Json::Members members;
    for (const auto& [name, state] : states)
      members.emplace_back(
          name, formula == nullptr || state.starts_with('#') ? Json(state) : Json(state == "true"));
    return Json::object(members);
  };
  if (formula == nullptr || formula->symbols().empty())
    return {{"assignment", object_of(assigned_states(instance, witness))}};
  const Json model = object_of(model_of(*formula, witness));
  return {
      {"assignment", document.format == Format::smt2 ? model : object_of(assigned_states(instance, witness))},
      {"model", model}};
}

std::pair<std::string, std::string> describe_witness(const Document& document, const Witness& witness) {
  const Instance& instance = document.instance;
  std::vector<std::string> items;
  if (has_policies(instance)) {
    const std::vector<std::string> ids = deactivated_ids(instance, witness);
    for (const std::string& id : ids) items.push_back(as_list_item(id));
    return {"deactivate", items.empty() ? "nothing" : abridged_list(items, ",") + labels_of(instance, ids)};
  }
  const auto* formula = std::get_if<Cnf>(&instance);
  const bool has_symbols = formula != nullptr && !formula->symbols().empty();
  for (const auto& [name, state] :
       has_symbols ? model_of(*formula, witness) : assigned_states(instance, witness)) {
    items.push_back(formula != nullptr && !has_symbols ? (state == "true" ? "" : "-") + name
                                                       : as_list_item(name) + '=' + as_list_item(state));
  }
  return {"assign", items.empty() ? "nothing" : abridged_list(items, ",")};
}

}  // namespace sdpn
