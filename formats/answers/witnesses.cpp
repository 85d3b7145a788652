#include "formats/answers/witnesses.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>

#include <sdpn/solve.hpp>

#include "formats/io/escape.hpp"
#include "formats/io/strings.hpp"
#include "formats/logic/smtlib/vocabulary.hpp"
#include "formats/questions/symbols.hpp"
#include "formats/questions/witness.hpp"
#include "libsdpn/model/clauses.hpp"
#include "libsdpn/reduce/factors/markov.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

bool truth_of(const std::string& name, const std::string& value) {
  const std::optional<bool> truth = parse_boolean(value);
  if (!truth) throw InputError(fmt::format("{} must be true or false, and is {}", quote(name), quote(value)));
  return *truth;
}

// Lines of digits that are shorter than a model are one that is wrapped.
std::string joined_digits(const std::vector<std::string>& lines, std::size_t count) {
  std::string joined;
  for (const std::string& line : lines) joined += line;
  if (lines.size() < 2 || lines.front().size() < count) return joined;
  throw InputError(
      "several lines of digits follow each other, which may be one model or several; keep the best, on one "
      "line");
}

// Solvers may leave out variables that do not matter, and add those of an encoding after ours. A list with no
// mark at its end must reach the last variable that is `needed`.
Witness numbered_bits(const Answer& answer, std::size_t count, std::size_t needed) {
  Witness bits(count, kNone);
  const std::string digits = joined_digits(answer.digit_lines, count);
  std::size_t reached = digits.size();
  for (std::size_t i = 0; i < std::min(count, digits.size()); ++i) bits[i] = digits[i] == '1' ? 1 : 0;
  for (const auto& [name, value] : answer.named) {
    const std::size_t prefix = name.starts_with(kVariablePrefix) ? kVariablePrefix.size() : 0;
    const std::size_t number = parse_as<std::size_t>(std::string_view(name).substr(prefix)).value_or(0);
    if (number == 0)
      throw InputError(
          fmt::format("the source has no variable {}; is this the answer to another question?", quote(name)));
    reached = std::max(reached, number);
    if (number > count) continue;
    const std::uint32_t bit = truth_of(name, value) ? 1 : 0;
    if (std::exchange(bits[number - 1], bit) == 1 - bit)
      throw InputError(fmt::format("variable {} is both true and false", name));
  }
  if (answer.may_be_cut && reached < needed)
    throw InputError(
        fmt::format("the model stops at variable {} of {}; is the output cut short?", reached, needed));
  std::ranges::replace(bits, kNone, 0U);
  return bits;
}

std::size_t last_variable_used(const Cnf& formula) {
  std::size_t last = 0;
  for (std::uint32_t index = 0; index < formula.clause_count(); ++index) {
    for (const Literal literal : formula.clause(index))
      last = std::max<std::size_t>(last, index_of(literal) + 1);
  }
  return last;
}

Witness policy_of(const Instance& net, const Answer& answer) {
  if (answer.kind == Answer::Kind::sat || answer.kind == Answer::Kind::formula ||
      (problem_of(net) == Problem::net && !answer.named.empty() && answer.kind == Answer::Kind::smt &&
       std::ranges::all_of(answer.named,
                           [](const auto& entry) { return entry.first.starts_with(kVariablePrefix); }))) {
    if (problem_of(net) == Problem::smt) throw InputError("an SMT encoding does not lead to a SAT solver");
    const std::size_t count = first_witness(net).size();
    return numbered_bits(answer, count, count);
  }
  if (answer.kind == Answer::Kind::smt && !answer.named.empty() && !mentions_policy(answer))
    throw InputError("the model has none of the policy's constants; is this the answer to another question?");
  std::vector<std::string> active;
  std::vector<std::string> deactivated;
  for (const auto& [name, value] : answer.named) {
    if (answer.kind == Answer::Kind::policy) {
      deactivated.push_back(name);
    } else if (name.starts_with(smtlib::kPolicyPrefix)) {
      (truth_of(name, value) ? active : deactivated)
          .push_back(percent_unescaped(name.substr(smtlib::kPolicyPrefix.size())));
    }
  }
  policy_named(net, active);  // which refuses unknown ones
  std::ranges::sort(active);
  for (const std::string& id : deactivated) {
    if (std::ranges::binary_search(active, id))
      throw InputError(quote(id) + " is both active and deactivated");
  }
  return policy_named(net, deactivated);
}

Witness assignment_by_names(const Instance& network, const Answer& answer) {
  std::vector<std::string> items;
  for (const auto& [name, state] : answer.named) items.push_back(fmt::format("{}={}", name, state));
  return assignment_named(network, items);
}

Witness assignment_by_positions(const Instance& target, const Answer& answer,
                                std::vector<std::string>& remarks) {
  const auto& network = std::get<BayesNet>(target);
  const std::vector<VariableId>& map = network.question().map;
  const std::vector<Observation> evidence = asked_evidence(network);
  const std::uint32_t variable_count = own_variable_count(network);
  std::vector<std::pair<std::string, std::string>> named = answer.named;
  // A MAP task lists every variable, and an MMAP task the queried ones, both in their order.
  if (!answer.values.empty() && answer.values.size() != map.size() &&
      answer.values.size() != variable_count) {
    throw InputError(fmt::format("the answer has {}, and the question has {}",
                                 counted(answer.values.size(), "state"),
                                 counted(map.size(), "MAP variable")));
  }
  for (std::size_t i = 0; i < answer.values.size(); ++i)
    named.emplace_back(std::to_string(answer.values.size() == map.size() ? map[i] : i), answer.values[i]);

  const bool is_everything = named.size() == variable_count;
  std::vector<std::string> items;
  for (const auto& [name, state] : named) {
    const VariableId id = parse_as<VariableId>(name).value_or(kNone);
    const StateId index = parse_as<StateId>(state).value_or(kNone);
    if (id >= network.variable_count() || index >= network.variable(id).states.size())
      throw InputError(fmt::format("the network has no variable {} with a state {}", name, state));
    const auto seen = std::ranges::lower_bound(evidence, id, {}, &Observation::variable);
    if (is_everything && seen != evidence.end() && seen->variable == id && seen->state != index &&
        remarks.empty()) {
      remarks.push_back(
          fmt::format("the answer contradicts the evidence on {}; did the solver get the evidence file?",
                      quote(network.variable(id).name)));
    }
    if (!is_everything || std::ranges::binary_search(map, id))
      items.push_back(fmt::format("{}={}", network.variable(id).name, network.variable(id).states[index]));
  }
  if (is_everything && !map.empty() && map.size() + evidence.size() < variable_count) {
    remarks.emplace_back(
        "the solver chose a state for every variable, also for those that the question sums over; the value "
        "is exact for "
        "its choice, which need not be the best");
  }
  return assignment_named(target, items);
}

template <class Reading>
std::optional<Witness> if_it_fits(const Reading& reading) {
  try {
    return reading();
  } catch (const InputError&) {
    return std::nullopt;
  }
}

// Numerals can be names and positions. If both readings fit and differ, the answer's own value must bear out
// the names.
Witness assignment_of(const Instance& network, const Answer& answer, Numerals numerals,
                      std::vector<std::string>& remarks, const Budget& budget) {
  const auto by_positions = [&] { return assignment_by_positions(network, answer, remarks); };
  const auto by_names = [&] { return assignment_by_names(network, answer); };
  if (answer.kind == Answer::Kind::map) return by_positions();
  if (!has_only_numerals(answer)) return by_names();
  if (numerals == Numerals::positions) return by_positions();
  const std::optional<Witness> named = if_it_fits(by_names);
  const std::optional<Witness> numbered =
      named && numerals == Numerals::names ? std::nullopt : if_it_fits(by_positions);
  if (!named) return numbered ? *numbered : by_names();
  if (!numbered || named == numbered || answer.value == evaluate(network, *named, {}, budget).lower)
    return *named;
  throw InputError(
      "the answer's numerals could be names, or the positions of a UAI file, and the two differ; say which "
      "with --via bif or --via uai, or name the file with --target");
}

}  // namespace

bool mentions_policy(const Answer& answer) {
  return std::ranges::any_of(answer.named, [](const auto& entry) {
    return entry.first.starts_with(smtlib::kPolicyPrefix) || entry.first == smtlib::kValue;
  });
}

bool has_only_numerals(const Answer& answer) {
  return std::ranges::all_of(answer.named, [](const auto& entry) {
    return parse_as<VariableId>(entry.first) && parse_as<StateId>(entry.second);
  });
}

Witness witness_of(const Instance& target, const Answer& answer, Numerals numerals,
                   std::vector<std::string>& remarks, const Budget& budget) {
  if (has_policies(target)) return policy_of(target, answer);
  if (problem_of(target) == Problem::bayes) return assignment_of(target, answer, numerals, remarks, budget);
  const Cnf& formula = std::get<Cnf>(target);
  if (answer.kind != Answer::Kind::sat && names_symbols(formula, answer.named))
    return assignment_of_model(formula, answer.named);
  return numbered_bits(answer, formula.variable_count(), answer.may_be_cut ? last_variable_used(formula) : 0);
}

}  // namespace sdpn
