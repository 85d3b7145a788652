// Reduced-cost fixing, as in integer programming. The factors' maxima add up to a bound. Each factor of a
// variable falls short of its maximum by some amount under a value, and if these amounts take the bound below
// a known assignment, no maximum has that value. Where the bound is close, few variables stay free, and the
// width falls.
#include "libsdpn/factors/bounds/hopeless_values.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace sdpn::solving {
namespace {

LogTable without_fixed(const LogTable& factor, const Assignment& fixed, Sizes sizes) {
  LogTable rest;
  std::size_t first = 0;
  for (const Var variable : factor.scope) {
    if (fixed[variable] == kNone) rest.scope.push_back(variable);
    if (fixed[variable] != kNone) first += fixed[variable] * stride_of(factor.scope, variable, sizes);
  }
  // A factor needs a variable, and this one has no other value to take.
  if (rest.scope.empty())
    return {{factor.scope.back()}, std::vector<double>(sizes[factor.scope.back()], factor.values[first])};
  Projection(rest.scope, factor.scope, sizes).for_each([&](std::size_t /*index*/, std::size_t offset) {
    rest.values.push_back(factor.values[first + offset]);
  });
  return rest;
}

}  // namespace

LogModel without_hopeless_values(LogModel model, double lower, const Budget& budget) {
  if (lower == kLogZero) return model;
  std::vector<std::vector<double>> losses;
  for (const std::uint32_t size : model.sizes) losses.emplace_back(size);
  double bound = model.constant;
  double magnitude = std::abs(bound) + std::abs(lower);
  std::vector<double> maxima;
  for (std::size_t index = 0; index < model.factors.size(); ++index) {
    budget.check_at(index);
    const LogTable& factor = model.factors[index];
    bound += std::ranges::max(factor.values);
    magnitude += 2 * magnitude_of(factor.values);
    for (const Var variable : factor.scope) {
      Projection(factor.scope, {&variable, 1}, model.sizes).maximise(factor.values, maxima);
      normalise(maxima);
      for (std::size_t value = 0; value < maxima.size(); ++value) losses[variable][value] += maxima[value];
    }
  }
  // A value's bound takes at most three roundings for each factor.
  const double error =
      model.error + static_cast<double>(3 * model.factors.size() + 3) * rounding_at(magnitude);

  Assignment fixed(model.sizes.size(), kNone);
  for (Var variable = 0; variable < fixed.size(); ++variable) {
    std::vector<double>& allowed = losses[variable];
    for (double& entry : allowed) entry = bound + entry + error < lower ? kLogZero : 0;
    if (std::ranges::count(allowed, 0.0) == 1) fixed[variable] = position_of(allowed, 0.0);
  }
  for (LogTable& factor : model.factors) factor = without_fixed(factor, fixed, model.sizes);
  for (Var variable = 0; variable < fixed.size(); ++variable) {
    if (contains(losses[variable], kLogZero))
      model.factors.push_back({{variable}, std::move(losses[variable])});
  }
  return model;
}

}  // namespace sdpn::solving
