#include <sdpn/bayes_net.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include <sdpn/error.hpp>

#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/support/gmp_bridge.hpp"
#include "libsdpn/support/graph.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

[[noreturn]] void refuse(const Variable& variable, std::string_view fault) {
  throw InputError::about(variable.name, fmt::format("variable {} {}", quote(variable.name), fault));
}

// Decimals nearly always fit over one 64-bit denominator, which saves a gcd per entry.
Rational sum_of(std::span<const Rational> row) {
  std::int64_t numerator = 0;
  std::int64_t denominator = 1;
  Rational rest;
  for (const Rational& entry : row) {
    if (entry.is_zero()) continue;
    if (const auto small = GmpBridge::small(entry)) {
      const std::int64_t widening = denominator % small->denominator == 0
                                        ? 1
                                        : small->denominator / std::gcd(denominator, small->denominator);
      std::int64_t common = 0;
      std::int64_t so_far = 0;
      std::int64_t added = 0;
      if (!__builtin_mul_overflow(denominator, widening, &common) &&
          !__builtin_mul_overflow(numerator, widening, &so_far) &&
          !__builtin_mul_overflow(small->numerator, common / small->denominator, &added) &&
          !__builtin_add_overflow(so_far, added, &so_far)) {
        numerator = so_far;
        denominator = common;
        continue;
      }
    }
    rest += entry;
  }
  return rest + (numerator == denominator ? Rational(1) : Rational(numerator, denominator));
}

}  // namespace

BayesNet::BayesNet(std::vector<Variable> variables, std::string name, std::vector<std::string> properties)
    : name_(std::move(name)),
      properties_(std::move(properties)),
      variables_(std::move(variables)),
      given_sums_(variables_.size()) {
  std::vector<Edge> edges;
  for (const Variable& variable : variables_) {
    if (variable.name.empty()) throw InputError("a variable has an empty name");
    const auto entry = names_.intern(variable.name);
    if (!entry.is_new) refuse(variable, "is declared twice");
    check_shape(variable);
    for (const VariableId parent : variable.parents) edges.emplace_back(parent, entry.index);
  }
  Ordering ordering = topological_order(variable_count(), edges);
  if (!ordering.cycle.empty()) {
    std::vector<std::string> names;
    for (const VariableId id : ordering.cycle) names.push_back(quote(variables_[id].name));
    names.push_back(names.front());
    refuse(variables_[ordering.cycle.front()], "depends on itself: " + abridged_list(names, " -> "));
  }
  causal_order_ = std::move(ordering.order);
  for (VariableId id = 0; id < variable_count(); ++id) normalise(id);
}

void BayesNet::check_shape(const Variable& variable) const {
  if (variable.states.empty()) refuse(variable, "has no states");
  std::vector<std::string_view> states(variable.states.begin(), variable.states.end());
  std::ranges::sort(states);
  if (const auto twice = std::ranges::adjacent_find(states); twice != states.end()) {
    refuse(variable, fmt::format("has the state {} twice", quote(*twice)));
  }
  std::vector<VariableId> parents = variable.parents;
  sort_unique(parents);
  if (parents.size() != variable.parents.size()) refuse(variable, "lists one parent twice");
  if (!parents.empty() && parents.back() >= variables_.size()) refuse(variable, "has an undeclared parent");
  const double entries = entries_needed(variables_, variable);
  if (entries != static_cast<double>(variable.table.size())) {
    refuse(variable, fmt::format("needs {:.0f} table entries, but has {}", entries, variable.table.size()));
  }
}

void BayesNet::normalise(VariableId id) {
  Variable& variable = variables_[id];
  const std::size_t width = variable.states.size();
  for (std::size_t row = 0; row < variable.row_count(); ++row) {
    const std::span<Rational> entries = std::span(variable.table).subspan(row * width, width);
    if (std::ranges::any_of(entries, [](const Rational& entry) { return entry.sign() < 0; })) {
      refuse(variable, "has a negative entry in " + describe_row(variables_, variable, row));
    }
    const Rational sum = sum_of(entries);
    if (sum == 1) continue;
    if (sum.is_zero()) refuse(variable, "has only zeros in " + describe_row(variables_, variable, row));
    const Rational factor = 1 / sum;
    for (Rational& entry : entries) entry *= factor;
    given_sums_[id].resize(variable.row_count(), 1);
    given_sums_[id][row] = sum;
  }
}

std::size_t BayesNet::entry_count() const {
  std::size_t entries = 0;
  for (const Variable& variable : variables_) entries += variable.table.size();
  return entries;
}

std::size_t BayesNet::max_parents() const {
  std::size_t most = 0;
  for (const Variable& variable : variables_) most = std::max(most, variable.parents.size());
  return most;
}

void BayesNet::set_weighting(Weighting weighting) {
  if (weighting.scale.sign() <= 0) throw InputError("a network's scale must be positive");
  sort_unique(weighting.factors);
  BayesQuestion question = question_;
  std::erase_if(question.evidence, [&](const Observation& seen) {
    return std::ranges::binary_search(weighting_.factors, seen);
  });
  std::swap(weighting_, weighting);
  try {
    set_question(std::move(question));
  } catch (const InputError&) {
    weighting_ = std::move(weighting);
    throw;
  }
}

void BayesNet::set_question(BayesQuestion question) {
  if (is_weighted() && question.objective == Objective::conditional)
    throw InputError("a product of factors has no priors to condition on; ask for the joint objective");
  append(question.evidence, weighting_.factors);
  sort_unique(question.evidence);
  sort_unique(question.map);
  std::vector<bool> observed(variable_count());
  for (const auto& [id, state] : question.evidence) {
    if (id >= variable_count() || state >= variables_[id].states.size()) {
      throw InputError("the evidence names a variable or state that the network does not have");
    }
    if (observed[id]) refuse(variables_[id], "is observed in two different states");
    observed[id] = true;
  }
  for (const VariableId id : question.map) {
    if (id >= variable_count()) throw InputError("a MAP variable is not in the network");
    if (observed[id])
      refuse(variables_[id], "is both evidence and a MAP variable; it can be only one of them");
    if (question.objective == Objective::conditional && !variables_[id].parents.empty()) {
      refuse(variables_[id],
             "has parents, and the conditional objective needs MAP variables that are roots; "
             "ask for the joint objective");
    }
  }
  question_ = std::move(question);
}

}  // namespace sdpn
