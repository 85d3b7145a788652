#include "libsdpn/solve/elimination/rivals.hpp"

#include <algorithm>
#include <utility>

#include "libsdpn/analysis/decisions/contraction.hpp"
#include "libsdpn/analysis/decisions/frontier.hpp"
#include "libsdpn/model/rewards.hpp"

namespace sdpn::solving {
namespace {

// Beyond this work, a graph would take gigabytes.
constexpr double kMostWorkForAGraph = 1 << 25;

}  // namespace

// The first turn pays for looking at the whole net once.
Rivals::Rivals(const Safc& safc, const Witness* policy, Goals goals, Precision precision,
               const Resources& resources)
    : safc_(safc),
      policy_(policy),
      goals_(std::move(goals)),
      precision_(precision),
      budget_(resources.budget),
      next_turn_(resources.tuning.first_turn * (1 + static_cast<double>(safc.net().arc_count()) / 8192)) {}

void Rivals::match(double work) {
  for (credit_ += work; credit_ >= next_turn_; next_turn_ *= 2) {
    credit_ -= next_turn_;
    take_turn(next_turn_);
  }
}

void Rivals::finish_alone(double most_work) {
  for (; next_turn_ <= most_work && (search_ || searched_ <= kMostWorkForAGraph); next_turn_ *= 2)
    take_turn(next_turn_);
}

// The walk over frontiers mostly gives the smaller graph. The token game wins where few of many cells fire.
void Rivals::find_graph(double work) {
  constexpr double kBytesPerWork = 256;
  constexpr double kShareOfTokenGame = 0.25;
  searched_ += work;
  if (searched_ > kMostWorkForAGraph ||
      searched_ * kBytesPerWork > static_cast<double>(budget_.free_bytes())) {
    finder_.reset();
    searched_ = 2 * kMostWorkForAGraph;
    return;
  }
  std::optional<DecisionGraph> graph;
  if (policy_ == nullptr) graph = frontier_graph_within(safc_, work, budget_);
  if (graph) graph = contract(std::move(*graph), budget_);
  if (policy_ != nullptr && !under_policy_) under_policy_ = under_policy(safc_.net(), *policy_);
  const Net& net = under_policy_ ? *under_policy_ : safc_.net();
  if (!graph && !finder_)
    finder_.emplace(net, under_policy_ ? Purpose::evaluation : Purpose::search, budget_);
  if (!graph) graph = finder_->advance(under_policy_ ? work : kShareOfTokenGame * work);
  if (!graph) return;
  finder_.reset();
  search_.emplace(net, std::move(*graph), precision_, budget_);
}

void Rivals::take_turn(double work) {
  if (!search_) find_graph(work);
  if (search_ && search_->run(goals_, work)) throw Won();
}

}  // namespace sdpn::solving
