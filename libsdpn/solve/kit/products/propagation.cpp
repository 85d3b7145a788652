// Unit propagation by counters. Watched literals would save little here, since the search lists the live
// cubes at every branch anyway.
#include "libsdpn/solve/kit/products/propagation.hpp"

#include <algorithm>
#include <utility>

namespace sdpn::solving {

Propagation::Propagation(Cubes cubes) : cubes_(std::move(cubes)), values_(cubes_.roles.size(), kNone) {
  for (const Rational& weight : cubes_.value_weights.items()) value_logs_.push_back(log_of(weight));
  std::vector<std::pair<std::uint32_t, std::uint32_t>> uses;
  for (std::uint32_t cube = 0; cube < cubes_.cubes.size(); ++cube) {
    cube_logs_.push_back(log_of(cubes_.weights[cube]));
    open_.push_back(count_of(cubes_.cubes[cube]));
    for (const Setting setting : cubes_.cubes[cube])
      uses.emplace_back(static_cast<std::uint32_t>(slot_of(setting)), cube);
  }
  cubes_with_ = Rows<std::uint32_t>::grouped(value_logs_.size(), uses);
}

// A retired cube gets its count back first, since that was taken after all its shortenings.
void Propagation::undo(const Mark& mark) {
  for (const auto& [cube, open] : std::span(retired_).subspan(mark.retired)) open_[cube] = open;
  for (const std::uint32_t cube : std::span(shortened_).subspan(mark.shortened)) ++open_[cube];
  for (const Var variable : std::span(assigned_).subspan(mark.assigned)) values_[variable] = kNone;
  retired_.resize(mark.retired);
  shortened_.resize(mark.shortened);
  assigned_.resize(mark.assigned);
  paid_.resize(mark.paid);
}

bool Propagation::start() {
  units_.clear();
  for (std::uint32_t cube = 0; cube < open_.size(); ++cube) {
    if (open_[cube] == 0) paid_.push_back(cube);
    if (open_[cube] == 1 && cube_logs_[cube] == kLogZero) units_.push_back(cube);
  }
  return propagate();
}

bool Propagation::assign(Setting setting) {
  units_.clear();
  return set(setting) && propagate();
}

bool Propagation::set(Setting setting) {
  values_[setting.variable] = setting.value;
  assigned_.push_back(setting.variable);
  for (std::uint32_t other = 0; other < size_of(setting.variable); ++other) {
    if (other == setting.value) continue;
    for (const std::uint32_t cube : cubes_with({setting.variable, other})) {
      if (open_[cube] > 0) retire(cube);
    }
  }
  for (const std::uint32_t cube : cubes_with(setting)) {
    if (open_[cube] == 0) continue;
    shortened_.push_back(cube);
    if (--open_[cube] > 1) continue;
    if (cube_logs_[cube] > kLogZero) {
      if (open_[cube] == 0) paid_.push_back(cube);
      continue;
    }
    if (open_[cube] == 0) return false;
    units_.push_back(cube);
  }
  return true;
}

bool Propagation::is_excluded(Setting setting) const {
  return std::ranges::any_of(cubes_with(setting), [&](std::uint32_t cube) {
    return open_[cube] == 1 && cube_logs_[cube] == kLogZero;
  });
}

bool Propagation::propagate() {
  for (std::size_t next = 0; next < units_.size();) {
    const std::uint32_t cube = units_[next++];
    if (open_[cube] == 0) continue;
    const Setting excluded =
        *std::ranges::find_if(cubes_.cubes[cube], [&](Setting setting) { return is_open(setting.variable); });
    const std::uint32_t size = size_of(excluded.variable);
    std::uint32_t left = 0;
    Setting remaining = excluded;
    for (std::uint32_t value = 0; value < size && left < 2; ++value) {
      if (value == excluded.value || (size > 2 && is_excluded({excluded.variable, value}))) continue;
      remaining.value = value;
      ++left;
    }
    if (left == 0 || (left == 1 && !set(remaining))) return false;
  }
  return true;
}

double Propagation::log_weight_since(const Mark& mark) const {
  double weight = 0;
  for (const Var variable : std::span(assigned_).subspan(mark.assigned))
    weight += log_weight_of({variable, values_[variable]});
  for (const std::uint32_t cube : std::span(paid_).subspan(mark.paid)) weight += cube_logs_[cube];
  return weight;
}

Rational Propagation::weight_since(const Mark& mark) const {
  Rational weight = 1;
  for (const Var variable : std::span(assigned_).subspan(mark.assigned))
    weight *= cubes_.value_weights[variable][values_[variable]];
  for (const std::uint32_t cube : std::span(paid_).subspan(mark.paid)) weight *= cubes_.weights[cube];
  return weight;
}

}  // namespace sdpn::solving
