// A solver can give a verdict, a witness, and a value or bounds. Each of them must be true, and one of them
// must settle the question. A witness is evaluated on the source, by its closed form where there is one.
// Numbers are compared in the terms of the file that the solver got, since that is where its rounding
// happened.
#include "corpus/run/judge.hpp"

#include <fmt/format.h>

#include <chrono>
#include <optional>
#include <utility>

#include "corpus/regeneration.hpp"
#include "formats/answers/tolerances.hpp"
#include "libsdpn/analysis/finish.hpp"
#include "libsdpn/reduce/factors/counting.hpp"
#include "libsdpn/support/decimal.hpp"

namespace sdpn::corpus {
namespace {

std::string digits_of(const Rational& value) { return rounded_decimal(value, 7); }

// An exact count is off only by the file's weights, which have 20 digits: by 1e-19 for each variable.
Rational rounding_of_file() { return power_of_ten(-11); }

class AnswerJudge {
 public:
  AnswerJudge(const Case& asked, const Answer& answer, bool is_given_as_best, const Budget& budget)
      : asked_(asked),
        row_(asked.row),
        source_(asked.delivery.source),
        answer_(answer),
        is_given_as_best_(is_given_as_best),
        budget_(budget),
        threshold_(asked.rendering != nullptr ? asked.rendering->threshold : row_.threshold),
        optimum_(asked.rendering != nullptr ? asked.rendering->optimum : row_.optimum),
        least_(widened(answer.at_least, -1)),
        most_(widened(answer.at_most, 1)) {}

  [[nodiscard]] Judgement judgement() const {
    if (answer_.claim == Claim::unknown) return {Outcome::failed, "it answered unknown"};
    if (answer_.claim == Claim::infeasible)
      return {Outcome::wrong, "it says that the program has no solution"};
    const std::optional<Generated> made = regenerate(asked_.spec, row_, source_, budget_);
    if (optimum_ && ((least_ && *optimum_ < *least_) || (most_ && *optimum_ > *most_)))
      return {Outcome::wrong,
              fmt::format("it gives {}, and the optimum is {}", numbers(), digits_of(*optimum_))};

    // Where there is nothing to choose, the empty witness says nothing of the solver, but its objective does.
    const bool has_choices = source_.has_choices();
    const bool has_objective = answer_.kind == Answer::Kind::program && answer_.value;
    const std::optional<Lifted> lifted = answer_.has_witness && (has_choices || has_objective)
                                             ? lift_witness(made ? made->closed_form : Evaluator())
                                             : std::nullopt;
    if (lifted && has_objective && !lifted->remarks.empty() && (lifted->contradicts_claim || !has_choices))
      return {lifted->contradicts_claim ? Outcome::wrong : Outcome::failed, lifted->remarks.back()};
    if (lifted) {
      if (std::optional<Judgement> settled = by_witness(*lifted)) return *settled;
    }
    if (answer_.claim == Claim::sat || answer_.claim == Claim::unsat)
      return by_verdict(answer_.claim == Claim::sat, "");
    if (lifted && is_given_as_best_) return by_verdict(false, "");
    const std::string holding =
        optimum_ && (least_ || most_) ? fmt::format("it gives {}, which holds", numbers()) : "";
    if (threshold_ && least_ && *least_ > *threshold_) return by_verdict(true, holding);
    if (threshold_ && most_ && *most_ <= *threshold_) return by_verdict(false, holding);
    if (const std::optional<bool> verdict = verdict_of_digits()) return by_verdict(*verdict, holding);
    if (least_ || most_) {
      return {Outcome::failed, fmt::format("it gives {}, which {}leaves the question open", numbers(),
                                           optimum_ ? "holds and " : "")};
    }
    return {Outcome::failed,
            lifted ? "its witness is not above the threshold, and need not be the best"
                   : "it gives no verdict, no value and no witness that could settle the question"};
  }

 private:
  // SSAT solvers do not see a weighted network's scale. Our own numbers are exact.
  [[nodiscard]] std::optional<Rational> widened(std::optional<Rational> number, int direction) const {
    if (!number || (answer_.kind != Answer::Kind::count && answer_.kind != Answer::Kind::map)) return number;
    const auto* network = source_.as<BayesNet>();
    if (answer_.is_probability && network != nullptr && network->is_weighted())
      *number *= formula_of(*network, budget_).scale;
    const bool is_exact = answer_.range && answer_.range->is_exact() && !answer_.is_probability;
    return *number + direction * (is_exact ? rounding_of_file() : asked_.tolerance) * number->abs();
  }

  // A net's network can put both thresholds closer to the optimum than the tolerance is. A counter that
  // prints more digits than that has still answered.
  [[nodiscard]] std::optional<bool> verdict_of_digits() const {
    if (answer_.kind != Answer::Kind::count || answer_.is_probability || !answer_.range || !threshold_)
      return std::nullopt;
    if (around(answer_.range->lower, rounding_of_file()).lower > *threshold_) return true;
    if (around(answer_.range->upper, rounding_of_file()).upper <= *threshold_) return false;
    return std::nullopt;
  }

  // Whatever the threshold is, the witness must be worth what is said of it.
  [[nodiscard]] std::optional<std::string> fault_in_worth(const Interval& value) const {
    const std::optional<Rational> at_most = in_terms_of_file(value.upper);
    if (!at_most) return std::nullopt;
    if ((least_ && *at_most < *least_) || (most_ && in_terms_of_file(value.lower) > most_))
      return fmt::format("it gives {}, and its witness is worth {}", numbers(), digits_of(*at_most));
    if (!is_given_as_best_ || !optimum_ || value.upper >= row_.optimum) return std::nullopt;
    // A solver in floating point may confuse two witnesses that are close, but not across a threshold.
    const Rational slack = asked_.tolerance * (optimum_->is_zero() ? 1 : optimum_->abs());
    const Rational margin = (row_.optimum.value() - row_.threshold).abs();
    if (*optimum_ - *at_most <= slack && row_.optimum.value() - value.upper < margin) return std::nullopt;
    return fmt::format("it gives a witness worth {} as the best, and a witness is known that is worth {}",
                       digits_of((value.lower + value.upper) / 2), digits_of(row_.optimum.value()));
  }

  // As wide as the printed digits and the tolerance make them.
  [[nodiscard]] std::string numbers() const {
    if (!least_) return "at most " + digits_of(most_.value());
    if (!most_) return "at least " + digits_of(*least_);
    return digits_of(*least_) == digits_of(*most_)
               ? digits_of(*least_)
               : fmt::format("{} to {}", digits_of(*least_), digits_of(*most_));
  }

  // A policy of a network's net can mix assignments, and only an engine can pick the best of them. Where
  // there is a closed form that may never end, and a verdict of no is then judged without the witness.
  [[nodiscard]] std::optional<Lifted> lift_witness(const Evaluator& closed_form) const {
    const SolveOptions options = {.approximate = true, .threads = 1};
    if (!closed_form) return lift_delivered(asked_.delivery, answer_, options, budget_);
    try {
      return lift_delivered(asked_.delivery, answer_, options,
                            budget_.renewed(std::chrono::duration<double>(asked_.spec.timeout)), closed_form);
    } catch (const LimitError&) {
      if (answer_.claim != Claim::unsat) throw;
      return std::nullopt;
    }
  }

  [[nodiscard]] std::optional<Judgement> by_witness(const Lifted& lifted) const {
    if (lifted.contradicts_claim && answer_.claim != Claim::none)
      return {{Outcome::wrong,
               fmt::format("it says {}, and its own witness says otherwise", name_of(answer_.claim))}};
    if (std::optional<std::string> fault = fault_in_worth(lifted.value.value()))
      return {{Outcome::wrong, std::move(*fault)}};
    if (lifted.exceeds != true) return std::nullopt;
    if (row_.exceeds == false)
      return {{Outcome::wrong, "its witness exceeds the threshold, so it is the corpus that is wrong"}};
    return {{Outcome::right, "its witness was checked"}};
  }

  // The map is affine, and the manifest has two points of it. A formula may keep only the verdict.
  [[nodiscard]] std::optional<Rational> in_terms_of_file(const Rational& value) const {
    if (asked_.rendering == nullptr || asked_.rendering->path == row_.source) return value;
    if (asked_.rendering->format == Format::dimacs || !optimum_ || !threshold_ || !row_.optimum ||
        row_.optimum == row_.threshold)
      return std::nullopt;
    return *threshold_ +
           (value - row_.threshold) * (*optimum_ - *threshold_) / (*row_.optimum - row_.threshold);
  }

  [[nodiscard]] Judgement by_verdict(bool says_exceeds, const std::string& grounds) const {
    if (!row_.exceeds) return {Outcome::unchecked, says_exceeds ? "it says yes" : "it says no"};
    if (says_exceeds == *row_.exceeds) return {Outcome::right, grounds};
    return {Outcome::wrong, says_exceeds ? "it says yes, and the answer is no"
                                         : "it finds nothing above the threshold, and a witness is known"};
  }

  const Case& asked_;
  const Row& row_;
  Subject source_;
  const Answer& answer_;
  bool is_given_as_best_;
  const Budget& budget_;
  // In the file's terms.
  std::optional<Rational> threshold_;
  std::optional<Rational> optimum_;
  std::optional<Rational> least_;
  std::optional<Rational> most_;
};

}  // namespace

Judgement judge(const Case& asked, const JobResult& ran, const Budget& budget) {
  if (ran.end == JobResult::End::timed_out) return {Outcome::timed_out, ""};
  try {
    const Answer answer = answer_of(ran);
    const bool is_given_as_best = claims_best(asked.delivery, answer, ran.output);
    try {
      return AnswerJudge(asked, answer, is_given_as_best, budget).judgement();
    } catch (const NotAllowed& refusal) {
      return {answer.claim == Claim::sat || is_given_as_best ? Outcome::wrong : Outcome::failed,
              refusal.what()};
    }
  } catch (const InputError& error) {
    return {Outcome::failed, error.what()};
  }
}

}  // namespace sdpn::corpus
