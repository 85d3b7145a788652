#include "libsdpn/model/rewards.hpp"
#include "libsdpn/reduce/rewriting.hpp"
#include "libsdpn/solve/solver.hpp"

namespace sdpn {
namespace {

class RewriteSolver final : public EnumeratingSolver {
 public:
  using EnumeratingSolver::EnumeratingSolver;

 private:
  Rational value_of(const Witness& policy) override {
    const Safc& safc = *task().safc;
    if (!rewards_) rewards_ = rewrite_rewards(safc, task().budget);
    return expected_reward(safc.cells, *rewards_, active_transitions(safc.net(), policy));
  }

  std::optional<ConfigurationRewards> rewards_;
};

}  // namespace

std::unique_ptr<Solver> make_rewrite_solver(const Task& task) {
  return std::make_unique<RewriteSolver>(task);
}

}  // namespace sdpn
