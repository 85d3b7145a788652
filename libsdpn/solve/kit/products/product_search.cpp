// There are three spaces to search: an elimination tree, with bounds that are rebuilt larger for each turn,
// for a product that is mostly clauses its cubes, and for one without chance its soft arcs. Turns grow
// geometrically, so what is thrown away is a fraction of the last. Soft arcs throw nothing away, and take
// what they are given.
#include "libsdpn/solve/kit/products/product_search.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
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

// A constraint allows an entry, or all but forbids it.
bool is_mostly_constraints_on_pairs(const Product& product) {
  const auto is_constraint_on_pair = [](const ExactTable& factor) {
    if (factor.scope.size() != 2) return false;
    const Rational& allowed = *std::ranges::max_element(factor.values);
    const Rational forbidden = allowed / 1000;
    return std::ranges::all_of(factor.values,
                               [&](const Rational& entry) { return entry == allowed || entry <= forbidden; });
  };
  const auto joint = std::ranges::count_if(product.factors,
                                           [](const ExactTable& factor) { return factor.scope.size() > 1; });
  return 4 * std::ranges::count_if(product.factors, is_constraint_on_pair) > 3 * joint;
}

}  // namespace

// A large factor counts as several.
double ProductSearch::first_work(const Tuning& tuning) const {
  constexpr double kEntriesPerFactor = 256;
  return tuning.first_round *
         (1 + static_cast<double>(product_.factors.size()) + product_.entries() / kEntriesPerFactor);
}

Resumable<> ProductSearch::run(Allowance& allowance) {
  constexpr double kGrowth = 3;
  const bool is_arcs = space_ == Space::arcs;
  double work = (is_arcs ? 1 : allowance.share()) * first_work(allowance.resources().tuning);
  co_await allowance.wait_for(work);
  while (true) {
    const double before = work_done();
    const bool is_first_exact_turn = is_complete_ && !has_tried_exactly_;
    take_turn(is_arcs ? std::max(work, allowance.available()) : work, allowance.goals(), allowance.known(),
              allowance.resources());
    const double done = work_done() - before;
    allowance.charge(is_first_exact_turn ? done : is_arcs ? std::max(work, done) : work);
    allowance.budget().check();
    if (exact_) co_return;
    if (!is_arcs) work *= kGrowth;
    // The cache has most of the exact proof, so that is tried without waiting.
    const double wanted = is_complete_ && !has_tried_exactly_ ? 0 : work;
    co_await allowance.next_turn(wanted);
  }
}

double ProductSearch::log_without_weight(const Rational& value) const {
  return value.sign() > 0 && product_.weight.sign() > 0 ? log_of(value / product_.weight) : kLogZero;
}

void ProductSearch::grow_tree(Turns::Request& request, double lower, const Resources& resources) {
  constexpr double kShareOfAnnealing = 0.05;
  constexpr double kShareOfBuilding = 0.65;
  const double work = request.work;
  if (!has_tried_exactly_) {
    if (!plain_model_)
      plain_model_ = log_model_of(product_, indices(product_.sizes.size()), resources.budget);
    request.guides.push_back(anneal(*plain_model_, kShareOfAnnealing * work, turns_taken_, resources.budget));
  }
  if (!trees_) trees_.emplace(product_, most_bytes_, resources);
  if (std::unique_ptr<TreeSpace> space = trees_->build(kShareOfBuilding * work, lower, request.guides)) {
    turns_.emplace(std::move(space), most_bytes_);
    request.work -= (kShareOfAnnealing + kShareOfBuilding) * work;
  }
}

// A bound that just equals the maximum can leave the first exact turn many branches that seem to tie. Later
// ones have better bounds.
void ProductSearch::take_turn(double work, const Goals& goals, const Findings& known,
                              const Resources& resources) {
  const double of_others = log_without_weight(known.value.lower);
  const double lower = std::max(lower_, of_others - rounding_at(std::abs(of_others)));
  const bool is_exact = known.proof != Proof::none;
  const bool keeps_space = is_complete_ && !has_tried_exactly_;
  has_tried_exactly_ = is_exact;
  if (turns_taken_++ == 0) most_bytes_ = bytes_for_one_use(resources);

  Turns::Request request = {work,
                            std::max(incumbent_, lower),
                            is_exact ? lower : log_without_weight(goals.floor.value_or(0)),
                            {},
                            [&] { return resources.budget.exhausted(); }};
  if (space_ == Space::arcs) {
    if (!arcs_) arcs_.emplace(product_, resources.budget);
    return absorb(is_exact ? arcs_->take_exactly(request) : arcs_->take(request));
  }
  if (space_ == Space::trees && !keeps_space) grow_tree(request, lower, resources);
  if (!turns_)
    turns_.emplace(std::make_unique<CubeSpace>(product_, resources.budget, resources.tuning.most_learned),
                   most_bytes_);
  absorb(is_exact ? turns_->take_exactly(request) : turns_->take(request));
}

void ProductSearch::absorb(Outcome outcome) {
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
  is_complete_ = is_complete_ || outcome.is_complete;
}

Interval ProductSearch::bounds() const {
  if (exact_) return Interval::exactly(*exact_ * product_.weight);
  return {power_of_two(lower_) * product_.weight, power_of_two(upper_) * product_.weight};
}

std::optional<Findings> ProductSearch::findings() const {
  if (!turns_ && !arcs_) return std::nullopt;
  Findings found = {Assignment(decision_count_), bounds(), 0};
  for (const Product::Decision& decision : product_.decisions)
    found.best[decision.index] = decision.values[best_[decision.variable]];
  found.upper_bound = found.value.upper;
  if (is_complete_) found.proof = Proof::near_ties_aside;
  if (exact_) found.proof = Proof::full;
  if (trees_) found.cost_of_elimination = trees_->cost_of_elimination();
  return found;
}

// Cubes bound a choice only by counting, so without chance they have no bound at all.
void add_product_searches(Portfolio& portfolio, const Product& product, std::size_t decision_count,
                          std::optional<Role> present) {
  const auto add = [&](Role role, ProductSearch::Space space) {
    if (role != present) portfolio.add(role, std::make_unique<ProductSearch>(product, space, decision_count));
  };
  if (!product.decisions.empty() && !product.has_chance())
    add(is_mostly_constraints_on_pairs(product) ? Role::arcs_on_constraints : Role::arcs,
        ProductSearch::Space::arcs);
  const double logic = share_of_logic(product);
  const bool is_logic = logic > 0.75 && product.has_chance();
  if (logic > (product.has_chance() ? 0.25 : 0.75))
    add(is_logic ? Role::cubes_on_logic : Role::cubes, ProductSearch::Space::cubes);
  add(is_logic ? Role::trees_on_logic : Role::trees, ProductSearch::Space::trees);
}

}  // namespace sdpn::solving
