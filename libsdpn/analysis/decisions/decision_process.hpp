#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "libsdpn/analysis/reachability.hpp"

// Every interleaving of a net together with the places seen, which is what a positional policy looks at.
namespace sdpn {

/// The paper's Markov decision process of a bounded net. A state is a marking together with the tracked
/// places seen so far, those of the marking included; state 0 is the initial one. A run is paid V of the
/// places that it sees in the end, less the costs of its steps.
class DecisionProcess {
 public:
  /// `target` is a state.
  using Step = MarkingGraph::Step;
  /// Removes the steps that a policy rules out in a state.
  using Filter = std::function<void(const Marking&, std::span<const PlaceId> seen, std::vector<Step>&)>;

  /// The graph must be complete, and outlive this object. `tracked` must include the rewarded places.
  DecisionProcess(const Net& net, const MarkingGraph& graph, const std::vector<bool>& tracked,
                  const Budget& budget, const Filter& filter = {});

  [[nodiscard]] const Net& net() const { return net_; }
  [[nodiscard]] std::uint32_t size() const { return states_.size(); }
  [[nodiscard]] std::span<const Step> steps(std::uint32_t state) const { return steps_[state]; }
  [[nodiscard]] const Rows<Step>& all_steps() const { return steps_; }
  [[nodiscard]] Marking marking(std::uint32_t state) const { return graph_.marking(states_[state][0]); }
  [[nodiscard]] std::span<const PlaceId> seen(std::uint32_t state) const {
    return seen_sets_[states_[state][1]];
  }
  /// What a run is paid if it sees nothing more.
  [[nodiscard]] const Rational& payoff(std::uint32_t state) const { return payoffs_[states_[state][1]]; }

 private:
  std::uint32_t state_of(MarkingId marking, std::vector<PlaceId> seen);

  const Net& net_;
  const MarkingGraph& graph_;
  Interner<PlaceId> seen_sets_;
  std::vector<Rational> payoffs_;   // per set
  Interner<std::uint32_t> states_;  // marking, set
  Rows<Step> steps_;
};

enum class Control : std::uint8_t {
  none,  ///< every step of the process stays possible: a Markov chain
  best,  ///< in each state, the best set of controllable transitions is deactivated
};

/// Before the graph is completed: if the net's runs must finish, it keeps the tokens that say whether they
/// have.
void keep_final_counts(MarkingGraph& graph, const Net& net);

/// Per state, whether a run comes by under some policy that is allowed. Throws NotAllowed if there is no such
/// policy, and InputError if one could pay a cost for ever.
std::vector<bool> usable_states(const DecisionProcess& process, Control control, const Budget& budget);
std::vector<bool> usable_states(const Net& net, const MarkingGraph& graph, Control control,
                                const Budget& budget);

/// A solved process.
struct ProcessPolicy {
  Rational value;                          ///< the expected payoff from the initial state
  std::vector<std::vector<bool>> enabled;  ///< per state and step, whether the policy leaves it on
};

}  // namespace sdpn
