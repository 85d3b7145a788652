// The number of a solver that counts, and what the solver promises of it: to be exact, to be right in the
// digits that it prints, or to be within a factor.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#include "formats/answers/dialects.hpp"
#include "formats/answers/logarithms.hpp"
#include "formats/answers/tolerances.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// Of two lines with a number, the one that is later here says more.
enum class CountLine : std::uint8_t {
  other,
  estimate,     // c s log10-estimate X
  heading,      // sharpSAT's "# solutions", with the number on the next line
  brief,        // s mc N, s wmc X, and d4's s N
  probability,  // SharpSSAT's
  competition,  // c s exact PRECISION NOTATION X, or c s approx ...
};

CountLine kind_of_line(std::string_view line) {
  if (line.starts_with("c s exact ") || line.starts_with("c s approx ")) return CountLine::competition;
  if (line.starts_with("c s log10-estimate")) return CountLine::estimate;
  if (line.starts_with("# satisfying probability")) return CountLine::probability;
  if (line == "# solutions") return CountLine::heading;
  if (take_word(line) != "s") return CountLine::other;
  const std::string_view word = take_word(line);
  const bool names_task = word == "mc" || word == "wmc" || word == "pmc" || word == "pwmc";
  return names_task || (line.empty() && Rational::parse(word)) ? CountLine::brief : CountLine::other;
}

// The number is a line's last word, so text behind it must not be taken for it.
std::size_t most_words(CountLine kind) {
  if (kind == CountLine::estimate) return 4;
  if (kind == CountLine::brief) return 3;
  return kind == CountLine::competition ? 6 : SIZE_MAX;
}

std::size_t words_in(std::string_view line) {
  std::size_t count = 0;
  while (!take_word(line).empty()) ++count;
  return count;
}

std::string_view last_word(std::string_view line) { return line.substr(line.find_last_of(" \t") + 1); }

Rational half_of_last_place(std::string_view number) {
  const std::string_view mantissa = number.substr(0, number.find_first_of("eE"));
  const int exponent = mantissa == number ? 0 : parse_as<int>(number.substr(mantissa.size() + 1)).value_or(0);
  const std::size_t decimals = has(mantissa, ".") ? mantissa.size() - mantissa.find('.') - 1 : 0;
  return power_of_ten(exponent - static_cast<std::int64_t>(decimals)) / 2;
}

class CountReader {
 public:
  explicit CountReader(const Source& source) : source_(source) {}

  Answer read() && {
    for (std::string_view rest = source_.text(); !rest.empty();) {
      const std::string_view line = trimmed(take_until(rest, '\n'));
      if (line == "c s type mc" || line.starts_with("s mc ")) answer_.is_unweighted = true;
      if (line.starts_with("c s pac guarantees")) read_guarantee(line);
      const CountLine kind = kind_of_line(line);
      if (kind == CountLine::other || kind < best_) continue;
      const std::string_view word = kind == CountLine::heading ? take_word(rest) : last_word(line);
      if (words_in(line) > most_words(kind))
        source_.fail(line.data(), "expected one number and nothing behind it, found " + quote(line));
      const std::optional<Rational> before = answer_.value;
      read_number(kind, line, word);
      if (std::exchange(best_, kind) == kind && before != answer_.value)
        source_.fail(word.data(), "the output has a second, different count");
    }
    if (!answer_.value) return std::move(answer_);
    answer_.at_least = answer_.at_most = answer_.value;
    if (is_approximate_ || (epsilon_ && epsilon_->sign() > 0)) apply_guarantee();
    return std::move(answer_);
  }

 private:
  void read_guarantee(std::string_view line) {
    while (!line.empty()) {
      if (take_word(line) != "epsilon:") continue;
      const std::string_view word = take_word(line);
      epsilon_ = source_.number(word, "the guarantee's epsilon");
      if (epsilon_->sign() < 0) source_.fail(word.data(), "the guarantee's epsilon is negative");
    }
  }

  void read_number(CountLine kind, std::string_view line, std::string_view word) {
    const bool is_logarithm = kind == CountLine::estimate || has(line, " log10 ");
    const Rational number =
        is_logarithm ? antilogarithm(source_, word, Base::ten) : source_.number(word, "the solver's count");
    answer_.value = number;
    answer_.is_probability = kind == CountLine::probability;
    // ApproxMC has the line of the exact counters.
    is_approximate_ = line.starts_with("c s approx ") ||
                      (kind == CountLine::brief && has(source_.text(), "[appmc] Number of solutions"));

    const bool is_whole_or_fraction = word.find_first_not_of("0123456789/") == std::string_view::npos;
    const bool has_no_rounding = kind == CountLine::competition
                                     ? has(line, " arb int ") || has(line, " arb frac ")
                                     : !has(line, "wmc");
    // SharpSSAT reads probabilities in single precision.
    if (kind == CountLine::estimate || answer_.is_probability || has(line, " single ") ||
        has(line, " half ")) {
      answer_.range = around(number, single_precision());
    } else if (number.is_zero() || (is_whole_or_fraction && has_no_rounding)) {
      answer_.range = Interval::exactly(number);
    } else {
      // A short number has lost its trailing zeros, and is not as coarse as it looks.
      constexpr int kAboveLn10 = 3;
      const Rational printing = half_of_last_place(word) * (is_logarithm ? kAboveLn10 : 1 / number.abs());
      answer_.range = around(number, std::min(printing, single_precision()) + double_precision());
    }
  }

  void apply_guarantee() {
    if (!epsilon_) {
      answer_.range.reset();
      answer_.at_least = answer_.at_most = std::nullopt;
      answer_.remarks.emplace_back(
          "the solver's number is an estimate without a guarantee, and is not checked");
      return;
    }
    answer_.range = {answer_.range.value().lower / (1 + *epsilon_),
                     answer_.range.value().upper * (1 + *epsilon_)};
    answer_.at_least = answer_.range->lower;
    answer_.at_most = answer_.range->upper;
    answer_.is_heuristic = true;
  }

  const Source& source_;
  Answer answer_ = {Answer::Kind::count};
  CountLine best_ = CountLine::other;
  bool is_approximate_ = false;
  std::optional<Rational> epsilon_;
};

}  // namespace

bool states_count(std::string_view line) { return kind_of_line(line) != CountLine::other; }

Answer read_counted_number(const Source& source) { return CountReader(source).read(); }

}  // namespace sdpn
