// What UAI solvers print of a value: the result of the task PR, toulbar2's bounds on it, and the values in
// Merlin's log. All are logarithms, whose few digits make each of them an interval.
#include <cstddef>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/answers/dialects.hpp"
#include "formats/answers/logarithms.hpp"
#include "formats/answers/tolerances.hpp"
#include "formats/io/strings.hpp"

namespace sdpn {
namespace {

// The word after the last occurrence of the mark.
std::optional<std::string_view> word_after(std::string_view text, std::string_view mark) {
  const std::size_t at = text.rfind(mark);
  if (at == std::string_view::npos) return std::nullopt;
  text.remove_prefix(at + mark.size());
  return take_word(text);
}

// Merlin's mini-buckets give an upper bound, and a witness that need not be the best.
bool is_from_mini_buckets(const Source& source) {
  return has(source.text(), "[WMB]") && word_after(source.text(), "exact inference  :") != "Yes";
}

Answer count_between(std::optional<Rational> least, std::optional<Rational> most) {
  Answer answer = {Answer::Kind::count};
  if (least && most && (*most - *least).abs() * 10'000 <= *most) {
    answer.value = (*least + *most) / 2;
    answer.range = around(*answer.value, single_precision());
  } else {
    answer.remarks.emplace_back("the solver's number is a bound or has few digits, and is not checked");
  }
  answer.at_least = std::move(least);
  answer.at_most = std::move(most);
  return answer;
}

}  // namespace

// The last result counts. It is one logarithm, perhaps after a count of samples. The competition's has the
// base 10. Merlin's is natural, and is followed by the value in brackets.
Answer read_partition_answer(const Source& source, std::string_view rest) {
  if (const std::size_t last = rest.rfind("-BEGIN-"); last != std::string_view::npos)
    rest.remove_prefix(last + 7);
  const char* at = rest.data();
  std::vector<std::string_view> numbers;
  std::string_view word = take_word(rest);
  for (; word == "-inf" || Rational::parse(word); word = take_word(rest)) numbers.push_back(word);
  const bool is_merlins = word.starts_with('(');
  if (numbers.size() != 1 && (numbers.size() != 2 || numbers.front() != "1"))
    source.fail(at, "expected one logarithm after PR; is the output cut short?");
  if (!is_merlins && has(source.text(), "[MERLIN]"))
    source.fail(at, "Merlin's value does not follow its logarithm; is the output cut short?");
  const Interval value = antilogarithms(source, numbers.back(), is_merlins ? Base::e : Base::ten);
  return count_between(is_from_mini_buckets(source) ? std::nullopt : std::optional(value.lower), value.upper);
}

Answer read_toulbar2_bounds(const Source& source) {
  const std::string_view before = source.text().substr(0, source.text().rfind(kToulbar2Bounds));
  std::string_view after = source.text().substr(before.size() + kToulbar2Bounds.size());
  const std::string_view lower = before.substr(before.find_last_of(" \t\n") + 1);
  const std::string_view upper = take_word(after);
  if (after.empty()) source.fail(upper.data(), "the line of bounds is cut short");
  return count_between(
      antilogarithms(source, lower, Base::e).lower,
      upper == "inf" ? std::nullopt : std::optional(antilogarithms(source, upper, Base::e).upper));
}

Answer read_toulbar2_sum(const Source& source) {
  const Interval sum = antilogarithms(source, word_after(source.text(), kToulbar2Sum).value(), Base::e);
  return count_between(sum.lower, sum.upper);
}

void add_merlins_value(const Source& source, Answer& answer) {
  answer.is_heuristic = is_from_mini_buckets(source);
  if (const auto bound = word_after(source.text(), "\nFinal Upper Bound is "))
    answer.at_most = antilogarithms(source, *bound, Base::e).upper;
  if (const auto word = word_after(source.text(), "\nValue"); word && has(source.text(), "[BTE]")) {
    const Interval value = antilogarithms(source, *word, Base::e);
    answer.at_least = value.lower;
    answer.at_most = value.upper;
  }
}

}  // namespace sdpn
