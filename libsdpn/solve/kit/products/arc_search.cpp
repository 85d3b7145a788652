// A variable takes its cheapest value, or else loses it. The next variable is the last that failed (Lecoutre,
// Sais, Tabary and Vidal, 2009), or the one with the fewest values for its failures so far (Boussemart,
// Hemery, Lecoutre and Sais, 2004). An order that adapts cannot share subproblems as the AND/OR search does,
// but it finds the few constraints that decide a dense problem.
#include "libsdpn/solve/kit/products/arc_search.hpp"

#include <algorithm>
#include <utility>

namespace sdpn::solving {

ArcSearch::ArcSearch(const Product& product, const Budget& budget)
    : product_(product), arcs_(product, budget), limit_(arcs_.cost_of_log(kLogZero)) {}

void ArcSearch::restart() {
  arcs_.undo(0);
  choices_.clear();
  is_consistent_ = true;
  is_exhausted_ = false;
}

// kNone if each has one value left.
Var ArcSearch::next_variable() {
  if (last_failure_ != kNone && arcs_.values_left(last_failure_) > 1) return last_failure_;
  Var best = kNone;
  double best_score = -1;
  for (Var variable = 0; variable < arcs_.variable_count(); ++variable) {
    if (arcs_.values_left(variable) == 1) continue;
    const double score = arcs_.weighted_degree(variable) / arcs_.values_left(variable);
    if (score <= best_score) continue;
    best = variable;
    best_score = score;
  }
  return best;
}

// One that costs less than the limit, which is then the bound of the arcs. Nothing if the turn is over, or no
// other is left.
std::optional<Assignment> ArcSearch::next_term(double at_work, const Turns::Request& request) {
  constexpr std::uint32_t kStepsPerPoll = 16;
  for (std::uint32_t step = 0; !is_exhausted_; ++step) {
    if (work() > at_work || (step % kStepsPerPoll == 0 && request.is_cancelled())) break;
    const bool is_reversal = !is_consistent_;
    if (is_reversal) {
      is_exhausted_ = choices_.empty();
      if (is_exhausted_) break;
      arcs_.undo(choices_.back().mark);
      arcs_.remove(choices_.back().variable, choices_.back().value);
      choices_.pop_back();
    }
    is_consistent_ = arcs_.propagate(limit_);
    if (!is_reversal && !choices_.empty()) {
      if (!is_consistent_) {
        last_failure_ = choices_.back().variable;
      } else if (last_failure_ == choices_.back().variable) {
        last_failure_ = kNone;
      }
    }
    if (!is_consistent_) continue;
    if (const Var variable = next_variable(); variable != kNone) {
      const std::uint32_t value =
          arcs_.cheapest_value(variable, best_.values.empty() ? kNone : best_.values[variable]);
      choices_.push_back({arcs_.mark(), arcs_.bound(), variable, value});
      arcs_.assign(variable, value);
      continue;
    }
    is_consistent_ = false;
    Assignment values;
    for (Var variable = 0; variable < arcs_.variable_count(); ++variable)
      values.push_back(arcs_.cheapest_value(variable, kNone));
    return values;
  }
  return std::nullopt;
}

// A term must be better by the error to count, since terms that tie may differ by as much in their costs.
Outcome ArcSearch::take(const Turns::Request& request) {
  const double at_work = work() + request.work;
  const double tie = arcs_.error();
  const auto beat = [&](double logarithm) { limit_ = std::min(limit_, arcs_.cost_of_log(logarithm + tie)); };
  beat(request.incumbent);
  beat(request.floor - 8 * tie);
  while (std::optional<Assignment> values = next_term(at_work, request)) {
    best_ = {std::move(*values), arcs_.log_of_cost(arcs_.bound())};
    limit_ = std::min(limit_, arcs_.bound());
    beat(best_.lower);
  }
  if (!choices_.empty()) proven_ = std::max(proven_, choices_.front().bound);
  const Cost least = is_exhausted_ ? limit_ : std::min(limit_, proven_);
  const double incumbent = std::max(request.incumbent, best_.lower);
  return {.best = best_,
          .upper = least == arcs_.cost_of_log(kLogZero) ? kLogZero : arcs_.log_of_cost(least),
          .error = 2 * tie,
          .is_complete = is_exhausted_ && limit_ >= arcs_.cost_of_log(incumbent + tie)};
}

Outcome ArcSearch::take_exactly(const Turns::Request& request) {
  constexpr double kWorkPerFactor = 0.3;
  const double at_work = work() + request.work;
  if (!exact_) {
    restart();
    exact_ = 0;
    limit_ = arcs_.cost_of_log(request.floor - 2 * arcs_.error());
  }
  while (std::optional<Assignment> values = next_term(at_work, request)) {
    Rational term = 1;
    for (const ExactTable& factor : product_.factors) term *= entry_at(factor, *values, product_.sizes);
    work_of_fractions_ += kWorkPerFactor * static_cast<double>(product_.factors.size());
    if (term <= *exact_) continue;
    exact_ = std::move(term);
    best_ = {std::move(*values), arcs_.log_of_cost(arcs_.bound())};
  }
  if (!is_exhausted_ || exact_->is_zero()) return {};
  return {.best = best_, .exact = exact_};
}

}  // namespace sdpn::solving
