// Two searches take turns: one along an elimination tree, with bounds that are rebuilt larger for each round,
// and for a product that is mostly clauses one on its cubes. Rounds grow geometrically, so what is thrown
// away is a fraction of the last. The searches hear of each other only between rounds, and work is counted
// from sizes, so the result is the same whether they run side by side or one after the other.
#include "libsdpn/solve/kit/products/product_search.hpp"

#include <algorithm>
#include <atomic>
#include <future>
#include <utility>

#include "libsdpn/solve/kit/products/annealing.hpp"
#include "libsdpn/solve/kit/products/cube_space.hpp"

namespace sdpn::solving {
namespace {

double bytes_for_one_use(const Resources& resources) {
  constexpr double kBytesPerEntry = 256;
  return std::min(static_cast<double>(resources.budget.free_bytes()) / 4,
                  kBytesPerEntry * resources.tuning.most_entries);
}

// In factors, of which a large one counts as several.
double size_of(const Product& product) {
  constexpr double kEntriesPerFactor = 256;
  return 1 + static_cast<double>(product.factors.size()) + product.entries() / kEntriesPerFactor;
}

// Cubes bound a choice only by counting, so without chance they have no bound at all.
double share_of_cubes(const Product& product) {
  const double logic = share_of_logic(product);
  if (logic > 0.75) return product.has_chance() ? 0.85 : 0.1;
  return logic > 0.25 && product.has_chance() ? 0.1 : 0;
}

}  // namespace

ProductSearch::ProductSearch(Product product, const Resources& resources)
    : product_(std::move(product)),
      resources_(resources),
      most_bytes_(bytes_for_one_use(resources)),
      share_of_cubes_(share_of_cubes(product_)),
      next_work_(resources.tuning.first_round * size_of(product_)),
      trees_(product_, most_bytes_, resources),
      best_(product_.sizes.size()) {}

Outcome ProductSearch::take_tree_turn(Take take, Turns::Request request, double lower) {
  constexpr double kShareOfAnnealing = 0.05;
  constexpr double kShareOfBuilding = 0.65;
  const double work = request.work;
  if (take == &Turns::take) {
    if (!plain_model_)
      plain_model_ = log_model_of(product_, indices(product_.sizes.size()), resources_.budget);
    request.guides.push_back(anneal(*plain_model_, kShareOfAnnealing * work, rounds_, resources_.budget));
  }
  if (std::unique_ptr<TreeSpace> space = trees_.build(kShareOfBuilding * work, lower, request.guides)) {
    tree_.emplace(std::move(space), most_bytes_);
    request.work -= (kShareOfAnnealing + kShareOfBuilding) * work;
  }
  return std::invoke(take, *tree_, request);
}

void ProductSearch::play(Take take, double floor, const std::function<bool()>& is_enough) {
  constexpr double kGrowth = 3;
  constexpr double kWorthAThread = 1e4;
  const double work = next_work_;
  if (resources_.announce) resources_.announce(work);
  work_so_far_ += work;
  next_work_ *= kGrowth;
  ++rounds_;

  std::atomic<bool> is_over = false;
  Turns::Request for_tree = {(1 - share_of_cubes_) * work, incumbent_, floor, {}, [&] {
                               return is_over || resources_.budget.exhausted();
                             }};
  Turns::Request for_cubes = for_tree;
  for_cubes.work = share_of_cubes_ * work;

  const bool is_parallel = resources_.threads > 1 && for_cubes.work > kWorthAThread;
  std::future<Outcome> from_tree =
      std::async(is_parallel ? std::launch::async : std::launch::deferred,
                 [&, lower = lower_] { return take_tree_turn(take, for_tree, lower); });
  if (share_of_cubes_ > 0) {
    if (!cubes_) cubes_.emplace(std::make_unique<CubeSpace>(product_, resources_.budget), most_bytes_);
    absorb(std::invoke(take, *cubes_, for_cubes), &*cubes_);
    is_over = is_enough();
  }
  if (is_over) return;
  Outcome outcome = from_tree.get();
  absorb(std::move(outcome), &*tree_);
  if (!is_enough()) resources_.budget.check();
}

void ProductSearch::run_round(const Goals& goals) {
  const bool has_floor = goals.floor && goals.floor->sign() > 0 && product_.weight.sign() > 0;
  play(&Turns::take, has_floor ? log_of(*goals.floor / product_.weight) : kLogZero,
       [&] { return is_done(goals); });
}

void ProductSearch::absorb(Outcome outcome, Turns* from) {
  if (outcome.exact) {
    best_ = std::move(outcome.best.values);
    exact_ = std::move(outcome.exact);
    return;
  }
  upper_ = std::min(upper_, outcome.upper + outcome.error);
  if (outcome.best.lower > incumbent_) {
    best_ = std::move(outcome.best.values);
    incumbent_ = outcome.best.lower;
    lower_ = incumbent_ - outcome.error;
  }
  if (outcome.is_complete) winner_ = from;
}

Interval ProductSearch::bounds() const {
  if (exact_) return Interval::exactly(*exact_ * product_.weight);
  return {power_of_two(lower_) * product_.weight, power_of_two(upper_) * product_.weight};
}

bool ProductSearch::is_done(const Goals& goals) const {
  if (is_complete() || product_.decisions.empty() || !(goals.floor || goals.enough)) return is_complete();
  const Interval known = bounds();
  return (goals.floor && known.upper <= *goals.floor) || (goals.enough && known.lower > *goals.enough);
}

// The search that has finished is tried first, since its cache has most of the proof. But a bound that just
// equals the maximum can leave it many branches that seem to tie, and later rounds have better bounds.
void ProductSearch::make_exact() {
  if (upper_ == kLogZero) exact_ = 0;
  const auto is_cancelled = [&] { return resources_.budget.exhausted(); };
  if (!exact_) absorb(winner_->take_exactly({next_work_, incumbent_, lower_, {}, is_cancelled}), winner_);
  while (!exact_) play(&Turns::take_exactly, lower_, [&] { return exact_.has_value(); });
}

}  // namespace sdpn::solving
