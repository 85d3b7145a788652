#include "libsdpn/factors/rules/expectation.hpp"

#include <algorithm>
#include <cstddef>
#include <functional>
#include <iterator>
#include <utility>

namespace sdpn::solving {
namespace {

std::vector<std::uint32_t> united(const std::vector<std::uint32_t>& first,
                                  const std::vector<std::uint32_t>& second) {
  std::vector<std::uint32_t> both;
  both.reserve(first.size() + second.size());
  std::ranges::set_union(first, second, std::back_inserter(both));
  return both;
}

std::vector<Var> ascending(std::vector<Var> scope) {
  std::ranges::sort(scope);
  return scope;
}

// Only the steps that the last one needs.
std::vector<Step> needed_steps(std::vector<Step> steps) {
  std::vector<bool> is_needed(steps.size());
  is_needed.back() = true;
  for (std::size_t index = steps.size(); index-- > 0;) {
    if (!is_needed[index]) continue;
    for (const std::uint32_t input : steps[index].inputs) is_needed[input] = true;
  }
  std::vector<Step> needed;
  std::vector<std::uint32_t> new_index(steps.size());
  for (std::size_t index = 0; index < steps.size(); ++index) {
    if (!is_needed[index]) continue;
    new_index[index] = count_of(needed);
    for (std::uint32_t& input : steps[index].inputs) input = new_index[input];
    needed.push_back(std::move(steps[index]));
  }
  return needed;
}

// All numbers are at least 0, so relative errors add up in a product, and the largest one bounds a sum's.
double roundings_of(const std::vector<Step>& steps, Sizes sizes) {
  constexpr double kOfAConversion = 8;
  std::vector<double> roundings;
  for (const Step& step : steps) {
    double own = step.inputs.empty() ? kOfAConversion : 0;
    for (const std::uint32_t input : step.inputs)
      own = step.kind == Step::Kind::product ? own + roundings[input] : std::max(own, roundings[input]);
    own += static_cast<double>(step.inputs.size());
    if (step.kind == Step::Kind::product && step.subject != kNone) own += sizes[step.subject];
    roundings.push_back(own);
  }
  return roundings.back();
}

void account_for_steps(RulePlan& plan, Sizes sizes) {
  // Setting a step up takes as long as so many operations.
  constexpr double kOverhead = 200;
  std::vector<bool> is_kept(plan.steps.size());
  plan.choice_of.resize(sizes.size(), kNone);
  for (std::uint32_t index = 0; index < plan.steps.size(); ++index) {
    Step& step = plan.steps[index];
    if (step.kind == Step::Kind::choice) plan.choice_of[step.subject] = index;
    if (step.is_live) {
      step.open = count_of(plan.open);
      plan.open.push_back(step.subject);
    }
    for (const std::uint32_t input : step.inputs) step.is_live = step.is_live || plan.steps[input].is_live;
    for (const std::uint32_t input : step.inputs) {
      is_kept[input] = is_kept[input] || step.is_live;
      plan.steps[input].last_use = is_kept[input] ? kNone : index;
    }
    const bool reduces = !step.inputs.empty() && step.subject != kNone;
    const double cost = kOverhead + entries_over(step.scope, sizes) * (reduces ? sizes[step.subject] : 1) *
                                        static_cast<double>(std::max<std::size_t>(1, step.inputs.size()));
    plan.cost += cost;
    plan.live_cost += step.is_live ? cost : 0;
  }
  plan.roundings = roundings_of(plan.steps, sizes);
}

}  // namespace

Expectation::Expectation(const Limid& limid)
    : limid_(limid), mentions_(limid.nodes.size()), degrees_(limid.nodes.size()) {
  for (Var node = 0; node < limid.nodes.size(); ++node) {
    const std::vector<Var>& scope = limid.nodes[node].scope;
    if (!limid.is_decision(node)) add_term({ascending(scope), add_step({Step::Kind::node, node, scope}), 1});
  }
  for (std::uint32_t index = 0; index < limid.utilities.size(); ++index) {
    const std::vector<Var>& scope = limid.utilities[index].scope;
    add_term({ascending(scope), add_step({Step::Kind::utility, index, scope}), 0});
  }
}

std::uint32_t Expectation::add_step(Step step) {
  steps_.push_back(std::move(step));
  return count_of(steps_) - 1;
}

Expectation::Id Expectation::add_term(Term term) {
  const Id id = count_of(terms_);
  for (const Var variable : term.scope) {
    mentions_[variable].push_back(id);
    ++degrees_[variable];
  }
  terms_.push_back(std::move(term));
  return id;
}

void Expectation::spend(Id term) {
  terms_[term].is_spent = true;
  for (const Var variable : terms_[term].scope) --degrees_[variable];
}

Expectation::Bucket Expectation::bucket_of(Var variable) {
  std::erase_if(mentions_[variable], [&](Id term) { return terms_[term].is_spent; });
  Bucket bucket;
  for (const Id term : mentions_[variable])
    (terms_[term].heads > 0 ? bucket.weights : bucket.gains).push_back(term);
  effort_ += 1 + static_cast<double>(mentions_[variable].size());
  return bucket;
}

std::vector<Var> Expectation::scope_of(std::span<const Id> terms) {
  std::vector<Var> scope;
  for (const Id term : terms) append(scope, terms_[term].scope);
  sort_unique(scope);
  effort_ += static_cast<double>(terms.size());
  return scope;
}

// A decision knows what another one chooses if it sees all that the other sees.
bool Expectation::is_open(Var decision, const std::vector<Var>& scope) const {
  const auto is_seen = [&](Var variable) { return contains(limid_.nodes[decision].scope, variable); };
  return !std::ranges::all_of(scope, [&](Var variable) {
    return is_seen(variable) ||
           (limid_.is_decision(variable) && std::ranges::all_of(limid_.parents(variable), is_seen));
  });
}

Expectation::Outlook Expectation::outlook(Var variable) {
  const Bucket bucket = bucket_of(variable);
  Outlook outlook;
  const auto make = [&](const std::vector<Var>& scope) {
    const double entries = entries_over(scope, limid_.sizes);
    outlook.largest = std::max(outlook.largest, entries);
    outlook.made += entries / limid_.sizes[variable];
  };
  for (const Id term : mentions_[variable]) outlook.freed += entries_over(terms_[term].scope, limid_.sizes);
  if (limid_.is_decision(variable)) {
    if (bucket.gains.empty()) return outlook;
    const std::vector<Var> scope = scope_of(bucket.gains);
    outlook.is_open = is_open(variable, scope);
    make(outlook.is_open ? united(scope, ascending(limid_.nodes[variable].scope)) : scope);
    return outlook;
  }
  const std::vector<Var> scope = scope_of(bucket.weights);
  outlook.is_leaf = bucket.weights.size() == 1 && terms_[bucket.weights.front()].heads == 1;
  if (!outlook.is_leaf) make(scope);
  for (const Id gain : bucket.gains) make(united(scope, terms_[gain].scope));
  return outlook;
}

// The gain times those of the weights that it has not absorbed.
std::uint32_t Expectation::product_step(Id gain, const std::vector<Id>& weights, Var summed) {
  Step step = {Step::Kind::product, summed, terms_[gain].scope, {terms_[gain].step}};
  for (const Id weight : weights) {
    if (std::ranges::binary_search(terms_[gain].absorbed, weight)) continue;
    step.inputs.push_back(terms_[weight].step);
    step.scope = united(step.scope, terms_[weight].scope);
  }
  std::erase(step.scope, summed);
  return step.inputs.size() == 1 && summed == kNone ? step.inputs.front() : add_step(std::move(step));
}

// Gains can be added once they have absorbed the same weights, which here include the given ones.
Expectation::Term Expectation::total_of(const std::vector<Id>& gains, const std::vector<Id>& weights) {
  Term total = {united(scope_of(gains), scope_of(weights)), kNone, 0, weights};
  for (const Id gain : gains) append(total.absorbed, terms_[gain].absorbed);
  sort_unique(total.absorbed);
  Step sum = {Step::Kind::sum, kNone, total.scope};
  for (const Id gain : gains) {
    sum.inputs.push_back(product_step(gain, total.absorbed, kNone));
    spend(gain);
  }
  total.step = add_step(std::move(sum));
  return total;
}

// Adding a gain to one whose scope includes its own makes no table wider.
std::vector<Expectation::Id> Expectation::with_nested_ones_added(std::vector<Id> gains) {
  constexpr std::size_t kMostHosts = 64;
  std::ranges::stable_sort(gains, std::greater(), [&](Id gain) { return terms_[gain].scope.size(); });
  std::vector<std::vector<Id>> nests;
  for (const Id gain : gains) {
    const auto hosts = std::span(nests).first(std::min(nests.size(), kMostHosts));
    const auto host = std::ranges::find_if(hosts, [&](const std::vector<Id>& nest) {
      return std::ranges::includes(terms_[nest.front()].scope, terms_[gain].scope);
    });
    (host != hosts.end() ? *host : nests.emplace_back()).push_back(gain);
  }
  gains.clear();
  for (const std::vector<Id>& nest : nests)
    gains.push_back(nest.size() == 1 ? nest.front() : add_term(total_of(nest)));
  return gains;
}

// A product of nodes' tables sums to 1 over those nodes, so a weight without heads is left out.
void Expectation::sum_out(Var variable, const Bucket& bucket) {
  Step step = {Step::Kind::product, variable, scope_of(bucket.weights)};
  std::erase(step.scope, variable);
  const std::vector<Var> scope = step.scope;
  std::uint32_t heads = 0;
  for (const Id weight : bucket.weights) {
    step.inputs.push_back(terms_[weight].step);
    heads += terms_[weight].heads;
  }
  const Id marginal = heads > 1 ? add_term({scope, add_step(std::move(step)), heads - 1}) : kNone;
  for (const Id gain : with_nested_ones_added(bucket.gains)) {
    Term expected = {{}, product_step(gain, bucket.weights, variable), 0, terms_[gain].absorbed};
    expected.scope = steps_[expected.step].scope;
    std::erase_if(expected.absorbed, [&](Id weight) { return contains(bucket.weights, weight); });
    if (marginal != kNone) expected.absorbed.push_back(marginal);
    spend(gain);
    add_term(std::move(expected));
  }
  for (const Id weight : bucket.weights) spend(weight);
}

// All that the decision influences has been summed out, so no weight depends on it, whatever its scope says.
void Expectation::choose(Var decision, const Bucket& bucket) {
  for (const Id id : bucket.weights) {
    Term& weight = terms_[id];
    std::erase(weight.scope, decision);
    weight.step = add_step({Step::Kind::sum, kNone, weight.scope, {weight.step}});
  }
  if (bucket.gains.empty()) return;
  Term best = total_of(bucket.gains);
  const bool open = is_open(decision, best.scope);
  if (open)
    steps_[best.step].scope = best.scope = united(best.scope, ascending(limid_.nodes[decision].scope));
  std::erase(best.scope, decision);
  best.step = add_step({Step::Kind::choice, decision, best.scope, {best.step}, kNone, open});
  add_term(std::move(best));
}

std::vector<Var> Expectation::eliminate(Var variable) {
  const Bucket bucket = bucket_of(variable);
  std::vector<Var> touched = scope_of(mentions_[variable]);
  if (limid_.is_decision(variable)) {
    append(touched, limid_.parents(variable));
    choose(variable, bucket);
  } else {
    sum_out(variable, bucket);
  }
  return touched;
}

RulePlan Expectation::finish(const std::vector<Var>& eliminated, const std::vector<Var>& kept) && {
  Bucket rest;
  for (Id term = 0; term < terms_.size(); ++term) {
    if (!terms_[term].is_spent) (terms_[term].heads > 0 ? rest.weights : rest.gains).push_back(term);
  }
  total_of(rest.gains, rest.weights);

  // The variable that is eliminated next changes fastest, so that its values lie side by side.
  std::vector<std::uint32_t> position(limid_.nodes.size(), kNone);
  for (std::uint32_t index = 0; index < eliminated.size(); ++index) position[eliminated[index]] = index;
  for (Step& step : steps_) {
    if (!step.inputs.empty())
      std::ranges::stable_sort(step.scope, std::greater(), [&](Var variable) { return position[variable]; });
  }
  steps_.back().scope = kept;

  RulePlan plan = {needed_steps(std::move(steps_)), {}, {}};
  account_for_steps(plan, limid_.sizes);
  return plan;
}

}  // namespace sdpn::solving
