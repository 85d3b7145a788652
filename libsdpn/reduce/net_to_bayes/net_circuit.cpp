#include "libsdpn/reduce/net_to_bayes/net_circuit.hpp"

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <utility>

#include "libsdpn/reduce/net_to_bayes/control_cascade.hpp"

namespace sdpn {

SwitchedNet::SwitchedNet(const Net& net, const ReduceOptions& options, const Budget& budget)
    : plain_(plain_safc(net, budget)) {
  for (const TransitionId control : net.controllable_transitions())
    switches_.push_back({std::string(net.transition_id(control)), control});
  if (std::holds_alternative<Safc>(plain_.checked)) return;

  unrolled_ = unroll_net(net, std::get<Fault>(plain_.checked), options, budget);
  const std::vector<TransitionId> controls = unrolled_->net.controllable_transitions();
  const auto transition_at = [&](std::uint32_t position) {
    return position == kNone ? kNone : controls[position];
  };
  for (std::size_t position = 0; position < switches_.size(); ++position) {
    switches_[position].on = transition_at(unrolled_->images[position].on);
    switches_[position].off = transition_at(unrolled_->images[position].off);
  }
  plain_.checked = safc_by_construction(unrolled_->net);
}

NetCircuit::NetCircuit(const SwitchedNet& switched, const ReduceOptions& options, const Budget& budget)
    : net_(switched.safc().net()),
      cells_(switched.safc().cells),
      cascade_(options.cascade),
      switch_count_(count_of(switched.switches())),
      tree_(cells_, options.narrow, budget),
      circuit_(budget),
      marked_(net_.place_count(), kNone),
      control_(net_.transition_count(), kNone),
      firing_(net_.transition_count(), {kNone}) {
  for (PlaceId place = 0; place < net_.place_count(); ++place) circuit_.names().reserve(net_.place_id(place));
  for (const SwitchedNet::Switch& choice : switched.switches()) {
    circuit_.names().reserve(choice.name);
    const VariableId variable =
        circuit_.add_boolean(choice.name, {}, [](Circuit::Setting /*none*/) { return Rational(1, 2); });
    if (choice.on != kNone) control_[choice.on] = variable;
    if (choice.off == kNone) continue;
    firing_[choice.on] = {variable, {1}};
    firing_[choice.off] = {variable, {0}};
  }
  for (CellId cell = 0; cell < cells_.size(); ++cell) {
    if (firing_[cells_.transitions(cell).front()].variable == kNone) add_cell(cell);
    add_completed_outputs(cell);
  }
  for (PlaceId place = 0; place < net_.place_count(); ++place) variable_of(place);
}

std::vector<Variable> NetCircuit::variables(std::vector<VariableId> principal) && {
  append(principal, marked_);
  append(principal, indices(switch_count_));
  for (const Event& fires : firing_) principal.push_back(fires.variable);
  circuit_.mark_cascades(std::move(principal));
  return std::move(circuit_).variables();
}

// The variable "the place is marked at some time", added when first asked for, after all its producers.
VariableId NetCircuit::variable_of(PlaceId place) {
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
  return marked_[place] = cascade_
                              ? circuit_.add_cascade(std::move(name), Circuit::Gate::any, std::move(sources),
                                                     tree_.merges(sites, MergeTree::of_place(place)))
                              : circuit_.add_gate(std::move(name), Circuit::Gate::any, sources);
}

// Adding places as early as possible makes the order of the variables follow the net.
void NetCircuit::add_completed_outputs(CellId cell) {
  for (const TransitionId transition : cells_.transitions(cell)) {
    for (const Arc& arc : net_.outputs(transition)) {
      if (cells_.producers(arc.place).back() == transition) variable_of(arc.place);
    }
  }
}

void NetCircuit::add_cell(CellId cell) {
  std::vector<TransitionId> members = to_vector(cells_.transitions(cell));
  const std::string first(net_.transition_id(members.front()));
  std::vector<Event> inputs;
  std::vector<MergeTree::Site> sites;
  for (const Arc& arc : cells_.inputs(cell)) {
    inputs.push_back({variable_of(arc.place)});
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
void NetCircuit::add_cell_variable(std::string wish, std::span<const TransitionId> members,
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

  const auto fill = [&](Circuit::Setting setting, std::span<Rational> row) {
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

}  // namespace sdpn
