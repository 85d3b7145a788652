// WalkSAT (Selman, Kautz and Cohen, 1994) with weights: pick a violated clause, and flip the variable of it
// that breaks the least. It only proposes an assignment, so no result depends on its luck.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/solve/kit/maxsat/clause_search.hpp"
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
        position_(formula.clauses.size()) {
    for (std::uint32_t clause = 0; clause < formula.clauses.size(); ++clause) {
      weights_.push_back(formula.weights[clause].to_double());
      for (const Literal literal : formula.clauses[clause])
        true_literals_[clause] += holds(literal, assignment_) ? 1U : 0U;
      if (true_literals_[clause] == 0) violate(clause);
    }
  }

  Assignment run(const Budget& budget) && {
    const std::size_t variables = assignment_.size();
    const std::size_t flips = std::min(10 * variables * variables, 500'000 + 10 * variables);
    Assignment best = assignment_;
    double best_cost = cost_;
    std::vector<std::uint32_t> flipped_since_best;
    for (std::size_t step = 0; step < flips && !violated_.empty(); ++step) {
      if (step % 1024 == 0 && budget.exhausted()) break;
      const Literal literal = choose(formula_.clauses[random_.pick(violated_)]);
      make_true(literal);
      flipped_since_best.push_back(index_of(literal));
      if (cost_ >= best_cost && !violated_.empty()) continue;
      best_cost = cost_;
      for (const std::uint32_t variable : flipped_since_best) best[variable] = assignment_[variable];
      flipped_since_best.clear();
    }
    return best;
  }

 private:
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
};

}  // namespace

Assignment walksat(const WeightedClauses& formula, const Budget& budget) { return Walk(formula).run(budget); }

}  // namespace sdpn::solving
