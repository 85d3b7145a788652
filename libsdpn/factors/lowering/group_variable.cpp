#include "libsdpn/factors/lowering/group_variable.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>

#include <sdpn/error.hpp>

#include "libsdpn/support/text.hpp"

namespace sdpn::solving {
namespace {

constexpr double kMostOptionsOfAGroup = 64;
constexpr std::uint32_t kMostSwitchesBeforeContest = 8;
constexpr std::uint32_t kMostSwitchesListed = 16;

// The table of one variable before it is filled: which cell, if any, each setting of its parents enables.
struct Layout {
  std::vector<Var> parents;
  std::vector<std::uint32_t> cell_of_row;
  std::vector<std::uint32_t> outcomes;  // ascending; one per value

  [[nodiscard]] std::uint32_t value_of(std::uint32_t outcome) const {
    return static_cast<std::uint32_t>(std::ranges::lower_bound(outcomes, outcome) - outcomes.begin());
  }
};

std::vector<Var> parents_of(std::span<const LiveCell> cells) {
  std::vector<Var> parents;
  for (const LiveCell& cell : cells) {
    for (const Fact& fact : cell.needs) parents.push_back(fact.variable);
  }
  sort_unique(parents);
  return parents;
}

std::vector<std::uint32_t> outcomes_of(std::span<const LiveCell> cells) {
  std::vector<std::uint32_t> outcomes;
  for (const LiveCell& cell : cells) {
    for (const auto& member : cell.options.members()) outcomes.push_back(member.outcome);
    if (cell.options.can_idle()) outcomes.push_back(kIdle);
  }
  sort_unique(outcomes);
  return outcomes;
}

Layout layout_of(std::span<const LiveCell> cells, const DecisionNetwork& network) {
  Layout layout = {parents_of(cells), {}, outcomes_of(cells)};
  layout.cell_of_row.resize(static_cast<std::size_t>(entries_over(layout.parents, network.sizes)), kNone);
  for (std::uint32_t index = 0; index < cells.size(); ++index) {
    // A row that two cells of a group claim never occurs.
    for (const std::size_t row : entries_where(cells[index].needs, layout.parents, network.sizes))
      layout.cell_of_row[row] = index;
  }
  if (layout.outcomes.front() != kIdle && contains(layout.cell_of_row, kNone))
    layout.outcomes.insert(layout.outcomes.begin(), kIdle);
  return layout;
}

Node contest_node(const Net& net, LiveCell& cell, const Layout& layout, const DecisionNetwork& network) {
  Node node = {{layout.parents, {}}, {}, std::make_unique<Contest>()};
  node.table.scope.push_back(cell.decider = network.next_variable());
  for (const auto& member : cell.options.members()) {
    node.contest->entrants.push_back(
        {layout.value_of(member.outcome), net.rate(member.transition), member.controllable});
  }
  for (const std::uint32_t enabled : layout.cell_of_row) node.contest->enabled.push_back(enabled != kNone);
  return node;
}

void fill_row(const Net& net, const CellOptions& options, std::uint32_t option, const Layout& layout,
              std::span<Rational> row) {
  const auto members = options.members();
  Rational total;
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (options.is_active(option, i)) total += net.rate(members[i].transition);
  }
  if (total.is_zero()) row.front() = 1;
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (options.is_active(option, i))
      row[layout.value_of(members[i].outcome)] += net.rate(members[i].transition) / total;
  }
}

Node table_node(const Net& net, std::span<LiveCell> cells, const Layout& layout, DecisionNetwork& network,
                const Budget& budget) {
  std::vector<Var> decisions;
  for (LiveCell& cell : cells) {
    if (cell.options.switches() > kMostSwitchesListed) {
      throw LimitError(fmt::format(
          "the cell of {} has 2^{} sets of active transitions to compare; try --engine smt",
          quote(net.transition_id(cell.options.members().front().transition)), cell.options.switches()));
    }
    if (cell.options.count() > 1)
      decisions.push_back(cell.decider = network.add(static_cast<std::uint32_t>(cell.options.count()), {}));
  }
  ExactTable table = {layout.parents, {}};
  append(table.scope, decisions);
  const std::size_t width = layout.outcomes.size();
  const double entries = entries_over(table.scope, network.sizes) * static_cast<double>(width);
  budget.require_bytes(entries * sizeof(Rational), "the table of one cell");
  table.scope.push_back(network.next_variable());
  table.values.resize(static_cast<std::size_t>(entries));

  const std::vector<std::uint32_t> radices = sizes_of(decisions, network.sizes);
  std::vector<std::uint32_t> options(decisions.size());
  std::span<Rational> rest = table.values;
  for (const std::uint32_t index : layout.cell_of_row) {
    do {
      if (index == kNone) {
        rest.front() = 1;
      } else {
        const Var decider = cells[index].decider;
        fill_row(net, cells[index].options, decider == kNone ? 0 : options[position_of(decisions, decider)],
                 layout, rest);
      }
      rest = rest.subspan(width);
    } while (next_setting(options, radices));
  }
  return {std::move(table)};
}

bool has_few_entries(std::span<const LiveCell> cells, const DecisionNetwork& network) {
  double transitions = 0;
  for (const LiveCell& cell : cells) transitions += static_cast<double>(cell.options.members().size());
  const double entries =
      entries_over(parents_of(cells), network.sizes) * static_cast<double>(outcomes_of(cells).size());
  return entries <= 256 * (transitions + 4);
}

// Per value of a variable, which of the cells' facts on it holds; kNone for none. Empty if a cell has no fact
// on it, or two facts overlap.
std::vector<std::uint32_t> classes_of(Var variable, std::span<const LiveCell> cells, Sizes sizes) {
  std::vector<std::uint32_t> classes(sizes[variable], kNone);
  Interner<std::uint32_t> facts;
  for (const LiveCell& cell : cells) {
    const auto fact = std::ranges::find(cell.needs, variable, &Fact::variable);
    if (fact == cell.needs.end()) return {};
    const auto entry = facts.intern(fact->values);
    for (std::size_t i = 0; entry.is_new && i < fact->values.size(); ++i) {
      if (std::exchange(classes[fact->values[i]], entry.index) != kNone) return {};
    }
  }
  return classes;
}

// A decision must not tell apart the values that enable the same cell, so it sees a node that lumps them.
void lump_values(Var variable, std::span<LiveCell> cells, DecisionNetwork& network) {
  const auto fact_of = [&](LiveCell& cell) {
    return std::ranges::find(cell.needs, variable, &Fact::variable);
  };
  if (std::ranges::all_of(cells, [&](LiveCell& cell) { return fact_of(cell)->values.size() == 1; })) return;
  const std::vector<std::uint32_t> classes = classes_of(variable, cells, network.sizes);
  std::vector<std::uint32_t> distinct = classes;
  sort_unique(distinct);
  ExactTable table = {{variable, network.next_variable()},
                      std::vector<Rational>(classes.size() * distinct.size())};
  for (std::size_t value = 0; value < classes.size(); ++value)
    table.values[value * distinct.size() + position_in_sorted(distinct, classes[value])] = 1;
  const Var lumped = network.add(count_of(distinct), {std::move(table)});
  for (LiveCell& cell : cells) {
    const std::uint32_t own = classes[fact_of(cell)->values.front()];
    cell.needs.erase(fact_of(cell));
    cell.needs.push_back({lumped, {own}});
  }
}

}  // namespace

bool are_rows_of_a_rule(std::span<const LiveCell> cells, const DecisionNetwork& network) {
  return has_few_entries(cells, network) && std::ranges::none_of(parents_of(cells), [&](Var parent) {
           return classes_of(parent, cells, network.sizes).empty();
         });
}

RuledGroup add_ruled_group(const Net& net, std::span<LiveCell> cells, DecisionNetwork& network,
                           const Budget& budget) {
  double most_options = 1;
  for (const LiveCell& cell : cells) {
    if (cell.options.switches() > kMostSwitchesBeforeContest)
      throw LimitError("a cell has too many sets of active transitions for a rule");
    most_options = std::max(most_options, cell.options.count());
  }
  for (const Var parent : parents_of(cells)) lump_values(parent, cells, network);
  Layout layout = layout_of(cells, network);
  const auto options = static_cast<std::uint32_t>(most_options);
  const Var decision = network.add(options, {});
  for (LiveCell& cell : cells) cell.decider = decision;

  const std::size_t width = layout.outcomes.size();
  ExactTable table = {layout.parents, {}};
  table.scope.insert(table.scope.end(), {decision, network.next_variable()});
  budget.require_bytes(static_cast<double>(layout.cell_of_row.size() * options * width * sizeof(Rational)),
                       "the table of one rule");
  table.values.resize(layout.cell_of_row.size() * options * width);
  bool is_the_choice = width == options;
  std::span<Rational> rest = table.values;
  for (const std::uint32_t index : layout.cell_of_row) {
    for (std::uint32_t option = 0; option < options; ++option, rest = rest.subspan(width)) {
      if (index == kNone) rest.front() = 1;
      if (index != kNone) fill_row(net, cells[index].options, option_for(cells[index], option), layout, rest);
      is_the_choice = is_the_choice && rest[option] == 1;
    }
  }
  const Var outcome = is_the_choice ? decision : network.add(count_of(layout.outcomes), {std::move(table)});
  return {{outcome, std::move(layout.outcomes)}, decision, std::move(layout.parents)};
}

bool is_dense(std::span<const LiveCell> cells, const DecisionNetwork& network) {
  double options = 1;
  for (const LiveCell& cell : cells) options *= cell.options.count();
  return options <= kMostOptionsOfAGroup && has_few_entries(cells, network);
}

GroupVariable add_group_variable(const Net& net, std::span<LiveCell> cells, WideCells wide_cells,
                                 DecisionNetwork& network, const Budget& budget) {
  Layout layout = layout_of(cells, network);
  const bool as_contest =
      wide_cells == WideCells::as_contests && cells.front().options.switches() > kMostSwitchesBeforeContest;
  Node node = as_contest ? contest_node(net, cells.front(), layout, network)
                         : table_node(net, cells, layout, network, budget);
  const Var variable = network.add(count_of(layout.outcomes), std::move(node));
  return {variable, std::move(layout.outcomes)};
}

}  // namespace sdpn::solving
