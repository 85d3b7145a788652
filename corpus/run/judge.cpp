// A solver can give a verdict, a witness, and a value or bounds. Each of them must be true, and one of them
// must settle the question. A witness is evaluated on the source, by its closed form where there is one.
// Numbers are compared in the terms of the file that the solver got, since that is where its rounding
// happened.
#include "corpus/run/judge.hpp"

#include <fmt/format.h>

#include <chrono>
#include <string_view>
#include <variant>

#include "corpus/regeneration.hpp"
#include "formats/answers/lift.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/analysis/finish.hpp"
#include "libsdpn/reduce/factors/counting.hpp"
#include "libsdpn/support/decimal.hpp"

namespace sdpn::corpus {
namespace {

std::string digits_of(const Rational& value) { return rounded_decimal(value, 7); }

class AnswerJudge {
 public:
  AnswerJudge(const Case& asked, const Answer& answer, const Budget& budget)
      : asked_(asked),
        row_(asked.row),
        answer_(answer),
        budget_(budget),
        threshold_(asked.rendering != nullptr ? asked.rendering->threshold : row_.threshold),
        optimum_(asked.rendering != nullptr ? asked.rendering->optimum : row_.optimum),
        least_(widened(answer.at_least, -1)),
        most_(widened(answer.at_most, 1)) {}

  [[nodiscard]] Judgement judgement() const {
    if (answer_.claim == Claim::unknown) return {Outcome::failed, "it answered unknown"};
    const std::optional<Generated> made = regenerate(asked_.spec, row_, asked_.source, budget_);
    if (optimum_ && ((least_ && *optimum_ < *least_) || (most_ && *optimum_ > *most_)))
      return {Outcome::wrong,
              fmt::format("it gives {}, and the optimum is {}", numbers(), digits_of(*optimum_))};

    // Where there is nothing to choose, the empty witness says nothing of the solver.
    const std::optional<Lifted> lifted = answer_.has_witness && !first_witness(asked_.source).empty()
                                             ? lift_witness(made ? made->closed_form : Evaluator())
                                             : std::nullopt;
    if (lifted) {
      if (std::optional<Judgement> settled = by_witness(*lifted)) return *settled;
    }
    if (answer_.claim != Claim::none) return by_verdict(answer_.claim == Claim::sat, "");
    if (lifted && claims_best_witness()) return by_verdict(false, "");
    const std::string holding =
        optimum_ && (least_ || most_) ? fmt::format("it gives {}, which holds", numbers()) : "";
    if (threshold_ && least_ && *least_ > *threshold_) return by_verdict(true, holding);
    if (threshold_ && most_ && *most_ <= *threshold_) return by_verdict(false, holding);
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
    const auto* network = std::get_if<BayesNet>(&asked_.source);
    if (answer_.is_probability && network != nullptr && network->is_weighted())
      *number *= formula_of(*network, budget_).scale;
    // An exact count is off only by the file's weights, which have 20 digits: by 1e-19 for each variable.
    constexpr int kRoundingOfWeights = -11;
    const bool is_exact = answer_.range && answer_.range->is_exact() && !answer_.is_probability;
    return *number +
           direction * (is_exact ? power_of_ten(kRoundingOfWeights) : asked_.tolerance) * number->abs();
  }

  // As wide as the printed digits and the tolerance make them.
  [[nodiscard]] std::string numbers() const {
    if (!least_) return "at most " + digits_of(most_.value());
    if (!most_) return "at least " + digits_of(*least_);
    return least_ == most_ ? digits_of(*least_)
                           : fmt::format("{} to {}", digits_of(*least_), digits_of(*most_));
  }

  // A policy of a network's net can mix assignments, and only an engine can pick the best of them. Where
  // there is a closed form that may never end, and a verdict of no is then judged without the witness.
  [[nodiscard]] std::optional<Lifted> lift_witness(const Evaluator& closed_form) const {
    // The format tells how a network's variables are known. A source is always in one that has names.
    std::optional<Format> format;
    if (problem_of(asked_.source) == Problem::bayes) format = Format::bif;
    if (asked_.rendering != nullptr) format = asked_.rendering->format;
    const SolveOptions options = {.approximate = true, .threads = 1};
    const Provenance known = {.is_one_conversion = true};
    if (!closed_form) return lift_answer(asked_.source, answer_, format, options, budget_, {}, {}, known);
    try {
      return lift_answer(asked_.source, answer_, format, options,
                         budget_.renewed(std::chrono::duration<double>(asked_.spec.timeout)), {}, closed_form,
                         known);
    } catch (const LimitError&) {
      if (answer_.claim != Claim::unsat) throw;
      return std::nullopt;
    }
  }

  [[nodiscard]] std::optional<Judgement> by_witness(const Lifted& lifted) const {
    if (lifted.contradicts_claim && answer_.claim != Claim::none)
      return {{Outcome::wrong,
               fmt::format("it says {}, and its own witness says otherwise", name_of(answer_.claim))}};
    if (const auto worth = in_terms_of_file(lifted.value.value().upper); worth && least_ && *worth < *least_)
      return {{Outcome::wrong,
               fmt::format("it gives {}, and its witness is worth {}", numbers(), digits_of(*worth))}};
    if (lifted.exceeds != true) return std::nullopt;
    if (row_.exceeds == false)
      return {{Outcome::wrong, "its witness exceeds the threshold, so it is the corpus that is wrong"}};
    return {{Outcome::right, "its witness was checked"}};
  }

  // The map is affine, and the manifest has two points of it. A formula may keep only the verdict.
  [[nodiscard]] std::optional<Rational> in_terms_of_file(const Rational& value) const {
    if (asked_.rendering == nullptr) return value;
    if (asked_.rendering->format == Format::dimacs || !optimum_ || !threshold_ || !row_.optimum ||
        row_.optimum == row_.threshold)
      return std::nullopt;
    return *threshold_ +
           (value - row_.threshold) * (*optimum_ - *threshold_) / (*row_.optimum - row_.threshold);
  }

  // A solver that chooses the state of every variable of a network answers another question if some are
  // summed.
  [[nodiscard]] bool claims_best_witness() const {
    if (answer_.is_heuristic) return false;
    if (answer_.kind != Answer::Kind::states || asked_.rendering == nullptr ||
        problem_of(asked_.rendering->format) != Problem::bayes)
      return true;
    const auto* network = std::get_if<BayesNet>(&asked_.source);
    return network != nullptr &&
           network->question().map.size() + network->question().evidence.size() == network->variable_count();
  }

  [[nodiscard]] Judgement by_verdict(bool says_exceeds, const std::string& grounds) const {
    if (!row_.exceeds) return {Outcome::unchecked, says_exceeds ? "it says yes" : "it says no"};
    if (says_exceeds == *row_.exceeds) return {Outcome::right, grounds};
    return {Outcome::wrong, says_exceeds ? "it says yes, and the answer is no"
                                         : "it finds nothing above the threshold, and a witness is known"};
  }

  const Case& asked_;
  const Row& row_;
  const Answer& answer_;
  const Budget& budget_;
  // In the file's terms.
  std::optional<Rational> threshold_;
  std::optional<Rational> optimum_;
  std::optional<Rational> least_;
  std::optional<Rational> most_;
};

}  // namespace

// Exit statuses say little: SAT solvers end with 10 or 20, and z3 with 1 after a harmless complaint.
Judgement judge(const Case& asked, const JobResult& ran, const Budget& budget) {
  if (ran.end == JobResult::End::timed_out) return {Outcome::timed_out, ""};
  // A solver that checks the script's recorded status stops with this.
  for (const std::string_view complaint : {"check annotation that says", "Expected result"}) {
    if (has(ran.output, complaint) || has(ran.errors, complaint))
      return {Outcome::wrong, "its verdict contradicts the script's status"};
  }
  if (ran.end == JobResult::End::crashed || trimmed(ran.output).empty())
    return {Outcome::failed, ran.describe()};
  try {
    const Answer answer = read_answer(ran.output, "output");
    try {
      return AnswerJudge(asked, answer, budget).judgement();
    } catch (const NotAllowed& refusal) {
      return {answer.claim == Claim::sat ? Outcome::wrong : Outcome::failed, refusal.what()};
    }
  } catch (const InputError& error) {
    return {Outcome::failed, error.what()};
  }
}

}  // namespace sdpn::corpus
