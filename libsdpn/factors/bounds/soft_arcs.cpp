// Full directional arc consistency (Larrosa and Schiex, 2003). Each value has an entry of cost 0 in each
// table. In a table over two variables, each value of the first also has one whose other value costs nothing,
// so costs flow towards the early variables and meet there. Any fewer moves would give a valid bound too.
#include "libsdpn/factors/bounds/soft_arcs.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "libsdpn/factors/bounds/log_model.hpp"

namespace sdpn::solving {
namespace {

// Finite costs add up to about 2^54, and no more than kMostMoved enters a table for one value, so nothing
// overflows.
constexpr double kAllUnits = 0x1p54;
constexpr SoftArcs::Cost kMostMoved = SoftArcs::Cost{1} << 58;
constexpr SoftArcs::Cost kImpossible = SoftArcs::Cost{1} << 61;
constexpr SoftArcs::Cost kRemoved = -1;

}  // namespace

SoftArcs::SoftArcs(const Product& product, const Budget& budget)
    : sizes_(product.sizes), cells_{0}, is_shrunk_(sizes_.size()), is_risen_(sizes_.size()), listed_(2) {
  append(cells_, sizes_);
  for (const std::uint32_t size : sizes_) {
    unary_at_.push_back(cells_.size());
    cells_.resize(cells_.size() + size);
  }
  take_factors(product, budget);
  std::vector<std::pair<std::uint32_t, Use>> uses;
  for (std::uint32_t index = 0; index < tables_.size(); ++index) {
    Arcs& table = tables_[index];
    listed_.resize(std::max(listed_.size(), table.scope.size()));
    for (const Var variable : table.scope) {
      uses.emplace_back(variable, Use{index, count_of(table.moved)});
      table.moved.push_back(cells_.size());
      cells_.resize(cells_.size() + sizes_[variable]);
    }
  }
  uses_ = Rows<Use>::grouped(sizes_.size(), uses);
}

void SoftArcs::take_factors(const Product& product, const Budget& budget) {
  // In the reverse order, the model's descending scopes ascend in the product's variables.
  std::vector<Var> order = indices(sizes_.size());
  std::ranges::reverse(order);
  const LogModel model = log_model_of(product, order, budget);
  double magnitude = 1 + magnitude_of({&model.constant, 1});
  for (const LogTable& factor : model.factors) magnitude += magnitude_of(factor.values);
  unit_ = std::exp2(std::ceil(std::log2(magnitude / kAllUnits)));
  const auto terms = static_cast<double>(model.factors.size() + 1);
  error_ = model.error + terms * unit_ + rounding_at(magnitude);
  ceiling_ = std::llround(2 * magnitude / unit_ + terms);
  const auto plus = [&](Cost cost, double logarithm) {
    return cost == kImpossible || logarithm == kLogZero
               ? kImpossible
               : cost + std::max<Cost>(0, std::llround(-logarithm / unit_));
  };
  cells_[kBound] = plus(0, model.constant);
  Interner<Var> scopes;
  for (const LogTable& factor : model.factors) {
    std::vector<Var> scope;
    for (const Var variable : factor.scope) scope.push_back(order[variable]);
    Cost* costs = &cells_[unary_at_[scope.front()]];
    if (scope.size() > 1) {
      const auto [index, is_new] = scopes.intern(scope);
      if (is_new) tables_.push_back({scope, std::vector<Cost>(factor.values.size()), {}});
      costs = tables_[index].costs.data();
    }
    for (std::size_t entry = 0; entry < factor.values.size(); ++entry)
      costs[entry] = plus(costs[entry], factor.values[entry]);
  }
}

SoftArcs::Cost SoftArcs::cost_of_log(double logarithm) const {
  return static_cast<Cost>(std::clamp(std::ceil(-logarithm / unit_), 0.0, static_cast<double>(ceiling_)));
}

double SoftArcs::work() const {
  constexpr double kWorkPerStep = 0.003;
  return kWorkPerStep * static_cast<double>(steps_);
}

std::uint32_t SoftArcs::cheapest_value(Var variable, std::uint32_t favourite) const {
  const auto costs = std::span(cells_).subspan(unary_at_[variable], sizes_[variable]);
  return favourite != kNone && costs[favourite] == 0 ? favourite : position_of(costs, 0);
}

double SoftArcs::weighted_degree(Var variable) {
  double degree = 0;
  for (const Use use : uses_[variable]) {
    const Arcs& table = tables_[use.table];
    if (std::ranges::any_of(table.scope,
                            [&](Var other) { return other != variable && values_left(other) > 1; }))
      degree += table.failures;
  }
  steps_ += 1 + uses_[variable].size();
  return degree;
}

void SoftArcs::write(std::size_t cell, Cost value) {
  trail_.emplace_back(cell, std::exchange(cells_[cell], value));
}

void SoftArcs::undo(std::size_t mark) {
  steps_ += 2 * (trail_.size() - mark);
  for (; trail_.size() > mark; trail_.pop_back()) cells_[trail_.back().first] = trail_.back().second;
}

void SoftArcs::list_values(Var variable, std::vector<std::uint32_t>& values) const {
  values.clear();
  for (std::uint32_t value = 0; value < sizes_[variable]; ++value) {
    if (is_left(variable, value)) values.push_back(value);
  }
}

void SoftArcs::note_rise(Var variable) {
  if (std::exchange(is_risen_[variable], 1) != 0) return;
  risen_.push_back(variable);
  std::ranges::push_heap(risen_);
}

void SoftArcs::remove(Var variable, std::uint32_t value) {
  write(unary_at_[variable] + value, kRemoved);
  write(left_at(variable), cells_[left_at(variable)] - 1);
  if (std::exchange(is_shrunk_[variable], 1) == 0) shrunk_.push_back(variable);
  note_rise(variable);
}

void SoftArcs::assign(Var variable, std::uint32_t value) {
  for (std::uint32_t other = 0; other < sizes_[variable]; ++other) {
    if (other != value && is_left(variable, other)) remove(variable, other);
  }
}

// A negative cost moves into the table.
void SoftArcs::move_to_value(const Arcs& table, std::uint32_t position, std::uint32_t value, Cost cost) {
  if (cost == 0) return;
  const Var variable = table.scope[position];
  const std::size_t unary = unary_at_[variable] + value;
  if (cost > 0 && bound() + cells_[unary] + cost >= limit_) return remove(variable, value);
  write(unary, cells_[unary] + cost);
  write(table.moved[position] + value, cells_[table.moved[position] + value] + cost);
  if (cost > 0) note_rise(variable);
}

SoftArcs::Cost SoftArcs::cost_in(const Arcs& table, std::uint32_t first, std::uint32_t second) const {
  const Cost own = table.costs[std::size_t{first} * sizes_[table.scope[1]] + second];
  return own == kImpossible ? own : own - cells_[table.moved[0] + first] - cells_[table.moved[1] + second];
}

// A wide table waits until few of its entries remain.
void SoftArcs::support_values(std::uint32_t index, std::uint32_t position) {
  constexpr double kMostEntriesOfAWideTable = 256;
  const Arcs& table = tables_[index];
  const std::size_t arity = table.scope.size();
  double entries = 1;
  radices_.clear();
  for (std::size_t axis = 0; axis < arity; ++axis) {
    list_values(table.scope[axis], listed_[axis]);
    entries *= radices_.emplace_back(axis == position ? 1 : count_of(listed_[axis]));
    steps_ += 4 + sizes_[table.scope[axis]];
  }
  if (arity > 2 && entries > kMostEntriesOfAWideTable) return;
  for (const std::uint32_t value : listed_[position]) {
    Cost least = kImpossible;
    digits_.assign(arity, 0);
    do {
      std::size_t entry = 0;
      Cost moved = 0;
      for (std::size_t axis = 0; axis < arity; ++axis) {
        const std::uint32_t own = axis == position ? value : listed_[axis][digits_[axis]];
        entry = entry * sizes_[table.scope[axis]] + own;
        moved += cells_[table.moved[axis] + own];
      }
      if (table.costs[entry] != kImpossible) least = std::min(least, table.costs[entry] - moved);
      steps_ += arity;
    } while (least > 0 && next_setting(digits_, radices_));
    move_to_value(table, position, value, least);
  }
}

// The second variable's values give to the table just what the first's can then take.
void SoftArcs::support_fully(std::uint32_t index) {
  const Arcs& table = tables_[index];
  std::vector<std::uint32_t>& firsts = listed_[0];
  std::vector<std::uint32_t>& seconds = listed_[1];
  list_values(table.scope[0], firsts);
  list_values(table.scope[1], seconds);
  const auto to_give = [&](std::uint32_t second) {
    return cells_[table.moved[1] + second] > -kMostMoved ? cells_[unary_at_[table.scope[1]] + second] : 0;
  };
  steps_ += 8 + sizes_[table.scope[0]] + sizes_[table.scope[1]];
  least_.clear();
  std::size_t unsupported = 0;
  for (const std::uint32_t first : firsts) {
    Cost least = kImpossible;
    for (std::size_t next = 0; least > 0 && next < seconds.size(); ++next, ++steps_)
      least = std::min(least, cost_in(table, first, seconds[next]) + to_give(seconds[next]));
    if (least == 0) continue;
    if (bound() + cells_[unary_at_[table.scope[0]] + first] + least >= limit_) {
      remove(table.scope[0], first);
    } else {
      firsts[unsupported++] = first;
      least_.push_back(least);
    }
  }
  if (unsupported == 0) return;
  steps_ += unsupported * seconds.size();
  for (const std::uint32_t second : seconds) {
    Cost needed = 0;
    for (std::size_t next = 0; next < unsupported; ++next)
      needed = std::max(needed, least_[next] - cost_in(table, firsts[next], second));
    move_to_value(table, 1, second, -needed);
  }
  for (std::size_t next = 0; next < unsupported; ++next) move_to_value(table, 0, firsts[next], least_[next]);
}

// Removes the values that reach the limit, and moves what the others all cost to the bound.
bool SoftArcs::settle(Var variable) {
  const std::size_t unary = unary_at_[variable];
  Cost least = kImpossible;
  for (std::uint32_t value = 0; value < sizes_[variable]; ++value) {
    if (!is_left(variable, value)) continue;
    if (bound() + cells_[unary + value] >= limit_) {
      remove(variable, value);
    } else {
      least = std::min(least, cells_[unary + value]);
    }
  }
  steps_ += 1 + sizes_[variable];
  if (least == 0 || least == kImpossible) return least == 0;
  for (std::uint32_t value = 0; value < sizes_[variable]; ++value) {
    if (is_left(variable, value)) write(unary + value, cells_[unary + value] - least);
  }
  write(kBound, bound() + least);
  return true;
}

bool SoftArcs::revise_around(Var variable) {
  for (const Use use : uses_[variable]) {
    Arcs& table = tables_[use.table];
    for (std::uint32_t position = 0; position < table.scope.size(); ++position) {
      // A pair's first variable gets its full supports anyway.
      if (position == use.position || (position == 0 && table.scope.size() == 2)) continue;
      support_values(use.table, position);
      if (settle(table.scope[position])) continue;
      ++table.failures;
      return false;
    }
  }
  return true;
}

bool SoftArcs::revise_before(Var variable) {
  for (const Use use : uses_[variable]) {
    Arcs& table = tables_[use.table];
    if (use.position == 0 || table.scope.size() > 2) continue;
    support_fully(use.table);
    if (settle(table.scope[0])) continue;
    ++table.failures;
    return false;
  }
  return true;
}

bool SoftArcs::reach_fixpoint() {
  for (Cost settled_at = kRemoved; bound() < limit_;) {
    if (!shrunk_.empty()) {
      const Var variable = shrunk_.back();
      shrunk_.pop_back();
      is_shrunk_[variable] = 0;
      if (!settle(variable) || !revise_around(variable)) return false;
    } else if (!risen_.empty()) {
      std::ranges::pop_heap(risen_);
      const Var variable = risen_.back();
      risen_.pop_back();
      is_risen_[variable] = 0;
      if (!revise_before(variable)) return false;
    } else if (std::exchange(settled_at, bound()) == bound()) {
      return true;
    } else {
      for (Var variable = 0; variable < sizes_.size(); ++variable) {
        if (!settle(variable)) return false;
      }
    }
  }
  return false;
}

bool SoftArcs::propagate(Cost limit) {
  limit_ = limit;
  if (trail_.empty()) {
    shrunk_ = indices(sizes_.size());
    for (const Var variable : shrunk_) note_rise(variable);
    std::ranges::fill(is_shrunk_, 1);
  }
  const bool is_consistent = reach_fixpoint();
  for (const Var variable : shrunk_) is_shrunk_[variable] = 0;
  for (const Var variable : risen_) is_risen_[variable] = 0;
  shrunk_.clear();
  risen_.clear();
  return is_consistent;
}

}  // namespace sdpn::solving
