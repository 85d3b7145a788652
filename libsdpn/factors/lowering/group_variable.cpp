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
  std::vector<std::size_t> rows;
  std::vector<std::size_t> longer;
  for (std::uint32_t index = 0; index < cells.size(); ++index) {
    rows.assign(1, 0);
    for (const Var parent : layout.parents) {
      const auto need = std::ranges::find(cells[index].needs, parent, &Fact::variable);
      const std::vector<std::uint32_t> any =
          indices(need == cells[index].needs.end() ? network.sizes[parent] : 0);
      longer.clear();
      for (const std::size_t row : rows) {
        for (const std::uint32_t value : any.empty() ? need->values : any)
          longer.push_back(row * network.sizes[parent] + value);
      }
      std::swap(rows, longer);
    }
    // A row that two cells of a group claim never occurs.
    for (const std::size_t row : rows) layout.cell_of_row[row] = index;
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

}  // namespace

bool is_dense(std::span<const LiveCell> cells, const DecisionNetwork& network) {
  double options = 1;
  double transitions = 0;
  for (const LiveCell& cell : cells) {
    options *= cell.options.count();
    transitions += static_cast<double>(cell.options.members().size());
  }
  const double entries =
      entries_over(parents_of(cells), network.sizes) * static_cast<double>(outcomes_of(cells).size());
  return options <= kMostOptionsOfAGroup && entries <= 256 * (transitions + 4);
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
