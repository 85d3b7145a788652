// Lowers the instance to a decision network, takes expectations backwards while that is cheap, and searches
// each independent part of what is left. The optimum is a constant plus the parts' maxima throughout, so
// their bounds add up whenever the work is stopped.
#include "libsdpn/solve/elimination/search_by_parts.hpp"

#include <algorithm>
#include <cstddef>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "libsdpn/solve/elimination/part_solver.hpp"

namespace sdpn::solving {
namespace {

// The cells of such a net are the rows of tables, and its transitions their entries. Where the tables come
// out far larger than the net, runs reach little of them, and the graphs do not pay for the rest.
bool plays_a_network(const Safc& safc, const DecisionNetwork& lowered) {
  constexpr std::size_t kMostEntriesPerTransition = 16;
  std::size_t entries = 0;
  for (const Node& node : lowered.nodes) entries += node.table.values.size();
  return consists_of_tables(safc) && entries <= kMostEntriesPerTransition * safc.net().transition_count();
}

class SearchByParts final : public Search {
 public:
  SearchByParts(PartsTask task, Precision precision) : task_(std::move(task)), precision_(precision) {}

  Resumable<> run(Allowance& allowance) override {
    co_await split(allowance);
    // One witness is evaluated in floating point first only for a caller who wants to see the estimate.
    const bool is_only_exact = task_.is_fixed && precision_ == Precision::exact && !task_.wants_estimate;
    bool is_complete = true;
    if (!is_only_exact) is_complete = co_await search_parts(allowance);
    if (precision_ == Precision::exact) {
      if (task_.wants_estimate && is_complete && has_slow_digits(allowance.budget())) {
        estimate_ = total().value;
        co_await allowance.next_turn(0);
        estimate_.reset();
      }
      for (PartSolver& part : parts_) {
        const Role role = role_for(part.part());
        allowance.take_role(role == Role::part_of_a_network ? Role::digits_of_a_network : role);
        co_await part.make_value_exact(allowance);
      }
    }
    if (is_complete) proof_ = precision_ == Precision::exact ? Proof::full : Proof::near_ties_aside;
  }

  [[nodiscard]] std::optional<Findings> findings() const override {
    if (!is_split_) return std::nullopt;
    Findings found = total();
    found.best = task_.is_fixed ? Witness() : witness_of(std::move(found.best));
    found.proof = proof_;
    found.estimate = estimate_;
    return found;
  }

 private:
  Resumable<> split(Allowance& allowance) {
    std::optional<Residue> residue;
    for (WideCells wide_cells = WideCells::as_contests; !residue; wide_cells = WideCells::listed) {
      if (wide_cells == WideCells::listed) allowance.take_role(Role::listing_of_sets);
      network_ = task_.lower(wide_cells, allowance.budget());
      is_a_network_ = task_.safc == nullptr || plays_a_network(*task_.safc, network_);
      allowance.take_role(Role::induction);
      residue = co_await induct_backwards(network_, allowance);
    }
    for (Part& part : split_into_parts(*residue, network_, allowance.budget()))
      parts_.emplace_back(std::move(part), precision_);
    residue_ = std::move(*residue);
    is_split_ = true;
  }

  // False if the goals leave one part without a proof.
  Resumable<bool> search_parts(Allowance& allowance) {
    Interval all = total().bounds();
    for (PartSolver& part : parts_) {
      const Interval own = part.findings().bounds();
      const Interval rest = {all.lower - own.lower, all.upper - own.upper};
      const CurrentGoals goals = [&] { return allowance.goals().beside(rest); };
      allowance.take_role(role_for(part.part()));
      co_await part.run(goals, allowance);
      const Findings found = part.findings();
      if (found.proof == Proof::none) co_return false;
      all = rest + found.bounds();
    }
    co_return true;
  }

  [[nodiscard]] Role role_for(const Part& part) const {
    if (part.products.empty()) return Role::part_of_tables;
    return is_lone_product(part) && is_a_network_ ? Role::part_of_a_network : Role::parts_with_rewards;
  }

  [[nodiscard]] bool has_slow_digits(const Budget& budget) const {
    return std::ranges::any_of(parts_, [&](const PartSolver& part) {
      const Findings found = part.findings();
      return !found.value.is_exact() && is_slow_exactly(part.part(), found.best, budget);
    });
  }

  // Its assignment is of the network's nodes.
  [[nodiscard]] Findings total() const {
    Findings sum = {residue_.settled, Interval::exactly(residue_.constant), residue_.constant};
    for (const PartSolver& part : parts_) {
      const Findings found = part.findings();
      sum.value = sum.value + found.value;
      sum.upper_bound += found.upper_bound;
      for (std::size_t i = 0; i < found.best.size(); ++i) sum.best[part.part().nodes[i]] = found.best[i];
    }
    return sum;
  }

  [[nodiscard]] Witness witness_of(Assignment values) const {
    std::ranges::replace(values, kNone, 0U);
    for (std::size_t i = residue_.rules.size(); i-- > 0;)
      values[residue_.rules[i].decision] = entry_at(residue_.rules[i].best, values, network_.sizes);
    return network_.witness_of(network_, values);
  }

  PartsTask task_;
  Precision precision_;
  DecisionNetwork network_;
  Residue residue_;
  std::deque<PartSolver> parts_;  // their searches refer to them, so they must not move
  bool is_a_network_ = false;
  bool is_split_ = false;
  std::optional<Interval> estimate_;
  Proof proof_ = Proof::none;
};

}  // namespace

std::unique_ptr<Search> make_search_by_parts(PartsTask task, Precision precision) {
  return std::make_unique<SearchByParts>(std::move(task), precision);
}

}  // namespace sdpn::solving
