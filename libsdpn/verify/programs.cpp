#include "libsdpn/verify/programs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/solve.hpp>

#include "libsdpn/analysis/costs/finishing.hpp"
#include "libsdpn/solve/estimates.hpp"
#include "libsdpn/solve/witnesses.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/random.hpp"
#include "libsdpn/support/text.hpp"
#include "libsdpn/verify/fixed_program.hpp"

namespace sdpn {
namespace {

template <class Item>
std::map<std::string_view, std::uint32_t> by_name(const std::vector<Item>& items) {
  std::map<std::string_view, std::uint32_t> positions;
  for (std::uint32_t position = 0; position < items.size(); ++position)
    positions.emplace(items[position].name, position);
  return positions;
}

class ProgramDifference {
 public:
  ProgramDifference(const LinearProgram& expected, const LinearProgram& found, int digits)
      : expected_(expected), found_(found), digits_(digits), rounding_(power_of_ten(1 - digits)) {}

  std::optional<std::string> first() && {
    const auto columns = by_name(found_.columns);
    for (const LinearProgram::Column& column : expected_.columns) {
      const auto other = columns.find(column.name);
      if (other == columns.end()) return fmt::format("the variable {} is missing", quote(column.name));
      if (column.is_integer && other->second != renumbered_.size())
        return fmt::format("{} is out of its place, by which some solution files know it",
                           quote(column.name));
      renumbered_.push_back(other->second);
      if (auto difference = of_column(column, found_.columns[other->second])) return difference;
    }
    const auto rows = by_name(found_.rows);
    for (const LinearProgram::Row& row : expected_.rows) {
      const auto other = rows.find(row.name);
      if (other == rows.end()) return fmt::format("the constraint {} is missing", quote(row.name));
      if (auto difference = of_row(row, found_.rows[other->second])) return difference;
    }
    if (found_.columns.size() == expected_.columns.size() && found_.rows.size() == expected_.rows.size())
      return std::nullopt;
    return fmt::format("the program has {} and {}, and should have {} and {}",
                       counted(found_.columns.size(), "variable"), counted(found_.rows.size(), "constraint"),
                       expected_.columns.size(), expected_.rows.size());
  }

 private:
  [[nodiscard]] bool agree(const std::optional<Rational>& ours, const std::optional<Rational>& theirs) const {
    return ours && theirs ? (*ours - *theirs).abs() <= rounding_ * ours->abs() : ours == theirs;
  }

  [[nodiscard]] std::string wrong(const std::string& what, const Rational& ours,
                                  const Rational& theirs) const {
    return fmt::format("{} is {}, and should be {}", what, rounded_decimal(theirs, digits_),
                       rounded_decimal(ours, digits_));
  }

  [[nodiscard]] std::optional<std::string> of_column(const LinearProgram::Column& ours,
                                                     const LinearProgram::Column& theirs) const {
    if (!agree(ours.gain, theirs.gain))
      return wrong(fmt::format("the coefficient of {} in the objective", quote(ours.name)), ours.gain,
                   theirs.gain);
    if (!agree(ours.lower, theirs.lower) || !agree(ours.upper, theirs.upper))
      return fmt::format("{} has other bounds", quote(ours.name));
    if (ours.is_integer == theirs.is_integer) return std::nullopt;
    return fmt::format("{} should {}be an integer", quote(ours.name), ours.is_integer ? "" : "not ");
  }

  [[nodiscard]] std::optional<std::string> of_row(const LinearProgram::Row& ours,
                                                  const LinearProgram::Row& theirs) const {
    if (ours.sense != theirs.sense)
      return fmt::format("the constraint {} has another sense", quote(ours.name));
    if (!agree(ours.bound, theirs.bound))
      return wrong("the right-hand side of " + quote(ours.name), ours.bound, theirs.bound);
    std::map<std::uint32_t, std::pair<Rational, Rational>> pairs;
    for (const auto& [column, coefficient] : ours.entries) pairs[renumbered_[column]].first = coefficient;
    for (const auto& [column, coefficient] : theirs.entries) pairs[column].second = coefficient;
    for (const auto& [column, both] : pairs) {
      if (agree(both.first, both.second)) continue;
      return wrong(
          fmt::format("the coefficient of {} in {}", quote(found_.columns[column].name), quote(ours.name)),
          both.first, both.second);
    }
    return std::nullopt;
  }

  const LinearProgram& expected_;
  const LinearProgram& found_;
  int digits_;
  Rational rounding_;
  std::vector<std::uint32_t> renumbered_;  // per expected column
};

// A policy that deactivates half of the controls mostly stops a run early, so others deactivate few.
std::vector<Witness> sampled_policies(const Net& net, std::size_t count, std::uint64_t seed,
                                      const Budget& budget) {
  const std::size_t controls = net.controllable_transitions().size();
  std::vector<Witness> policies = {net.must_finish() ? finishing_policy(net, budget) : Witness(controls)};
  Random random(seed);
  while (policies.size() < count) {
    const std::array<std::size_t, 3> odds = {1 + controls / 2, 8, 2};
    Witness policy = policies.front();
    for (std::uint32_t& bit : policy)
      bit ^= random.below(odds.at(policies.size() % odds.size())) == 0 ? 1U : 0U;
    policies.push_back(std::move(policy));
  }
  return policies;
}

std::vector<Witness> every_policy(const Instance& net) {
  const std::vector<Choice> choices = choices_of(net);
  std::vector<Witness> policies = {first_witness(net)};
  for (Witness policy = policies.front(); next_witness(choices, policy);) policies.push_back(policy);
  return policies;
}

// Exact numbers grow along a run, so the time for one policy is worse than linear in the program.
std::size_t affordable_policies(const LinearProgram& program) {
  constexpr double kTotalEffort = 4e6;
  constexpr double kMost = 64;
  double size = 0;
  for (const LinearProgram::Row& row : program.rows) size += static_cast<double>(row.entries.size());
  constexpr double kLargest = 200'000;
  return size > kLargest ? 0
                         : static_cast<std::size_t>(std::clamp(kTotalEffort / (1 + 20 * size), 2.0, kMost));
}

std::string describe_miss(OptimumIs found, const std::optional<Rational>& value) {
  if (!value) return "a policy that is not allowed has a solution in the program";
  return fmt::format("a policy is worth {}, but with its switches the program {}", abridged(*value),
                     found == OptimumIs::absent  ? "has no solution"
                     : found == OptimumIs::lower ? "gives less"
                                                 : "gives more");
}

}  // namespace

bool have_same_columns(const LinearProgram& one, const LinearProgram& other) {
  return std::ranges::equal(by_name(one.columns), by_name(other.columns),
                            [](const auto& left, const auto& right) { return left.first == right.first; });
}

std::optional<std::string> program_difference(const LinearProgram& expected, const LinearProgram& found,
                                              int digits) {
  return ProgramDifference(expected, found, digits).first();
}

Verification verify_policies(const Net& net, const LinearProgram& found, const Rational& scale,
                             const VerifyOptions& options, const Budget& budget) {
  const Instance source = net;
  Verification result = {Method::symbolic, {Problem::net}, 0, 0, false, std::nullopt};
  std::vector<std::uint32_t> switches;
  const auto columns = by_name(found.columns);
  for (const TransitionId control : net.controllable_transitions()) {
    const std::string name = switch_name(switches.size());
    const auto at = columns.find(name);
    const LinearProgram::Column* column = at == columns.end() ? nullptr : &found.columns[at->second];
    if (column == nullptr || !column->is_integer || column->lower != Rational(0) ||
        column->upper != Rational(1)) {
      result.counterexample = {fmt::format("the program has no binary variable {}, for {}", quote(name),
                                           quote(net.transition_id(control)))};
      return result;
    }
    switches.push_back(at->second);
  }

  const std::size_t count = options.samples ? *options.samples : affordable_policies(found);
  if (count == 0) return result;
  const bool is_all = witness_count(choices_of(source)) <= static_cast<double>(count);
  const Evaluator value_of =
      evaluator_for(source, suits_reference(source, budget) ? Engine::reference : Engine::automatic, budget);
  const Rational slack = power_of_ten(-10);
  PolicyOptima optima(found, std::move(switches), slack, budget);
  Rational largest_gain;
  for (const LinearProgram::Column& column : found.columns)
    largest_gain = std::max(largest_gain, column.gain.abs());
  for (const Witness& policy :
       is_all ? every_policy(source) : sampled_policies(net, count, options.seed, budget)) {
    std::optional<Rational> value;
    std::optional<Interval> expected;
    try {
      value = value_of(policy);
      const Rational margin = 10 * slack * (largest_gain + value->abs() * scale);
      expected = {*value * scale - margin, *value * scale + margin};
    } catch (const NotAllowed&) {
      value.reset();
    }
    const OptimumIs optimum = optima.compare(policy, expected);
    if (optimum == OptimumIs::undecided) return result;
    ++result.carried_forward;
    result.method = Method::sampled;
    if (optimum == (value ? OptimumIs::as_expected : OptimumIs::absent)) continue;
    result.counterexample = {describe_miss(optimum, value), policy, value};
    break;
  }
  if (is_all) result.method = Method::exhaustive;
  return result;
}

}  // namespace sdpn
