#include "formats/questions/goal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <map>
#include <string>
#include <utility>

#include <sdpn/error.hpp>

#include "formats/io/strings.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// Multilinear in the places' indicators; its value is 0 or 1.
using Polynomial = std::map<std::vector<PlaceId>, Rational>;

Polynomial without_zeros(Polynomial terms) {
  std::erase_if(terms, [](const auto& term) { return term.second.is_zero(); });
  return terms;
}

Polynomial negation(Polynomial operand) {
  for (auto& [places, factor] : operand) factor = -factor;
  operand[{}] += 1;
  return without_zeros(std::move(operand));
}

Polynomial conjunction(const Polynomial& left, const Polynomial& right) {
  constexpr std::size_t kMostTerms = 1U << 20U;
  if (left.size() * right.size() > kMostTerms) {
    throw LimitError(
        "the goal expands to over a million rewards, since each | and ! can double them; add a place that "
        "stands for a part of it");
  }
  Polynomial product;
  for (const auto& [first, a] : left) {
    for (const auto& [second, b] : right) {
      std::vector<PlaceId> places;
      std::ranges::set_union(first, second, std::back_inserter(places));
      product[std::move(places)] += a * b;
    }
  }
  return without_zeros(std::move(product));
}

// By operator precedence, on explicit stacks.
class GoalParser {
 public:
  GoalParser(std::string_view goal, const Vocabulary& names, const PlaceOfName& place_of)
      : names_(names), place_of_(place_of), goal_(goal), rest_(goal) {}

  Polynomial parse() && {
    while (true) {
      while (take('!') || take('(')) operators_.push_back(taken_);
      operands_.push_back({{{place_of_(take_name())}, 1}});
      for (apply_while("!"); take(')'); apply_while("!")) {
        apply_while("&|");
        if (operators_.empty()) fail("no ')'");
        operators_.pop_back();
      }
      if (!take('&') && !take('|')) break;
      if (rest_.starts_with(taken_)) rest_.remove_prefix(1);  // && and || as in C
      apply_while(taken_ == '&' ? "&" : "&|");
      operators_.push_back(taken_);
    }
    apply_while("&|");
    if (!rest_.empty() || !operators_.empty()) fail(rest_.empty() ? "')'" : "'&' or '|'");
    return std::move(operands_.back());
  }

 private:
  [[noreturn]] void fail(std::string_view expected) const {
    throw InputError(fmt::format("expected {} at column {} of the goal {}{}", expected,
                                 rest_.data() - goal_.data() + 1, quote(goal_),
                                 rest_.starts_with('(') ? "; a name with brackets goes in quotes" : ""));
  }

  bool take(char mark) {
    rest_ = trimmed(rest_);
    if (!rest_.starts_with(mark)) return false;
    taken_ = mark;
    rest_.remove_prefix(1);
    return true;
  }

  std::string take_name() {
    rest_ = trimmed(rest_);
    const std::size_t open = rest_.find_first_of("\"'");
    const std::string_view prefix = trimmed(rest_.substr(0, open));
    const bool is_quoted =
        open != std::string_view::npos && (prefix.empty() || prefix == "place:" || prefix == "transition:");
    return is_quoted ? take_quoted_name(open) : take_bare_name();
  }

  // A name can contain its own quote, so it ends at the first one behind which it is known and complete.
  std::string take_quoted_name(std::size_t open) {
    const auto next_quote = [&](std::size_t after) { return rest_.find(rest_[open], after + 1); };
    std::size_t close = next_quote(open);
    if (close == std::string_view::npos) {
      rest_.remove_prefix(open + 1);
      fail("a closing quote");
    }
    for (std::size_t at = close; at != std::string_view::npos; at = next_quote(at)) {
      const std::string_view behind = trimmed(rest_.substr(at + 1));
      if (!has(")&|", behind.substr(0, 1)) || !names_.has(rest_.substr(0, at + 1))) continue;
      close = at;
      break;
    }
    std::string name(rest_.substr(0, close + 1));
    rest_.remove_prefix(name.size());
    return name;
  }

  // A backslash escapes the next character, unless only the name that has it is known.
  std::string take_bare_name() {
    const std::string_view start = rest_;
    std::string name;
    for (; !rest_.empty() && !has("()&|!", rest_.substr(0, 1)); rest_.remove_prefix(1)) {
      if (rest_.front() == '\\' && rest_.size() > 1) rest_.remove_prefix(1);
      name += rest_.front();
    }
    if (name.empty()) fail("a place or a transition");
    const std::string_view typed = trimmed(start.substr(0, start.size() - rest_.size()));
    return std::string(!names_.has(trimmed(name)) && names_.has(typed) ? typed : trimmed(name));
  }

  void apply_while(std::string_view marks) {
    for (; !operators_.empty() && has(marks, {&operators_.back(), 1}); operators_.pop_back()) {
      Polynomial right = std::move(operands_.back());
      if (operators_.back() != '!') operands_.pop_back();
      Polynomial& result = operands_.back();
      if (operators_.back() == '!') {
        result = negation(std::move(right));
      } else if (operators_.back() == '&') {
        result = conjunction(result, right);
      } else {
        result = negation(conjunction(negation(std::move(result)), negation(std::move(right))));
      }
    }
  }

  const Vocabulary& names_;
  const PlaceOfName& place_of_;
  std::string_view goal_;
  std::string_view rest_;
  char taken_ = 0;
  std::string operators_;
  std::vector<Polynomial> operands_;
};

// Whether a goal that is one name as a whole is also a formula of other known names.
bool is_formula_too(std::string_view goal, const Vocabulary& names) {
  bool are_others = true;
  const PlaceOfName check = [&](std::string_view name) {
    are_others = are_others && names.has(name) && name != trimmed(goal);
    return PlaceId{0};
  };
  try {
    GoalParser(goal, names, check).parse();
  } catch (const InputError&) {
    return false;
  }
  return are_others;
}

}  // namespace

std::vector<Reward> rewards_of_goal(std::string_view goal, const Vocabulary& names,
                                    const PlaceOfName& place_of, const WarningHandler& warn) {
  if (names.has(goal)) {
    if (!is_formula_too(goal, names)) return {{{place_of(goal)}, 1}};
    if (warn) {
      warn({},
           fmt::format("the goal {} is taken as a formula, though it is also one name; for that, put it in "
                       "quotes",
                       quote(goal)));
    }
  }
  std::vector<Reward> rewards;
  for (const auto& [places, factor] : GoalParser(goal, names, place_of).parse())
    rewards.push_back({places, factor});
  return rewards;
}

}  // namespace sdpn
