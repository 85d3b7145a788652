// Each control becomes a MAP variable, each cell a variable that says which of its transitions fires, and
// each place one that says whether it is ever marked. One observed variable is true with a probability that
// grows with the reward. Tables with many parents are cascaded, in the order that a MergeTree gives.
#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <sdpn/reduce.hpp>

#include "libsdpn/analysis/safc.hpp"
#include "libsdpn/model/rewards.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/reduce/net_to_bayes/control_cascade.hpp"
#include "libsdpn/reduce/net_to_bayes/reward_mixture.hpp"
#include "libsdpn/reduce/net_to_safc/net_to_safc.hpp"

namespace sdpn {
namespace {

using Event = Circuit::Event;
using Setting = Circuit::Setting;

// The paper's psi. Without rewards every value is 0, and it stays 0.
AffineMap to_probability(const Net& net) {
  const Interval range = reward_range(net);
  if (range.is_exact()) return {};
  const Rational width = range.upper - range.lower;
  return {1 / width, -range.lower / width};
}

// A MAP variable, and the transitions that it stands for: `on` is active when it is 1. If there is an `off`,
// the two are a tie of net_to_safc(), and the variable itself says which one fires. Either may be kNone.
struct MapVariable {
  std::string name;
  TransitionId on;
  TransitionId off = kNone;
};

class NetworkOfNet {
 public:
  NetworkOfNet(const Cells& cells, const ReduceOptions& options, const Budget& budget)
      : net_(cells.net()),
        cells_(cells),
        cascade_(options.cascade),
        tree_(cells, options.narrow, budget),
        circuit_(budget),
        marked_(net_.place_count(), kNone),
        control_(net_.transition_count(), kNone),
        firing_(net_.transition_count(), {kNone}) {}

  BayesNet build(const std::vector<MapVariable>& policy, const AffineMap& psi) && {
    BayesQuestion question;
    for (PlaceId place = 0; place < net_.place_count(); ++place)
      circuit_.names().reserve(net_.place_id(place));
    for (const MapVariable& choice : policy) {
      circuit_.names().reserve(choice.name);
      const VariableId variable =
          circuit_.add_boolean(choice.name, {}, [](Setting /*none*/) { return Rational(1, 2); });
      question.map.push_back(variable);
      if (choice.on != kNone) control_[choice.on] = variable;
      if (choice.off == kNone) continue;
      firing_[choice.on] = {variable, {1}};
      firing_[choice.off] = {variable, {0}};
    }
    for (CellId cell = 0; cell < cells_.size(); ++cell) {
      if (firing_[cells_.transitions(cell).front()].variable == kNone) add_cell(cell);
      add_completed_outputs(cell);
    }
    for (PlaceId place = 0; place < net_.place_count(); ++place) marked(place);

    question.evidence = {{cascade_ && !net_.rewards().empty()
                              ? add_reward_mixture(circuit_, net_, marked_, tree_)
                              : add_reward_table(psi),
                          1}};
    question.objective = Objective::conditional;
    if (net_.threshold()) question.threshold = psi(*net_.threshold());
    std::vector<VariableId> principal = {question.evidence.front().variable};
    append(principal, marked_);
    append(principal, question.map);
    for (const Event& fires : firing_) principal.push_back(fires.variable);
    circuit_.mark_cascades(std::move(principal));
    BayesNet network = std::move(circuit_).build(net_.look().label);
    network.set_question(std::move(question));
    return network;
  }

 private:
  // The variable "the place is marked at some time", added when first asked for, after all its producers.
  VariableId marked(PlaceId place) {
    if (marked_[place] != kNone) return marked_[place];
    std::string name(net_.place_id(place));
    if (net_.tokens(place) > 0)
      return marked_[place] = circuit_.add_gate(std::move(name), Circuit::Gate::all, {});
    std::vector<Event> sources;
    std::vector<MergeTree::Site> sites;
    for (const TransitionId producer : cells_.producers(place)) {
      const Event& fires = firing_[producer];
      if (sources.empty() || sources.back().variable != fires.variable) {
        sources.push_back({fires.variable, {}});
        sites.push_back(tree_.of_transition(producer));
      }
      append(sources.back().states, fires.states);
    }
    return marked_[place] =
               cascade_ ? circuit_.add_cascade(std::move(name), Circuit::Gate::any, std::move(sources),
                                               tree_.merges(sites, MergeTree::of_place(place)))
                        : circuit_.add_gate(std::move(name), Circuit::Gate::any, sources);
  }

  // Adding places as early as possible makes the order of the variables follow the net.
  void add_completed_outputs(CellId cell) {
    for (const TransitionId transition : cells_.transitions(cell)) {
      for (const Arc& arc : net_.outputs(transition)) {
        if (cells_.producers(arc.place).back() == transition) marked(arc.place);
      }
    }
  }

  void add_cell(CellId cell) {
    std::vector<TransitionId> members = to_vector(cells_.transitions(cell));
    const std::string first(net_.transition_id(members.front()));
    std::vector<Event> inputs;
    std::vector<MergeTree::Site> sites;
    for (const Arc& arc : cells_.inputs(cell)) {
      inputs.push_back({marked(arc.place)});
      sites.push_back(MergeTree::of_place(arc.place));
    }
    if (cascade_)
      inputs = {circuit_.all_of("enabled_" + first, inputs, tree_.merges(sites, tree_.entrance_of(cell)))};

    const auto is_free = [&](TransitionId transition) { return control_[transition] == kNone; };
    const auto controls = std::ssize(members) - std::ranges::count_if(members, is_free);
    if (!cascade_ || (controls <= 1 && members.size() <= kWidestCellVariable)) {
      add_cell_variable("cell_" + first, members, inputs);
      return;
    }
    std::stable_partition(members.begin(), members.end(), is_free);
    std::vector<Contender> contenders;
    contenders.reserve(members.size());
    for (const TransitionId member : members) {
      contenders.push_back({std::string(net_.transition_id(member)), net_.rate(member), control_[member]});
    }
    const std::vector<VariableId> fires = add_control_cascade(circuit_, inputs.front(), contenders);
    for (std::size_t i = 0; i < members.size(); ++i) firing_[members[i]] = {fires[i]};
  }

  // The paper's cell variable: which transition fires, or that none does.
  void add_cell_variable(std::string wish, std::span<const TransitionId> members,
                         const std::vector<Event>& inputs) {
    std::vector<VariableId> parents;
    parents.reserve(inputs.size() + members.size());
    for (const Event& input : inputs) parents.push_back(input.variable);
    UniqueNames state_names;
    std::vector<std::string> states;
    for (const TransitionId member : members) {
      if (control_[member] != kNone) parents.push_back(control_[member]);
      states.push_back(state_names.take(std::string(net_.transition_id(member))));
    }
    states.push_back(state_names.take("none"));

    const auto fill = [&](Setting setting, std::span<Rational> row) {
      const bool enabled = !contains(setting.first(inputs.size()), 0U);
      std::size_t control = inputs.size();
      Rational total;
      for (std::size_t i = 0; enabled && i < members.size(); ++i) {
        if (control_[members[i]] != kNone && setting[control++] == 0) continue;
        row[i] = net_.rate(members[i]);
        total += row[i];
      }
      if (total.is_zero()) row.back() = total = 1;
      for (Rational& entry : row) entry /= total;
    };
    const VariableId variable =
        circuit_.add(circuit_.names().take(std::move(wish)), std::move(states), parents, fill);
    for (StateId state = 0; state < members.size(); ++state) firing_[members[state]] = {variable, {state}};
  }

  VariableId add_reward_table(const AffineMap& psi) {
    std::vector<PlaceId> places;
    for (const Reward& reward : net_.rewards()) append(places, reward.places);
    sort_unique(places);
    std::vector<VariableId> parents;
    parents.reserve(places.size());
    for (const PlaceId place : places) parents.push_back(marked_[place]);
    return circuit_.add_boolean(circuit_.names().take("reward"), parents, [&](Setting setting) {
      std::vector<PlaceId> seen;
      for (std::size_t i = 0; i < places.size(); ++i) {
        if (setting[i] != 0) seen.push_back(places[i]);
      }
      return psi(payoff(net_, seen));
    });
  }

  const Net& net_;
  const Cells& cells_;
  bool cascade_;
  MergeTree tree_;
  Circuit circuit_;
  std::vector<VariableId> marked_;   // per place
  std::vector<VariableId> control_;  // per transition
  std::vector<Event> firing_;        // per transition
};

Reduction safc_to_bayes(const Safc& safc, const std::vector<MapVariable>& policy,
                        const ReduceOptions& options, const Budget& budget) {
  const AffineMap psi = to_probability(safc.net());
  return {shared(NetworkOfNet(safc.cells, options, budget).build(policy, psi)), psi, complement,
          without_judge(complement)};
}

}  // namespace

// The MAP variables are the source's controls in either case. Taking pnml2safc's net as any other would give
// two for each tie, and a much harder question.
Reduction net_to_bayes(const Net& net, const ReduceOptions& options, const Budget& budget) {
  std::vector<MapVariable> policy;
  for (const TransitionId control : net.controllable_transitions())
    policy.push_back({std::string(net.transition_id(control)), control});
  const PlainSafc plain = plain_safc(net, budget);
  if (const auto* safc = std::get_if<Safc>(&plain.checked))
    return safc_to_bayes(*safc, policy, options, budget);

  const Unrolled unrolled = unroll_net(net, std::get<Fault>(plain.checked), options, budget);
  const std::vector<TransitionId> controls = unrolled.net.controllable_transitions();
  const auto transition_at = [&](std::uint32_t position) {
    return position == kNone ? kNone : controls[position];
  };
  for (std::size_t position = 0; position < policy.size(); ++position) {
    policy[position].on = transition_at(unrolled.images[position].on);
    policy[position].off = transition_at(unrolled.images[position].off);
  }
  return safc_to_bayes(safc_by_construction(unrolled.net), policy, options, budget);
}

}  // namespace sdpn
