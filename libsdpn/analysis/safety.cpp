// The paper takes safety as given, but its methods are wrong without it. In an acyclic net the first overflow
// comes from two producers of one place in one run, so each place may assume that the earlier ones are safe.
// Three proofs of linear cost are tried in turn: one exclusive group, pairwise exclusion, and tracing tokens
// backwards. A SAT solver decides what they leave.
#include "libsdpn/analysis/safety.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <queue>
#include <stdexcept>
#include <string>
#include <utility>

#include "libsdpn/analysis/exclusive_places.hpp"
#include "libsdpn/analysis/reachability.hpp"
#include "libsdpn/support/sat_solver.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

Fault unsafe_run(const Net& net, std::span<const TransitionId> run, PlaceId place) {
  const std::string id(net.place_id(place));
  if (run.empty())
    return {id, fmt::format("the net is not safe: {} starts with {} tokens", quote(id), net.tokens(place))};
  return {id, fmt::format("the net is not safe: the run {} puts two tokens on {}", describe_run(net, run),
                          quote(id))};
}

// Two tokens at the start, or a transition that needs nothing and so fires twice.
std::optional<Fault> immediate_fault(const Net& net) {
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    if (net.tokens(place) > 1) return unsafe_run(net, {}, place);
  }
  for (TransitionId source = 0; source < net.transition_count(); ++source) {
    if (net.inputs(source).empty() && !net.outputs(source).empty() && !net.rate(source).is_zero()) {
      const PlaceId place = net.outputs(source).front().place;
      return unsafe_run(net, std::vector<TransitionId>(2 - net.tokens(place), source), place);
    }
  }
  return std::nullopt;
}

// Bounds the tokens that ever reach a place by following them backwards. A cell whose transitions each put
// at most one token into the traced set fires no more often than any one of its inputs is marked, so that
// input joins the set. When a single cell is left to account for everything, the bound is 1. This settles
// the choices and merges of workflow nets. Two tokens count as one if the cells that take them never both
// fire, which settles a token that is led by earlier choices, as in the nets of pnml2safc.
class TokenTracer {
 public:
  explicit TokenTracer(const Cells& cells)
      : cells_(cells),
        feeding_(cells.net().transition_count()),
        queued_(cells.size()),
        work_left_(64 * cells.net().arc_count()) {}

  bool proves_safe(PlaceId goal) {
    return proves_safe(goal, Follow::first) || proves_safe(goal, Follow::latest);
  }

 private:
  enum class Follow : std::uint8_t { first, latest };  // which input of a cell
  struct Feed {
    std::size_t attempt = 0;
    CellId taker = kNone;  // of the one token that the transition puts into the traced set
  };

  bool proves_safe(PlaceId goal, Follow follow) {
    ++attempt_;
    pending_ = {};
    initial_tokens_ = 0;
    if (!trace(goal, kNone)) return false;
    while (pending_.size() + initial_tokens_ > 1) {
      if (pending_.empty()) return false;
      const CellId latest = pending_.top();
      pending_.pop();
      if (!trace(input_of(latest, follow), latest)) return false;
    }
    return true;
  }

  [[nodiscard]] PlaceId input_of(CellId cell, Follow follow) const {
    const auto cells_before = [&](const Arc& arc) {
      const auto producers = cells_.producers(arc.place);
      return producers.empty() ? 0 : 1 + cells_.cell_of(producers.back());
    };
    const auto inputs = cells_.inputs(cell);
    return (follow == Follow::first ? inputs.front() : std::ranges::max(inputs, {}, cells_before)).place;
  }

  bool trace(PlaceId place, CellId taker) {
    initial_tokens_ += cells_.net().tokens(place);
    for (const TransitionId producer : cells_.producers(place)) {
      if (work_left_ == 0) return false;
      --work_left_;
      Feed& feed = feeding_[producer];
      if (feed.attempt == attempt_) {
        if (!need_rival_transitions(std::exchange(feed.taker, kNone), taker)) return false;
        continue;
      }
      feed = {attempt_, taker};
      const CellId cell = cells_.cell_of(producer);
      if (std::exchange(queued_[cell], attempt_) != attempt_) pending_.push(cell);
    }
    return true;
  }

  // Whether the two cells need different transitions of one earlier cell, which fires at most once.
  [[nodiscard]] bool need_rival_transitions(CellId one, CellId other) const {
    constexpr std::size_t kMostPairs = 64;
    if (one == kNone || other == kNone ||
        cells_.inputs(one).size() * cells_.inputs(other).size() > kMostPairs)
      return false;
    const auto only_source = [&](const Arc& arc) {
      const auto producers = cells_.producers(arc.place);
      return producers.size() == 1 && cells_.net().tokens(arc.place) == 0 ? producers.front() : kNone;
    };
    for (const Arc& left : cells_.inputs(one)) {
      for (const Arc& right : cells_.inputs(other)) {
        const TransitionId first = only_source(left);
        const TransitionId second = only_source(right);
        if (first != kNone && second != kNone && first != second &&
            cells_.cell_of(first) == cells_.cell_of(second))
          return true;
      }
    }
    return false;
  }

  const Cells& cells_;
  std::vector<Feed> feeding_;        // per transition
  std::vector<std::size_t> queued_;  // per cell, the last attempt that reached it
  std::size_t work_left_;            // keeps the total linear; the SAT solver takes what is left
  std::size_t attempt_ = 0;
  std::priority_queue<CellId> pending_;
  Tokens initial_tokens_ = 0;
};

// Each of the events implies the result, and at most one of them happens.
SatSolver::Literal add_at_most_one(SatSolver& solver, std::span<const SatSolver::Literal> events) {
  SatSolver::Literal some = events.front();
  for (const SatSolver::Literal event : events.subspan(1)) {
    const SatSolver::Literal earlier = std::exchange(some, solver.new_variable());
    solver.add_clause({-earlier, -event});
    solver.add_clause({-earlier, some});
    solver.add_clause({-event, some});
  }
  return some;
}

// Literals, each of which implies that two of the events happen.
void add_repeats(SatSolver& solver, std::span<const SatSolver::Literal> events,
                 std::vector<SatSolver::Literal>& repeats) {
  if (events.empty()) return;
  SatSolver::Literal some = events.front();
  for (const SatSolver::Literal event : events.subspan(1)) {
    const SatSolver::Literal earlier = std::exchange(some, solver.new_variable());
    solver.add_clause({-some, earlier, event});
    repeats.push_back(solver.new_variable());
    solver.add_clause({-repeats.back(), earlier});
    solver.add_clause({-repeats.back(), event});
  }
}

// The transitions of the set that the two earliest tokens on the place depend on, in causal order.
std::vector<TransitionId> causes_of_overflow(const Net& net, std::span<const TransitionId> fired,
                                             PlaceId place) {
  std::vector<bool> wanted(net.place_count());
  wanted[place] = true;
  std::vector<TransitionId> run;
  for (auto transition = fired.rbegin(); transition != fired.rend(); ++transition) {
    if (std::ranges::none_of(net.outputs(*transition), [&](const Arc& arc) { return wanted[arc.place]; }))
      continue;
    for (const Arc& arc : net.inputs(*transition)) wanted[arc.place] = true;
    run.push_back(*transition);
  }
  std::ranges::reverse(run);
  return run;
}

// In causal order all producers of a place fire before its consumers, so their tokens meet.
Fault replay(const Net& net, std::span<const TransitionId> fired) {
  std::vector<bool> produced(net.place_count());
  for (std::size_t step = 0; step < fired.size(); ++step) {
    for (const Arc& arc : net.outputs(fired[step])) {
      if (produced[arc.place] || net.tokens(arc.place) > 0) {
        return unsafe_run(net, causes_of_overflow(net, fired.first(step + 1), arc.place), arc.place);
      }
      produced[arc.place] = true;
    }
  }
  throw std::logic_error("the SAT solver's run does not put two tokens on a place");
}

}  // namespace

std::vector<PlaceId> doubtful_places(const Cells& cells, const ExclusiveGroups& groups,
                                     const Budget& budget) {
  std::vector<PlaceId> doubtful;
  const auto group = [&](TransitionId transition) { return groups.group_of(cells.cell_of(transition)); };
  for (PlaceId place = 0; place < cells.net().place_count(); ++place) {
    budget.check_at(place);
    const auto producers = cells.producers(place);
    if (producers.empty()) continue;
    const auto in_first_group = [&](TransitionId producer) {
      return group(producer) == group(producers.front());
    };
    if (cells.net().tokens(place) == 0 && std::ranges::all_of(producers, in_first_group)) continue;
    doubtful.push_back(place);
  }
  doubtful = without_exclusive_producers(cells, std::move(doubtful), budget);
  TokenTracer tracer(cells);
  std::erase_if(doubtful, [&](PlaceId place) { return tracer.proves_safe(place); });
  return doubtful;
}

// Until its first overflow a run fires each transition at most once, so it is a set of transitions in which
// every input is supplied and no place is consumed twice. A SAT solver looks for such a set that supplies a
// place twice.
std::optional<Fault> acyclic_safety_fault(const Net& net, std::span<const TransitionId> causal_order,
                                          std::span<const PlaceId> doubtful, const Budget& budget) {
  if (auto fault = immediate_fault(net)) return fault;
  if (doubtful.empty()) return std::nullopt;

  SatSolver solver(net.transition_count(), budget);
  const auto fires = [](TransitionId transition) { return static_cast<SatSolver::Literal>(transition + 1); };
  const auto events_of = [&](std::span<const TransitionId> transitions) {
    std::vector<SatSolver::Literal> events;
    for (const TransitionId transition : transitions) events.push_back(fires(transition));
    return events;
  };
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    if (net.rate(transition).is_zero()) solver.add_clause({-fires(transition)});
  }
  const SatSolver::Literal initially = solver.new_variable();
  solver.add_clause({initially});
  const Rows<TransitionId> producers = producers_of(net);
  const Rows<TransitionId> consumers = consumers_of(net);
  std::vector<SatSolver::Literal> overflows;
  for (PlaceId place = 0; place < net.place_count(); ++place) {
    std::vector<SatSolver::Literal> supplies = events_of(producers[place]);
    if (net.tokens(place) > 0) supplies.push_back(initially);
    if (std::ranges::binary_search(doubtful, place)) add_repeats(solver, supplies, overflows);
    if (consumers[place].empty()) continue;
    supplies.push_back(-add_at_most_one(solver, events_of(consumers[place])));
    solver.add_clause(supplies);
  }
  solver.add_clause(overflows);
  if (!solver.satisfiable()) return std::nullopt;

  std::vector<TransitionId> fired;
  for (const TransitionId transition : causal_order) {
    if (solver.holds(fires(transition))) fired.push_back(transition);
  }
  return replay(net, fired);
}

ExploredSafety explore_safety(const Net& net, const Budget& budget) {
  if (auto fault = immediate_fault(net)) return {true, fault};
  MarkingGraph graph(net);
  PlaceId crowded = kNone;
  const auto result = graph.search(
      [&](MarkingId id) {
        for (const auto& [place, tokens] : graph.marking(id)) crowded = tokens > 1 ? place : crowded;
        return crowded != kNone;
      },
      budget);
  if (result == MarkingGraph::Search::found)
    return {true, unsafe_run(net, graph.run_to(graph.latest()), crowded)};
  return {result == MarkingGraph::Search::absent, std::nullopt};
}

}  // namespace sdpn
