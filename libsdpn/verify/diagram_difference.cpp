#include "libsdpn/verify/diagram_difference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

std::vector<std::string> sorted_names(std::vector<std::string> names) {
  std::ranges::sort(names);
  return names;
}

std::vector<std::string> parent_names(const Diagram& diagram, const Variable& node) {
  std::vector<std::string> names;
  for (const VariableId parent : node.parents) names.push_back(diagram.node(parent).name);
  return sorted_names(std::move(names));
}

// All nodes have the same shapes.
std::optional<std::string> entry_difference(const Diagram& expected, VariableId id, const Diagram& found,
                                            std::vector<StateId>& states_in_found) {
  const Variable& ours = expected.node(id);
  const Variable& theirs = found.node(*found.find_node(ours.name));
  const bool is_utility = expected.kinds()[id] == NodeKind::utility;
  const std::vector<std::uint32_t> sizes = parent_sizes(expected.nodes(), ours);
  std::vector<StateId> setting(sizes.size());
  for (std::size_t row = 0; row < ours.row_count(); ++row, next_setting(setting, sizes)) {
    for (std::size_t i = 0; i < setting.size(); ++i) {
      const Variable& parent = expected.node(ours.parents[i]);
      const VariableId other = *found.find_node(parent.name);
      states_in_found[other] = position_of(found.node(other).states, parent.states[setting[i]]);
    }
    const auto entries = theirs.row(row_at(found.nodes(), theirs, states_in_found));
    for (StateId state = 0; state < ours.states.size(); ++state) {
      const Rational& given = entries[is_utility ? 0 : position_of(theirs.states, ours.states[state])];
      if (given == ours.row(row)[state]) continue;
      return fmt::format("in {}, {} has {}, and should have {}", describe_row(expected.nodes(), ours, row),
                         quote(is_utility ? ours.name : ours.name + '=' + ours.states[state]),
                         abridged(given), abridged(ours.row(row)[state]));
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> node_difference(const Diagram& expected, const Diagram& found) {
  for (const Variable& node : expected.nodes()) {
    if (!found.find_node(node.name)) return "the target lacks " + quote(node.name);
  }
  for (const Variable& node : found.nodes()) {
    if (!expected.find_node(node.name)) return fmt::format("the target should not have {}", quote(node.name));
  }
  return std::nullopt;
}

std::optional<std::string> shape_difference(const Diagram& expected, VariableId id, const Diagram& found) {
  const Variable& ours = expected.node(id);
  const VariableId other = *found.find_node(ours.name);
  const Variable& theirs = found.node(other);
  if (expected.kinds()[id] != found.kinds()[other])
    return fmt::format("{} is another kind of node in the target", quote(ours.name));
  if (expected.kinds()[id] != NodeKind::utility && sorted_names(ours.states) != sorted_names(theirs.states))
    return fmt::format("{} has other states in the target", quote(ours.name));
  if (parent_names(expected, ours) != parent_names(found, theirs))
    return fmt::format("{} has other parents in the target", quote(ours.name));
  return std::nullopt;
}

std::optional<std::string> first_difference(const Diagram& expected, const Diagram& found) {
  for (VariableId id = 0; id < expected.node_count(); ++id) {
    if (auto difference = shape_difference(expected, id, found)) return difference;
  }
  std::vector<StateId> states(found.node_count());
  for (VariableId id = 0; id < expected.node_count(); ++id) {
    if (auto difference = entry_difference(expected, id, found, states)) return difference;
  }
  return std::nullopt;
}

}  // namespace sdpn
