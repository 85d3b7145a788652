// The decision graph holds the value of every policy, and contracts once controls are set. So the flips of
// half of the controls share the graph in which the other half are as the policy has them. Where the graph is
// large, as for a wide SAFC net, each flip is evaluated by itself.
#include "libsdpn/explain/flips.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>
#include <utility>
#include <variant>

#include <sdpn/error.hpp>

#include "libsdpn/analysis/costs/cost_graph.hpp"
#include "libsdpn/analysis/decisions/graph_of_net.hpp"
#include "libsdpn/analysis/decisions/relaxation.hpp"
#include "libsdpn/analysis/safc.hpp"
#include "libsdpn/explain/halving.hpp"
#include "libsdpn/model/plain.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/solve/kit/graphs/pieces.hpp"

namespace sdpn {
namespace {

struct BoundedGraph {
  DecisionGraph graph;
  Magnitude magnitude;
};

// Nothing if it takes longer than evaluating each flip is likely to.
std::optional<BoundedGraph> graph_of_rewards(const Net& net, std::uint32_t flips, const Budget& budget) {
  constexpr double kWorkPerArc = 32;
  constexpr double kBytesPerWork = 512;
  const double work = std::min(kWorkPerArc * static_cast<double>(net.arc_count()) * flips,
                               static_cast<double>(budget.free_bytes()) / kBytesPerWork);
  std::optional<DecisionGraph> graph = GraphFinder(net, Purpose::evaluation, budget).advance(work);
  if (!graph) return std::nullopt;
  return BoundedGraph{std::move(*graph), reward_span(net)};
}

// Nothing where the solver would use no graph either.
std::optional<BoundedGraph> graph_of_costs(const Net& net, const Budget& budget) {
  if (!net.must_finish() && std::holds_alternative<Safc>(check_safc(net, budget))) return std::nullopt;
  CostGraph whole = graph_with_costs(net, Purpose::evaluation, budget);
  return BoundedGraph{std::move(whole.graph), std::move(whole.magnitude)};
}

// Some policy may make the net unbounded, or pay for ever, though the flips do not.
std::optional<BoundedGraph> affordable_graph(const Net& net, std::uint32_t flips, const Budget& budget) {
  try {
    return is_plain(net) ? graph_of_rewards(net, flips, budget) : graph_of_costs(net, budget);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

void flip_in_graph(const Net& net, const Witness& policy, BoundedGraph whole, std::vector<Flip>& flips,
                   const Budget& budget) {
  const std::vector<TransitionId> controls = net.controllable_transitions();

  const auto narrow = [&](DecisionGraph graph, Questions open) {
    Settings settings = policy;
    std::fill(settings.begin() + open.begin, settings.begin() + open.end, kNone);
    if (open.size() == 1) settings[open.begin] = 1 - policy[open.begin];
    return solving::with_settings(std::move(graph), controls, settings, budget);
  };
  const auto answer = [&](DecisionGraph graph, std::uint32_t position) {
    Rational value = Relaxation(std::move(graph), whole.magnitude, budget).exactly({});
    if (value >= -whole.magnitude.most) {
      flips[position].value = std::move(value);
    } else {
      flips[position].refusal = "some runs do not finish";
    }
  };
  answer_by_halves(std::move(whole.graph), {0, count_of(controls)}, narrow, answer);
}

void flip_one_by_one(const Instance& net, Witness policy, Engine engine, std::vector<Flip>& flips,
                     const Budget& budget) {
  const Evaluator value_of = evaluator_for(net, engine, budget);
  for (std::uint32_t position = 0; position < flips.size(); ++position) {
    policy[position] ^= 1U;
    try {
      flips[position].value = value_of(policy);
    } catch (const InputError& error) {
      flips[position].refusal = error.what();
    }
    policy[position] ^= 1U;
  }
}

}  // namespace

std::vector<Flip> flips_of(const Net& net, const Witness& policy, const SolveOptions& options,
                           const Budget& budget) {
  std::vector<Flip> flips;
  for (const TransitionId control : net.controllable_transitions()) flips.push_back({control});
  if (flips.empty()) return flips;
  const bool may_use_graph = options.engine == Engine::automatic || options.engine == Engine::graph;
  if (auto graph = may_use_graph ? affordable_graph(net, count_of(flips), budget) : std::nullopt) {
    flip_in_graph(net, policy, std::move(*graph), flips, budget);
  } else {
    flip_one_by_one(net, policy, options.engine, flips, budget);
  }
  return flips;
}

}  // namespace sdpn
