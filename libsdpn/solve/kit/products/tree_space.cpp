// The context-minimal AND/OR graph (Dechter and Mateescu, 2007) with the mini-bucket heuristic (Kask and
// Dechter, 2001). A subproblem's bound is the sum of the messages that leave its subtree. For the largest
// child of a node that sum is not formed anew: it is the node's, without what the node sends, with what it
// receives, and without the other children's.
#include "libsdpn/solve/kit/products/tree_space.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <iterator>
#include <span>
#include <utility>

namespace sdpn::solving {
namespace {

constexpr double kWorkPerTreeNode = 0.15;
constexpr double kWorkPerScopeVariable = 0.002;

}  // namespace

TreeSpace::TreeSpace(const Product& product, LogModel model, const JoinGraph& graph, const Budget& budget)
    : model_(std::move(model)),
      messages_(send_messages(model_, graph, budget)),
      nodes_(model_.sizes.size() + 1),
      renamed_(model_.sizes.size()),
      values_(model_.sizes.size()) {
  for (Var variable = 0; variable < renamed_.size(); ++variable) renamed_[model_.order[variable]] = variable;
  for (const LogTable& factor : model_.factors) nodes_[factor.scope.back()].factors.push_back(&factor);
  for (const ExactTable& factor : product.factors) {
    Var first = count_of(renamed_);
    for (const Var variable : factor.scope) first = std::min(first, renamed_[variable]);
    nodes_[first].exact_factors.push_back(&factor);
  }
  has_decisions = !product.decisions.empty();
  grow_tree(budget);
  route_messages(graph, budget);
  bound_errors();
}

void TreeSpace::grow_tree(const Budget& budget) {
  const Var whole = count_of(values_);
  std::vector<std::uint32_t> subtree(nodes_.size(), 1);
  for (Var variable = 0; variable <= whole; ++variable) {
    budget.check_at(variable);
    Node& node = nodes_[variable];
    std::ranges::stable_sort(node.children, {}, [&](Var child) { return subtree[child]; });
    if (variable == whole) break;
    for (const LogTable* factor : node.factors) append(node.context, factor->scope);
    // The model's factors may lack a variable that has one value left, but the exact ones ask for it.
    for (const ExactTable* factor : node.exact_factors) {
      for (const Var original : factor->scope) node.context.push_back(renamed_[original]);
    }
    for (const Var child : node.children) append(node.context, nodes_[child].context);
    sort_unique(node.context);
    std::erase(node.context, variable);
    node.context.shrink_to_fit();
    const Var parent = node.context.empty() ? whole : node.context.front();
    nodes_[parent].children.push_back(variable);
    subtree[parent] += subtree[variable];
  }
}

void TreeSpace::route_messages(const JoinGraph& graph, const Budget& budget) {
  const Var whole = count_of(values_);
  for (Var variable = 0; variable < whole; ++variable) {
    Node& node = nodes_[variable];
    node.is_tight = graph.first[variable + 1] == graph.first[variable] + 1;
    for (std::uint32_t cluster = graph.first[variable]; cluster < graph.first[variable + 1]; ++cluster) {
      node.own_constant += messages_.constants[cluster];
      node.sent.push_back(&messages_.tables[cluster]);
    }
    node.subtree_constant = node.own_constant;
    for (const Var child : node.children) {
      node.is_tight = node.is_tight && nodes_[child].is_tight;
      node.subtree_constant += nodes_[child].subtree_constant;
    }
    if (!node.children.empty())
      nodes_[node.children.back()].is_summed = nodes_[node.children.back()].is_tight;
  }
  for (Var variable = 0; variable < whole; ++variable) {
    budget.check_at(variable);
    for (const LogTable* message : nodes_[variable].sent) {
      const Var receiver = message->scope.empty() ? whole : message->scope.back();
      nodes_[receiver].received.push_back(message);
      for (Var below = variable; below != receiver;) {
        Node& node = nodes_[below];
        if (node.is_summed) node.leaving.push_back(message);
        below = node.context.empty() ? whole : node.context.front();
      }
    }
  }
}

// Every number of the search is a sum of at most one entry of each table and of the constants, or a
// difference of two such sums, or a log_sum() of them. It comes from at most one visit of each node.
void TreeSpace::bound_errors() {
  constexpr std::size_t kStepsPerNode = 16;
  double magnitude = magnitude_of({&model_.constant, 1});
  for (const LogTable& factor : model_.factors) magnitude += magnitude_of(factor.values);
  for (const LogTable& message : messages_.tables) magnitude += magnitude_of(message.values);
  for (const double constant : messages_.constants) magnitude += std::abs(constant);
  std::size_t steps = 0;
  for (const std::uint32_t size : model_.sizes) {
    magnitude += std::log2(size);
    steps += size;
  }
  for (const Node& node : nodes_) {
    steps += kStepsPerNode + node.factors.size() + node.received.size() + 2 * node.sent.size() +
             2 * node.leaving.size();
  }
  rounding = rounding_at(2 * magnitude);
  error = model_.error + messages_.error + static_cast<double>(steps) * rounding;
}

void TreeSpace::append_key(Id id, std::vector<std::uint32_t>& key) const {
  constexpr unsigned kWord = 32;
  if (id != kWhole) {
    std::uint64_t bits = 0;
    unsigned used = 0;
    for (const Var variable : nodes_[id].context) {
      bits |= std::uint64_t{values_[variable]} << used;
      used += static_cast<unsigned>(std::bit_width(model_.sizes[variable] - 1));
      if (used < kWord) continue;
      key.push_back(static_cast<std::uint32_t>(bits));
      bits >>= kWord;
      used -= kWord;
    }
    key.push_back(static_cast<std::uint32_t>(bits));
  }
  key.push_back(id);
}

double TreeSpace::sum_of(const Tables& tables) {
  double sum = 0;
  for (const LogTable* table : tables) {
    sum += entry_at(*table, values_, model_.sizes);
    work += kWorkPerScopeVariable * static_cast<double>(table->scope.size());
  }
  return sum;
}

// The tables' last variable must have the value 0.
void TreeSpace::add_rows(const Tables& tables, std::vector<double>& per_value) {
  for (const LogTable* table : tables) {
    const double* row = &entry_at(*table, values_, model_.sizes);
    for (std::size_t value = 0; value < per_value.size(); ++value) per_value[value] += row[value];
    work += kWorkPerScopeVariable * static_cast<double>(table->scope.size() + per_value.size());
  }
}

void TreeSpace::append_branches(Id id, std::vector<Branch>& branches) {
  if (id == kWhole) {
    Node& whole = nodes_.back();
    double bound = model_.constant + sum_of(whole.received);
    for (const Var child : whole.children) bound += nodes_[child].subtree_constant;
    branches.push_back({0, bound});
    return;
  }
  Node& node = nodes_[id];
  work += kWorkPerTreeNode + kWorkPerScopeVariable * static_cast<double>(node.context.size());
  values_[id] = 0;
  node.weights.assign(model_.sizes[id], 0);
  node.below.assign(model_.sizes[id], node.bound - node.own_constant - sum_of(node.sent));
  add_rows(node.factors, node.weights);
  add_rows(node.received, node.below);
  const auto first = std::ssize(branches);
  for (std::uint32_t value = 0; value < node.weights.size(); ++value) {
    const double bound = node.weights[value] + node.below[value];
    if (bound > kLogZero) branches.push_back({value, bound});
  }
  std::sort(branches.begin() + first, branches.end(), [](const Branch& left, const Branch& right) {
    return left.bound > right.bound || (left.bound == right.bound && left.value < right.value);
  });
}

double TreeSpace::enter(Id id, std::uint32_t value, std::vector<Child>& children) {
  entered_.push_back(id);
  const bool is_whole = id == kWhole;
  const Node& node = is_whole ? nodes_.back() : nodes_[id];
  if (!is_whole) values_[id] = value;
  double rest = is_whole ? 0 : node.below[value];
  for (const Var variable : node.children) {
    Node& child = nodes_[variable];
    child.bound = child.is_summed ? child.subtree_constant + sum_of(child.leaving) : rest;
    rest -= child.bound;
    children.push_back({variable, child.bound, child.is_tight});
  }
  return is_whole ? model_.constant : node.weights[value];
}

Rational TreeSpace::exact_weight() const {
  const Node& node = entered_.back() == kWhole ? nodes_.back() : nodes_[entered_.back()];
  Rational weight = 1;
  for (const ExactTable* factor : node.exact_factors) {
    std::size_t index = 0;
    for (const Var variable : factor->scope)
      index = index * model_.sizes[renamed_[variable]] + values_[renamed_[variable]];
    weight *= factor->values[index];
  }
  return weight;
}

Assignment TreeSpace::assignment() const {
  Assignment values;
  for (const Var variable : renamed_) values.push_back(values_[variable]);
  return values;
}

}  // namespace sdpn::solving
