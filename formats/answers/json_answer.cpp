#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "formats/answers/dialects.hpp"
#include "formats/answers/json_losses.hpp"
#include "formats/io/json_input.hpp"
#include "formats/io/strings.hpp"

namespace sdpn {
namespace {

std::string text_of(const ParsedJson& value) {
  return value.is_string() ? value.get<std::string>() : value.dump();
}

// Merlin numbers the variables as they are once the evidence is removed. That keeps their order, which is all
// that can be relied on.
Answer merlin_answer(const ParsedJson& object) {
  std::vector<std::pair<std::int64_t, std::string>> states;
  for (const ParsedJson& entry : object.at("solution"))
    states.emplace_back(entry.at("variable").get<std::int64_t>(), text_of(entry.at("value")));
  std::ranges::sort(states);
  Answer answer = {Answer::Kind::map, Claim::none, true};
  for (auto& [variable, state] : states) answer.values.push_back(std::move(state));
  answer.is_heuristic = object.value("algorithm", "bte") != "bte";
  return answer;
}

void add_own_numbers(const ParsedJson& object, Answer& answer) {
  const auto number = [&](const char* key) {
    return object.contains(key) ? Rational::parse(text_of(object.at(key))) : std::nullopt;
  };
  if (object.value("value", ParsedJson()).is_string()) answer.value = number("value");
  answer.at_least = answer.value ? answer.value : number("lower_bound");
  const std::optional<Rational> estimate = number("approx");
  const std::optional<Rational> error = number("error_bound");
  if (!answer.at_least && estimate && error) answer.at_least = *estimate - *error;
  if (estimate && error) answer.range = {*estimate - *error, *estimate + *error};
  if (answer.value) answer.range = Interval::exactly(*answer.value);
  answer.at_most = number("upper_bound");
  answer.is_heuristic = object.value("optimal", ParsedJson()) == false;
}

void add_own_claim(const ParsedJson& object, Answer& answer) {
  if (const ParsedJson exceeds = object.value("exceeds", ParsedJson()); exceeds.is_boolean())
    answer.claim = exceeds == true ? Claim::sat : Claim::unsat;
  add_own_numbers(object, answer);
}

// Only the diagram can tell what its rows mean.
Answer strategy_answer(const Source& source, const ParsedJson& object) {
  const ParsedJson& rules = object.at("strategy");
  if (!rules.is_null() && !rules.is_object())
    source.fail(source.text().data(), "'strategy' must be an object, with a list of rows for each decision");
  Answer answer = {Answer::Kind::policy, Claim::none, !rules.is_null()};
  add_own_claim(object, answer);
  for (const auto& item : rules.items()) answer.named.emplace_back(item.key(), "");
  if (answer.has_witness) answer.strategy = ParsedJson{{"strategy", rules}}.dump();
  return answer;
}

// The other keys say how the witness was found and what it is worth, and the witness is evaluated anew.
Answer own_answer(const Source& source, const ParsedJson& object) {
  const bool is_policy = object.contains("deactivated");
  if (!is_policy && !object.contains("assignment") && object.contains("strategy"))
    return strategy_answer(source, object);
  const ParsedJson& witness = object.at(is_policy ? "deactivated" : "assignment");
  const char* at = source.text().data();
  if (is_policy && object.contains("assignment"))
    source.fail(at, "the answer has both 'deactivated' and 'assignment'; keep one");
  if (witness.is_null() && object.contains("policy"))
    source.fail(at, "this is a positional policy, and only a constant one is a witness");
  if (is_policy ? witness.is_object() : !witness.is_null() && !witness.is_object())
    source.fail(at, is_policy ? "'deactivated' must be a list of ids"
                              : "'assignment' must be an object, from names to states");
  const bool is_formula =
      !is_policy && (object.contains("problem") ? object.at("problem") == "cnf"
                                                : !witness.empty() && witness.front().is_boolean());
  Answer answer = {is_policy    ? Answer::Kind::policy
                   : is_formula ? Answer::Kind::formula
                                : Answer::Kind::network,
                   Claim::none, !witness.is_null()};
  add_own_claim(object, answer);
  for (const auto& item : witness.items()) {
    answer.named.emplace_back(is_policy ? text_of(item.value()) : item.key(),
                              is_policy ? "" : text_of(item.value()));
  }
  return answer;
}

}  // namespace

Answer read_json_answer(const Source& source) {
  // Merlin writes the logarithm of 0 as a bare word.
  std::string repaired = with_extreme_numbers_quoted(source.text());
  if (const std::size_t at = repaired.find(": -inf");
      at != std::string::npos && has(repaired, "\"solution\""))
    repaired.replace(at + 2, 4, "null");
  const Source readable(std::move(repaired), source.file(), source.options(), source.budget());
  const ParsedJson object = parse_json(readable, readable.text());
  refuse_repeated_keys(readable, readable.text());
  try {
    return object.contains("solution") ? merlin_answer(object) : own_answer(source, object);
  } catch (const ParsedJson::exception&) {
    source.fail(
        source.text().data(),
        "expected JSON with a witness: 'deactivated', 'assignment', 'strategy', or Merlin's 'solution'");
  }
}

}  // namespace sdpn
