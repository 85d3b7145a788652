// An AND/OR search (Marinescu and Dechter, 2009). Each piece first gets a plain branch and bound, which
// settles most. One that takes long has many rewards that want different things, and would be searched again
// for every combination of what independent blocks choose. If it has a module, that is maximised first and
// its controls stay so. Otherwise the piece is split on a control that holds it together. Each case then
// contracts, often falls into pieces, and is searched in the same way for something better than the piece's
// best policy.
#include "libsdpn/solve/kit/graphs/graph_search.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "libsdpn/model/rewards.hpp"
#include "libsdpn/solve/kit/graphs/pieces.hpp"

namespace sdpn::solving {
namespace {

// This bounds the recursion. Below it, pieces are only searched plainly.
constexpr std::uint32_t kDeepestSplit = 40;
constexpr double kNoLimit = std::numeric_limits<double>::infinity();

}  // namespace

GraphSearch::GraphSearch(const Net& net, DecisionGraph graph, Precision precision, const Budget& budget,
                         double patience)
    : GraphSearch(net, std::move(graph), reward_span(net), precision, budget, patience) {}

GraphSearch::GraphSearch(const Net& net, DecisionGraph graph, const Magnitude& magnitude, Precision precision,
                         const Budget& budget, double patience)
    : GraphSearch({&net, &budget, magnitude, precision, patience, 0}, std::move(graph)) {}

GraphSearch::GraphSearch(Context context, DecisionGraph graph) : context_(std::move(context)) {
  Pieces pieces = independent_pieces(std::move(graph));
  constant_ = std::move(pieces.constant);
  for (DecisionGraph& piece : pieces.graphs) {
    PolicySearch search(Relaxation(std::move(piece), context_.magnitude, *context_.budget),
                        context_.precision);
    const double patience = context_.depth < kDeepestSplit ? context_.patience * search.work() : kNoLimit;
    pieces_.push_back({std::move(search), patience});
  }
}

// Between slices of work, what the inner searches have found is handed up.
bool GraphSearch::run(const Goals& goals, double work) {
  constexpr double kSlice = 1 << 16;
  while (work > 0) {
    const double slice = std::min(work, kSlice);
    double left = slice;
    const bool is_done = advance(goals, left);
    work_done_ += slice - left;
    if (is_done) return true;
    work -= slice - left;
  }
  return false;
}

// NOLINTBEGIN(misc-no-recursion): at most kDeepestSplit levels
bool GraphSearch::advance(const Goals& goals, double& work_left) {
  for (Interval total = bounds(); finished_ < pieces_.size(); ++finished_) {
    Piece& piece = pieces_[finished_];
    const Interval own = piece.bounds();
    const Interval rest = {total.lower - own.lower, total.upper - own.upper};
    if (!advance(piece, goals.beside(rest), work_left)) return false;
    if (!piece.is_complete()) break;
    total = rest + piece.bounds();
  }
  return true;
}

bool GraphSearch::advance(Piece& piece, const Goals& goals, double& work_left) const {
  PolicySearch& search = piece.search;
  while (search.has_more_to_do(goals)) {
    if (work_left <= 0) return false;
    const double before = search.work();
    if (search.is_split()) {
      if (advance_case(piece, goals, work_left)) piece.inner.reset();
    } else if (piece.patience > 0) {
      search.step(goals);
      piece.patience -= search.work() - before;
    } else {
      advance_split(piece, work_left);
    }
    work_left -= search.work() - before;
  }
  search.settle_against(goals);
  return true;
}

void GraphSearch::advance_split(Piece& piece, double& work_left) const {
  PolicySearch& search = piece.search;
  Settings fixed(search.controls().size(), kNone);
  if (!piece.inner) {
    std::optional<DecisionGraph> parts = module_of(search.graph());
    if (!parts) {
      const std::uint32_t control = position_in_sorted(
          search.controls(), best_separator(search.graph(), search.controls()[search.most_contested()]));
      std::vector<Settings> cases(2, fixed);
      cases.back()[control] = search.best()[control];
      cases.front()[control] = 1 - search.best()[control];
      return search.split(cases);
    }
    // Its policy is kept for good, so no near tie may be left in it.
    piece.inner = inner_search(std::move(*parts), Precision::exact, work_left);
  }
  const bool is_done = piece.inner->advance({}, work_left);
  search.offer(piece.inner->best_over(search.controls(), search.best()), false);
  if (is_done)
    search.split({std::exchange(piece.inner, nullptr)->best_over(search.controls(), std::move(fixed))});
}

bool GraphSearch::advance_case(Piece& piece, const Goals& goals, double& work_left) const {
  PolicySearch& search = piece.search;
  if (search.close_top_if_beaten(goals)) return true;
  if (!piece.inner)
    piece.inner =
        inner_search(with_settings(search.graph(), search.controls(), search.top(), *context_.budget),
                     context_.precision, work_left);
  const Rational floor = std::max(search.value().lower, goals.floor.value_or(search.value().lower));
  const bool is_done = piece.inner->advance({.floor = floor}, work_left);
  if (piece.inner->value().upper > search.value().lower) {
    Settings policy = piece.inner->best_over(search.controls(), search.top());
    std::ranges::replace(policy, kNone, 0U);
    search.offer(policy, is_done);
  }
  search.bound_top(piece.inner->bounds().upper);
  if (is_done && piece.inner->is_complete()) search.close_top();
  if (is_done && !piece.inner->is_complete() && !search.close_top_if_beaten(goals))
    throw std::logic_error("a search stopped above its floor");
  return is_done;
}
// NOLINTEND(misc-no-recursion)

void GraphSearch::make_value_exact() {
  for (Piece& piece : pieces_) piece.search.make_value_exact();
}

bool GraphSearch::is_complete() const { return std::ranges::all_of(pieces_, &Piece::is_complete); }

Interval GraphSearch::value() const {
  Interval total = Interval::exactly(constant_);
  for (const Piece& piece : pieces_) total = total + piece.search.value();
  return total;
}

Interval GraphSearch::bounds() const {
  Interval total = Interval::exactly(constant_);
  for (const Piece& piece : pieces_) total = total + piece.bounds();
  return total;
}

std::unique_ptr<GraphSearch> GraphSearch::inner_search(DecisionGraph graph, Precision precision,
                                                       double& work_left) const {
  // Contracting a node takes exact arithmetic.
  constexpr double kWorkPerNode = 10;
  work_left -= kWorkPerNode * static_cast<double>(1 + graph.nodes.size());
  Context deeper = context_;
  deeper.precision = precision;
  ++deeper.depth;
  return std::make_unique<GraphSearch>(GraphSearch(std::move(deeper), std::move(graph)));
}

// Writes the best settings of this graph's controls into those of a larger, ascending list.
Settings GraphSearch::best_over(std::span<const TransitionId> controls, Settings others) const {
  for (const Piece& piece : pieces_) {
    for (std::size_t i = 0; i < piece.search.controls().size(); ++i)
      others[position_in_sorted(controls, piece.search.controls()[i])] = piece.search.best()[i];
  }
  return others;
}

Witness GraphSearch::witness() const {
  const std::vector<TransitionId> controls = context_.net->controllable_transitions();
  return best_over(controls, Settings(controls.size()));
}

}  // namespace sdpn::solving
