// A diagram's chance nodes become cells as a network's do, and each row of a decision a cell of controllable
// transitions. Each row of a utility pays its excess over the table's least entry, and those least entries
// are paid on the empty set. So a policy that blocks a cell, which no strategy can, never gains by it.
#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <sdpn/diagram.hpp>

#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/model/strategy.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/reduce/kit/net_of_tables.hpp"

namespace sdpn {
namespace {

void add_rewards(const Diagram& diagram, const Variable& utility, NetOfTables& tables,
                 std::vector<Reward>& rewards) {
  const Rational least = std::ranges::min(utility.table);
  rewards.push_back({{}, least});
  const std::vector<std::uint32_t> sizes = parent_sizes(diagram.nodes(), utility);
  std::vector<StateId> setting(sizes.size());
  for (const Rational& entry : utility.table) {
    Reward& reward = rewards.emplace_back(Reward{{}, entry - least});
    for (std::size_t i = 0; i < setting.size(); ++i)
      reward.places.push_back(tables.states(utility.parents[i])[setting[i]].place);
    next_setting(setting, sizes);
  }
}

Net net_of(const Diagram& diagram, const Budget& budget) {
  double arcs = 0;
  for (const VariableId id : diagram.nodes_of(NodeKind::decision)) {
    const Variable& decision = diagram.node(id);
    arcs += entries_needed(diagram.nodes(), decision) * static_cast<double>(decision.parents.size());
    budget.require_size(arcs,
                        fmt::format("the arcs into the rows of decisions, where {} sees {},",
                                    quote(decision.name), counted(decision.parents.size(), "node")),
                        "'sdpn solve' takes the diagram itself");
  }
  NetOfTables tables(diagram.nodes(), budget);
  for (VariableId id = 0; id < diagram.node_count(); ++id) {
    if (diagram.kinds()[id] != NodeKind::utility) tables.declare(id);
  }
  std::vector<Reward> rewards;
  for (VariableId id = 0; id < diagram.node_count(); ++id) {
    if (diagram.kinds()[id] == NodeKind::utility) {
      add_rewards(diagram, diagram.node(id), tables, rewards);
    } else {
      tables.add_rows(id);
    }
  }
  Net net = std::move(tables.builder()).build();
  net.set_rewards(std::move(rewards));
  net.set_threshold(diagram.threshold());
  return net;
}

// A policy of the net, as one run of controls for each row of a strategy.
class RowsOfPolicy {
 public:
  explicit RowsOfPolicy(const Diagram& diagram) : starts_{0} {
    for (const std::uint32_t states : strategy_radices(diagram)) starts_.push_back(starts_.back() + states);
  }

  [[nodiscard]] Witness policy_of(const Witness& strategy) const {
    Witness policy(starts_.back());
    for (std::size_t row = 0; row < strategy.size(); ++row) leave_on(policy, row, strategy[row]);
    return policy;
  }

  // Switching one transition on in a blocked cell only adds tokens, which no reward minds. With several on,
  // the value is the mean of those with one on, so one of them is no worse. A solver leaves several on mostly
  // where it makes no difference, so whole runs of rows are settled at once, and halved only if that loses.
  [[nodiscard]] Witness strategy_of(Witness policy, const Instance& net, const Judge& judge) const {
    std::vector<std::size_t> mixed;
    for (std::size_t row = 0; row + 1 < starts_.size(); ++row) {
      const auto active = std::ranges::count(controls(policy, row), 0U);
      if (active == 0) leave_on(policy, row, 0);
      if (active > 1) mixed.push_back(row);
    }
    if (!mixed.empty()) unmix(policy, mixed, judge(net));
    Witness strategy;
    for (std::size_t row = 0; row + 1 < starts_.size(); ++row) strategy.push_back(first_active(policy, row));
    return strategy;
  }

 private:
  [[nodiscard]] std::span<std::uint32_t> controls(Witness& policy, std::size_t row) const {
    return std::span(policy).subspan(starts_[row], starts_[row + 1] - starts_[row]);
  }
  [[nodiscard]] StateId first_active(Witness& policy, std::size_t row) const {
    return position_of(controls(policy, row), 0U);
  }
  void leave_on(Witness& policy, std::size_t row, StateId state) const {
    std::ranges::fill(controls(policy, row), 1);
    controls(policy, row)[state] = 0;
  }

  void unmix(Witness& policy, std::span<const std::size_t> mixed, const Evaluator& evaluate) const {
    Rational value = evaluate(policy);
    for (std::vector<std::span<const std::size_t>> pending = {mixed}; !pending.empty();) {
      const std::span<const std::size_t> rows = pending.back();
      pending.pop_back();
      Witness trial = policy;
      for (const std::size_t row : rows) leave_on(trial, row, first_active(policy, row));
      if (Rational tried = evaluate(trial); tried >= value) {
        value = std::move(tried);
        policy = std::move(trial);
      } else if (rows.size() > 1) {
        pending.push_back(rows.first(rows.size() / 2));
        pending.push_back(rows.subspan(rows.size() / 2));
      } else {
        // The row's first transition is below the mean, so the others are better off without it.
        controls(policy, rows.front())[first_active(policy, rows.front())] = 1;
        value = evaluate(policy);
        pending.push_back(rows);
      }
    }
  }

  std::vector<std::size_t> starts_;
};

}  // namespace

Reduction diagram_to_net(const Diagram& diagram, const Budget& budget) {
  const auto net = shared(net_of(diagram, budget));
  const RowsOfPolicy rows(diagram);
  return {net, AffineMap(), [rows](const Witness& strategy) { return rows.policy_of(strategy); },
          [rows, net](const Witness& policy, const Judge& judge) {
            return rows.strategy_of(policy, *net, judge);
          }};
}

}  // namespace sdpn
