// Each state of a variable is a place, and each row of its table a cell that draws one of them. Controllable
// transitions pick the states of MAP variables, and the reward is paid when all observed states are marked.
#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <sdpn/reduce.hpp>

#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/reduce/kit/net_of_tables.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn {
namespace {

// The controllable transitions of one MAP variable take consecutive positions in a policy, one per state
// here.
using Selectors = std::vector<std::vector<StateId>>;

class NetOfNetwork {
 public:
  NetOfNetwork(const BayesNet& network, const Budget& budget)
      : network_(network), tables_(network.variables(), budget) {}

  Net build(Selectors& selectors) && {
    const BayesQuestion& question = network_.question();
    for (VariableId id = 0; id < network_.variable_count(); ++id) tables_.declare(id);
    Reward goal = {{}, network_.weighting().scale};
    for (const auto& [id, state] : question.evidence) goal.places.push_back(tables_.states(id)[state].place);

    for (VariableId id = 0; id < network_.variable_count(); ++id) {
      const Variable& variable = network_.variable(id);
      const bool is_map = std::ranges::binary_search(question.map, id);
      // The uniform prior of a variable in a product of factors is only part of the scale.
      const bool is_free =
          is_map && network_.is_weighted() && variable.parents.empty() &&
          std::ranges::count(variable.table, variable.table.front()) == std::ssize(variable.table);
      if (is_free) goal.value *= variable.table.front();
      if (is_free || (is_map && question.objective == Objective::conditional)) {
        std::vector<StateId> possible = indices(variable.states.size());
        std::erase_if(possible, [&](StateId state) { return variable.table[state].is_zero(); });
        add_selector(variable, tables_.states(id), possible);
        selectors.push_back(std::move(possible));
        continue;
      }
      tables_.add_rows(id);
      if (is_map) {
        goal.places.push_back(add_guess(variable, tables_.states(id)));
        selectors.push_back(indices(variable.states.size()));
      }
    }
    Net net = std::move(tables_.builder()).build();
    net.set_rewards({goal});
    net.set_threshold(question.threshold);
    return net;
  }

 private:
  using State = NetOfTables::State;

  void add_selector(const Variable& variable, const std::vector<State>& chosen,
                    std::span<const StateId> offered) {
    const PlaceId start = tables_.place("choose." + variable.name, 1);
    for (const StateId state : offered) {
      const TransitionId pick =
          tables_.transition(fmt::format("pick.{}.{}", variable.name, variable.states[state]), 1, true);
      tables_.builder().add_input(pick, start);
      tables_.builder().add_output(pick, chosen[state].place);
    }
  }

  // P(f, e) is the probability of e and of "the variable equals a freely chosen guess", given the guess f.
  PlaceId add_guess(const Variable& variable, std::vector<State>& actual) {
    const std::vector<State> guessed = tables_.add_states("guess." + variable.name, variable);
    add_selector(variable, guessed, indices(guessed.size()));
    const PlaceId right = tables_.place("right." + variable.name);
    for (StateId state = 0; state < guessed.size(); ++state) {
      const PlaceId copy = tables_.copy_of(actual[state], "is." + actual[state].name);
      const TransitionId match = tables_.transition("match." + actual[state].name);
      tables_.builder().add_input(match, guessed[state].place);
      tables_.builder().add_input(match, copy);
      tables_.builder().add_output(match, right);
    }
    return right;
  }

  const BayesNet& network_;
  NetOfTables tables_;
};

Witness policy_of(const Selectors& selectors, const Witness& assignment) {
  Witness policy;
  for (std::size_t i = 0; i < selectors.size(); ++i) {
    for (const StateId state : selectors[i]) policy.push_back(state == assignment[i] ? 0 : 1);
  }
  return policy;
}

// With several transitions of a variable on, the value is the mean of those with one on, so the best of them
// is no worse. With none on, switching one on only adds tokens, and the reward is not negative.
Witness assignment_of(const Selectors& selectors, Witness policy, const Evaluator& evaluate) {
  Witness assignment;
  auto begin = policy.begin();
  for (const std::vector<StateId>& states : selectors) {
    const std::span<std::uint32_t> own(begin, states.size());
    begin += std::ssize(states);
    std::vector<std::uint32_t> candidates = indices(own.size());
    std::erase_if(candidates, [&](std::uint32_t i) { return own[i] != 0; });
    const auto leave_on = [&](std::uint32_t only) {
      std::ranges::fill(own, 1);
      own[only] = 0;
    };
    std::uint32_t best = candidates.empty() ? 0 : candidates.front();
    if (candidates.size() > 1) {
      Rational best_value = -1;
      for (const std::uint32_t candidate : candidates) {
        leave_on(candidate);
        if (Rational value = evaluate(policy); value > best_value) {
          best_value = std::move(value);
          best = candidate;
        }
      }
    }
    leave_on(best);
    assignment.push_back(states[best]);
  }
  return assignment;
}

}  // namespace

Reduction bayes_to_net(const BayesNet& network, const Budget& budget) {
  Selectors selectors;
  const auto net = shared(NetOfNetwork(network, budget).build(selectors));
  const auto forward = [selectors](const Witness& assignment) { return policy_of(selectors, assignment); };
  const auto back = [selectors, net](const Witness& policy, const Judge& judge) {
    Evaluator evaluate;  // prepared only if the policy leaves a choice
    return assignment_of(selectors, policy, [&](const Witness& candidate) {
      if (!evaluate) evaluate = judge(*net);
      return evaluate(candidate);
    });
  };
  return {net, AffineMap(), forward, back};
}

}  // namespace sdpn
