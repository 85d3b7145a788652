#include "libsdpn/factors/bounds/log_model.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace sdpn::solving {
namespace {

std::vector<std::size_t> offsets_in(std::span<const Var> part, std::span<const Var> variables, Sizes sizes) {
  std::vector<std::size_t> offsets(static_cast<std::size_t>(entries_over(variables, sizes)));
  std::size_t filled = 1;
  for (std::size_t i = variables.size(); i-- > 0; filled *= sizes[variables[i]]) {
    const std::size_t stride = stride_of(part, variables[i], sizes);
    for (std::size_t index = filled; index < filled * sizes[variables[i]]; ++index)
      offsets[index] = offsets[index - filled] + stride;
  }
  return offsets;
}

}  // namespace

Projection::Projection(std::span<const Var> whole, std::span<const Var> part, Sizes sizes)
    : part_entries_(static_cast<std::size_t>(entries_over(part, sizes))) {
  constexpr double kLongEnough = 32;
  const double wanted = std::max(kLongEnough, std::sqrt(entries_over(whole, sizes)));
  std::size_t split = whole.size();
  for (double entries = 1; split > 0 && entries < wanted;) entries *= sizes[whole[--split]];
  slow_ = offsets_in(part, whole.first(split), sizes);
  fast_ = offsets_in(part, whole.subspan(split), sizes);
}

void Projection::add(std::span<const double> part, std::span<double> whole) const {
  for_each([&](std::size_t index, std::size_t projected) { whole[index] += part[projected]; });
}

void Projection::maximise(std::span<const double> whole, std::vector<double>& part) const {
  part.assign(part_entries_, kLogZero);
  for_each([&](std::size_t index, std::size_t projected) {
    part[projected] = std::max(part[projected], whole[index]);
  });
}

double magnitude_of(std::span<const double> entries) {
  double magnitude = 0;
  for (const double entry : entries) magnitude = std::max(magnitude, entry == kLogZero ? 0 : std::abs(entry));
  return magnitude;
}

double normalise(std::span<double> entries) {
  double largest = kLogZero;
  for (const double entry : entries) largest = std::max(largest, entry);
  if (largest == kLogZero) return 0;
  for (double& entry : entries) entry -= largest;
  return largest;
}

LogModel log_model_of(const Product& product, std::vector<Var> order, const Budget& budget) {
  LogModel model;
  model.order = std::move(order);
  const std::vector<bool> is_decision = product.decision_mask();
  std::vector<Var> renamed(product.sizes.size());
  for (const Var variable : model.order) {
    renamed[variable] = count_of(model.sizes);
    model.sizes.push_back(product.sizes[variable]);
    model.is_decision.push_back(is_decision[variable]);
  }
  model.is_child.resize(model.sizes.size());
  for (const ExactTable& factor : product.factors) {
    budget.check_at(model.factors.size());
    std::vector<Var> scope;
    for (const Var variable : factor.scope) scope.push_back(renamed[variable]);
    if (scope.size() > 1) model.is_child[scope.back()] = true;
    LogTable table = {scope, std::vector<double>(factor.values.size())};
    std::ranges::sort(table.scope, std::greater());
    Projection(table.scope, scope, model.sizes).for_each([&](std::size_t index, std::size_t original) {
      table.values[index] = log_of(factor.values[original]);
    });
    model.error += rounding_at(magnitude_of(table.values));
    if (!scope.empty()) {
      model.factors.push_back(std::move(table));
      continue;
    }
    model.constant += table.values.front();
    model.error += rounding_at(magnitude_of({&model.constant, 1}));
  }
  return model;
}

}  // namespace sdpn::solving
