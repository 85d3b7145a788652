// Reductions compose, and the problems form a small graph whose edges they are. A route is a shortest path.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <sdpn/error.hpp>
#include <sdpn/reduce.hpp>

#include "libsdpn/model/nouns.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/reduce/kit/origin.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

struct Step {
  Problem from;
  Problem to;
  Reduction (*apply)(const Instance&, const ReduceOptions&, const Budget&);
};

template <class Model, Reduction (*Reduce)(const Model&, const ReduceOptions&, const Budget&)>
Reduction with_options(const Instance& source, const ReduceOptions& options, const Budget& budget) {
  return Reduce(std::get<Model>(source), options, budget);
}

template <class Model, Reduction (*Reduce)(const Model&, const Budget&)>
Reduction without_options(const Instance& source, const ReduceOptions& /*options*/, const Budget& budget) {
  return Reduce(std::get<Model>(source), budget);
}

constexpr std::array kSteps = {
    Step{Problem::cnf, Problem::net, without_options<Cnf, cnf_to_net>},
    Step{Problem::bayes, Problem::net, without_options<BayesNet, bayes_to_net>},
    Step{Problem::net, Problem::bayes, with_options<Net, net_to_bayes>},
    Step{Problem::net, Problem::smt, with_options<Net, net_to_smt>},
    Step{Problem::net, Problem::cnf, with_options<Net, net_to_cnf>},
};

std::vector<Step> shortest_chain(Problem from, Problem to) {
  std::vector<std::pair<Problem, std::vector<Step>>> reached = {{from, {}}};
  for (std::size_t next = 0; next < reached.size(); ++next) {
    if (reached[next].first == to) return reached[next].second;
    for (const Step& step : kSteps) {
      const bool known =
          std::ranges::any_of(reached, [&](const auto& entry) { return entry.first == step.to; });
      if (step.from != reached[next].first || known) continue;
      std::vector<Step> chain = reached[next].second;
      chain.push_back(step);
      reached.emplace_back(step.to, std::move(chain));
    }
  }
  throw InputError(fmt::format("there is no reduction from {} to {}", noun_of(from), noun_of(to)));
}

Reduction take_step(const Step& step, const Reduction& so_far, const ReduceOptions& options,
                    const Budget& budget) {
  if (options.encoding == Encoding::automatic && so_far.made_from && step.from == Problem::net) {
    const Net& net = std::get<Net>(*so_far.target);
    if (step.to == Problem::smt) return made_net_to_smt(net, *so_far.made_from, options, budget);
    if (step.to == Problem::cnf) return made_net_to_cnf(net, *so_far.made_from, options, budget);
  }
  Reduction taken = step.apply(*so_far.target, options, budget);
  if (step.to == Problem::net) taken.made_from = so_far.target;
  return taken;
}

}  // namespace

Reduction identity(Instance instance) {
  return {shared(std::move(instance)), AffineMap(), same_witness, without_judge(same_witness)};
}

Reduction compose(const Reduction& first, const Reduction& second) {
  Reduction both = {second.target, std::nullopt, {}, {}, second.made_from};
  if (first.value_map && second.value_map) {
    both.value_map = {second.value_map->scale * first.value_map->scale,
                      (*second.value_map)(first.value_map->offset)};
  }
  both.forward = [early = first.forward, late = second.forward](const Witness& witness) {
    return late(early(witness));
  };
  both.back = [early = first.back, late = second.back](const Witness& witness, const Judge& judge) {
    return early(late(witness, judge), judge);
  };
  return both;
}

std::vector<Problem> route(Problem from, Problem to) {
  std::vector<Problem> problems = {from};
  for (const Step& step : shortest_chain(from, to)) problems.push_back(step.to);
  return problems;
}

Reduction reduce(Reduction so_far, Problem to, const ReduceOptions& options, const Budget& budget) {
  for (const Step& step : shortest_chain(problem_of(*so_far.target), to))
    so_far = compose(so_far, take_step(step, so_far, options, budget));
  return so_far;
}

}  // namespace sdpn
