#include "formats/answers/lift.hpp"

#include <fmt/format.h>

#include "formats/io/escape.hpp"
#include "formats/io/strings.hpp"
#include "formats/logic/smtlib/vocabulary.hpp"
#include "formats/questions/symbols.hpp"
#include "formats/questions/witness.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

using Kind = Answer::Kind;

bool truth_of(const std::string& name, const std::string& value) {
  const std::optional<bool> truth = parse_boolean(value);
  if (!truth) throw InputError(fmt::format("{} must be true or false, and is {}", quote(name), quote(value)));
  return *truth;
}

bool mentions_policy(const Answer& answer) {
  return std::ranges::any_of(answer.named, [](const auto& entry) {
    return entry.first.starts_with(smtlib::kPolicyPrefix) || entry.first == smtlib::kValue;
  });
}

// A net's SAT and SMT encodings need not be rebuilt: the policy is read off their first variables.
Problem problem_of_witness(const Instance& source, const Answer& answer) {
  const auto* formula = std::get_if<Cnf>(&source);
  if (answer.kind == Kind::map || answer.kind == Kind::network) return Problem::bayes;
  if (problem_of(source) == Problem::smt) return Problem::smt;
  if (formula == nullptr || answer.kind == Kind::policy) return Problem::net;
  const bool encodes_net =
      answer.kind == Kind::smt && mentions_policy(answer) && !names_symbols(*formula, answer.named);
  return encodes_net ? Problem::net : Problem::cnf;
}

// Solvers may leave out variables that do not matter, and add those of an encoding after ours.
Witness numbered_bits(const Answer& answer, std::size_t count) {
  Witness bits(count, kNone);
  for (const auto& [name, value] : answer.named) {
    const std::size_t prefix = name.starts_with(smtlib::kVariablePrefix) ? smtlib::kVariablePrefix.size() : 0;
    const auto number = parse_as<std::size_t>(std::string_view(name).substr(prefix));
    if (number.value_or(0) == 0)
      throw InputError(
          fmt::format("the source has no variable {}; is this the answer to another question?", quote(name)));
    if (*number > count) continue;
    const std::uint32_t bit = truth_of(name, value) ? 1 : 0;
    if (std::exchange(bits[*number - 1], bit) == 1 - bit)
      throw InputError(fmt::format("variable {} is both true and false", name));
  }
  std::ranges::replace(bits, kNone, 0U);
  return bits;
}

Witness policy_of(const Instance& net, const Answer& answer) {
  if (answer.kind == Kind::sat || answer.kind == Kind::formula) {
    if (problem_of(net) == Problem::smt) throw InputError("an SMT encoding does not lead to a SAT solver");
    return numbered_bits(answer, first_witness(net).size());
  }
  if (answer.kind == Kind::smt && !answer.named.empty() && !mentions_policy(answer))
    throw InputError("the model has none of the policy's constants; is this the answer to another question?");
  std::vector<std::string> mentioned;
  std::vector<std::string> deactivated;
  for (const auto& [name, value] : answer.named) {
    if (answer.kind == Kind::policy) {
      deactivated.push_back(name);
    } else if (name.starts_with(smtlib::kPolicyPrefix)) {
      mentioned.push_back(percent_unescaped(name.substr(smtlib::kPolicyPrefix.size())));
      if (!truth_of(name, value)) deactivated.push_back(mentioned.back());
    }
  }
  policy_named(net, mentioned);  // which refuses unknown ones
  return policy_named(net, deactivated);
}

Witness assignment_of(const Instance& target, const Answer& answer) {
  const auto& network = std::get<BayesNet>(target);
  const std::vector<VariableId>& map = network.question().map;
  std::vector<std::pair<std::string, std::string>> named = answer.named;
  // Merlin's MAP task lists every variable, and its MMAP task the queried ones, both in their order.
  if (!answer.values.empty() && answer.values.size() != map.size() &&
      answer.values.size() != network.variable_count()) {
    throw InputError(fmt::format("the answer has {}, and the question has {}",
                                 counted(answer.values.size(), "state"),
                                 counted(map.size(), "MAP variable")));
  }
  for (std::size_t i = 0; i < answer.values.size(); ++i)
    named.emplace_back(std::to_string(answer.values.size() == map.size() ? map[i] : i), answer.values[i]);

  const bool is_everything = named.size() == network.variable_count();
  const bool by_name = answer.kind == Kind::network && std::ranges::any_of(named, [&](const auto& entry) {
                         return network.find_variable(entry.first) || !parse_as<VariableId>(entry.first);
                       });
  std::vector<std::string> items;
  for (const auto& [name, state] : named) {
    if (by_name) {
      items.push_back(fmt::format("{}={}", name, state));
      continue;
    }
    const VariableId id = parse_as<VariableId>(name).value_or(kNone);
    const StateId index = parse_as<StateId>(state).value_or(kNone);
    if (id >= network.variable_count() || index >= network.variable(id).states.size()) {
      throw InputError(fmt::format("the network has no variable {} with a state {}", name, state));
    }
    if (!is_everything || contains(map, id))
      items.push_back(fmt::format("{}={}", network.variable(id).name, network.variable(id).states[index]));
  }
  return assignment_named(target, items);
}

Witness witness_of(const Instance& target, const Answer& answer) {
  if (has_policies(target)) return policy_of(target, answer);
  if (problem_of(target) == Problem::bayes) return assignment_of(target, answer);
  const Cnf& formula = std::get<Cnf>(target);
  if (answer.kind != Kind::sat && names_symbols(formula, answer.named))
    return assignment_of_model(formula, answer.named);
  return numbered_bits(answer, formula.variable_count());
}

}  // namespace

Lifted lift_answer(const Instance& source, const Answer& answer, std::optional<Problem> via,
                   const SolveOptions& options, const Budget& budget) {
  Lifted lifted;
  lifted.route = {problem_of(source)};
  if (!answer.has_witness && answer.claim != Claim::sat && answer.claim != Claim::none) return lifted;
  if (!answer.has_witness && !first_witness(source).empty()) {
    throw InputError("the solver printed no witness; ask it for its model", answer.location);
  }

  const Problem goal = problem_of_witness(source, answer);
  Reduction reduction = identity_on(source);
  // A formula's way through a net back to a formula keeps its variables in front.
  const bool is_detour = via && (goal != Problem::cnf || via != Problem::net);
  for (const Problem stop : {is_detour ? *via : problem_of(source), goal}) {
    const std::vector<Problem> leg = route(problem_of(*reduction.target), stop);
    lifted.route.insert(lifted.route.end(), leg.begin() + 1, leg.end());
    reduction = reduce(reduction, stop, {}, budget);
  }
  Witness witness;
  try {
    witness = witness_of(*reduction.target, answer);
  } catch (const InputError& error) {
    throw InputError(error.what(), answer.location);
  }
  lifted.witness = lift(reduction, witness, budget);
  lifted.value = evaluate(source, *lifted.witness, options, budget);
  if (const std::optional<Rational> threshold = threshold_of(source)) {
    lifted.exceeds = lifted.value->lower > *threshold;
    lifted.contradicts_claim = answer.claim == (*lifted.exceeds ? Claim::unsat : Claim::sat);
  }
  return lifted;
}

}  // namespace sdpn
