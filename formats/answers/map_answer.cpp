#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/answers/dialects.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// A state is `2`, or `x0=2` or `x0=v2` in toulbar2's longer styles.
std::optional<std::string_view> state_in(std::string_view word) {
  std::string_view state = word.substr(word.rfind('=') + 1);
  if (state.starts_with('v')) state.remove_prefix(1);
  return parse_as<std::uint32_t>(state) ? std::optional(state) : std::nullopt;
}

std::vector<std::string> states_in(const Source& source, std::string_view line) {
  std::vector<std::string> states;
  for (std::string_view word = take_word(line); !word.empty(); word = take_word(line)) {
    const std::optional<std::string_view> state = state_in(word);
    if (!state) source.fail(word.data(), "expected the number of a state, found " + quote(word));
    states.emplace_back(*state);
  }
  return states;
}

// A count and that many pairs or states, perhaps after a count of samples.
std::optional<PrintedModel> uai_solution(std::string_view text) {
  std::vector<std::string> numbers;
  for (std::string_view word = take_word(text); parse_as<std::uint32_t>(word); word = take_word(text))
    numbers.emplace_back(word);
  for (const std::size_t first : {1U, 2U}) {
    if (numbers.size() < first || (first == 2 && numbers.front() != "1")) break;
    const std::size_t count = parse_as<std::size_t>(numbers[first - 1]).value();
    PrintedModel model;
    if (numbers.size() == first + count) {
      model.values.assign(numbers.begin() + static_cast<std::ptrdiff_t>(first), numbers.end());
      return model;
    }
    if (numbers.size() != first + 2 * count) continue;
    for (std::size_t i = first; i < numbers.size(); i += 2)
      model.named.emplace_back(numbers[i], numbers[i + 1]);
    return model;
  }
  return std::nullopt;
}

}  // namespace

Answer read_uai_answer(const Source& source, std::string_view rest) {
  constexpr std::string_view kNextSolution = "-BEGIN-";
  Answer answer = {Answer::Kind::map, Claim::none, true};
  for (std::size_t end = rest.find(kNextSolution); end != std::string_view::npos;
       end = rest.find(kNextSolution)) {
    if (std::optional<PrintedModel> model = uai_solution(rest.substr(0, end)))
      answer.earlier.push_back(std::move(*model));
    rest.remove_prefix(end + kNextSolution.size());
  }
  std::optional<PrintedModel> last = uai_solution(rest);
  if (!last)
    source.fail(rest.data(), "expected a count and that many states or pairs; is the output cut short?");
  answer.named = std::move(last->named);
  answer.values = std::move(last->values);
  add_merlins_value(source, answer);
  return answer;
}

// Each improvement is announced, and its states follow on the next line. The last is the best.
Answer read_toulbar2_log(const Source& source) {
  const std::string_view text = source.text();
  const std::size_t last = text.rfind("\nNew solution:");
  if (last == std::string_view::npos)
    source.fail(text.data(), "toulbar2 found no solution, or was not asked for one");
  std::string_view rest = text.substr(last + 1);
  const std::string_view announcement = take_until(rest, '\n');
  // On a tree decomposition, no blank comes before the states.
  if (std::string_view next = rest; !rest.starts_with(' ') && !state_in(take_word(next)))
    source.fail(announcement.data(), "toulbar2 does not print this solution; run it with -s");
  const std::vector<std::string> states = states_in(source, take_until(rest, '\n'));
  Answer answer = {Answer::Kind::states, Claim::none, true, {}, states};
  answer.solved = has(announcement, "energy:") ? Problem::bayes : Problem::cnf;
  answer.is_heuristic = !has(rest, "Optimum:");
  return answer;
}

Answer read_bare_states(const Source& source) {
  Answer answer = {Answer::Kind::states, Claim::none, true};
  for (std::string_view rest = source.text(); !rest.empty();) {
    const std::string_view line = take_until(rest, '\n');
    std::vector<std::string> states = states_in(source, line);
    if (states.empty()) continue;
    if (!answer.values.empty() && states.size() != answer.values.size())
      source.fail(line.data(), "the lines of states differ in length; is the output cut short?");
    if (!answer.values.empty()) answer.earlier.push_back({.values = std::move(answer.values)});
    answer.values = std::move(states);
  }
  return answer;
}

}  // namespace sdpn
