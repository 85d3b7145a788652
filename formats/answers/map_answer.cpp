#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "formats/answers/dialects.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// One state a variable, each as `2`, or as `x0=2` or `x0=v2` in toulbar2's longer styles.
std::vector<std::string> states_in(const Source& source, std::string_view line) {
  std::vector<std::string> states;
  for (std::string_view word = take_word(line); !word.empty(); word = take_word(line)) {
    std::string_view state = word.substr(word.rfind('=') + 1);
    if (state.starts_with('v')) state.remove_prefix(1);
    if (!parse_as<std::uint32_t>(state))
      source.fail(word.data(), "expected the number of a state, found " + quote(word));
    states.emplace_back(state);
  }
  return states;
}

}  // namespace

// The last solution counts. It is a count and that many pairs or states, perhaps after a count of samples.
Answer read_uai_answer(const Source& source, std::string_view rest) {
  if (const std::size_t last = rest.rfind("-BEGIN-"); last != std::string_view::npos)
    rest.remove_prefix(last + 7);
  const char* at = rest.data();
  std::vector<std::string> numbers;
  for (std::string_view word = take_word(rest); parse_as<std::uint32_t>(word); word = take_word(rest))
    numbers.emplace_back(word);
  for (const std::size_t first : {1U, 2U}) {
    if (numbers.size() < first || (first == 2 && numbers.front() != "1")) break;
    const std::size_t count = parse_as<std::size_t>(numbers[first - 1]).value();
    Answer answer = {Answer::Kind::map, Claim::none, true};
    add_merlins_value(source, answer);
    if (numbers.size() == first + count) {
      answer.values.assign(numbers.begin() + static_cast<std::ptrdiff_t>(first), numbers.end());
      return answer;
    }
    if (numbers.size() != first + 2 * count) continue;
    for (std::size_t i = first; i < numbers.size(); i += 2)
      answer.named.emplace_back(numbers[i], numbers[i + 1]);
    return answer;
  }
  source.fail(at, "expected a count and that many states or pairs; is the output cut short?");
}

// Each improvement is announced, and its states follow on the next line. The last is the best.
Answer read_toulbar2_log(const Source& source) {
  const std::string_view text = source.text();
  const std::size_t last = text.rfind("\nNew solution:");
  if (last == std::string_view::npos)
    source.fail(text.data(), "toulbar2 found no solution, or was not asked for one");
  std::string_view rest = text.substr(last + 1);
  const std::string_view announcement = take_until(rest, '\n');
  if (!rest.starts_with(' '))
    source.fail(announcement.data(), "toulbar2 does not print this solution; run it with -s");
  const std::vector<std::string> states = states_in(source, take_until(rest, '\n'));
  Answer answer = {Answer::Kind::states, Claim::none, true, {}, states};
  answer.solved = has(announcement, "energy:") ? Problem::bayes : Problem::cnf;
  answer.is_heuristic = !has(rest, "Optimum:");
  return answer;
}

Answer read_bare_states(const Source& source) {
  const std::string_view text = trimmed(source.text());
  const std::string_view last = text.substr(text.rfind('\n') + 1);
  Answer answer = {Answer::Kind::states, Claim::none, true, {}, states_in(source, last)};
  if (states_in(source, text.substr(0, text.find('\n'))).size() != answer.values.size())
    source.fail(last.data(), "the lines of states differ in length; is the output cut short?");
  return answer;
}

}  // namespace sdpn
