// Gaussian elimination in fractions, on sparse rows. It shares no code with the graph engine's solver, which
// it is there to check.
#include "libsdpn/solve/reference/linear_system.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <queue>
#include <set>
#include <utility>

namespace sdpn {
namespace {

void isolate(Equation& equation, std::uint32_t unknown) {
  const auto loop = equation.weights.extract(unknown);
  if (loop.empty()) return;
  const Rational factor = 1 / (1 - loop.mapped());
  equation.constant *= factor;
  for (auto& [other, weight] : equation.weights) weight *= factor;
}

}  // namespace

std::vector<Rational> solve_transient(std::vector<Equation> equations, const Budget& budget) {
  std::vector<std::set<std::uint32_t>> users(equations.size());
  for (std::uint32_t unknown = 0; unknown < equations.size(); ++unknown) {
    for (const auto& [other, weight] : equations[unknown].weights) users[other].insert(unknown);
  }
  // Markowitz's rule: the unknown whose substitution touches the fewest entries goes first.
  const auto cost = [&](std::uint32_t unknown) {
    return users[unknown].size() * equations[unknown].weights.size();
  };
  using Candidate = std::pair<std::size_t, std::uint32_t>;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> candidates;
  for (std::uint32_t unknown = 0; unknown < equations.size(); ++unknown)
    candidates.emplace(cost(unknown), unknown);

  std::vector<std::uint32_t> order;
  while (!candidates.empty()) {
    const auto [queued_cost, pivot] = candidates.top();
    candidates.pop();
    if (cost(pivot) > queued_cost) {
      candidates.emplace(cost(pivot), pivot);
      continue;
    }
    Equation& solved = equations[pivot];
    isolate(solved, pivot);
    users[pivot].erase(pivot);
    for (const auto& [other, weight] : solved.weights) users[other].erase(pivot);
    for (const std::uint32_t user : users[pivot]) {
      budget.check();
      Equation& equation = equations[user];
      const Rational share = std::move(equation.weights.extract(pivot).mapped());
      equation.constant += share * solved.constant;
      for (const auto& [other, weight] : solved.weights) {
        equation.weights[other] += share * weight;
        users[other].insert(user);
      }
    }
    order.push_back(pivot);
  }

  std::vector<Rational> values(equations.size());
  std::ranges::reverse(order);
  for (const std::uint32_t unknown : order) {
    budget.check_at(unknown);
    values[unknown] = equations[unknown].constant;
    for (const auto& [other, weight] : equations[unknown].weights) values[unknown] += weight * values[other];
  }
  return values;
}

}  // namespace sdpn
