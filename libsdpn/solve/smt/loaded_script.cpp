#include "libsdpn/solve/smt/loaded_script.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <sdpn/error.hpp>

namespace sdpn {

LoadedScript::LoadedScript(SmtScript script, const Budget& budget)
    : script_(std::move(script)), z3_(script_.terms, budget) {
  Terms& terms = script_.terms;
  for (const Term assertion : script_.assertions) z3_.require(assertion);
  for (const Term constant : script_.policy) {
    const bool boolean = terms.sort(constant) == Sort::boolean;
    active_.push_back(boolean ? constant
                              : terms.apply(Op::equal, {constant, terms.number(1, Sort::integer)}));
    inactive_.push_back(boolean ? terms.apply(Op::negation, {constant})
                                : terms.apply(Op::equal, {constant, terms.number(0, Sort::integer)}));
  }
  // Several times what z3 needs to read and simplify the script.
  constexpr std::uint64_t kSteps = 200'000;
  constexpr std::uint64_t kStepsPerTerm = 100;
  if (!terms.is_linear())
    patience_ =
        static_cast<unsigned>(std::min<std::uint64_t>(kSteps + kStepsPerTerm * terms.size(), UINT32_MAX));
}

std::vector<Term> LoadedScript::fixing(const Witness& prefix) const {
  std::vector<Term> fixed;
  for (std::size_t i = 0; i < prefix.size(); ++i) fixed.push_back(prefix[i] != 0 ? active_[i] : inactive_[i]);
  return fixed;
}

Rational LoadedScript::value_of(const Witness& active, bool check_unique) {
  std::vector<Term> fixed = fixing(active);
  if (!z3_.satisfiable(fixed)) throw InputError("the script has no model for one of the policies");
  Rational value = model_value();
  if (check_unique) {
    Terms& terms = script_.terms;
    fixed.push_back(
        terms.apply(Op::negation, {terms.apply(Op::equal, {script_.value, terms.number(value)})}));
    if (z3_.satisfiable(fixed)) throw InputError("the script gives one policy several values");
  }
  return value;
}

// z3's nonlinear procedure reasons about real chances, and each that is fixed beforehand makes it several
// times faster. So a cube that takes long is halved.
bool LoadedScript::can_exceed(const Rational& bound) {
  const Term exceeds = script_.terms.apply(Op::greater, {script_.value, script_.terms.number(bound)});
  for (std::size_t index = 0; index < cubes_.size();) {
    Cube& cube = cubes_[index];
    if (cube.ceiling && *cube.ceiling <= bound) {
      ++index;
      continue;
    }
    std::vector<Term> question = fixing(cube.prefix);
    question.push_back(exceeds);
    const std::optional<bool> found = patience_ && cube.prefix.size() < active_.size()
                                          ? z3_.satisfiable_within(*patience_, question)
                                          : z3_.satisfiable(question);
    if (found.value_or(false)) return true;
    if (found) {
      cube.ceiling = bound;
    } else {
      Cube other = cube;
      cube.prefix.push_back(1);
      other.prefix.push_back(0);
      cubes_.push_back(std::move(other));
    }
  }
  return false;
}

Witness LoadedScript::model_policy() {
  Witness active;
  for (const Term term : active_) active.push_back(z3_.truth(term) ? 1 : 0);
  return active;
}

}  // namespace sdpn
