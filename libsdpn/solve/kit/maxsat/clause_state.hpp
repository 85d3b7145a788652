#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "libsdpn/factors/clauses/weighted_clauses.hpp"
#include "libsdpn/model/clauses.hpp"

// A partial assignment of weighted clauses, and a lower bound on the weight that its completions violate.
// Unit propagation finds sets of clauses that cannot all hold, and each set adds its least remaining weight.
namespace sdpn::solving {

template <class Cost>
class ClauseState {
 public:
  /// `weights` are the formula's, scaled to integers.
  ClauseState(const WeightedClauses& formula, std::vector<Cost> weights)
      : formula_(formula),
        occurrences_(formula.occurrences()),
        weights_(std::move(weights)),
        assignment_(formula.variable_count, kNone),
        reason_(formula.variable_count, kNone),
        satisfied_(formula.clauses.size()) {
    for (std::uint32_t clause = 0; clause < formula.clauses.size(); ++clause) {
      urgency_.push_back(formula.weights[clause].to_double());
      open_.push_back(count_of(formula.clauses[clause]));
    }
  }

  [[nodiscard]] const Assignment& assignment() const { return assignment_; }
  [[nodiscard]] std::size_t trail_size() const { return trail_.size(); }
  /// The literals and clauses visited so far.
  [[nodiscard]] double work() const { return work_; }

  void assign(Literal literal, std::uint32_t reason) {
    assignment_[index_of(literal)] = literal > 0 ? 1 : 0;
    reason_[index_of(literal)] = reason;
    trail_.push_back(literal);
    for (const std::uint32_t clause : occurrences_[slot_of(literal)]) ++satisfied_[clause];
    for (const std::uint32_t clause : occurrences_[slot_of(-literal)]) --open_[clause];
    work_ += static_cast<double>(occurrences_[slot_of(-literal)].size());
  }

  void undo_to(std::size_t trail_size) {
    for (; trail_.size() > trail_size; trail_.pop_back()) {
      const Literal literal = trail_.back();
      assignment_[index_of(literal)] = kNone;
      reason_[index_of(literal)] = kNone;
      for (const std::uint32_t clause : occurrences_[slot_of(literal)]) --satisfied_[clause];
      for (const std::uint32_t clause : occurrences_[slot_of(-literal)]) ++open_[clause];
    }
  }

  // What every completion of the assignment costs at least, beyond the weights in left_ that it violates.
  Cost lower_bound(const Cost& cutoff) {
    left_ = weights_;
    units_.clear();
    Cost bound = 0;
    for (std::uint32_t clause = 0; clause < weights_.size(); ++clause) {
      if (satisfied_[clause] > 0 || open_[clause] > 1) continue;
      if (open_[clause] == 1) {
        units_.push_back(clause);
      } else {
        bound += std::exchange(left_[clause], 0);
      }
    }
    work_ += static_cast<double>(weights_.size());
    const std::size_t decided = trail_.size();
    for (std::size_t next = 0; next < units_.size() && bound < cutoff;) {
      const std::uint32_t conflict = left_[units_[next]] == 0 ? kNone : propagate(units_[next]);
      ++next;
      if (conflict == kNone) continue;
      bound += charge(conflict);
      undo_to(decided);
      next = 0;
    }
    undo_to(decided);
    return bound;
  }

  // Sets the literals whose unit clauses are too heavy to violate. Two that contradict each other cannot
  // both be among them, as lower_bound() has charged one of the two to nothing.
  bool force_units(const Cost& bound, const Cost& cutoff) {
    const std::size_t before = trail_.size();
    for (const std::uint32_t clause : units_) {
      const Literal literal = open_literal(clause);
      if (literal != 0 && bound + left_[clause] >= cutoff) assign(literal, kNone);
    }
    return trail_.size() > before;
  }

  // The variable that shortens the most short clauses on both of its sides; 0 if no clause is open.
  Literal branching_literal() {
    scores_.assign(occurrences_.size(), 0);
    for (std::uint32_t clause = 0; clause < weights_.size(); ++clause) {
      if (satisfied_[clause] > 0 || open_[clause] == 0) continue;
      const double score = std::max(urgency_[clause], 1e-100) * (open_[clause] == 2   ? 5
                                                                 : open_[clause] == 1 ? 2
                                                                                      : 1);
      for (const Literal literal : formula_.clauses[clause]) scores_[slot_of(literal)] += score;
    }
    Literal best = 0;
    std::pair<double, double> best_score;
    for (std::uint32_t variable = 0; variable < assignment_.size(); ++variable) {
      const double positive = scores_[slot_of(literal_of(variable, true))];
      const double negative = scores_[slot_of(literal_of(variable, false))];
      const std::pair score(positive * negative, positive + negative);
      if (assignment_[variable] != kNone || score.second == 0 || (best != 0 && score <= best_score)) continue;
      best = literal_of(variable, positive >= negative);
      best_score = score;
    }
    return best;
  }

 private:
  // 0 if it has none.
  [[nodiscard]] Literal open_literal(std::uint32_t clause) const {
    for (const Literal literal : formula_.clauses[clause]) {
      if (assignment_[index_of(literal)] == kNone) return literal;
    }
    return 0;
  }

  // Tentatively follows one unit clause through the clauses that have weight left. Returns a violated one.
  std::uint32_t propagate(std::uint32_t unit) {
    queue_.assign(1, unit);
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      const std::uint32_t clause = queue_[next];
      if (satisfied_[clause] > 0) continue;
      const Literal literal = open_literal(clause);
      assign(literal, clause);
      for (const std::uint32_t other : occurrences_[slot_of(-literal)]) {
        if (satisfied_[other] > 0 || open_[other] > 1 || left_[other] == 0) continue;
        if (open_[other] == 0) return other;
        queue_.push_back(other);
      }
    }
    return kNone;
  }

  // The clauses behind a conflict cannot all hold, so their least weight is lost. Taking it from each of
  // them keeps further conflicts from counting it again.
  Cost charge(std::uint32_t conflict) {
    queue_.assign(1, conflict);
    for (std::size_t next = 0; next < queue_.size(); ++next) {
      for (const Literal literal : formula_.clauses[queue_[next]]) {
        const std::uint32_t reason = std::exchange(reason_[index_of(literal)], kNone);
        if (reason != kNone) queue_.push_back(reason);
      }
    }
    Cost least = left_[conflict];
    for (const std::uint32_t clause : queue_) least = std::min(least, left_[clause]);
    for (const std::uint32_t clause : queue_) left_[clause] -= least;
    return least;
  }

  const WeightedClauses& formula_;
  Rows<std::uint32_t> occurrences_;
  std::vector<Cost> weights_;
  std::vector<double> urgency_;  // the weights, for the heuristic

  Assignment assignment_;
  std::vector<std::uint32_t> reason_;     // per variable, the clause that implied it tentatively
  std::vector<std::uint32_t> satisfied_;  // per clause, its true literals
  std::vector<std::uint32_t> open_;       // per clause, its literals that are not false
  std::vector<Literal> trail_;
  double work_ = 0;

  std::vector<Cost> left_;
  std::vector<std::uint32_t> units_;
  std::vector<std::uint32_t> queue_;
  std::vector<double> scores_;
};

}  // namespace sdpn::solving
