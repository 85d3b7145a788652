#include "libsdpn/factors/rules/rule_tables.hpp"

#include <algorithm>
#include <span>
#include <type_traits>
#include <utility>

#include "libsdpn/factors/tables/arithmetic.hpp"
#include "libsdpn/factors/tables/contract.hpp"

namespace sdpn::solving {
namespace {

template <class Number>
constexpr bool kIsExact = std::is_same_v<Number, mpz_class>;

const ExactTable& given_table(const Limid& limid, const Step& step) {
  return step.kind == Step::Kind::node ? limid.nodes[step.subject] : limid.utilities[step.subject];
}

// The product of the factors, summed over all of `walked` that is not in `scope`.
template <class Number>
Table<Number> marginal(TableList<Number> factors, std::span<const Var> walked, const std::vector<Var>& scope,
                       Sizes sizes) {
  Table<Number> result = {scope, zeros<Number>(static_cast<std::size_t>(entries_over(scope, sizes)))};
  const std::size_t count = factors.size();
  factors.push_back(&result);
  Odometer<Number> odometer(factors, walked, sizes, 0);
  Number term{};
  for (auto left = static_cast<std::size_t>(entries_over(walked, sizes)); left-- > 0; odometer.step()) {
    if (*odometer.entry(0) == 0) continue;
    term = *odometer.entry(0);
    for (std::size_t k = 1; k < count; ++k) term *= *odometer.entry(k);
    result.values[static_cast<std::size_t>(odometer.entry(count) - result.values.data())] += term;
  }
  return result;
}

// The first of the largest, among those that are allowed; all are if there are no flags.
template <class Number>
std::uint32_t best_of(std::span<const Number> values, const std::uint8_t* allowed) {
  std::uint32_t best = kNone;
  for (std::uint32_t value = 0; value < values.size(); ++value) {
    if ((allowed == nullptr || allowed[value] != 0) && (best == kNone || values[best] < values[value]))
      best = value;
  }
  return best;
}

}  // namespace

Allowed everything_allowed(const Limid& limid, const RulePlan& plan) {
  Allowed allowed;
  for (const Var decision : plan.open)
    allowed.emplace_back(static_cast<std::size_t>(entries_over(limid.nodes[decision].scope, limid.sizes)), 1);
  return allowed;
}

template <class Number>
RuleTables<Number>::RuleTables(const Limid& limid, const RulePlan& plan, const Resources& resources)
    : limid_(limid),
      plan_(plan),
      resources_(resources),
      spent_(std::exchange(resources_.work, nullptr)),
      tables_(plan.steps.size()),
      choices_(plan.steps.size()),
      rows_(plan.steps.size()) {
  constexpr double kWorkOfAStep = 0.5;
  constexpr double kWorkOfAnOperation = kIsExact<Number> ? 0.04 : 0.002;
  constexpr double kWorkOfTwoLimbs = 0.0006;
  if constexpr (kIsExact<Number>) prepare_scales();
  const auto limbs_of = [&](std::uint32_t step) {
    return kIsExact<Number> ? static_cast<double>(mpz_size(scales_[step].get_mpz_t())) : 0;
  };
  std::vector<double> bytes;
  for (std::uint32_t index = 0; index < plan.steps.size(); ++index) {
    const Step& step = plan.steps[index];
    double longest = 0;
    for (const std::uint32_t input : step.inputs) longest = std::max(longest, limbs_of(input));
    const double limb_pairs = (1 + longest) * (1 + limbs_of(index) - longest);
    const double operations = entries_over(step.scope, limid.sizes) *
                              (step.inputs.empty() || step.subject == kNone ? 1 : limid.sizes[step.subject]);
    works_.push_back(kWorkOfAStep +
                     operations * (kWorkOfAnOperation * static_cast<double>(step.inputs.size()) +
                                   kWorkOfTwoLimbs * limb_pairs));
    work_ += works_.back();
    live_work_ += step.is_live ? works_.back() : 0;
    bytes.push_back(kIsExact<Number> ? 2 * sizeof(Number) + (1 + limbs_of(index)) * sizeof(mp_limb_t)
                                     : sizeof(Number));
  }
  resources.budget.require_bytes(peak_bytes(plan, limid.sizes, bytes),
                                 kIsExact<Number> ? "the tables of exact digits, which --approx does without,"
                                                  : "the tables of the decisions");
}

template <class Number>
void RuleTables<Number>::prepare_scales() {
  for (const Step& step : plan_.steps) {
    resources_.budget.check();
    mpz_class scale = 1;
    if (step.inputs.empty()) {
      const Rational common = common_denominator(given_table(limid_, step).values);
      scale = mpz_class(GmpBridge::View(common).numerator());
    }
    for (const std::uint32_t input : step.inputs) {
      const auto combine = step.kind == Step::Kind::product ? mpz_mul : mpz_lcm;
      combine(scale.get_mpz_t(), scale.get_mpz_t(), scales_[input].get_mpz_t());
    }
    scales_.push_back(std::move(scale));
  }
}

template <class Number>
void RuleTables<Number>::compute(const Allowed& allowed) {
  std::vector<bool> is_new(plan_.steps.size(), !has_run_);
  for (std::uint32_t open = 0; has_run_ && open < allowed.size(); ++open)
    is_new[plan_.choice_of[plan_.open[open]]] = allowed[open] != allowed_[open];
  allowed_ = allowed;
  has_run_ = true;
  for (std::uint32_t index = 0; index < plan_.steps.size(); ++index) {
    const Step& step = plan_.steps[index];
    for (const std::uint32_t input : step.inputs) is_new[index] = is_new[index] || is_new[input];
    if (!is_new[index]) continue;
    constexpr double kWorthAPoll = 100;
    if (works_[index] > kWorthAPoll) resources_.budget.check();
    tables_[index] = compute_step(index);
    if (spent_ != nullptr) *spent_ += works_[index];
    for (const std::uint32_t input : step.inputs) {
      if (plan_.steps[input].last_use == index) retire(std::exchange(tables_[input].values, {}));
    }
  }
}

// Fresh memory costs more than filling a table does, so the last two large tables of doubles are kept for
// reuse.
template <class Number>
void RuleTables<Number>::retire(std::vector<Number> entries) {
  constexpr std::size_t kLarge = 1 << 14;
  if (kIsExact<Number> || entries.capacity() < kLarge) return;
  std::swap(spares_.front(), spares_.back());
  spares_.front() = std::move(entries);
}

template <class Number>
std::vector<Number> RuleTables<Number>::spare_for(std::uint32_t index) {
  constexpr double kMostSlack = 4;
  if (!tables_[index].values.empty()) return std::move(tables_[index].values);
  const double entries = entries_over(plan_.steps[index].scope, limid_.sizes);
  // A table that stays must not hold on to more than it needs.
  const double most = plan_.steps[index].last_use == kNone ? entries : kMostSlack * entries;
  for (std::vector<Number>& spare : spares_) {
    const auto capacity = static_cast<double>(spare.capacity());
    if (entries <= capacity && capacity <= most) return std::exchange(spare, {});
  }
  return {};
}

template <class Number>
Table<Number> RuleTables<Number>::compute_step(std::uint32_t index) {
  const Step& step = plan_.steps[index];
  if (step.kind == Step::Kind::sum) return compute_sum(index);
  if (step.kind == Step::Kind::choice) return compute_choice(index);
  if (step.kind == Step::Kind::product) {
    TableList<Number> inputs;
    for (const std::uint32_t input : step.inputs) inputs.push_back(&tables_[input]);
    return contract(inputs, step.scope, step.subject, limid_.sizes, resources_, Times(), Plus(),
                    spare_for(index));
  }
  if constexpr (kIsExact<Number>) {
    return IntegerArithmetic().convert(given_table(limid_, step));
  } else {
    return converted<double>(given_table(limid_, step),
                             [](const Rational& entry) { return entry.to_double(); });
  }
}

template <class Number>
Table<Number> RuleTables<Number>::compute_sum(std::uint32_t index) {
  const Step& step = plan_.steps[index];
  std::vector<Table<Number>> scaled;
  scaled.reserve(step.inputs.size());
  TableList<Number> inputs;
  for (const std::uint32_t input : step.inputs) {
    inputs.push_back(&tables_[input]);
    if constexpr (kIsExact<Number>) {
      if (scales_[input] == scales_[index]) continue;
      const Table<Number> factor = {{}, {scales_[index] / scales_[input]}};
      const TableList<Number> pair = {&tables_[input], &factor};
      inputs.back() = &scaled.emplace_back(join(pair, limid_.sizes, resources_, Times()));
    }
  }
  return contract(inputs, step.scope, kNone, limid_.sizes, resources_, Plus(), Plus(), spare_for(index));
}

template <class Number>
Table<Number> RuleTables<Number>::compute_choice(std::uint32_t index) {
  const Step& step = plan_.steps[index];
  const std::span<const Number> input = tables_[step.inputs.front()].values;
  const std::size_t size = limid_.sizes[step.subject];
  if (step.open != kNone && rows_[index].empty()) {
    RuleTable own = {to_vector(limid_.parents(step.subject)), indices(allowed_[step.open].size() / size)};
    rows_[index] = spread(own, step.scope, limid_.sizes).values;
  }
  Table<Number> best = {step.scope, zeros<Number>(input.size() / size)};
  RuleTable& choice = choices_[index];
  choice.scope = step.scope;
  choice.values.resize(best.values.size());
  for (std::size_t entry = 0; entry < best.values.size(); ++entry) {
    const std::span<const Number> options = input.subspan(entry * size, size);
    choice.values[entry] =
        best_of(options, step.open == kNone ? nullptr : &allowed_[step.open][rows_[index][entry] * size]);
    best.values[entry] = options[choice.values[entry]];
  }
  return best;
}

// Counting each rounding twice leaves room for the errors of higher order, and for underflow: every entry
// lies in [0, 1] and changes the result by no more than it changes itself, so all underflow together is below
// 2^-950. Only a tiny result needs that as a term of its own.
template <class Number>
Interval RuleTables<Number>::enclosure(const Number& entry) const {
  if constexpr (kIsExact<Number>) {
    return Interval::exactly(GmpBridge::from_fraction(entry, scales_.back()));
  } else {
    constexpr double kTiny = 0x1p-800;
    constexpr double kAllUnderflow = 0x1p-950;
    const Rational value = WideFloat(entry).exactly();
    const Rational error = value * WideFloat(plan_.roundings * kTwiceARounding).exactly() +
                           WideFloat(entry < kTiny ? kAllUnderflow : 0).exactly();
    return {std::max(Rational(), value - error), value + error};
  }
}

// A gain is linear in each earlier gain, and the weights depend on no choice. So the way back can carry, for
// each entry of a live table, how much it counts in the result under the choices made so far: its *reach*.
// The bound less the strategy's value is then exactly the sum of what each row loses.
template <class Number>
Projection RuleTables<Number>::project(Freedom freedom) const {
  Projection projection = {allowed_};
  Number worst_loss{};
  std::vector<Table<Number>> reaches(plan_.steps.size());
  reaches.back().values.emplace_back(1);
  for (std::uint32_t index = count_of(plan_.steps); index-- > 0;) {
    const Step& step = plan_.steps[index];
    if (!step.is_live) continue;
    const Table<Number> reach = std::move(reaches[index]);
    if (spent_ != nullptr) *spent_ += works_[index];
    if (step.kind == Step::Kind::choice) {
      const std::vector<std::uint32_t> chosen =
          step.open != kNone ? project_rows(index, reach, freedom, projection, worst_loss)
                             : choices_[index].values;
      const std::uint32_t input = step.inputs.front();
      if (!plan_.steps[input].is_live) continue;
      reaches[input] = {plan_.steps[input].scope, zeros<Number>(tables_[input].values.size())};
      for (std::size_t entry = 0; entry < chosen.size(); ++entry)
        reaches[input].values[entry * limid_.sizes[step.subject] + chosen[entry]] = reach.values[entry];
      continue;
    }
    TableList<Number> factors = {&reach};
    for (std::size_t k = 1; step.kind == Step::Kind::product && k < step.inputs.size(); ++k)
      factors.push_back(&tables_[step.inputs[k]]);
    std::vector<Var> walked = step.scope;
    if (step.subject != kNone) walked.push_back(step.subject);
    for (const std::uint32_t input : step.inputs) {
      if (plan_.steps[input].is_live)
        reaches[input] = marginal(factors, walked, plan_.steps[input].scope, limid_.sizes);
    }
  }
  return projection;
}

// Returns the chosen value for each entry of the step.
template <class Number>
std::vector<std::uint32_t> RuleTables<Number>::project_rows(std::uint32_t index, const Table<Number>& reach,
                                                            Freedom freedom, Projection& projection,
                                                            Number& worst_loss) const {
  const Step& step = plan_.steps[index];
  const std::vector<Number>& input = tables_[step.inputs.front()].values;
  const std::vector<std::uint32_t>& rows = rows_[index];
  const std::size_t size = limid_.sizes[step.subject];
  // What each value of each row gains against the choice with more knowledge. It is 0 or less where allowed.
  std::vector<Number> gains(allowed_[step.open].size());
  for (std::size_t entry = 0; entry < rows.size(); ++entry) {
    if (reach.values[entry] == 0) continue;
    for (std::size_t value = 0; value < size; ++value)
      gains[rows[entry] * size + value] +=
          reach.values[entry] * (input[entry * size + value] - tables_[index].values[entry]);
  }
  std::vector<std::uint8_t>& chosen = projection.chosen[step.open];
  std::vector<std::uint32_t> rule(gains.size() / size);
  for (std::uint32_t row = 0; row < rule.size(); ++row) {
    const std::span<std::uint8_t> flags = std::span(chosen).subspan(row * size, size);
    rule[row] = best_of<Number>(std::span(gains).subspan(row * size, size),
                                freedom == Freedom::all_values ? nullptr : flags.data());
    std::ranges::fill(flags, 0);
    flags[rule[row]] = 1;
    const Number loss = -gains[row * size + rule[row]];
    if constexpr (!kIsExact<Number>) projection.loss += loss;
    if (loss <= worst_loss) continue;
    worst_loss = loss;
    projection.worst_row = {step.open, row, rule[row]};
  }
  std::vector<std::uint32_t> per_entry;
  per_entry.reserve(rows.size());
  for (const std::uint32_t row : rows) per_entry.push_back(rule[row]);
  return per_entry;
}

template <class Number>
Rules RuleTables<Number>::rules() const {
  Rules rules(limid_.nodes.size());
  for (Var node = 0; node < rules.size(); ++node) {
    if (limid_.is_decision(node)) rules[node].values = {0};
  }
  for (std::uint32_t index = count_of(plan_.steps); index-- > 0;) {
    const Step& step = plan_.steps[index];
    if (step.kind != Step::Kind::choice) continue;
    // An open decision has chosen the same in all entries of a row.
    rules[step.subject] = step.open != kNone
                              ? spread(choices_[index], to_vector(limid_.parents(step.subject)), limid_.sizes)
                              : settled_rule(index, rules);
  }
  return rules;
}

// The choice may depend on decisions that this one does not see, but can work out from what it sees.
template <class Number>
RuleTable RuleTables<Number>::settled_rule(std::uint32_t index, const Rules& earlier) const {
  const RuleTable& choice = choices_[index];
  std::vector<Var> inferred;
  RuleTable rule;
  for (const Var variable : choice.scope) {
    const bool is_seen = contains(limid_.parents(plan_.steps[index].subject), variable);
    (is_seen ? rule.scope : inferred).push_back(variable);
    if (!is_seen) append(rule.scope, earlier[variable].scope);
  }
  if (inferred.empty()) return choice;
  sort_unique(rule.scope);
  const std::vector<std::uint32_t> radices = sizes_of(rule.scope, limid_.sizes);
  std::vector<std::uint32_t> setting(radices.size());
  Assignment values(limid_.sizes.size());
  do {
    for (std::size_t i = 0; i < setting.size(); ++i) values[rule.scope[i]] = setting[i];
    for (const Var other : inferred) values[other] = entry_at(earlier[other], values, limid_.sizes);
    rule.values.push_back(entry_at(choice, values, limid_.sizes));
  } while (next_setting(setting, radices));
  return rule;
}

template class RuleTables<double>;
template class RuleTables<mpz_class>;

ExactTable expected_utility(const Limid& limid, const RulePlanRequest& request, const Resources& resources) {
  RulePlanning planning(limid, request);
  while (planning.improve(resources)) resources.budget.check();
  const RulePlan plan = std::move(planning).best();
  RuleTables<mpz_class> tables(limid, plan, resources);
  tables.compute({});
  ExactTable result = {request.kept, {}};
  for (const mpz_class& entry : tables.result().values) {
    resources.budget.check_at(result.values.size());
    result.values.push_back(tables.enclosure(entry).lower);
  }
  return result;
}

}  // namespace sdpn::solving
