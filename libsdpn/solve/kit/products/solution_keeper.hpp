#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/factors/clauses/nogood_solver.hpp"

// Clause learning for a search that counts components apart and caches them.
namespace sdpn::solving {

/// A learned clause follows from all the nogoods together. It follows from one component's alone only if the
/// other components have solutions, and otherwise it would put a wrong count into the cache. So this keeps a
/// solution for every component of the entered branches, and says nothing below a branch for which it has
/// none.
class SolutionKeeper {
 public:
  SolutionKeeper(const Cubes& cubes, const Budget& budget, std::size_t most_learned);

  /// Both are false if the branch has no solution, and else append values that all its solutions give to the
  /// variables. Those are all of the product, or those of the component that the branch belongs to.
  bool enter_whole(std::span<const Var> variables, std::vector<Setting>& implied);
  bool enter(Setting branch, std::span<const Var> variables, std::vector<Setting>& implied);
  void leave();

  [[nodiscard]] const NogoodSolver& solver() const { return solver_; }

 private:
  struct Entered {
    std::size_t assumptions;
    std::size_t changes;
    bool has_solution;
  };

  bool find(std::span<const Var> variables, bool is_solved, std::vector<Setting>& implied);

  NogoodSolver solver_;
  Assignment solution_;
  std::vector<Setting> replaced_;  // in the solution, by the entered branches
  std::vector<Entered> entered_;
  double fewest_variables_ = 0;  // a smaller component is searched without help
};

}  // namespace sdpn::solving
