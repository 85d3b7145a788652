// WalkSAT (Selman, Kautz and Cohen, 1994) with weights: pick a violated clause, and flip the variable of it
// that breaks the least. It only proposes an assignment, so no result depends on its luck.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/solve/kit/maxsat/clause_searches.hpp"
#include "libsdpn/support/random.hpp"

namespace sdpn::solving {
namespace {

// Only the assignment matters, and the caller values it exactly, so doubles do here.
class Walk {
 public:
  explicit Walk(const WeightedClauses& formula)
      : formula_(formula),
        occurrences_(formula.occurrences()),
        assignment_(formula.variable_count),
        true_literals_(formula.clauses.size()),
        position_(formula.clauses.size()),
        best_(assignment_),
        has_changed_(formula.variable_count) {
    for (std::uint32_t clause = 0; clause < formula.clauses.size(); ++clause) {
      weights_.push_back(formula.weights[clause].to_double());
      for (const Literal literal : formula.clauses[clause])
        true_literals_[clause] += holds(literal, assignment_) ? 1U : 0U;
      if (true_literals_[clause] == 0) violate(clause);
    }
    best_cost_ = cost_;
  }

  // Enough for most formulas that it can satisfy at all.
  [[nodiscard]] double usual_flips() const {
    const auto variables = static_cast<double>(assignment_.size());
    return std::min(10 * variables * variables, 500'000 + 10 * variables);
  }

  // Until either count is reached, or no clause is violated.
  void walk(double most_flips, double most_work, const Budget& budget) {
    for (; static_cast<double>(flips_) < most_flips && work() < most_work && !violated_.empty(); ++flips_) {
      if (flips_ % 1024 == 0 && budget.exhausted()) break;
      const Literal literal = choose(formula_.clauses[random_.pick(violated_)]);
      make_true(literal);
      note_flip(index_of(literal));
    }
  }

  [[nodiscard]] const Assignment& best() const { return best_; }
  [[nodiscard]] bool satisfies_all() const { return violated_.empty(); }
  [[nodiscard]] bool has_had_usual_flips() const { return static_cast<double>(flips_) >= usual_flips(); }
  [[nodiscard]] double work() const {
    constexpr double kWorkPerFlip = 0.1;
    constexpr double kWorkPerVisit = 0.003;
    return kWorkPerFlip * static_cast<double>(flips_) + kWorkPerVisit * static_cast<double>(visits_);
  }

 private:
  void note_flip(std::uint32_t flipped) {
    if (std::exchange(has_changed_[flipped], 1) == 0) changed_since_best_.push_back(flipped);
    if (cost_ >= best_cost_ && !violated_.empty()) return;
    best_cost_ = cost_;
    for (const std::uint32_t variable : changed_since_best_) {
      best_[variable] = assignment_[variable];
      has_changed_[variable] = 0;
    }
    changed_since_best_.clear();
  }

  void violate(std::uint32_t clause) {
    position_[clause] = count_of(violated_);
    violated_.push_back(clause);
    cost_ += weights_[clause];
  }

  void repair(std::uint32_t clause) {
    position_[violated_.back()] = position_[clause];
    violated_[position_[clause]] = violated_.back();
    violated_.pop_back();
    cost_ -= weights_[clause];
  }

  void make_true(Literal literal) {
    assignment_[index_of(literal)] = literal > 0 ? 1 : 0;
    for (const std::uint32_t clause : occurrences_[slot_of(literal)]) {
      if (true_literals_[clause]++ == 0) repair(clause);
    }
    for (const std::uint32_t clause : occurrences_[slot_of(-literal)]) {
      if (--true_literals_[clause] == 0) violate(clause);
    }
  }

  // The literal that breaks the least weight, or now and then any, unless one breaks nothing.
  Literal choose(std::span<const Literal> clause) {
    constexpr std::uint32_t kNoisePercent = 40;
    Literal best = clause.front();
    double least = std::numeric_limits<double>::infinity();
    const std::uint32_t start = random_.below(clause.size());
    for (std::size_t i = 0; i < clause.size(); ++i) {
      const Literal literal = clause[(start + i) % clause.size()];
      double broken = 0;
      visits_ += occurrences_[slot_of(-literal)].size();
      for (const std::uint32_t other : occurrences_[slot_of(-literal)])
        broken += true_literals_[other] == 1 ? weights_[other] : 0;
      if (broken >= least) continue;
      least = broken;
      best = literal;
    }
    return least > 0 && random_.percent(kNoisePercent) ? random_.pick(clause) : best;
  }

  const WeightedClauses& formula_;
  Rows<std::uint32_t> occurrences_;
  std::vector<double> weights_;
  Assignment assignment_;
  std::vector<std::uint32_t> true_literals_;  // per clause
  std::vector<std::uint32_t> violated_;
  std::vector<std::uint32_t> position_;  // per violated clause, in violated_
  double cost_ = 0;
  Random random_{0};
  std::size_t flips_ = 0;
  std::size_t visits_ = 0;
  Assignment best_;
  double best_cost_ = 0;
  std::vector<std::uint32_t> changed_since_best_;
  std::vector<char> has_changed_;  // per variable, whether it is among those
};

class LocalSearch final : public Search {
 public:
  explicit LocalSearch(const WeightedClauses& formula) : formula_(formula) {}

  Resumable<> run(Allowance& allowance) override {
    Walk walk(formula_);
    while (true) {
      const double before = walk.work();
      walk.walk(std::numeric_limits<double>::infinity(), before + allowance.available(), allowance.budget());
      allowance.charge(walk.work() - before);
      if (!found_ || found_->best != walk.best())
        found_ = {walk.best(), Interval::exactly(formula_.value_at(walk.best())), formula_.constant};
      if (walk.satisfies_all()) co_return;
      if (walk.has_had_usual_flips()) allowance.take_role(Role::late_local_search);
      co_await allowance.next_turn(work_of_a_pass(formula_));
    }
  }

  [[nodiscard]] std::optional<Findings> findings() const override { return found_; }

 private:
  const WeightedClauses& formula_;
  std::optional<Findings> found_;
};

}  // namespace

Assignment walksat(const WeightedClauses& formula, const Budget& budget) {
  Walk walk(formula);
  walk.walk(walk.usual_flips(), std::numeric_limits<double>::infinity(), budget);
  return walk.best();
}

std::unique_ptr<Search> make_local_search(const WeightedClauses& formula) {
  return std::make_unique<LocalSearch>(formula);
}

}  // namespace sdpn::solving
