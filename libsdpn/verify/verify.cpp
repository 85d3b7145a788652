// A target is checked in two independent ways. Our own reduction of the source is rebuilt and compared with
// it term by term, which finds any edit. And witnesses are carried forward and back, and evaluated on both
// sides by engines that use no reduction, which finds a fault of the reduction itself, and judges targets
// that others made.
#include <fmt/format.h>

#include <algorithm>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <sdpn/error.hpp>
#include <sdpn/solve.hpp>
#include <sdpn/verify.hpp>

#include "libsdpn/analysis/costs/finishing.hpp"
#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/model/smt_script.hpp"
#include "libsdpn/solve/estimates.hpp"
#include "libsdpn/solve/witnesses.hpp"
#include "libsdpn/support/overloaded.hpp"
#include "libsdpn/support/random.hpp"
#include "libsdpn/support/text.hpp"
#include "libsdpn/verify/construction.hpp"
#include "libsdpn/verify/correspondence.hpp"
#include "libsdpn/verify/difference.hpp"
#include "libsdpn/verify/suspects.hpp"

namespace sdpn {
namespace {

// The definitions where they are affordable. Neither they nor the elimination engine evaluate by a reduction.
Evaluator remembering_evaluator(const Instance& instance, const Budget& budget) {
  return [evaluate = evaluator_for(
              instance, suits_reference(instance, budget) ? Engine::reference : Engine::automatic, budget),
          known = std::make_shared<std::map<Witness, Rational>>()](const Witness& witness) {
    if (const auto found = known->find(witness); found != known->end()) return found->second;
    return known->emplace(witness, evaluate(witness)).first->second;
  };
}

std::optional<Rational> if_allowed(const Evaluator& evaluate, const Witness& witness) {
  try {
    return evaluate(witness);
  } catch (const NotAllowed&) {
    return std::nullopt;
  }
}

// Roughly the microseconds that one value takes.
std::size_t effort_of(const Instance& instance) {
  return std::visit(Overloaded{[](const Net& net) { return net.arc_count() + 4 * net.rewards().size(); },
                               [](const BayesNet& network) { return 2 * network.entry_count(); },
                               [](const Cnf& formula) { return std::size_t{formula.clause_count()} / 10; },
                               [](const SmtProblem& problem) {
                                 return 10'000 + 10 * std::size_t{problem.script().terms.size()};
                               }},
                    instance);
}

struct Selection {
  std::vector<Witness> witnesses;
  bool is_all;
};

Selection select(const Instance& instance, std::uint32_t most_for_all, std::uint32_t samples,
                 Random& random) {
  const std::vector<Choice> choices = choices_of(instance);
  Selection selection = {{first_witness(instance)}, witness_count(choices) <= most_for_all};
  Witness witness = selection.witnesses.front();
  while (selection.is_all ? next_witness(choices, witness) : selection.witnesses.size() < samples) {
    for (std::size_t i = 0; !selection.is_all && i < choices.size(); ++i)
      witness[i] = random.pick(choices[i].allowed);
    selection.witnesses.push_back(witness);
  }
  return selection;
}

// For a network that claims to keep the distribution of another's variables, with variables of its own
// beside them: compares the probabilities of complete assignments, drawn among the possible ones.
std::optional<std::string> joint_difference(const BayesNet& source, BayesNet found, std::uint32_t samples,
                                            Random& random, const Budget& budget) {
  std::vector<StateId> states(source.variable_count());
  found.set_weighting({});
  Instance target = std::move(found);
  auto& network = std::get<BayesNet>(target);
  for (std::uint32_t sample = 0; sample < samples; ++sample) {
    BayesQuestion question;
    Rational probability = 1;
    for (const VariableId id : source.causal_order()) {
      const Variable& variable = source.variable(id);
      const auto row = variable.row(row_at(source.variables(), variable, states));
      do {
        states[id] = random.below(row.size());
      } while (row[states[id]].is_zero());
      probability *= row[states[id]];
      const std::optional<VariableId> other = network.find_variable(variable.name);
      if (!other || !contains(network.variable(*other).states, variable.states[states[id]])) {
        return fmt::format("the target lacks {}", quote(variable.name + '=' + variable.states[states[id]]));
      }
      question.evidence.push_back(
          {*other, position_of(network.variable(*other).states, variable.states[states[id]])});
    }
    network.set_question(std::move(question));
    if (const Rational given = evaluate(target, {}, {}, budget).lower; given != probability) {
      return fmt::format("an assignment of all the source's variables has probability {}, and should have {}",
                         abridged(given), abridged(probability));
    }
  }
  return std::nullopt;
}

class Verifier {
 public:
  Verifier(const Instance& source, const Instance& target, const VerifyOptions& options, const Budget& budget)
      : source_(source),
        target_(target),
        budget_(budget),
        random_(options.seed),
        construction_(find_construction(source, target, options, budget)) {
    constexpr std::size_t kTotalEffort = 4'000'000;
    const std::size_t affordable = kTotalEffort / (1 + effort_of(source) + effort_of(target));
    most_for_all_ = options.samples.value_or(std::clamp<std::size_t>(affordable, 4, 4096));
    samples_ = options.samples.value_or(std::clamp<std::size_t>(affordable / 2, 2, 256));
    result_.route = construction_.route;
    result_.matches_construction = construction_.matches;
  }

  Verification run() && {
    const Instance& expected = *construction_.reduction.target;
    const Correspondence correspondence(expected, target_);
    std::optional<std::string> difference = correspondence.mismatch();
    if (!difference) difference = construction_.difference;
    const bool same_problem = construction_.route.size() == 1;
    const bool identical =
        !difference && same_problem && construction_.matches && have_same_nodes(source_, target_);
    if (!identical && !correspondence.mismatch()) compare_values(correspondence);
    if (result_.counterexample) {
      if (difference) result_.counterexample->description += "; " + *difference;
      return std::move(result_);
    }

    if (!difference) difference = threshold_difference(expected, target_);
    if (!difference && is_foreign_script())
      difference = range_difference(std::get<SmtProblem>(target_).script(), budget_);
    if (difference || identical) result_.method = Method::symbolic;
    // A net with other nodes is judged by its values alone, as the output of pnml2safc would be.
    if (!difference && same_problem && !construction_.matches && problem_of(source_) != Problem::net) {
      const auto* network = std::get_if<BayesNet>(&source_);
      result_.method = network != nullptr ? Method::sampled : Method::symbolic;
      difference = network != nullptr
                       ? joint_difference(*network, std::get<BayesNet>(target_), samples_, random_, budget_)
                       : "the target does not have the source's nodes";
    }
    if (difference) result_.counterexample = {*difference};
    return std::move(result_);
  }

 private:
  [[nodiscard]] bool is_foreign_script() const {
    return problem_of(target_) == Problem::smt && !construction_.matches;
  }

  void compare_values(const Correspondence& correspondence) {
    const Reduction& reduction = construction_.reduction;
    const Evaluator in_source = remembering_evaluator(source_, budget_);
    const Evaluator in_target = [&, evaluate = remembering_evaluator(target_, budget_)](const Witness& ours) {
      try {
        return evaluate(correspondence(ours));
      } catch (const NotAllowed&) {
        throw;
      } catch (const InputError& error) {
        throw Unfaithful(error.what());
      }
    };
    try {
      compare_forward(reduction, in_source, in_target);
      if (!result_.counterexample) compare_back(reduction, in_source, in_target);
      if (!result_.counterexample) compare_forbidden();
    } catch (const NotAllowed& error) {
      result_.counterexample = {
          fmt::format("a policy that the source allows is not allowed in the target: {}", error.what())};
    } catch (const Unfaithful& error) {
      result_.counterexample = {error.what()};
    }
  }

  // A value of the source against one of the target, in as much as the reduction keeps of them.
  [[nodiscard]] std::strong_ordering compare(const Rational& value, const Rational& image) const {
    const Reduction& reduction = construction_.reduction;
    if (reduction.value_map) return (*reduction.value_map)(value) <=> image;
    return (value > threshold_of(source_).value()) <=> (image > threshold_of(*reduction.target).value());
  }

  [[nodiscard]] std::string meaning(const Rational& value) const {
    const Reduction& reduction = construction_.reduction;
    if (reduction.value_map) return abridged((*reduction.value_map)(value));
    return (value > threshold_of(source_).value() ? "over " : "at most ") +
           abridged(threshold_of(*reduction.target).value());
  }

  void compare_forward(const Reduction& reduction, const Evaluator& in_source, const Evaluator& in_target) {
    Selection selection = select(source_, most_for_all_, samples_, random_);
    if (!selection.is_all && is_foreign_script()) {
      const Judge judge = [&](const Instance& instance) { return remembering_evaluator(instance, budget_); };
      for (const Witness& suspect : suspect_policies(std::get<SmtProblem>(*reduction.target).script(),
                                                     std::get<SmtProblem>(target_).script(), budget_))
        selection.witnesses.push_back(reduction.back(suspect, judge));
    }
    // Most samples may be forbidden, and are then compared with this one.
    if (const auto* net = std::get_if<Net>(&source_);
        net != nullptr && net->must_finish() && !selection.is_all)
      selection.witnesses.push_back(finishing_policy(*net, budget_));
    result_.method = selection.is_all ? Method::exhaustive : Method::sampled;
    for (const Witness& witness : selection.witnesses) {
      budget_.check();
      ++result_.carried_forward;
      const std::optional<Rational> allowed = if_allowed(in_source, witness);
      if (!allowed) {
        note_forbidden(witness, if_allowed(in_target, reduction.forward(witness)));
        continue;
      }
      const Rational& value = *allowed;
      const Rational image = in_target(reduction.forward(witness));
      worst_allowed_ = std::min(image, worst_allowed_.value_or(image));
      if (std::is_eq(compare(value, image))) continue;
      result_.counterexample = {
          fmt::format(
              "a witness is worth {} in the source, which means {} in the target, but it is worth {} there",
              abridged(value), meaning(value), abridged(image)),
          witness, value, image};
      return;
    }
  }

  // The target may have more witnesses than the source, and none of them may be better.
  void compare_back(const Reduction& reduction, const Evaluator& in_source, const Evaluator& in_target) {
    const Selection selection = select(*reduction.target, most_for_all_, samples_, random_);
    if (!selection.is_all && !construction_.matches) result_.method = Method::sampled;
    std::map<const Instance*, Evaluator> evaluators = {{reduction.target.get(), in_target}};
    const Judge judge = [&](const Instance& instance) {
      Evaluator& evaluate = evaluators[&instance];
      return evaluate ? evaluate : evaluate = remembering_evaluator(instance, budget_);
    };
    for (const Witness& witness : selection.witnesses) {
      budget_.check();
      ++result_.carried_back;
      const std::optional<Rational> possible = if_allowed(in_target, witness);
      if (!possible) continue;
      const Rational& image = *possible;
      const Witness original = reduction.back(witness, judge);
      const std::optional<Rational> allowed = if_allowed(in_source, original);
      if (!allowed) {
        note_forbidden(original, image);
        continue;
      }
      const Rational& value = *allowed;
      if (std::is_gteq(compare(value, image))) continue;
      result_.counterexample = {
          fmt::format("a witness of the target is worth {}, but carries back to one that means only {}",
                      abridged(image), meaning(value)),
          original, value, image};
      return;
    }
  }

  void note_forbidden(const Witness& policy, const std::optional<Rational>& image) {
    if (image && (!best_forbidden_ || best_forbidden_->second < *image)) best_forbidden_ = {policy, *image};
  }

  // A policy that is not allowed must be impossible in the target, or worse than each that is, and never a
  // yes.
  void compare_forbidden() {
    if (!best_forbidden_) return;
    const auto& [policy, image] = *best_forbidden_;
    const std::optional<Rational> threshold = threshold_of(*construction_.reduction.target);
    const bool competes = construction_.reduction.value_map && worst_allowed_ && image >= *worst_allowed_;
    if (!competes && (!threshold || image <= *threshold)) return;
    result_.counterexample = {
        fmt::format("a policy that is not allowed is worth {} in the target, which is {}", abridged(image),
                    competes ? "no less than the " + abridged(*worst_allowed_) + " of one that is"
                             : "above the threshold"),
        policy, std::nullopt, image};
  }

  // The target has no value where it must have one.
  class Unfaithful : public std::runtime_error {
   public:
    using std::runtime_error::runtime_error;
  };

  const Instance& source_;
  const Instance& target_;
  const Budget& budget_;
  Random random_;
  Construction construction_;
  std::uint32_t most_for_all_ = 0;
  std::uint32_t samples_ = 0;
  std::optional<Rational> worst_allowed_;  // in the target
  std::optional<std::pair<Witness, Rational>> best_forbidden_;
  Verification result_;
};

}  // namespace

std::string_view name_of(Method method) {
  if (method == Method::exhaustive) return "exhaustive";
  return method == Method::symbolic ? "symbolic" : "sampled";
}

Verification verify(const Instance& source, const Instance& target, const VerifyOptions& options,
                    const Budget& budget) {
  return Verifier(source, target, options, budget).run();
}

}  // namespace sdpn
