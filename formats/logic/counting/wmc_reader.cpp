// Weighted model counting: the competition's `c p weight LITERAL W 0`, its `w LITERAL W 0` of 2020, Cachet's
// `w VARIABLE P`, and miniC2D's `c weights`. Arjun's `c MUST MULTIPLY BY` scales the count.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/strings.hpp"
#include "formats/logic/counting/notes.hpp"
#include "formats/logic/dimacs/dialects.hpp"
#include "formats/logic/dimacs/reader.hpp"
#include "libsdpn/model/clauses.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

class WeightReader final : public dimacs::Extension {
 public:
  explicit WeightReader(const Source& source) : source_(source), notes_(source) {}

  Parsed read() {
    CountingFormula formula = {dimacs::read_clauses(source_, *this), {}};
    formula.variables = counting::declared_variables(formula.clauses, source_);
    if (wcnf_at_ != nullptr && style_ != Style::lines)
      source_.fail(wcnf_at_, "'p wcnf' without 'w' lines is WCNF (weighted MaxSAT), which is not read");
    if (projection_at_ != nullptr) require_all_shown(formula.variables.size());
    if (style_ == Style::list && weights_.size() != 2 * formula.variables.size()) {
      source_.fail(style_at_, fmt::format("'c weights' needs two numbers for each of {}, and has {}",
                                          counted(formula.variables.size(), "variable"), weights_.size()));
    }
    if (style_ == Style::none && !is_unweighted_ && atom_or_weight_)
      counting::refuse_other_question(*atom_or_weight_, source_);
    const bool is_cachet = is_in_cachet_style();
    std::vector<std::array<const Weight*, 2>> given = by_variable(formula.variables.size());
    for (std::size_t index = 0; index < given.size(); ++index) {
      formula.variables[index] =
          is_cachet ? as_in_cachet(given[index][1]) : of_literals(given[index][0], given[index][1]);
    }
    // Arjun gives a formula without models the multiplier 0, and a scale is positive.
    if (multiplier_ == 0) {
      formula.clauses.add_clause(std::vector<Literal>());
    } else {
      formula.scale = multiplier_.value_or(1);
    }
    return notes_.network_for(std::move(formula), Format::wmc, {});
  }

  void read_comment(std::string_view comment) override {
    if (notes_.read(comment)) return;
    std::string_view rest = comment;
    const std::string_view first = take_word(rest);
    std::string_view after_second = rest;
    const std::string_view second = take_word(after_second);
    if (first == "p" && second == "weight") {
      read_weight(Style::comments, first, after_second);
    } else if (first == "weights" && Rational::parse(second)) {
      use_style(Style::list, first);
      for (std::string_view word = take_word(rest); !word.empty(); word = take_word(rest))
        weights_.push_back({literal_of(count_of(weights_) / 2, weights_.size() % 2 == 0),
                            source_.number(word, "a weight"), word.data()});
    } else if (first == "p" && second == "show") {
      read_shown(first, after_second);
    } else if (first == "p" && second == "optshow") {
      // It lists what the shown variables determine, and so leaves the count to them.
      if (projection_at_ == nullptr) projection_at_ = first.data();
    } else if (const auto multiplier = dimacs::multiplier_in_comment(comment)) {
      read_multiplier(first, *multiplier);
    } else if (first == "w" && parse_as<Literal>(second) && parse_as<Literal>(trimmed(after_second))) {
      if (!atom_or_weight_) atom_or_weight_ = comment;
    } else if (first == "ind" && parse_as<Literal>(second)) {
      read_shown(first, rest);
    } else if (first == "t" && (second == "pmc" || second == "pwmc" || second == "wpmc")) {
      projection_at_ = first.data();
    } else if (first == "t" && (second == "mc" || second == "wmc")) {
      is_unweighted_ = second == "mc";
    } else {
      counting::refuse_other_question(comment, source_);
    }
  }

  bool read_line(std::string_view mark, std::string_view& rest) override {
    if (!equal_ignoring_case(mark, "w")) return false;
    read_weight(Style::lines, mark, take_until(rest, '\n'));
    return true;
  }

  bool takes_header(std::string_view kind) override {
    wcnf_at_ = kind.data();
    return equal_ignoring_case(kind, "wcnf");
  }

  // Nearly all of Cachet's weighted benchmarks do.
  [[nodiscard]] bool miscounts_clauses() const override { return is_in_cachet_style(); }

 private:
  enum class Style : std::uint8_t { none, comments, lines, list };

  struct Weight {
    Literal literal;
    Rational value;
    const char* at;
  };

  [[nodiscard]] bool is_in_cachet_style() const {
    const auto is_negative = [](const Weight& weight) { return weight.literal < 0; };
    return style_ == Style::lines && wcnf_at_ == nullptr && std::ranges::none_of(weights_, is_negative);
  }

  // Older releases write a power of two, as `2**5`.
  void read_multiplier(std::string_view mark, std::string_view line) {
    if (multiplier_) source_.fail(mark.data(), "this is a second multiplier; keep their product");
    const std::string_view word = take_word(line);
    Rational value = 1;
    if (word.starts_with("2**")) {
      constexpr std::uint64_t kLargestExponent = 1U << 24U;
      const std::uint64_t exponent =
          source_.count(word.substr(3), "the multiplier's exponent", kLargestExponent);
      for (std::uint64_t bit = kLargestExponent; bit > 0; bit /= 2)
        value = value * value * ((exponent & bit) != 0 ? 2 : 1);
    } else {
      value = source_.number(word, "the multiplier");
    }
    if (value < 0)
      source_.fail(word.data(), "a negative multiplier is not read, since no probability can stand for it");
    if (line = trimmed(line); !line.empty() && line != "0")
      source_.fail(line.data(), "expected the closing 0 behind the multiplier, found " + quote(line));
    multiplier_ = std::move(value);
  }

  void use_style(Style style, std::string_view mark) {
    if (style_ != Style::none && style_ != style)
      source_.fail(mark.data(), "the file gives weights in two different forms; keep one");
    style_ = style;
    style_at_ = mark.data();
  }

  void read_weight(Style style, std::string_view mark, std::string_view line) {
    use_style(style, mark);
    const std::string_view word = take_word(line);
    const Literal literal = parse_as<Literal>(word).value_or(0);
    if (literal == 0 || literal == INT32_MIN)
      source_.fail(word.data(), "expected a literal, found " + describe_word(word));
    weights_.push_back({literal, source_.number(take_word(line), "a weight"), word.data()});
    if (line = trimmed(line); !line.empty() && line != "0")
      source_.fail(line.data(), "expected the closing 0 behind one weight, found " + quote(line));
  }

  void read_shown(std::string_view mark, std::string_view line) {
    projection_at_ = mark.data();
    for (std::string_view word = take_word(line); !word.empty() && word != "0"; word = take_word(line))
      shown_.push_back(source_.count(word, "a variable of the projection", Cnf::kMaxVariables));
  }

  void require_all_shown(std::size_t count) {
    sort_unique(shown_);
    if (shown_.size() == count && (count == 0 || (shown_.front() == 1 && shown_.back() == count))) return;
    source_.fail(
        projection_at_,
        "this is projected model counting, which is not read; where the shown variables determine the "
        "others, remove the projection");
  }

  // Per variable, the weights of its negative and its positive literal.
  [[nodiscard]] std::vector<std::array<const Weight*, 2>> by_variable(std::size_t count) const {
    std::vector<std::array<const Weight*, 2>> given(count);
    for (const Weight& weight : weights_) {
      if (index_of(weight.literal) >= count) {
        source_.fail(weight.at, fmt::format("the header declares {}, and this literal is {}",
                                            counted(count, "variable"), weight.literal));
      }
      const Weight*& slot = given[index_of(weight.literal)][weight.literal > 0 ? 1 : 0];
      if (slot != nullptr && slot->value != weight.value)
        source_.fail(weight.at, fmt::format("the literal {} has two different weights", weight.literal));
      slot = &weight;
    }
    return given;
  }

  [[nodiscard]] CountedVariable as_in_cachet(const Weight* weight) const {
    if (weight == nullptr) return {Quantifier::summed, Rational(1, 2), Rational(1, 2)};
    if (weight->value == -1) return {};
    if (weight->value < 0 || weight->value > 1)
      source_.fail(weight->at,
                   "Cachet's 'w' takes a probability, or -1; for other weights, give both literals one");
    return {Quantifier::summed, 1 - weight->value, weight->value};
  }

  CountedVariable of_literals(const Weight* negative, const Weight* positive) {
    for (const Weight* weight : {negative, positive}) {
      if (weight != nullptr && weight->value < 0)
        source_.fail(weight->at, "negative weights are not read, since no probability can stand for them");
    }
    if (negative == nullptr && positive == nullptr) return {};
    if (negative != nullptr && positive != nullptr)
      return {Quantifier::summed, negative->value, positive->value};
    const Weight& only = negative != nullptr ? *negative : *positive;
    if (only.value > 1)
      source_.fail(only.at,
                   fmt::format("the literal {} has no weight, and counters disagree on it; give it one",
                               -only.literal));
    if (!std::exchange(has_warned_, true)) {
      source_.warn(only.at,
                   fmt::format("the literal {} has no weight; it and its like get 1 minus that of their "
                               "negation, though some counters take 1",
                               -only.literal));
    }
    const Rational if_true = only.literal > 0 ? only.value : 1 - only.value;
    return {Quantifier::summed, 1 - if_true, if_true};
  }

  const Source& source_;
  counting::Notes notes_;
  Style style_ = Style::none;
  const char* style_at_ = nullptr;
  const char* wcnf_at_ = nullptr;
  const char* projection_at_ = nullptr;
  std::vector<Weight> weights_;
  std::vector<std::uint64_t> shown_;
  std::optional<Rational> multiplier_;
  // A line like `c w 2 4` names an atom if the file has weights in another form, or says that it has none.
  std::optional<std::string_view> atom_or_weight_;
  bool is_unweighted_ = false;
  bool has_warned_ = false;
};

}  // namespace

Parsed read_wmc(Source& source) { return WeightReader(source).read(); }

}  // namespace sdpn
