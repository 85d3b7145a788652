// Elimination's cost is known beforehand, and a search's is not. So a product that is cheap is eliminated,
// and any other is searched first, for a share of what elimination would take. If there are tables that fit,
// they then get their turn, and once they take longer than expected the search keeps in step with them.
#include "libsdpn/solve/elimination/part_solver.hpp"

#include <algorithm>
#include <exception>
#include <limits>
#include <utility>

#include "libsdpn/factors/tables/arithmetic.hpp"
#include "libsdpn/solve/elimination/product_bound.hpp"

namespace sdpn::solving {
namespace {

struct SearchIsDone : std::exception {};

Rational unit_of(const Product& product) {
  IntegerArithmetic integers;
  for (const ExactTable& factor : product.factors) integers.convert(factor);
  return GmpBridge::from_fraction(1, integers.scale()) * product.weight;
}

// Tables alone are MaxSAT, which no decision graph is better at. One product is mostly a network in disguise,
// where elimination nearly always wins, so a net's graphs get a small share.
Resources resources_for(const Part& part, Resources resources) {
  constexpr double kShareOfRivals = 0.125;
  if (part.products.empty()) resources.announce = {};
  if (resources.announce && is_lone_product(part))
    resources.announce = [announce = resources.announce](double work) { announce(kShareOfRivals * work); };
  return resources;
}

}  // namespace

PartSolver::PartSolver(Part part, Precision precision, const Resources& resources)
    : resources_(resources_for(part, resources)), tables_(std::move(part), precision, resources_) {}

void PartSolver::run(const Goals& goals) {
  const Part& whole = part();
  if (!is_lone_product(whole) || whole.products.front().weight.sign() <= 0) return tables_.run(goals, {});
  try {
    return tables_.run(goals, {.reach = Reach::cheap});
  } catch (const TooWide&) {
    const Assignment open(whole.sizes.size(), kNone);
    search_ = std::make_unique<ProductSearch>(
        simplify(whole.products.front(), open, Pruning::drop_hopeless_decisions, resources_.budget),
        resources_);
  }
  if (!race(goals)) search_up_to(std::numeric_limits<double>::infinity(), goals);
}

// True if the search is done.
bool PartSolver::search_up_to(double work, const Goals& goals) {
  while (!search_->is_done(goals) && search_->work_so_far() + search_->next_work() <= work) {
    search_->run_round(goals);
    if (goals.progress) goals.progress(bounds());
  }
  return search_->is_done(goals);
}

// False if no tables fit.
bool PartSolver::race(const Goals& goals) {
  constexpr double kHeadStartPerEntry = 4e-4;
  constexpr double kAnnouncedPerEntry = 0.02;
  constexpr double kShareInStep = 0.5;
  const double by_bounds =
      resources_.tuning.bounds_per_search * cost_of_a_bound(search_->product(), resources_.budget);
  const auto entries = [&] { return std::min(search_->cost_of_elimination(), by_bounds); };
  while (search_->work_so_far() + search_->next_work() <= kHeadStartPerEntry * entries()) {
    if (search_up_to(search_->work_so_far() + search_->next_work(), goals)) return true;
  }
  double credit = search_->work_so_far() - kShareInStep * kAnnouncedPerEntry * entries();
  Goals own = goals;
  if (goals.progress) own.progress = [&](const Interval& /*of_tables*/) { goals.progress(bounds()); };
  try {
    tables_.run(own, {Reach::affordable, [&](double work) {
                        if (search_up_to(credit += kShareInStep * work, goals)) throw SearchIsDone();
                      }});
  } catch (const SearchIsDone&) {
    return true;
  } catch (const TooWide&) {
    return false;
  }
  return true;
}

// A sum that tables can afford is quicker in their integers. Otherwise, all values are multiples of one unit:
// if the witness is within that of the bound, none is better, which spares the comparison of very many that
// tie.
void PartSolver::settle_ties() {
  constexpr double kEntriesPerWork = 1e4;
  const Product& product = search_->product();
  const Interval known = search_->bounds();
  if (product.decisions.empty()) {
    if (search_->cost_of_elimination() < kEntriesPerWork * search_->work_so_far()) evaluate_exactly();
    is_settled_ = exact_value_.has_value();
  } else if (const Rational unit = unit_of(product);
             known.upper == product.weight || known.upper - known.lower < unit) {
    evaluate_exactly();
    is_settled_ = *exact_value_ + unit > known.upper;
  }
  if (is_settled_) return;
  search_->make_exact();
  exact_value_.reset();
}

void PartSolver::evaluate_exactly() {
  exact_value_ = evaluate(part(), best(), Precision::exact, resources_).lower;
}

void PartSolver::make_value_exact() {
  if (!search_leads()) return tables_.make_value_exact();
  if (value().is_exact()) return;
  search_->is_complete() ? settle_ties() : evaluate_exactly();
}

bool PartSolver::search_leads() const {
  return search_ && !tables_.is_complete() &&
         (search_->is_complete() || search_->bounds().lower > tables_.value().lower);
}

Assignment PartSolver::best() const {
  if (!search_leads()) return tables_.best();
  Assignment values(part().sizes.size());
  for (const Product::Decision& decision : search_->product().decisions)
    values[decision.index] = decision.values[search_->best()[decision.variable]];
  return values;
}

Interval PartSolver::value() const {
  if (search_leads()) return exact_value_ ? Interval::exactly(*exact_value_) : search_->bounds();
  return {tables_.value().lower, std::min(tables_.value().upper, bounds().upper)};
}

Interval PartSolver::bounds() const {
  Interval known = tables_.bounds();
  if (!search_ || tables_.is_complete()) return known;
  if (is_settled_) return Interval::exactly(*exact_value_);
  const Interval searched = search_->bounds();
  return {std::max({known.lower, searched.lower, exact_value_.value_or(0)}),
          std::min(known.upper, searched.upper)};
}

}  // namespace sdpn::solving
