#include "libsdpn/model/rows_of_tables.hpp"

#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {

std::vector<std::uint32_t> parent_sizes(std::span<const Variable> network, const Variable& variable) {
  std::vector<std::uint32_t> sizes;
  for (const VariableId parent : variable.parents) sizes.push_back(count_of(network[parent].states));
  return sizes;
}

double entries_needed(std::span<const Variable> network, const Variable& variable) {
  auto entries = static_cast<double>(variable.states.size());
  for (const VariableId parent : variable.parents)
    entries *= static_cast<double>(network[parent].states.size());
  return entries;
}

std::size_t row_at(std::span<const Variable> network, const Variable& variable,
                   std::span<const StateId> states) {
  std::size_t row = 0;
  for (const VariableId parent : variable.parents) row = row * network[parent].states.size() + states[parent];
  return row;
}

std::string describe_row(std::span<const Variable> network, const Variable& variable, std::size_t row) {
  if (variable.parents.empty()) return "its only row";
  std::vector<std::string> settings(variable.parents.size());
  for (std::size_t i = settings.size(); i-- > 0;) {
    const Variable& parent = network[variable.parents[i]];
    settings[i] = parent.name + '=' + parent.states[row % parent.states.size()];
    row /= parent.states.size();
  }
  return "the row (" + abridged_list(settings) + ')';
}

std::vector<bool> relevant_variables(const BayesNet& network) {
  std::vector<bool> relevant(network.variable_count());
  for (const Observation& observation : network.question().evidence) relevant[observation.variable] = true;
  for (const VariableId id : network.question().map) relevant[id] = true;
  for (auto id = network.causal_order().rbegin(); id != network.causal_order().rend(); ++id) {
    if (!relevant[*id]) continue;
    for (const VariableId parent : network.variable(*id).parents) relevant[parent] = true;
  }
  return relevant;
}

}  // namespace sdpn
