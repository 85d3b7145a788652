#include "formats/questions/strategy.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

#include "formats/io/json_input.hpp"
#include "formats/io/strings.hpp"
#include "formats/questions/lists.hpp"
#include "libsdpn/factors/lowering/facts.hpp"
#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/model/strategy.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

constexpr double kLongestFullRule = 4096;

std::string state_in(const ParsedJson& value) {
  if (value.is_string()) return value.get<std::string>();
  if (value.is_number_integer() || value.is_boolean()) return value.dump();
  throw InputError("a state must be a string, and this is " + quote(value.dump()));
}

}  // namespace

StrategyBuilder::StrategyBuilder(const Diagram& diagram, const Budget& budget)
    : diagram_(diagram),
      budget_(budget),
      strategy_(first_strategy(diagram, budget)),
      first_row_(diagram.node_count()) {
  std::ranges::fill(strategy_, kNone);
  for (const RuleSpan& rule : rule_spans(diagram)) first_row_[rule.decision] = rule.first;
}

VariableId StrategyBuilder::decision_named(const std::string& name) const {
  const std::optional<VariableId> id = diagram_.find_node(name);
  if (id && diagram_.kinds()[*id] == NodeKind::decision) return *id;
  std::vector<std::string_view> known;
  for (const VariableId decision : diagram_.nodes_of(NodeKind::decision))
    known.emplace_back(diagram_.node(decision).name);
  throw InputError(fmt::format("there is no decision {}{}", quote(name), suggestion(name, known)));
}

StateId StrategyBuilder::state_named(VariableId node, const std::string& name) const {
  const std::vector<std::string>& states = diagram_.node(node).states;
  if (contains(states, name)) return position_of(states, name);
  throw InputError(fmt::format("{} has no state {}; it has {}", quote(diagram_.node(node).name), quote(name),
                               abridged_list(states)));
}

void StrategyBuilder::add(VariableId decision, const Given& given, const std::string& choice) {
  const Variable& node = diagram_.node(decision);
  solving::Cube cube;
  for (const auto& [name, state] : given) {
    const std::optional<VariableId> parent = diagram_.find_node(name);
    if (!parent || !contains(node.parents, *parent))
      throw InputError(
          fmt::format("the rule of {} depends on {}, which it does not see", quote(node.name), quote(name)));
    cube.push_back({position_of(node.parents, *parent), {state_named(*parent, state)}});
  }
  const StateId chosen = state_named(decision, choice);
  budget_.check();
  for (const std::size_t row :
       solving::entries_where(cube, indices(node.parents.size()), parent_sizes(diagram_.nodes(), node))) {
    const StateId before = std::exchange(strategy_[first_row_[decision] + row], chosen);
    if (before != kNone && before != chosen)
      throw InputError(fmt::format("{} has two choices in {}", quote(node.name),
                                   describe_row(diagram_.nodes(), node, row)));
  }
}

void StrategyBuilder::read_json(const Source& source) {
  const ParsedJson whole = parse_json(source, source.text());
  const bool is_wrapped = whole.is_object() && whole.contains("strategy") && !whole["strategy"].is_array() &&
                          !whole["strategy"].is_string();
  const ParsedJson& rules = is_wrapped ? whole["strategy"] : whole;
  source.blaming(source.text().data(), [&] {
    if (!rules.is_object())
      throw InputError("expected a strategy: an object with a list of rows for each decision");
    for (const auto& [name, rows] : rules.items()) {
      const VariableId decision = decision_named(name);
      if (!rows.is_array()) {
        add(decision, {}, state_in(rows));
        continue;
      }
      for (const ParsedJson& row : rows) {
        const bool has_given = row.is_object() && row.contains("given");
        if (!row.is_object() || !row.contains("choose") || row.size() != (has_given ? 2 : 1) ||
            (has_given && !row["given"].is_object()))
          throw InputError(fmt::format(
              R"(each row of {} must be {{"given": {{parent: state}}, "choose": state}})", quote(name)));
        Given given;
        if (has_given) {
          for (const auto& [parent, state] : row["given"].items())
            given.emplace_back(parent, state_in(state));
        }
        add(decision, given, state_in(row["choose"]));
      }
    }
  });
}

void StrategyBuilder::assign(const std::vector<std::string>& lists, const WarningHandler& warn) {
  for (const std::string& item : split_lists(lists, {}, warn)) {
    // Both names may contain `=`, so the first one that ends a decision's name is taken.
    std::size_t cut = item.find('=');
    if (cut == std::string::npos) throw InputError("--assign takes DECISION=STATE, and got " + quote(item));
    for (std::size_t at = cut; at != std::string::npos; at = item.find('=', at + 1)) {
      if (!diagram_.find_node(trimmed(std::string_view(item).substr(0, at)))) continue;
      cut = at;
      break;
    }
    const VariableId decision = decision_named(std::string(trimmed(std::string_view(item).substr(0, cut))));
    const RuleSpan rule = {decision, first_row_[decision],
                           static_cast<std::size_t>(diagram_.row_count(decision))};
    std::ranges::fill(rule.of(strategy_),
                      state_named(decision, std::string(trimmed(std::string_view(item).substr(cut + 1)))));
  }
}

Witness StrategyBuilder::build() && {
  for (const RuleSpan& rule : rule_spans(diagram_)) {
    const std::size_t row = position_of(rule.of(strategy_), kNone);
    if (row == rule.rows) continue;
    const Variable& decision = diagram_.node(rule.decision);
    throw InputError(fmt::format(
        "the strategy has no choice for {} in {}; give one with --strategy FILE, or with --assign {}",
        quote(decision.name), describe_row(diagram_.nodes(), decision, row),
        quote(decision.name + '=' + decision.states.front())));
  }
  return std::move(strategy_);
}

std::optional<std::string> shorten_long_rules(Diagram& diagram, const Budget& budget) {
  const std::vector<VariableId> decisions = diagram.nodes_of(NodeKind::decision);
  if (std::ranges::none_of(decisions,
                           [&](VariableId id) { return diagram.row_count(id) > kLongestFullRule; }))
    return std::nullopt;
  Diagram shorter = without_useless_observations(diagram, kLongestFullRule, budget);
  std::vector<std::string> names;
  for (const VariableId id : decisions) {
    if (shorter.node(id).parents.size() < diagram.node(id).parents.size())
      names.push_back(quote(diagram.node(id).name));
  }
  if (names.empty()) return std::nullopt;
  diagram = std::move(shorter);
  return fmt::format(
      "to keep its table short, a decision with more than {:.0f} rows sees only the parents that can be of "
      "use to it, which keeps the optimum: {}",
      kLongestFullRule, abridged_list(names));
}

}  // namespace sdpn
