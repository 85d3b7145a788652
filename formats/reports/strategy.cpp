#include "formats/reports/strategy.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "formats/io/growing_text.hpp"
#include "formats/io/strings.hpp"
#include "formats/reports/answer.hpp"
#include "formats/reports/columns.hpp"
#include "libsdpn/explain/possible_rows.hpp"
#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

constexpr std::size_t kMostShownRows = 64;
constexpr int kUtilityDigits = 6;

TableLine names_of(const Diagram& diagram, const std::vector<VariableId>& nodes) {
  TableLine names;
  for (const VariableId id : nodes) names.push_back(diagram.node(id).name);
  return names;
}

// `more` adds to the members of the row at a position of the strategy.
template <class More>
Json rows_as_json(const Diagram& diagram, const RuleSpan& rule, const Witness& strategy, const Budget& budget,
                  const More& more) {
  const Variable& decision = diagram.node(rule.decision);
  std::string text;
  for (std::size_t row = 0; row < rule.rows; ++row) {
    check_growth(text, budget);
    budget.check_at(row);
    const TableLine states = states_in_row(diagram, decision.parents, row);
    Json::Members given;
    for (std::size_t i = 0; i < states.size(); ++i)
      given.emplace_back(diagram.node(decision.parents[i]).name, states[i]);
    Json::Members members = {{"given", Json::object(given)},
                             {"choose", decision.states[strategy[rule.first + row]]}};
    more(rule.first + row, members);
    put(text, row == 0 ? "[" : ", ", Json::object(members).text());
  }
  return Json::verbatim(text + ']');
}

std::string rows_left_out(std::size_t count) {
  return count == 0 ? "" : fmt::format("  and {}; --json has all\n", counted(count, "more row"));
}

std::vector<RuleSpan> in_causal_order(const Diagram& diagram) {
  const std::vector<VariableId> decisions = diagram.nodes_of(NodeKind::decision);
  const std::vector<RuleSpan> spans = rule_spans(diagram);
  std::vector<RuleSpan> ordered;
  for (const VariableId id : diagram.causal_order()) {
    if (diagram.kinds()[id] == NodeKind::decision)
      ordered.push_back(spans[position_in_sorted(decisions, id)]);
  }
  return ordered;
}

std::string rule_table(const Diagram& diagram, const Variable& decision, const solving::RuleTable& rule,
                       PossibleRows& rows) {
  std::vector<VariableId> ignored = decision.parents;
  std::erase_if(ignored, [&](VariableId parent) { return contains(rule.scope, parent); });
  const std::string aside =
      ignored.empty() ? ""
                      : fmt::format(", whatever it sees of {}", abridged_list(names_of(diagram, ignored)));
  if (rule.scope.empty())
    return fmt::format("{}: choose {}{}\n", decision.name, decision.states[rule.values.front()], aside);
  std::vector<TableLine> lines = {names_of(diagram, rule.scope)};
  lines.back().emplace_back("choose");
  const std::vector<bool> is_possible = rows.of(rule.scope);
  std::size_t possible = 0;
  for (std::size_t row = 0; row < rule.values.size(); ++row) {
    if (is_possible[row] && ++possible <= kMostShownRows)
      lines.emplace_back(states_in_row(diagram, rule.scope, row))
          .push_back(decision.states[rule.values[row]]);
  }
  return fmt::format("{}{}:\n", decision.name, aside) + in_columns(lines, "  ") +
         rows_left_out(possible + 1 - lines.size());
}

std::string explained_rule(const Diagram& diagram, const RuleSpan& rule, const Witness& strategy,
                           const DiagramExplanation& explanation) {
  const Variable& decision = diagram.node(rule.decision);
  std::vector<TableLine> lines = {names_of(diagram, decision.parents)};
  append(lines.back(), TableLine{"probability", "choose"});
  for (const std::string& state : decision.states) lines.back().push_back("if " + state);
  std::size_t possible = 0;
  for (std::size_t row = 0; row < rule.rows; ++row) {
    const RowFigures& figures = explanation.rows[rule.first + row];
    if (figures.probability.is_zero() || ++possible > kMostShownRows) continue;
    TableLine& line = lines.emplace_back(states_in_row(diagram, decision.parents, row));
    append(line,
           TableLine{probability_figure(figures.probability), decision.states[strategy[rule.first + row]]});
    for (const Rational& value : figures.values) line.push_back(rounded_decimal(value, kUtilityDigits));
  }
  return fmt::format("\n{}:\n", decision.name) + in_columns(lines, "  ") +
         rows_left_out(possible + 1 - lines.size());
}

}  // namespace

std::vector<std::string> states_in_row(const Diagram& diagram, const std::vector<VariableId>& parents,
                                       std::size_t row) {
  TableLine states(parents.size());
  for (std::size_t i = parents.size(); i-- > 0; row /= diagram.node(parents[i]).states.size()) {
    const std::vector<std::string>& own = diagram.node(parents[i]).states;
    states[i] = own[row % own.size()];
  }
  return states;
}

solving::RuleTable shortest_rule(const Diagram& diagram, const RuleSpan& span, const Witness& strategy) {
  const Variable& decision = diagram.node(span.decision);
  solving::RuleTable rule =
      solving::narrowed({indices(decision.parents.size()), to_vector(span.of(strategy))},
                        parent_sizes(diagram.nodes(), decision));
  for (solving::Var& position : rule.scope) position = decision.parents[position];
  return rule;
}

Json::Members witness_members(const Diagram& diagram, const Witness& strategy, const Budget& budget) {
  Json::Members rules;
  for (const RuleSpan& rule : rule_spans(diagram)) {
    rules.emplace_back(diagram.node(rule.decision).name,
                       rows_as_json(diagram, rule, strategy, budget,
                                    [](std::size_t /*position*/, Json::Members& /*row*/) {}));
  }
  return {{"strategy", Json::object(rules)}};
}

std::string strategy_tables(const Diagram& diagram, const Witness& strategy) {
  std::string text;
  bool follows_table = true;
  PossibleRows possible(diagram);
  for (const RuleSpan& span : in_causal_order(diagram)) {
    const Variable& decision = diagram.node(span.decision);
    const solving::RuleTable rule = shortest_rule(diagram, span, strategy);
    put(text, follows_table || !rule.scope.empty() ? "\n" : "",
        rule_table(diagram, decision, rule, possible));
    follows_table = !rule.scope.empty();
  }
  return text;
}

Json::Members explanation_members(const Diagram& diagram, const Witness& strategy,
                                  const DiagramExplanation& explanation, const Budget& budget) {
  std::vector<Json> utilities;
  for (const VariableId id : diagram.nodes_of(NodeKind::utility))
    utilities.push_back(Json::object(
        {{"name", diagram.node(id).name}, {"expected", explanation.utilities[utilities.size()]}}));
  std::vector<Json> decisions;
  for (const RuleSpan& rule : rule_spans(diagram)) {
    const Variable& decision = diagram.node(rule.decision);
    const auto add_figures = [&](std::size_t position, Json::Members& row) {
      const RowFigures& figures = explanation.rows[position];
      Json::Members values;
      for (const Rational& value : figures.values) values.emplace_back(decision.states[values.size()], value);
      row.emplace_back("probability", figures.probability);
      row.emplace_back("values", values.empty() ? Json() : Json::object(values));
    };
    decisions.push_back(Json::object(
        {{"name", decision.name}, {"rows", rows_as_json(diagram, rule, strategy, budget, add_figures)}}));
  }
  return {{"utilities", Json::array(utilities)}, {"decisions", Json::array(decisions)}};
}

std::string explanation_tables(const Diagram& diagram, const Witness& strategy,
                               const DiagramExplanation& explanation) {
  std::vector<TableLine> lines = {{"utility", "expected"}};
  for (const VariableId id : diagram.nodes_of(NodeKind::utility))
    lines.push_back(
        {diagram.node(id).name, rounded_decimal(explanation.utilities[lines.size() - 1], kUtilityDigits)});
  std::string text = lines.size() > 1 ? '\n' + in_columns(lines) : "";
  for (const RuleSpan& rule : in_causal_order(diagram))
    text += explained_rule(diagram, rule, strategy, explanation);
  return text;
}

}  // namespace sdpn
