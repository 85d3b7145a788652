// One branch of each variable agrees with the solution that is kept, and only the others need a SAT search,
// over their own component (Lagniez and Marquis, 2017).
#include "libsdpn/solve/kit/products/solution_keeper.hpp"

#include <optional>

namespace sdpn::solving {

SolutionKeeper::SolutionKeeper(const Cubes& cubes, const Budget& budget, std::size_t most_learned)
    : solver_(cubes, budget, most_learned), solution_(cubes.roles.size()) {}

bool SolutionKeeper::enter_whole(std::span<const Var> variables, std::vector<Setting>& implied) {
  entered_.push_back({0, 0, false});
  return find(variables, false, implied);
}

// Solutions cost about as much as the counting does. So while no branch fails, ever larger components go
// without.
bool SolutionKeeper::enter(Setting branch, std::span<const Var> variables, std::vector<Setting>& implied) {
  constexpr double kRisePerBranch = 1.0 / 16;
  const bool has_solution = entered_.back().has_solution;
  entered_.push_back({solver_.assumption_count(), replaced_.size(), false});
  if (!has_solution || static_cast<double>(variables.size()) < fewest_variables_) return true;
  solver_.assume(branch);
  const bool is_possible = find(variables, solution_[branch.variable] == branch.value, implied);
  fewest_variables_ = is_possible ? fewest_variables_ + kRisePerBranch : fewest_variables_ / 2;
  return is_possible;
}

// A hard branch may double the work so far, and is then searched without help. What is implied is assumed as
// well, since the clause that implies it may be forgotten.
bool SolutionKeeper::find(std::span<const Var> variables, bool is_solved, std::vector<Setting>& implied) {
  constexpr double kWorkOfAHardBranch = 5e4;
  const double at_work = 2 * solver_.work() + kWorkOfAHardBranch;
  const std::optional<bool> verdict = solver_.solve(is_solved ? variables.first(0) : variables, at_work);
  if (verdict != true) return !verdict.has_value();
  entered_.back().has_solution = true;
  for (const Var variable : variables) {
    if (const std::uint32_t value = solver_.implied_value(variable); value != kNone) {
      implied.push_back({variable, value});
      solver_.assume(implied.back());
    } else if (!is_solved && solver_.found_value(variable) != solution_[variable]) {
      replaced_.push_back({variable, std::exchange(solution_[variable], solver_.found_value(variable))});
    }
  }
  return true;
}

void SolutionKeeper::leave() {
  solver_.keep_assumptions(entered_.back().assumptions);
  for (; replaced_.size() > entered_.back().changes; replaced_.pop_back())
    solution_[replaced_.back().variable] = replaced_.back().value;
  entered_.pop_back();
}

}  // namespace sdpn::solving
