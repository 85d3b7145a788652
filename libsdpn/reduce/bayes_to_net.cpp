// Each state of a variable is a place, and each row of its table a cell that draws one of them. Controllable
// transitions pick the states of MAP variables, and the reward is paid when all observed states are marked.
#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/reduce.hpp>

#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// The controllable transitions of one MAP variable take consecutive positions in a policy, one per state
// here.
using Selectors = std::vector<std::vector<StateId>>;

class NetOfNetwork {
 public:
  NetOfNetwork(const BayesNet& network, const Budget& budget) : network_(network), budget_(budget) {}

  Net build(Selectors& selectors) && {
    const BayesQuestion& question = network_.question();
    for (const Variable& variable : network_.variables())
      states_.push_back(add_states(variable.name, variable));
    Reward goal = {{}, network_.weighting().scale};
    for (const auto& [id, state] : question.evidence) goal.places.push_back(states_[id][state].place);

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
        add_selector(variable, states_[id], possible);
        selectors.push_back(std::move(possible));
        continue;
      }
      add_table(variable, states_[id]);
      if (is_map) {
        goal.places.push_back(add_guess(variable, states_[id]));
        selectors.push_back(indices(variable.states.size()));
      }
    }
    Net net = std::move(builder_).build();
    net.set_rewards({goal});
    net.set_threshold(question.threshold);
    return net;
  }

 private:
  // The place that says "this variable has this state", and the transition that copies it for its readers.
  struct State {
    std::string name;
    PlaceId place;
    TransitionId copier = kNone;
  };

  // The builder knows all ids already, so only those that clash are kept a second time.
  std::string unused(std::string wish) {
    const auto is_used = [&](std::string_view id) {
      return builder_.find_place(id) || builder_.find_transition(id);
    };
    return is_used(wish) ? clashing_.take(wish, is_used) : std::move(wish);
  }

  PlaceId place(std::string wish, Tokens tokens = 0) {
    return builder_.add_place(unused(std::move(wish)), tokens);
  }

  TransitionId transition(std::string wish, const Rational& rate = 1, bool controllable = false) {
    return builder_.add_transition(unused(std::move(wish)), rate, controllable);
  }

  std::vector<State> add_states(const std::string& prefix, const Variable& variable) {
    std::vector<State> states;
    for (const std::string& state : variable.states) {
      std::string name = fmt::format("{}.{}", prefix, state);
      states.push_back({name, place("p." + name)});
    }
    return states;
  }

  // Each reader consumes a copy of its own, which keeps the net free-choice.
  PlaceId copy_of(State& state, std::string wish) {
    if (state.copier == kNone) {
      state.copier = transition("copy." + state.name);
      builder_.add_input(state.copier, state.place);
    }
    const PlaceId copy = place(std::move(wish));
    builder_.add_output(state.copier, copy);
    return copy;
  }

  void add_table(const Variable& variable, const std::vector<State>& own) {
    const std::vector<std::uint32_t> sizes = parent_sizes(network_.variables(), variable);
    std::vector<StateId> setting(sizes.size());
    for (std::size_t row = 0; row < variable.row_count(); ++row, next_setting(setting, sizes)) {
      budget_.check_at(row);
      std::vector<PlaceId> inputs;
      if (setting.empty()) inputs.push_back(place("start." + variable.name, 1));
      for (std::size_t i = 0; i < setting.size(); ++i) {
        inputs.push_back(copy_of(states_[variable.parents[i]][setting[i]],
                                 fmt::format("in.{}.{}.{}", variable.name, row, i)));
      }
      for (StateId state = 0; state < own.size(); ++state) {
        const Rational& probability = variable.row(row)[state];
        if (probability.is_zero()) continue;
        const TransitionId draw = transition(fmt::format("t.{}.{}", own[state].name, row), probability);
        for (const PlaceId input : inputs) builder_.add_input(draw, input);
        builder_.add_output(draw, own[state].place);
      }
    }
  }

  void add_selector(const Variable& variable, const std::vector<State>& chosen,
                    std::span<const StateId> offered) {
    const PlaceId start = place("choose." + variable.name, 1);
    for (const StateId state : offered) {
      const TransitionId pick =
          transition(fmt::format("pick.{}.{}", variable.name, variable.states[state]), 1, true);
      builder_.add_input(pick, start);
      builder_.add_output(pick, chosen[state].place);
    }
  }

  // P(f, e) is the probability of e and of "the variable equals a freely chosen guess", given the guess f.
  PlaceId add_guess(const Variable& variable, std::vector<State>& actual) {
    const std::vector<State> guessed = add_states("guess." + variable.name, variable);
    add_selector(variable, guessed, indices(guessed.size()));
    const PlaceId right = place("right." + variable.name);
    for (StateId state = 0; state < guessed.size(); ++state) {
      const PlaceId copy = copy_of(actual[state], "is." + actual[state].name);
      const TransitionId match = transition("match." + actual[state].name);
      builder_.add_input(match, guessed[state].place);
      builder_.add_input(match, copy);
      builder_.add_output(match, right);
    }
    return right;
  }

  const BayesNet& network_;
  const Budget& budget_;
  NetBuilder builder_;
  UniqueNames clashing_;
  std::vector<std::vector<State>> states_;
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
