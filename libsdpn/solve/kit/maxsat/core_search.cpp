// Core-guided MaxSAT by the OLL algorithm (Morgado, Dodaro and Marques-Silva, 2014). A wish is a literal
// whose failure costs a weight; at first there is one per clause. A core is a set of wishes that cannot all
// hold. Its least weight is lost for certain, and is taken off each of them. In return a new wish, that at
// most one of them fails, gets that weight. An assignment that fulfils all wishes is therefore the best.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "libsdpn/solve/kit/maxsat/clause_searches.hpp"
#include "libsdpn/support/sat_solver.hpp"

namespace sdpn::solving {
namespace {

// Counts the failures among the wishes of one core, in unary and only as far as is asked.
class FailureCounter {
 public:
  explicit FailureCounter(std::vector<Literal> wishes) : wishes_(std::move(wishes)) {}

  // A literal that fails if more than so many of the wishes do; 0 if that cannot happen.
  Literal at_most(std::size_t failures, SatSolver& solver) {
    if (failures >= wishes_.size()) return 0;
    while (exceeded_.size() <= failures) add_row(solver);
    return -exceeded_[failures].back();
  }

 private:
  // Entry i of row k holds if more than k of the wishes 0 to k + i fail.
  void add_row(SatSolver& solver) {
    const std::size_t k = exceeded_.size();
    std::vector<Literal> row;
    for (std::size_t i = 0; k + i < wishes_.size(); ++i) {
      row.push_back(solver.new_variable());
      if (i > 0) solver.add_clause({-row[i - 1], row[i]});
      if (k == 0) solver.add_clause({wishes_[i], row[i]});
      if (k > 0) solver.add_clause({wishes_[k + i], -exceeded_[k - 1][i], row[i]});
    }
    exceeded_.push_back(std::move(row));
  }

  std::vector<Literal> wishes_;
  std::vector<std::vector<Literal>> exceeded_;
};

class CoreSearch final : public Search {
 public:
  explicit CoreSearch(const WeightedClauses& formula) : formula_(formula) {}

  // Plain satisfiability comes first, since CaDiCaL simplifies far more without assumptions.
  Resumable<> run(Allowance& allowance) override {
    co_await load(false, allowance);
    found_ = allowance.known();
    bool has_model = co_await decide(allowance);
    if (has_model) co_return keep_model();
    bound(std::ranges::min(formula_.weights));

    allowance.take_role(has_few_variables(formula_) ? Role::cores_on_few_variables : Role::cores);
    co_await allowance.next_turn(0);
    co_await load(true, allowance);
    // Heavy wishes go first, so that light ones do not wear the cores' weights down in small steps.
    for (Rational level = heaviest_below(std::nullopt) / 2; !found_->bounds().is_exact();) {
      assumed_.clear();
      for (const auto& [literal, wish] : wishes_) {
        if (wish.weight >= level) assumed_.push_back(literal);
      }
      has_model = co_await decide(allowance);
      if (has_model) {
        keep_model();
        level = heaviest_below(level) / 2;
      } else {
        relax_core();
      }
    }
  }

  [[nodiscard]] std::optional<Findings> findings() const override { return found_; }

 private:
  struct Wish {
    Rational weight;
    // If it says that at most so many wishes of an earlier core fail.
    std::uint32_t counter = kNone;
    std::size_t failures = 0;
  };

  Resumable<> load(bool as_wishes, Allowance& allowance) {
    constexpr double kSetUp = 200;
    constexpr double kPassesToLoad = 5;
    const double work = kSetUp + kPassesToLoad * work_of_a_pass(formula_);
    co_await allowance.wait_for(work);
    allowance.charge(work);
    solver_.emplace(formula_.variable_count, allowance.budget());
    for (std::uint32_t index = 0; index < formula_.clauses.size(); ++index) {
      std::vector<Literal> clause(formula_.clauses[index].begin(), formula_.clauses[index].end());
      if (as_wishes) {
        const Literal wish = clause.size() == 1 ? clause.front() : solver_->new_variable();
        wishes_[wish].weight += formula_.weights[index];
        if (clause.size() == 1) continue;
        clause.push_back(-wish);
      }
      solver_->add_clause(clause);
    }
  }

  // CaDiCaL counts only its conflicts, each of which takes longer in a larger formula.
  Resumable<bool> decide(Allowance& allowance) {
    constexpr double kFewestConflicts = 32;
    const double per_call = work_of_a_pass(formula_) + static_cast<double>(assumed_.size());
    const double per_conflict = 10 + std::sqrt(per_call);
    while (true) {
      co_await allowance.wait_for(per_call + kFewestConflicts * per_conflict);
      const double before = solver_->conflicts();
      const double conflicts = std::max(kFewestConflicts, allowance.available() / per_conflict);
      const std::optional<bool> answer = solver_->satisfiable_within(conflicts, assumed_);
      allowance.charge(per_call + per_conflict * (solver_->conflicts() - before));
      if (answer) co_return *answer;
    }
  }

  // 0 if there is none.
  [[nodiscard]] Rational heaviest_below(const std::optional<Rational>& level) const {
    Rational heaviest;
    for (const auto& [literal, wish] : wishes_) {
      if (!level || wish.weight < *level) heaviest = std::max(heaviest, wish.weight);
    }
    return heaviest;
  }

  void bound(const Rational& loss) {
    found_->upper_bound = std::min(found_->upper_bound, formula_.constant - loss);
  }

  void keep_model() {
    Assignment model;
    for (std::uint32_t variable = 1; variable <= formula_.variable_count; ++variable)
      model.push_back(solver_->holds(static_cast<Literal>(variable)) ? 1 : 0);
    const Rational value = formula_.value_at(model);
    if (value <= found_->value.lower) return;
    found_->best = std::move(model);
    found_->value = Interval::exactly(value);
  }

  void relax_core() {
    std::vector<Literal> core = assumed_;
    std::erase_if(core, [&](Literal literal) { return !solver_->is_in_core(literal); });
    Rational least = wishes_.at(core.at(0)).weight;
    for (const Literal literal : core) least = std::min(least, wishes_.at(literal).weight);
    bound(lost_ += least);
    for (const Literal literal : core) {
      Wish& wish = wishes_.at(literal);
      if (wish.counter != kNone) wish_for_at_most(wish.counter, wish.failures + 1, least);
      if ((wish.weight -= least).is_zero()) wishes_.erase(literal);
    }
    counters_.emplace_back(std::move(core));
    wish_for_at_most(count_of(counters_) - 1, 1, least);
  }

  void wish_for_at_most(std::uint32_t counter, std::size_t failures, const Rational& weight) {
    const Literal literal = counters_[counter].at_most(failures, *solver_);
    if (literal != 0) wishes_[literal] = {wishes_[literal].weight + weight, counter, failures};
  }

  const WeightedClauses& formula_;
  std::optional<SatSolver> solver_;
  std::map<Literal, Wish> wishes_;
  std::vector<Literal> assumed_;
  std::vector<FailureCounter> counters_;
  Rational lost_;  // by every assignment
  std::optional<Findings> found_;
};

}  // namespace

std::unique_ptr<Search> make_core_search(const WeightedClauses& formula) {
  return std::make_unique<CoreSearch>(formula);
}

}  // namespace sdpn::solving
