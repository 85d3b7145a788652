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
  GoalParser(std::string_view goal, const PlaceOfName& place_of)
      : place_of_(place_of), goal_(goal), rest_(goal) {}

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
    throw InputError(fmt::format("expected {} at column {} of the goal {}", expected,
                                 rest_.data() - goal_.data() + 1, quote(goal_)));
  }

  bool take(char mark) {
    rest_ = trimmed(rest_);
    if (!rest_.starts_with(mark)) return false;
    taken_ = mark;
    rest_.remove_prefix(1);
    return true;
  }

  std::string take_name() {
    if (take('"') || take('\'')) {
      if (rest_.find(taken_) == std::string_view::npos) fail("a closing quote");
      return std::string(take_until(rest_, taken_));
    }
    std::string name;
    for (; !rest_.empty() && !has("()&|!", rest_.substr(0, 1)); rest_.remove_prefix(1)) {
      if (rest_.front() == '\\' && rest_.size() > 1) rest_.remove_prefix(1);
      name += rest_.front();
    }
    if (name.empty()) fail("a place or a transition");
    return std::string(trimmed(name));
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

  const PlaceOfName& place_of_;
  std::string_view goal_;
  std::string_view rest_;
  char taken_ = 0;
  std::string operators_;
  std::vector<Polynomial> operands_;
};

}  // namespace

std::vector<Reward> rewards_of_goal(std::string_view goal, const PlaceOfName& place_of) {
  std::vector<Reward> rewards;
  for (const auto& [places, factor] : GoalParser(goal, place_of).parse()) rewards.push_back({places, factor});
  return rewards;
}

}  // namespace sdpn
