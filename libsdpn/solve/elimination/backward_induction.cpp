// Backward induction on an influence diagram (Shachter, 1986), with the utilities kept as separate summands.
// When the pass has reached a node, the value is the constant plus the expectation of the waiting tables,
// which mention only earlier nodes and open decisions.
#include "libsdpn/solve/elimination/backward_induction.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <utility>

#include "libsdpn/factors/tables/contract.hpp"

namespace sdpn::solving {
namespace {

// Splitting at an OR doubles a table, so only small ones are split.
constexpr std::size_t kWidestSplit = 2;

// If the table is a function of the variable plus a function of the others: the first, with 0 at value 0.
std::optional<ExactTable> additive_part(const ExactTable& table, Var variable, Sizes sizes) {
  const std::size_t stride = stride_of(table.scope, variable, sizes);
  ExactTable part = {{variable}, {0}};
  for (std::uint32_t value = 1; value < sizes[variable]; ++value) {
    const std::size_t offset = value * stride;
    const Rational& step = part.values.emplace_back(table.values[offset] - table.values[0]);
    for (std::size_t block = 0; block < table.values.size(); block += stride * sizes[variable]) {
      for (std::size_t base = std::max<std::size_t>(block, 1); base < block + stride; ++base) {
        if (table.values[base + offset] - table.values[base] != step) return std::nullopt;
      }
    }
  }
  return part;
}

// The same sum in tables that are as small as splitting off single variables makes them. None is constant
// unless its scope is empty.
std::vector<ExactTable> separate(ExactTable table, Sizes sizes) {
  const auto is_constant = [](const ExactTable& part) {
    return std::ranges::count(part.values, part.values.front()) == std::ssize(part.values);
  };
  std::vector<ExactTable> parts;
  for (std::size_t i = table.scope.size(); i-- > 0 && table.scope.size() > 1;) {
    const Var variable = table.scope[i];
    std::optional<ExactTable> part = additive_part(table, variable, sizes);
    if (!part) continue;
    if (!is_constant(*part)) parts.push_back(std::move(*part));
    table = slice(table, variable, 0, sizes);
  }
  if (table.scope.size() == 1 && is_constant(table)) table = slice(table, table.scope.front(), 0, sizes);
  parts.push_back(std::move(table));
  return parts;
}

class BackwardInduction {
 public:
  BackwardInduction(DecisionNetwork& network, const Resources& resources)
      : network_(network),
        sizes_(network.sizes),
        resources_(resources),
        waiting_(sizes_.size()),
        mentions_(sizes_.size()),
        feeds_residue_(sizes_.size()) {
    residue_.settled.resize(sizes_.size(), kNone);
  }

  static Resumable<std::optional<Residue>> on(DecisionNetwork& network, Allowance& allowance) {
    BackwardInduction induction(network, allowance.resources());
    co_return co_await induction.run(allowance);
  }

 private:
  Resumable<std::optional<Residue>> run(Allowance& allowance) {
    undivided_ = network_.utilities.size() == 1;
    for (Utility& utility : std::exchange(network_.utilities, {})) take(std::move(utility));
    for (Var variable = count_of(sizes_); variable-- > 0;) {
      resources_.budget.check_at(variable);
      co_await allowance.wait_for(0);
      Node& node = network_.nodes[variable];
      std::vector<ExactTable> tables = collect(variable);
      if (node.is_decision()) {
        decide(variable, std::move(tables));
        continue;
      }
      while (settle_open_decision(variable, tables)) tables = collect(variable);
      if (node.contest && !resolve_contest(variable, tables)) co_return std::nullopt;
      for (ExactTable& table : tables) take_expectation(variable, std::move(table));
      if (!feeds_residue_[variable]) continue;
      for (const Var parent : node.parents()) feeds_residue_[parent] = true;
    }
    merge_equal_scopes(residue_.tables);
    co_return std::move(residue_);
  }

  void take(Utility utility) {
    resources_.budget.check_at(++taken_);
    const TableList<Rational> factors = list_of(utility.factors);
    if (factors.size() > 1 &&
        (undivided_ || entries_over(joint_scope(factors), sizes_) > resources_.tuning.induction_entries)) {
      leave(std::move(utility));
      return;
    }
    ExactTable table = {{}, {1}};
    if (factors.size() == 1 && factors.front()->scope.size() == 1) {
      table = std::move(utility.factors.front());
    } else if (!factors.empty()) {
      table = join(factors, sizes_, resources_, Times());
    }
    for (Rational& entry : table.values) entry *= utility.weight;
    file(separate(std::move(table), sizes_), kNone);
  }

  // A table waits for the last of its variables that the pass has yet to reach. Any later ones are open
  // decisions.
  void file(std::vector<ExactTable> tables, Var reached) {
    undivided_ = undivided_ && tables.size() == 1;
    for (ExactTable& table : tables) {
      const auto end = std::ranges::lower_bound(table.scope, reached);
      if (table.scope.empty()) {
        residue_.constant += table.values.front();
      } else {
        for (const Var variable : table.scope) ++mentions_[variable];
        (end == table.scope.begin() ? residue_.tables : waiting_[*(end - 1)]).push_back(std::move(table));
      }
    }
  }

  std::vector<ExactTable> collect(Var variable) {
    std::vector<ExactTable> tables = std::exchange(waiting_[variable], {});
    for (const ExactTable& table : tables) {
      for (const Var mentioned : table.scope) --mentions_[mentioned];
    }
    merge_equal_scopes(tables);
    return tables;
  }

  // The chance variables that kept a decision open are summed out one by one, often until only "it is
  // reached" is left. On success all the tables are filed again.
  bool settle_open_decision(Var current, std::vector<ExactTable>& tables) {
    std::vector<Var> open;
    for (const ExactTable& table : tables)
      std::ranges::copy_if(table.scope, std::back_inserter(open),
                           [&](Var other) { return other > current && mentions_[other] == 0; });
    sort_unique(open);
    for (const Var decision : open) {
      const auto depends = [&](const ExactTable& table) { return contains(table.scope, decision); };
      std::vector<ExactTable> own;
      std::ranges::copy_if(tables, std::back_inserter(own), depends);
      const std::optional<ExactTable> influence = whole_influence(decision, own);
      std::optional<Dominance> found =
          influence ? dominant_rule(*influence, decision, network_) : std::nullopt;
      if (!found) continue;
      residue_.rules.push_back(std::move(found->rule));
      std::erase_if(tables, depends);
      for (ExactTable& part : separate(std::move(found->rest), sizes_)) tables.push_back(std::move(part));
      file(std::move(tables), current + 1);
      return true;
    }
    return false;
  }

  void leave(Utility utility) {
    for (const ExactTable& factor : utility.factors) {
      for (const Var variable : factor.scope) feeds_residue_[variable] = true;
    }
    residue_.utilities.push_back(std::move(utility));
  }

  void leave(ExactTable table) {
    const auto [lowest, highest] = std::ranges::minmax(table.values);
    residue_.constant += lowest;
    if (lowest == highest) return;
    for (Rational& entry : table.values) entry = (entry - lowest) / (highest - lowest);
    leave(Utility{highest - lowest, {std::move(table)}});
  }

  [[nodiscard]] bool is_affordable(std::span<const Var> scope, double already_there) const {
    return entries_over(scope, sizes_) <= std::max(resources_.tuning.induction_entries, already_there);
  }

  void take_expectation(Var variable, ExactTable table) {
    const Node& node = network_.nodes[variable];
    if (!node.exclusive_events.empty() && table.scope.size() <= kWidestSplit && !undivided_) {
      split_at_or(variable, table);
      return;
    }
    const TableList<Rational> inputs = {&table, &node.table};
    std::vector<Var> scope = joint_scope(inputs, variable);
    if (!is_affordable(scope, static_cast<double>(node.table.values.size()))) {
      leave(std::move(table));
      return;
    }
    std::vector<ExactTable> parts =
        separate(contract(inputs, std::move(scope), variable, sizes_, resources_, Times(), Plus()), sizes_);
    // A lone utility gains nothing from this order, and exact arithmetic is dear, unless it falls apart or
    // stays a chain.
    const auto is_chance = [&](Var other) { return !network_.nodes[other].is_decision(); };
    if (undivided_ && parts.size() == 1 && std::ranges::count_if(parts.front().scope, is_chance) > 1 &&
        !has_contests()) {
      leave(std::move(table));
    } else {
      file(std::move(parts), variable);
    }
  }

  bool has_contests() {
    if (!has_contests_)
      has_contests_ =
          std::ranges::any_of(network_.nodes, [](const Node& node) { return node.contest != nullptr; });
    return *has_contests_;
  }

  // The indicator of the OR is the sum of its events' indicators, so they need not share a table.
  void split_at_or(Var variable, const ExactTable& table) {
    ExactTable without = slice(table, variable, 0, sizes_);
    ExactTable gain = slice(table, variable, 1, sizes_);
    for (std::size_t i = 0; i < gain.values.size(); ++i) gain.values[i] -= without.values[i];
    file(separate(std::move(without), sizes_), variable);
    for (const ExactTable& event : network_.nodes[variable].exclusive_events) {
      file(separate(join<Rational>({&gain, &event}, sizes_, resources_, Times()), sizes_), variable);
    }
  }

  // Everything that depends on the variable, as one table, if that is known and affordable.
  [[nodiscard]] std::optional<ExactTable> whole_influence(Var variable,
                                                          const std::vector<ExactTable>& tables) const {
    if (feeds_residue_[variable]) return std::nullopt;
    if (tables.empty()) return ExactTable{{variable}, std::vector<Rational>(sizes_[variable])};
    if (tables.size() == 1) return tables.front();
    const TableList<Rational> list = list_of(tables);
    if (!is_affordable(joint_scope(list, variable), 0)) return std::nullopt;
    return join(list, sizes_, resources_, Plus());
  }

  void decide(Var decision, std::vector<ExactTable> tables) {
    const std::optional<ExactTable> influence = whole_influence(decision, tables);
    const std::uint32_t value = influence ? dominant_value(*influence, decision, sizes_) : kNone;
    residue_.settled[decision] = value;
    if (value == kNone) {
      file(std::move(tables), decision);
      return;
    }
    for (const ExactTable& table : tables)
      file(separate(slice(table, decision, value, sizes_), sizes_), decision);
  }

  bool resolve_contest(Var variable, const std::vector<ExactTable>& tables) {
    Node& node = network_.nodes[variable];
    Contest& contest = *node.contest;
    contest.active.assign(contest.entrants.size(), true);
    const std::optional<ExactTable> influence = whole_influence(variable, tables);
    if (!influence || !settle(contest, *influence, variable, sizes_)) return false;
    const std::vector<Rational> fired = distribution_of(contest, sizes_[variable]);
    std::vector<Rational> idle(fired.size());
    idle[contest.idle_value] = 1;
    for (const bool enabled : contest.enabled) append(node.table.values, enabled ? fired : idle);
    return true;
  }

  DecisionNetwork& network_;
  Sizes sizes_;
  const Resources& resources_;
  std::vector<std::vector<ExactTable>> waiting_;  // per node; scopes are ascending
  std::vector<std::uint32_t>
      mentions_;                     // per node, the tables that have it and are waiting or in the residue
  std::vector<bool> feeds_residue_;  // per node, whether a utility that was left depends on it
  bool undivided_ = false;           // the value is still a single term
  std::optional<bool> has_contests_;
  std::size_t taken_ = 0;
  Residue residue_;
};

}  // namespace

Resumable<std::optional<Residue>> induct_backwards(DecisionNetwork& network, Allowance& allowance) {
  return BackwardInduction::on(network, allowance);
}

}  // namespace sdpn::solving
