#include "libsdpn/verify/difference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "libsdpn/analysis/finish.hpp"
#include "libsdpn/model/numbered_symbols.hpp"
#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/model/smt_script.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

using Difference = std::optional<std::string>;

std::string instead_of(std::string_view what, const Rational& found, const Rational& expected) {
  return fmt::format("{} is {}, and should be {}", what, abridged(found), abridged(expected));
}

bool same_nodes(const Net& expected, const Net& found) {
  return expected.place_count() == found.place_count() &&
         expected.transition_count() == found.transition_count() &&
         std::ranges::all_of(indices(expected.place_count()),
                             [&](PlaceId p) { return found.find_place(expected.place_id(p)).has_value(); }) &&
         std::ranges::all_of(indices(expected.transition_count()), [&](TransitionId t) {
           return found.find_transition(expected.transition_id(t)).has_value();
         });
}

Difference reward_difference(const Net& expected, const Net& found,
                             const std::vector<PlaceId>& place_in_found) {
  std::map<std::vector<PlaceId>, std::pair<Rational, Rational>> rewards;  // found, expected
  for (const Reward& reward : found.rewards()) rewards[reward.places].first = reward.value;
  for (Reward reward : expected.rewards()) {
    for (PlaceId& place : reward.places) place = place_in_found[place];
    std::ranges::sort(reward.places);
    rewards[reward.places].second = reward.value;
  }
  for (const auto& [places, values] : rewards) {
    if (values.first == values.second) continue;
    std::vector<std::string> names;
    for (const PlaceId place : places) names.push_back(quote(found.place_id(place)));
    return instead_of("the reward on {" + abridged_list(names) + '}', values.first, values.second);
  }
  return std::nullopt;
}

// Final markings matter only where runs must finish.
Difference finish_difference(const Net& expected, const Net& found,
                             const std::vector<PlaceId>& place_in_found) {
  if (found.must_finish() != expected.must_finish())
    return fmt::format("runs should {}have to finish", found.must_finish() ? "not " : "");
  if (!expected.must_finish()) return std::nullopt;
  const Finish wanted = require_finish(expected);
  const auto given = Finish::of(found);
  if (const auto* fault = std::get_if<Fault>(&given)) return fault->reason;
  const auto& finish = std::get<Finish>(given);
  const auto is_kept = [&](Marking marking) {
    for (auto& held : marking) held.first = place_in_found[held.first];
    std::ranges::sort(marking);
    return contains(finish.markings(), marking);
  };
  const auto counts_alike = [&](PlaceId place) {
    return wanted.counts(place) == finish.counts(place_in_found[place]);
  };
  if (wanted.markings().size() == finish.markings().size() &&
      std::ranges::all_of(wanted.markings(), is_kept) &&
      std::ranges::all_of(indices(expected.place_count()), counts_alike))
    return std::nullopt;
  return "the final markings differ";
}

Difference difference(const Net& expected, const Net& found) {
  std::vector<PlaceId> place_in_found;
  for (PlaceId place = 0; place < expected.place_count(); ++place) {
    const PlaceId other = place_in_found.emplace_back(found.find_place(expected.place_id(place)).value());
    if (found.tokens(other) != expected.tokens(place)) {
      return instead_of("the marking of " + quote(expected.place_id(place)), found.tokens(other),
                        expected.tokens(place));
    }
  }
  const auto same_arcs = [&](std::span<const Arc> wanted, std::span<const Arc> given) {
    return wanted.size() == given.size() && std::ranges::all_of(wanted, [&](const Arc& arc) {
             const auto match = std::ranges::lower_bound(given, place_in_found[arc.place], {}, &Arc::place);
             return match != given.end() && match->place == place_in_found[arc.place] &&
                    match->weight == arc.weight;
           });
  };
  for (TransitionId transition = 0; transition < expected.transition_count(); ++transition) {
    const std::string_view id = expected.transition_id(transition);
    const TransitionId other = found.find_transition(id).value();
    if (found.rate(other) != expected.rate(transition)) {
      return instead_of("the rate of " + quote(id), found.rate(other), expected.rate(transition));
    }
    if (found.cost(other) != expected.cost(transition))
      return instead_of("the cost of " + quote(id), found.cost(other), expected.cost(transition));
    if (found.is_controllable(other) != expected.is_controllable(transition)) {
      return fmt::format("{} should {}be controllable", quote(id),
                         found.is_controllable(other) ? "not " : "");
    }
    if (!same_arcs(expected.inputs(transition), found.inputs(other)) ||
        !same_arcs(expected.outputs(transition), found.outputs(other))) {
      return fmt::format("the arcs of {} differ", quote(id));
    }
  }
  if (Difference finish = finish_difference(expected, found, place_in_found)) return finish;
  return reward_difference(expected, found, place_in_found);
}

bool same_nodes(const BayesNet& expected, const BayesNet& found) {
  return expected.variable_count() == found.variable_count() &&
         std::ranges::all_of(expected.variables(), [&](const Variable& variable) {
           return found.find_variable(variable.name).has_value();
         });
}

// How the variables and states of one network are numbered in another.
struct Renumbering {
  std::vector<VariableId> variables;
  std::vector<std::vector<StateId>> states;
};

Difference table_difference(const BayesNet& expected, const BayesNet& found, const Renumbering& in_found,
                            VariableId id, std::vector<StateId>& scratch) {
  const Variable& wanted = expected.variable(id);
  const Variable& given = found.variable(in_found.variables[id]);
  const auto is_parent = [&](VariableId parent) {
    return contains(given.parents, in_found.variables[parent]);
  };
  if (wanted.parents.size() != given.parents.size() || !std::ranges::all_of(wanted.parents, is_parent)) {
    return fmt::format("the parents of {} differ", quote(wanted.name));
  }
  const std::vector<std::uint32_t> sizes = parent_sizes(expected.variables(), wanted);
  std::vector<StateId> setting(sizes.size());
  for (std::size_t row = 0; row < wanted.row_count(); ++row, next_setting(setting, sizes)) {
    for (std::size_t i = 0; i < setting.size(); ++i) {
      scratch[in_found.variables[wanted.parents[i]]] = in_found.states[wanted.parents[i]][setting[i]];
    }
    const auto entries = given.row(row_at(found.variables(), given, scratch));
    for (StateId state = 0; state < entries.size(); ++state) {
      const Rational& entry = entries[in_found.states[id][state]];
      if (entry == wanted.row(row)[state]) continue;
      return instead_of(
          fmt::format("the probability of {} in {}", quote(wanted.name + '=' + wanted.states[state]),
                      describe_row(expected.variables(), wanted, row)),
          entry, wanted.row(row)[state]);
    }
  }
  return std::nullopt;
}

Difference difference(const BayesNet& expected, const BayesNet& found) {
  Renumbering in_found;
  for (const Variable& variable : expected.variables()) {
    const Variable& other =
        found.variable(in_found.variables.emplace_back(found.find_variable(variable.name).value()));
    std::vector<StateId>& states = in_found.states.emplace_back();
    for (const std::string& state : variable.states) states.push_back(position_of(other.states, state));
    if (other.states.size() != states.size() || contains(states, count_of(states))) {
      return fmt::format("the states of {} differ", quote(variable.name));
    }
  }
  std::vector<StateId> scratch(found.variable_count());
  for (VariableId id = 0; id < expected.variable_count(); ++id) {
    if (Difference table = table_difference(expected, found, in_found, id, scratch)) return table;
  }
  BayesQuestion question = expected.question();
  for (Observation& seen : question.evidence)
    seen = {in_found.variables[seen.variable], in_found.states[seen.variable][seen.state]};
  std::ranges::sort(question.evidence);
  if (question.evidence != found.question().evidence) return "the evidence differs";
  if (expected.weighting().scale != found.weighting().scale)
    return instead_of("the scale", found.weighting().scale, expected.weighting().scale);
  if (!question.map.empty() && question.objective != found.question().objective)
    return "the objective differs";
  return std::nullopt;
}

bool same_nodes(const Cnf& expected, const Cnf& found) {
  return expected.variable_count() == found.variable_count();
}

// Symbols say which variables a model is read from. A target may go without, as lift takes those of the
// source.
Difference symbol_difference(const Cnf& expected, const Cnf& found) {
  if (has_only_numbered_symbols(found)) return std::nullopt;
  std::map<std::string_view, std::pair<const Symbol*, const Symbol*>> by_name;  // found, expected
  for (const Symbol& symbol : found.symbols()) by_name[symbol.name].first = &symbol;
  for (const Symbol& symbol : expected.symbols()) by_name[symbol.name].second = &symbol;
  const auto text = [](const Symbol* symbol) {
    if (symbol == nullptr) return std::string("absent");
    return symbol->width == 0
               ? fmt::format("variable {}", symbol->first)
               : fmt::format("{} from variable {}", counted(symbol->width, "bit"), symbol->first);
  };
  for (const auto& [name, symbols] : by_name) {
    if (symbols.first == nullptr || symbols.second == nullptr || *symbols.first != *symbols.second)
      return fmt::format("the symbol {} is {}, and should be {}", quote(name), text(symbols.first),
                         text(symbols.second));
  }
  return std::nullopt;
}

Difference difference(const Cnf& expected, const Cnf& found) {
  std::map<std::vector<Literal>, std::pair<std::uint32_t, std::uint32_t>> copies;  // found, expected
  for (const Cnf* formula : {&found, &expected}) {
    for (std::uint32_t index = 0; index < formula->clause_count(); ++index) {
      std::vector<Literal> clause = to_vector(formula->clause(index));
      sort_unique(clause);
      ++(formula == &found ? copies[clause].first : copies[clause].second);
    }
  }
  for (const auto& [clause, counts] : copies) {
    if (counts.first == counts.second) continue;
    std::vector<std::string> literals;
    for (const Literal literal : clause) literals.push_back(std::to_string(literal));
    return instead_of("the number of clauses (" + abridged_list(literals, " ") + ')', counts.first,
                      counts.second);
  }
  return symbol_difference(expected, found);
}

// Numbers terms by their structure, so that equal terms of different scripts get equal numbers.
class Shapes {
 public:
  std::vector<std::uint32_t> of_assertions(const SmtScript& script) {
    std::vector<std::uint32_t> shape_of;
    for (Term term = 0; term < script.terms.size(); ++term) {
      const Op op = script.terms.op(term);
      std::vector<std::uint32_t> key = {static_cast<std::uint32_t>(op)};
      if (op == Op::constant) {
        // A transition can have the name of one of the reals.
        key.push_back(static_cast<std::uint32_t>(script.terms.sort(term)));
        key.push_back(words_.intern(script.terms.name(term)).index);
      }
      if (op == Op::number) key.push_back(words_.intern(script.terms.value(term).to_string()).index);
      for (const Term operand : script.terms.operands(term)) key.push_back(shape_of[operand]);
      shape_of.push_back(shapes_.intern(key).index);
    }
    std::vector<std::uint32_t> shapes;
    for (const Term assertion : script.assertions) shapes.push_back(shape_of[assertion]);
    return shapes;
  }

 private:
  Names words_;
  Interner<std::uint32_t> shapes_;
};

std::vector<std::pair<std::string, Sort>> constants_of(const SmtScript& script) {
  std::vector<std::pair<std::string, Sort>> constants;
  for (Term term = 0; term < script.terms.size(); ++term) {
    if (script.terms.op(term) == Op::constant)
      constants.emplace_back(script.terms.name(term), script.terms.sort(term));
  }
  std::ranges::sort(constants);
  return constants;
}

bool same_nodes(const SmtProblem& expected, const SmtProblem& found) {
  return constants_of(expected.script()) == constants_of(found.script());
}

Difference difference(const SmtProblem& expected, const SmtProblem& found) {
  Shapes shapes;
  const std::vector<std::uint32_t> wanted = shapes.of_assertions(expected.script());
  const std::vector<std::uint32_t> given = shapes.of_assertions(found.script());
  if (wanted == given) return std::nullopt;
  return fmt::format("assertion {} differs", std::ranges::mismatch(wanted, given).in2 - given.begin() + 1);
}

template <class Compare>
auto on_both(const Instance& expected, const Instance& found, const Compare& compare) {
  return std::visit(
      [&](const auto& model) { return compare(model, std::get<std::decay_t<decltype(model)>>(found)); },
      expected);
}

}  // namespace

bool have_same_nodes(const Instance& expected, const Instance& found) {
  return on_both(expected, found, [](const auto& a, const auto& b) { return same_nodes(a, b); });
}

std::optional<std::string> threshold_difference(const Instance& expected, const Instance& found) {
  const std::optional<Rational> wanted = threshold_of(expected);
  const std::optional<Rational> given = threshold_of(found);
  // A formula's values are whole numbers, so only its threshold's floor matters.
  if (problem_of(expected) == Problem::cnf && wanted.value().floor() == given.value().floor())
    return std::nullopt;
  return threshold_difference(wanted, given);
}

std::optional<std::string> threshold_difference(const std::optional<Rational>& wanted,
                                                const std::optional<Rational>& given) {
  if (wanted == given) return std::nullopt;
  const auto text = [](const std::optional<Rational>& threshold) {
    return threshold ? abridged(*threshold) : "absent";
  };
  return fmt::format("the threshold is {}, and should be {}", text(given), text(wanted));
}

std::optional<std::string> first_difference(const Instance& expected, const Instance& found) {
  return on_both(expected, found, [](const auto& a, const auto& b) { return difference(a, b); });
}

}  // namespace sdpn
