#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/factors/lowering/cell_options.hpp"
#include "libsdpn/factors/lowering/facts.hpp"
#include "libsdpn/factors/lowering/group_variable.hpp"
#include "libsdpn/model/rewards.hpp"

// Each group of exclusive cells becomes one variable, whose values are the group's outcomes, and each place
// becomes a fact about those variables. A net that was made from a network so turns back into that network.
namespace sdpn::solving {
namespace {

// The places whose marking can change the value, judged by whole groups.
struct Relevance {
  std::vector<bool> places;
  std::vector<bool> groups;
};

Relevance relevance_of(const Safc& safc) {
  const Net& net = safc.net();
  Relevance relevant = {rewarded_places(net), std::vector<bool>(safc.groups.size())};
  const auto feeds = [&](TransitionId transition) {
    return std::ranges::any_of(net.outputs(transition),
                               [&](const Arc& arc) { return relevant.places[arc.place]; });
  };
  for (std::uint32_t group = safc.groups.size(); group-- > 0;) {
    const auto cells = safc.groups.cells(group);
    if (std::ranges::none_of(
            cells, [&](CellId cell) { return std::ranges::any_of(safc.cells.transitions(cell), feeds); }))
      continue;
    relevant.groups[group] = true;
    for (const CellId cell : cells) {
      for (const Arc& arc : safc.cells.inputs(cell)) relevant.places[arc.place] = true;
    }
  }
  return relevant;
}

Witness policy_of(const Net& net, const std::vector<LiveCell>& decided, const DecisionNetwork& network,
                  const Assignment& values) {
  std::vector<bool> off(net.transition_count());
  for (const LiveCell& cell : decided) {
    const Contest* contest = network.nodes[cell.decider].contest.get();
    const auto members = cell.options.members();
    for (std::size_t i = 0; i < members.size(); ++i) {
      off[members[i].transition] =
          !(contest != nullptr ? contest->active[i] : cell.options.is_active(values[cell.decider], i));
    }
  }
  return policy_without(net, off);
}

Witness policy_of(const Net& net, const std::vector<LiveCell>& decided, const Rules& rules, Sizes sizes) {
  std::vector<bool> off(net.transition_count());
  Assignment seen(sizes.size());
  for (const LiveCell& cell : decided) {
    for (const Fact& fact : cell.needs) seen[fact.variable] = fact.values.front();
    const std::uint32_t option = option_for(cell, entry_at(rules[cell.decider], seen, sizes));
    const auto members = cell.options.members();
    for (std::size_t i = 0; i < members.size(); ++i)
      off[members[i].transition] = !cell.options.is_active(option, i);
  }
  return policy_without(net, off);
}

// What is paid on the empty set is paid in every run.
bool has_penalty(const Net& net) {
  return std::ranges::any_of(
      net.rewards(), [](const Reward& reward) { return reward.value.sign() < 0 && !reward.places.empty(); });
}

class NetLowering {
 public:
  NetLowering(const Safc& safc, const Witness* fixed, WideCells wide_cells, const Budget& budget)
      : net_(safc.net()),
        safc_(safc),
        budget_(budget),
        wide_cells_(wide_cells),
        relevant_(relevance_of(safc)),
        fixed_active_(fixed != nullptr ? std::optional(active_transitions(net_, *fixed)) : std::nullopt),
        has_penalty_(has_penalty(net_)),
        firing_(net_.transition_count()),
        marked_(net_.place_count()) {
    outcomes_.intern({});
  }

  DecisionNetwork build() && {
    add_groups();
    add_utilities();
    result_.witness_of = [&net = net_, decided = std::move(decided_)](const DecisionNetwork& network,
                                                                      const Assignment& values) {
      return policy_of(net, decided, network, values);
    };
    return std::move(result_);
  }

  Winners build_winners() && {
    by_winner_ = true;
    add_groups();
    add_utilities();
    Winners winners = {std::move(result_), {}};
    for (LiveCell& cell : decided_) winners.cells.emplace(cell.decider, std::move(cell.options));
    return winners;
  }

  LoweredLimid build_rules() && {
    by_rule_ = true;
    add_groups();
    std::vector<Payment> payments;
    for (const Reward& reward : net_.rewards()) {
      if (std::optional<Cube> cube = condition_of(reward))
        payments.push_back({*std::move(cube), reward.value});
    }
    Limid limid = {{}, {}, tables_of(std::move(payments), result_, budget_)};
    limid.sizes = result_.sizes;
    for (Var node = 0; node < limid.sizes.size(); ++node) {
      ExactTable& table = limid.nodes.emplace_back(std::move(result_.nodes[node].table));
      if (!table.scope.empty()) continue;
      table.scope = std::move(seen_[node]);
      table.scope.push_back(node);
    }
    auto witness_of = [&net = net_, decided = std::move(decided_), sizes = limid.sizes](const Rules& rules) {
      return policy_of(net, decided, rules, sizes);
    };
    if (fixed_active_) return {std::move(limid), [](const Rules& /*none*/) { return Witness(); }};
    return {std::move(limid), std::move(witness_of)};
  }

 private:
  void add_groups() {
    for (std::uint32_t group = 0; group < safc_.groups.size(); ++group) {
      budget_.check_at(group);
      if (relevant_.groups[group]) add_group(safc_.groups.cells(group));
    }
  }

  const Fact& marked(PlaceId place) {
    std::optional<Fact>& fact = marked_[place];
    if (fact) return *fact;
    if (net_.tokens(place) > 0) return fact.emplace(Fact::truth());
    std::vector<Fact> sources;
    for (const TransitionId producer : safc_.cells.producers(place)) {
      if (sources.empty() || sources.back() != firing_[producer]) sources.push_back(firing_[producer]);
    }
    return fact.emplace(one_of(std::move(sources), result_));
  }

  CellOptions options_of(CellId cell) {
    std::vector<CellOptions::Member> members;
    for (const TransitionId transition : safc_.cells.transitions(cell)) {
      if (fixed_active_ && !(*fixed_active_)[transition]) continue;
      places_.clear();
      for (const Arc& arc : net_.outputs(transition)) {
        if (relevant_.places[arc.place]) places_.push_back(arc.place);
      }
      members.push_back(
          {transition, outcomes_.intern(places_).index, !fixed_active_ && net_.is_controllable(transition)});
    }
    if (by_winner_) return CellOptions::of_winners(std::move(members));
    // Without a negative reward, more tokens never hurt.
    const bool may_stop =
        has_penalty_ && std::ranges::find(members, kIdle, &CellOptions::Member::outcome) == members.end();
    return {std::move(members), may_stop};
  }

  void add_group(std::span<const CellId> group) {
    std::vector<LiveCell> cells;
    for (const CellId cell : group) {
      std::vector<Fact> inputs;
      for (const Arc& arc : safc_.cells.inputs(cell)) inputs.push_back(marked(arc.place));
      if (auto needs = cube_of(std::move(inputs))) cells.push_back({std::move(*needs), options_of(cell)});
    }
    if (std::ranges::all_of(cells, only_passes_on)) {
      for (const LiveCell& cell : cells) {
        for (const auto& member : cell.options.members())
          firing_[member.transition] = cell.needs.empty() ? Fact::truth() : cell.needs.front();
      }
    } else if (cells.size() > 1 &&
               (needs_a_rule(cells) ? are_rows_of_a_rule(cells, result_) : is_dense(cells, result_))) {
      add_variable(cells);
    } else {
      for (LiveCell& cell : cells) {
        narrow(cell.needs, kMostRowsOfOneCube, result_);
        add_variable({&cell, 1});
      }
    }
  }

  // Such a cell needs no variable: its outputs are marked exactly when its input is.
  static bool only_passes_on(const LiveCell& cell) {
    const auto members = cell.options.members();
    const auto alike = [&](const CellOptions::Member& member) {
      return member.outcome == members.front().outcome;
    };
    return cell.needs.size() <= 1 && !cell.options.can_idle() && std::ranges::all_of(members, alike);
  }

  [[nodiscard]] bool needs_a_rule(std::span<const LiveCell> cells) const {
    return by_rule_ &&
           std::ranges::any_of(cells, [](const LiveCell& cell) { return cell.options.count() > 1; });
  }

  GroupVariable add_rule(std::span<LiveCell> cells) {
    RuledGroup group = add_ruled_group(net_, cells, result_, budget_);
    seen_.emplace(group.decision, std::move(group.seen));
    return std::move(group.outcome);
  }

  void add_variable(std::span<LiveCell> cells) {
    const GroupVariable added = needs_a_rule(cells)
                                    ? add_rule(cells)
                                    : add_group_variable(net_, cells, wide_cells_, result_, budget_);
    for (LiveCell& cell : cells) {
      for (const auto& member : cell.options.members())
        firing_[member.transition] = {added.variable, {position_in_sorted(added.outcomes, member.outcome)}};
      if (cell.decider != kNone) decided_.push_back(std::move(cell));
    }
  }

  std::optional<Cube> condition_of(const Reward& reward) {
    std::vector<Fact> facts;
    for (const PlaceId place : reward.places) facts.push_back(marked(place));
    return cube_of(std::move(facts));
  }

  void add_utilities() {
    std::map<Var, ExactTable> on_one_variable;
    for (const Reward& reward : net_.rewards()) {
      budget_.check_at(result_.utilities.size());
      const std::optional<Cube> cube = condition_of(reward);
      if (cube && cube->size() == 1) {
        const Fact& fact = cube->front();
        ExactTable& table =
            on_one_variable.try_emplace(fact.variable, ExactTable{{fact.variable}, {}}).first->second;
        table.values.resize(result_.sizes[fact.variable]);
        for (const std::uint32_t value : fact.values) table.values[value] += reward.value;
      } else if (cube) {
        Utility& utility = result_.utilities.emplace_back(Utility{reward.value, {}});
        for (const Fact& fact : *cube) utility.factors.push_back(indicator(fact, result_.sizes));
      }
    }
    for (auto& [variable, table] : on_one_variable)
      result_.utilities.emplace_back(Utility{1, {}}).factors.push_back(std::move(table));
  }

  const Net& net_;
  const Safc& safc_;
  const Budget& budget_;
  WideCells wide_cells_;
  Relevance relevant_;
  std::optional<std::vector<bool>> fixed_active_;
  bool has_penalty_;
  bool by_winner_ = false;
  bool by_rule_ = false;
  std::map<Var, std::vector<Var>> seen_;  // per decision that is a rule
  Interner<PlaceId> outcomes_;
  std::vector<Fact> firing_;                 // per transition: "it, or one with the same outcome, fires"
  std::vector<std::optional<Fact>> marked_;  // per place, once it is asked for
  std::vector<LiveCell> decided_;
  std::vector<PlaceId> places_;
  DecisionNetwork result_;
};

}  // namespace

DecisionNetwork lower(const Safc& safc, const Witness* fixed, WideCells wide_cells, const Budget& budget) {
  return NetLowering(safc, fixed, wide_cells, budget).build();
}

LoweredLimid lower_to_rules(const Safc& safc, const Witness* fixed, const Budget& budget) {
  return NetLowering(safc, fixed, WideCells::listed, budget).build_rules();
}

Winners lower_to_winners(const Safc& safc, const Budget& budget) {
  return NetLowering(safc, nullptr, WideCells::listed, budget).build_winners();
}

}  // namespace sdpn::solving
