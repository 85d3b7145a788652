#include "corpus/run/outside.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <utility>

#include <sdpn/solve.hpp>

#include "corpus/build/rendering.hpp"
#include "corpus/run/claims.hpp"
#include "corpus/run/launch.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/analysis/finish.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::corpus {
namespace {

constexpr const char* kOutOfTime = "the time limit was reached";

std::optional<Rational> evident_upper_bound(Subject subject) {
  if (const auto* formula = subject.as<Cnf>()) return Rational(formula->clause_count());
  const auto* net = subject.as<Net>();
  if (net != nullptr ? net->has_costs() : subject.as<SmtProblem>() != nullptr) return std::nullopt;
  return evident_range(subject).upper;
}

// Without rewards and costs, every allowed policy is optimal, so the search ends with the first.
Witness any_allowed_witness(Subject subject, const Budget& budget) {
  if (subject.diagram() != nullptr) return first_strategy(*subject.diagram(), budget);
  const auto* net = subject.as<Net>();
  if (net == nullptr || !net->must_finish()) return first_witness(*subject.instance());
  Net unpaid = *net;
  unpaid.set_rewards({});
  unpaid.set_costs({});
  return solve(unpaid, {}, budget).witness;
}

// A program learns of the limit only when an allocation fails, and each says so in its own words.
bool lacked_memory(const JobResult& ran) {
  constexpr std::array kSigns = {"out of memory", "bad_alloc", "memoryerror", "cannot allocate",
                                 "failed to map segment"};
  const std::string said = lowered(ran.errors + ran.output);
  return std::ranges::any_of(kSigns, [&](const char* sign) { return has(said, sign); });
}

std::string falsehood_of(const Answer& answer, const Lifted& lifted) {
  if (answer.claim == Claim::infeasible) return "says that the program has no solution, and it has one";
  if (answer.kind == Answer::Kind::program) return "gives an objective that is not the value of its witness";
  if (lifted.reported)
    return fmt::format("gives the value {}, which is not the exact one",
                       rounded_decimal(*lifted.reported, 12));
  return fmt::format("says {}, but its own witness says otherwise", name_of(answer.claim));
}

class OutsideSearch {
 public:
  OutsideSearch(Subject subject, const Solver& solver, const OutsideOptions& options, const Budget& budget)
      : subject_(subject),
        solver_(solver),
        options_(options),
        budget_(budget),
        threshold_(subject.threshold()),
        asked_(subject.copy()) {}

  OutsideSolution run() && {
    result_.upper_bound = evident_upper_bound(subject_);
    try {
      search();
    } catch (const LimitError& limit) {
      if (!result_.witness && !start_in_haste()) throw;
      result_.limit = limit.what();
    } catch (const InputError& failure) {
      if (!has_answered_) throw;
      result_.limit = failure.what();
    }
    conclude();
    return std::move(result_);
  }

 private:
  // The instance's own threshold comes first: its verdict is wanted most, and a formula is then passed as it
  // is.
  void search() {
    const bool needs_threshold = solver_.format == Format::smt2 || solver_.format == Format::dimacs ||
                                 contains(solver_.arguments, "--decide");
    if (needs_threshold && !options_.decide) start(budget_);
    std::optional<Rational> bar = threshold_ || !needs_threshold ? threshold_ : result_.value;
    while (true) {
      const Claim verdict = ask(bar);
      if (verdict == Claim::none) return;
      if (options_.decide) {
        result_.claim = verdict == Claim::sat ? OutsideClaim::sat : OutsideClaim::unsat;
        return;
      }
      if (!result_.witness) start(budget_);
      if (verdict == Claim::unsat) refuted_ = subject_.as<Cnf>() != nullptr ? bar.value().floor() : bar;
      if (refuted_ && result_.value > refuted_) {
        result_.contradiction = fmt::format("{} says that nothing is worth more than {}, and a witness is",
                                            solver_.name, abridged(*refuted_));
        return;
      }
      if (result_.value == refuted_ || result_.value == result_.upper_bound) {
        result_.claim = OutsideClaim::optimal;
        return;
      }
      bar = result_.value;
    }
  }

  // Something to improve on.
  void start(const Budget& budget) {
    Witness witness = any_allowed_witness(subject_, budget);
    const Rational value = subject_.value_of(witness, {}, budget);
    offer(std::move(witness), value);
  }

  // So that a limit leaves a witness, as it does with our own engines.
  bool start_in_haste() {
    constexpr std::chrono::milliseconds kGrace(300);
    try {
      if (subject_.has_choices()) start(budget_.renewed(kGrace));
    } catch (const LimitError&) {
      return false;
    }
    return result_.witness.has_value();
  }

  void offer(Witness witness, const Rational& value) {
    if (result_.value && value < *result_.value) return;
    result_.witness = std::move(witness);
    result_.value = value;
    if (options_.on_progress) options_.on_progress(value);
  }

  [[nodiscard]] double seconds_left() const {
    constexpr double kNoLimit = 1e9;
    const std::chrono::duration<double> used = std::chrono::steady_clock::now() - start_;
    return options_.seconds.value_or(kNoLimit) - used.count();
  }

  void remark(const std::string& text) {
    if (!contains(result_.remarks, text)) result_.remarks.push_back(text);
  }

  Handout handout() {
    const Format format = solver_.format.value_or(subject_.own_format());
    const Converted converted = convert_for(asked_, solver_.format, options_.steps, budget_);
    // A preset asks for the model on its command line.
    WriteOptions writing = {.ask_for_model = !solver_.mentions("-model")};
    // What the other writers warn of is undone by lifting.
    if (format == Format::lp || subject_.diagram() != nullptr)
      writing.warn = [this](const Location& /*file*/, const std::string& text) { remark(text); };
    return {format, converted.target.write(format, {writing, "question", budget_}), subject_.has_choices()};
  }

  // One run. Returns its verdict on that threshold, or none if the search is over.
  Claim ask(const std::optional<Rational>& bar) {
    change_threshold(asked_, bar);
    const Handout files = handout();
    // The solver is stopped just before the budget ends, so that what it has printed can still be read.
    const double seconds = std::max(0.98 * seconds_left(), 0.001);
    ++result_.runs;
    const JobResult ran = launch(solver_, files, {seconds, budget_.free_bytes()}, budget_);
    const bool is_late = ran.end == JobResult::End::timed_out ||
                         (solver_.is_told_its_time() && ran.seconds >= own_time_limit(seconds, solver_));
    try {
      return take(answer_of(ran), ran.output, is_late);
    } catch (const NotAllowed& refusal) {
      result_.contradiction = refusal.what();
      return Claim::none;
    } catch (const InputError& error) {
      if (is_late) throw LimitError(kOutOfTime);
      if (lacked_memory(ran)) throw LimitError(solver_.name + " ran out of memory");
      const bool has_hint = !has_answered_ && !result_.remarks.empty();
      throw InputError(fmt::format("{} failed: {}{}", solver_.name, error.what(),
                                   has_hint ? "; " + result_.remarks.front() : ""));
    }
  }

  // A witness that comes with the last of the time is still evaluated.
  [[nodiscard]] Lifted lifted_from(const Delivery& delivery, const Answer& answer) const {
    constexpr std::chrono::duration<double> kGrace(1.5);
    if (seconds_left() > kGrace.count()) return lift_delivered(delivery, answer, {}, budget_);
    return lift_delivered(delivery, answer, {}, budget_.renewed(kGrace));
  }

  // Our JSON's `value` is exact, and in the source's terms if the solver got that unconverted.
  [[nodiscard]] bool misstates_value(const Answer& answer, const Lifted& lifted) const {
    const bool is_unconverted = !solver_.format || subject_.stays_a_diagram(solver_.format) ||
                                (solver_.format == subject_.own_format() && subject_.as<Cnf>() == nullptr);
    const bool is_own_json = answer.kind == Answer::Kind::policy || answer.kind == Answer::Kind::network ||
                             answer.kind == Answer::Kind::formula;
    return is_unconverted && is_own_json && answer.value && lifted.witness && lifted.value &&
           *answer.value != lifted.value->lower;
  }

  Claim take(const Answer& answer, std::string_view output, bool is_late) {
    const Delivery delivery = {asked_, solver_.format, options_.steps};
    const Lifted lifted = lifted_from(delivery, answer);
    for (const std::string& text : lifted.remarks) remark(text);
    result_.reported = lifted.reported;
    if (lifted.witness && lifted.value) {
      has_answered_ = true;
      offer(*lifted.witness, lifted.value->lower);
    }
    const bool is_best = claims_best(delivery, answer, output);
    const bool has_verdict = answer.claim == Claim::sat || answer.claim == Claim::unsat;
    if (lifted.contradicts_claim) {
      result_.contradiction = solver_.name + ' ' + falsehood_of(answer, lifted);
    } else if (misstates_value(answer, lifted)) {
      result_.contradiction = fmt::format("{} gives the value {}, and its witness is worth {}", solver_.name,
                                          abridged(*answer.value), abridged(lifted.value->lower));
    } else if (has_verdict && (options_.decide || !is_best)) {
      if (Subject(asked_).threshold()) return answer.claim;
      throw InputError("it gives a verdict, and the question has no threshold");
    } else if (!is_best || (!lifted.value && !lifted.reported)) {
      const std::string cause =
          is_late ? kOutOfTime
                  : solver_.name + (lifted.value ? " does not show that its witness is the best"
                                                 : " gave up, or gave only a bound");
      if (!lifted.value || !is_settled()) throw LimitError(cause);
    } else if (lifted.value && lifted.value->lower < result_.value) {
      result_.contradiction = solver_.name + " gives a witness as the best, and a better one is known";
    } else {
      result_.claim = OutsideClaim::optimal;
    }
    return Claim::none;
  }

  [[nodiscard]] bool is_proved() const {
    return result_.value && (result_.value == result_.upper_bound || subject_.witness_count() == 1);
  }

  [[nodiscard]] bool is_settled() const {
    return is_proved() || (options_.decide && result_.value > threshold_);
  }

  void conclude() {
    result_.optimal = is_proved();
    if (result_.optimal) result_.upper_bound = result_.value;
    if (!threshold_) return;
    const bool says_best = result_.claim == OutsideClaim::optimal;
    if (result_.value > threshold_) {
      result_.exceeds = true;
    } else if (result_.optimal || (says_best && result_.value) || result_.claim == OutsideClaim::unsat ||
               (refuted_ && !result_.contradiction && refuted_ <= threshold_)) {
      result_.exceeds = false;
    }
  }

  Subject subject_;
  const Solver& solver_;
  const OutsideOptions& options_;
  const Budget& budget_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::optional<Rational> threshold_;
  AnyDocument asked_;                // with the threshold of the current run
  std::optional<Rational> refuted_;  // the solver says that nothing is worth more
  bool has_answered_ = false;        // with a witness
  OutsideSolution result_;
};

OutsideSolution search_outside(Subject subject, const Solver& solver, const OutsideOptions& options,
                               const Budget& budget) {
  require_program(solver);
  if (solver.format == Format::prism || solver.format == Format::drn)
    throw InputError("a model checker finds positional policies, which answer another question");
  if (solver.format && row_of(*solver.format).is_export)
    throw InputError(fmt::format("the {} format does not hold the whole question", name_of(*solver.format)));
  if (options.decide && !subject.threshold())
    throw InputError("there is no threshold to decide; give one with --threshold");
  return OutsideSearch(subject, solver, options, budget).run();
}

}  // namespace

std::string_view name_of(OutsideClaim claim) {
  constexpr std::array<std::string_view, 4> kNames = {"none", "optimal", "sat", "unsat"};
  return kNames.at(static_cast<std::size_t>(claim));
}

OutsideSolution solve_outside(const Instance& instance, const Solver& solver, const OutsideOptions& options,
                              const Budget& budget) {
  return search_outside(instance, solver, options, budget);
}

// A policy that mixes the choices of a row, or blocks it, can be worth less than the strategy that it comes
// back as.
OutsideSolution solve_outside(const Diagram& diagram, const Solver& solver, const OutsideOptions& options,
                              const Budget& budget) {
  if (Subject(diagram).stays_a_diagram(solver.format))
    return search_outside(diagram, solver, options, budget);
  const Reduction reduction = diagram_to_net(diagram, budget);
  OutsideSolution solution = search_outside(*reduction.target, solver, options, budget);
  if (!solution.witness) return solution;

  constexpr std::chrono::seconds kGrace(2);
  const Budget grace = budget.renewed(kGrace);
  const Budget& rest = solution.limit ? grace : budget;
  solution.witness = lift(reduction, *solution.witness, rest);
  Rational value = evaluate(diagram, *solution.witness, {}, rest).lower;
  const bool is_above = diagram.threshold() && value > *diagram.threshold();
  if ((solution.claim == OutsideClaim::optimal && value > solution.value) ||
      (solution.claim == OutsideClaim::unsat && is_above)) {
    solution.contradiction =
        solver.name + " says that nothing better exists, and its own witness leads to a better strategy";
    solution.claim = OutsideClaim::none;
    solution.exceeds.reset();
  }
  if (is_above) solution.exceeds = true;
  solution.value = std::move(value);
  return solution;
}

}  // namespace sdpn::corpus
