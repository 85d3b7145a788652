// Counting by unit propagation, components and caching (Sang, Bacchus, Beame, Kautz and Pitassi, 2004), with
// the decisions set first, as for stochastic SAT. Two things come from the product being a network. A gate or
// root on which no live constraint depends sums to 1, and is dropped with its cubes. And dropping constraints
// can only raise a value, so those that no open decision affects give a bound on a choice, at the price of
// one count.
#include "libsdpn/solve/kit/products/cube_space.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "libsdpn/factors/tables/plan.hpp"

namespace sdpn::solving {
namespace {

// A short cube is nearer to forcing a value or to being paid.
float urgency_of(std::uint32_t open) {
  constexpr std::array kByLength = {0.0F, 1.0F, 1.0F, 0.5F, 0.25F, 0.125F, 0.0625F, 0.03125F, 0.015625F};
  return kByLength.at(std::min<std::size_t>(open, kByLength.size() - 1));
}

// Setting the late variables of an elimination order first splits a problem soonest. That counts the more,
// the narrower the problem is (Korhonen and Jaervisalo, 2021). It counts most in a sum, which has no bounds
// to prune by.
std::vector<float> bias_of(const Product& product, const Budget& budget) {
  constexpr double kWidest = 1e30;
  const Plan plan =
      plan_elimination(product.sizes, scopes_of(product.factors),
                       {.late = product.decision_mask(), .ceiling = kWidest, .most_attempts = 2}, budget);
  const auto variables = static_cast<float>(product.sizes.size());
  const float narrowness = std::max(0.0F, variables / static_cast<float>(plan.width + 1) - 2);
  const float most =
      3 * narrowness * (product.decisions.empty() ? std::max(1.0F, narrowness * narrowness) : 1);
  std::vector<float> bias(product.sizes.size(), most);
  for (std::size_t step = 0; step < plan.order.size(); ++step)
    bias[plan.order[step]] = most * static_cast<float>(step) / variables;
  return bias;
}

}  // namespace

CubeSpace::CubeSpace(const Product& product, const Budget& budget, std::size_t most_learned)
    : state_(solving::cubes_of(product, budget)),
      members_(indices(product.sizes.size())),
      findings_(product.sizes.size()),
      bias_(bias_of(product, budget)),
      is_affected_(product.sizes.size()) {
  has_decisions = !product.decisions.empty();
  // Below decisions, conflicts come from the choices rather than from the formula, and would mislead.
  if (!has_decisions) keeper_.emplace(state_.cubes(), budget, most_learned);
  append(members_, indices(state_.cubes().cubes.size()));
  components_.push_back({0, product.sizes.size(), members_.size()});

  // A value takes one weight of each variable, at most one of each factor, and the scale.
  constexpr double kStepsPerVariable = 16;
  double magnitude = state_.cubes().scale.is_zero() ? 0 : std::abs(log_of(state_.cubes().scale));
  const auto add_magnitude = [&](std::span<const Rational> weights) {
    double least = 0;
    for (const Rational& weight : weights) least = std::min(least, weight.is_zero() ? 0 : log_of(weight));
    magnitude -= least;
  };
  double steps = kStepsPerVariable + 2 * static_cast<double>(product.factors.size());
  for (const ExactTable& factor : product.factors) add_magnitude(factor.values);
  for (Var variable = 0; variable < product.sizes.size(); ++variable) {
    add_magnitude(state_.cubes().value_weights[variable]);
    steps += kStepsPerVariable + product.sizes[variable];
  }
  rounding = rounding_at(2 * magnitude);
  error = steps * rounding;
}

std::span<const std::uint32_t> CubeSpace::variables_of(const Component& component) const {
  return std::span(members_).subspan(component.variables, component.cubes - component.variables);
}

std::span<const std::uint32_t> CubeSpace::cubes_of(const Component& component) const {
  return std::span(members_).subspan(component.cubes, component.end - component.cubes);
}

bool CubeSpace::is_decision(Var variable) const {
  return state_.cubes().roles[variable] == Cubes::Role::decision;
}

// A set is the words of its bit vector that are not 0, in runs that begin with their position and length. A
// cube with all its variables open is left out, since it is live whenever they are in the subproblem.
void CubeSpace::append_key(Id id, std::vector<std::uint32_t>& key) const {
  constexpr std::uint32_t kWord = 32;
  if (id == kWhole) return key.push_back(kNone);
  const auto append_set = [&](std::span<const std::uint32_t> members, std::uint32_t offset, auto is_implied) {
    std::size_t count_at = 0;
    std::uint32_t current = kNone - 1;
    for (const std::uint32_t member : members) {
      if (is_implied(member)) continue;
      const std::uint32_t word = offset + member / kWord;
      if (word != current) {
        if (word != current + 1) {
          key.push_back(word);
          count_at = key.size();
          key.push_back(0);
        }
        ++key[count_at];
        key.push_back(0);
        current = word;
      }
      key.back() |= 1U << (member % kWord);
    }
  };
  append_set(variables_of(components_[id]), 0, [](Var /*variable*/) { return false; });
  append_set(cubes_of(components_[id]), count_of(findings_) / kWord + 1,
             [&](std::uint32_t cube) { return state_.open_in(cube) == state_.cubes().cubes[cube].size(); });
}

void CubeSpace::append_branches(Id id, std::vector<Branch>& branches) {
  if (id == kWhole) return branches.push_back({0, log_of(state_.cubes().scale)});
  const Var variable = components_[id].branching;
  if (!is_decision(variable)) {
    for (std::uint32_t value = 0; value < state_.size_of(variable); ++value)
      branches.push_back({value, state_.log_weight_of({variable, value})});
    return;
  }
  std::vector<std::pair<double, std::uint32_t>> by_risk;
  for (std::uint32_t value = 0; value < state_.size_of(variable); ++value) {
    double risk = 0;
    for (const std::uint32_t cube : state_.cubes_with({variable, value}))
      risk += urgency_of(state_.open_in(cube));
    // No other value does better than one that weighs most and is in no cube.
    if (risk == 0 && state_.cubes().value_weights[variable][value] == 1)
      return branches.push_back({value, 0});
    by_risk.emplace_back(risk - state_.log_weight_of({variable, value}), value);
  }
  std::ranges::sort(by_risk);
  branches.push_back({kNone, 0});
  for (const auto& [risk, value] : by_risk)
    branches.push_back({value, state_.log_weight_of({variable, value})});
}

double CubeSpace::enter(Id id, std::uint32_t value, std::vector<Child>& children) {
  constexpr double kWorkPerBranch = 0.2;
  constexpr double kWorkPerMember = 0.012;
  const Component component = components_[id == kWhole ? 0 : id];
  entered_.push_back({state_.mark(), components_.size(), members_.size()});
  work += kWorkPerBranch + kWorkPerMember * static_cast<double>(component.end - component.variables);
  if (value == kNone) {
    retire_what_decisions_affect(component);
  } else if (!propagate(id, value)) {
    return kLogZero;
  }
  connect_needed(component, value == kNone);
  split(component, children);
  return state_.log_weight_since(entered_.back().mark) + (id == kWhole ? log_of(state_.cubes().scale) : 0);
}

// False if the branch is 0.
bool CubeSpace::propagate(Id id, std::uint32_t value) {
  const Component& component = components_[id == kWhole ? 0 : id];
  const Setting branch = {component.branching, value};
  implied_.clear();
  if (keeper_) {
    const double before = keeper_->solver().work();
    const bool is_possible = id == kWhole ? keeper_->enter_whole(variables_of(component), implied_)
                                          : keeper_->enter(branch, variables_of(component), implied_);
    work += keeper_->solver().work() - before;
    if (!is_possible) return false;
  }
  if (!(id == kWhole ? state_.start() : state_.assign(branch))) return false;
  return std::ranges::all_of(
      implied_, [&](Setting setting) { return !state_.is_open(setting.variable) || state_.assign(setting); });
}

void CubeSpace::leave() {
  if (keeper_) keeper_->leave();
  state_.undo(entered_.back().mark);
  components_.resize(entered_.back().components);
  members_.resize(entered_.back().members);
  entered_.pop_back();
}

// A variable whose table is affected loses all of it, and every cube that mentions it.
void CubeSpace::retire_what_decisions_affect(const Component& component) {
  const Cubes& cubes = state_.cubes();
  const auto is_affected = [&](std::uint32_t cube) {
    return std::ranges::any_of(cubes.cubes[cube], [&](Setting setting) {
      return state_.is_open(setting.variable) && is_affected_[setting.variable] != 0;
    });
  };
  for (const Var variable : variables_of(component)) is_affected_[variable] = is_decision(variable) ? 1 : 0;
  for (const std::uint32_t cube : cubes_of(component)) {
    if (cubes.owners[cube] == kNone) break;
    if (is_affected(cube)) is_affected_[cubes.owners[cube]] = 1;
  }
  for (const std::uint32_t cube : cubes_of(component)) {
    if (is_affected(cube)) state_.retire(cube);
  }
}

Var CubeSpace::leader_of(Var variable) {
  while (findings_[variable].leader != variable)
    variable = findings_[variable].leader = findings_[findings_[variable].leader].leader;
  return variable;
}

// Backwards, a gate's cubes come after all that could need it.
void CubeSpace::connect_needed(const Component& component, bool is_relaxed) {
  const Cubes& cubes = state_.cubes();
  for (const Var variable : variables_of(component)) {
    const bool is_dropped = !state_.is_open(variable) || (is_relaxed && is_affected_[variable] != 0);
    findings_[variable] = {cubes.roles[variable] == Cubes::Role::bounded && !is_dropped, variable};
  }
  needed_.clear();
  for (std::size_t index = component.end; index-- > component.cubes;) {
    const std::uint32_t cube = members_[index];
    if (state_.open_in(cube) == 0) continue;
    const Var owner = cubes.owners[cube];
    if (owner != kNone && state_.is_open(owner) && !findings_[owner].is_needed) {
      state_.retire(cube);
      continue;
    }
    const float urgency = urgency_of(state_.open_in(cube));
    Var first = kNone;
    for (const Setting setting : cubes.cubes[cube]) {
      if (!state_.is_open(setting.variable)) continue;
      findings_[setting.variable].is_needed = true;
      findings_[setting.variable].urgency += urgency;
      const Var leader = leader_of(setting.variable);
      if (first == kNone) first = leader;
      findings_[leader].leader = first;
    }
    needed_.emplace_back(cube, first);
  }
}

void CubeSpace::split(const Component& component, std::vector<Child>& children) {
  const Id first = count_of(components_);
  const auto rank = [&](Var variable) {
    const float activity = keeper_ ? static_cast<float>(keeper_->solver().activity_of(variable)) : 0;
    return std::pair(is_decision(variable), findings_[variable].urgency + bias_[variable] + activity);
  };
  // First `cubes` and `end` count the members, and then they are where the next one goes.
  for (const Var variable : variables_of(component)) {
    if (!findings_[variable].is_needed) continue;
    Id& id = findings_[leader_of(variable)].component;
    if (id == kNone) {
      id = count_of(components_);
      components_.push_back({.branching = variable});
    }
    Component& part = components_[findings_[variable].component = id];
    ++part.cubes;
    if (rank(variable) > rank(part.branching)) part.branching = variable;
  }
  for (const auto& [cube, variable] : needed_) ++components_[findings_[variable].component].end;
  std::size_t end = members_.size();
  for (Id id = first; id < components_.size(); ++id) {
    Component& part = components_[id];
    part.has_decisions = is_decision(part.branching);
    part.variables = end;
    end += part.cubes + part.end;
    part.end = part.variables + part.cubes;
    part.cubes = part.variables;
    children.push_back({id, 0});
  }
  members_.resize(end);
  for (const Var variable : variables_of(component)) {
    if (findings_[variable].is_needed)
      members_[components_[findings_[variable].component].cubes++] = variable;
  }
  for (std::size_t index = needed_.size(); index-- > 0;)
    members_[components_[findings_[needed_[index].second].component].end++] = needed_[index].first;
  // A small one that fails saves the search of a large one.
  const auto size_of = [&](const Child& child) {
    return std::pair(components_[child.id].end - components_[child.id].variables, child.id);
  };
  std::ranges::sort(std::span(children).last(components_.size() - first), {}, size_of);
}

Rational CubeSpace::exact_weight() const {
  return state_.weight_since(entered_.back().mark) * (entered_.size() == 1 ? state_.cubes().scale : 1);
}

Assignment CubeSpace::assignment() const {
  Assignment values = state_.values();
  for (Var variable = 0; variable < values.size(); ++variable) {
    const std::span<const Rational> weights = state_.cubes().value_weights[variable];
    if (values[variable] == kNone)
      values[variable] = static_cast<std::uint32_t>(std::ranges::max_element(weights) - weights.begin());
  }
  return values;
}

}  // namespace sdpn::solving
