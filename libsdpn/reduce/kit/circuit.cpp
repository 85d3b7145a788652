#include "libsdpn/reduce/kit/circuit.hpp"

#include <fmt/format.h>

#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn {

std::vector<Merge> chain_of_merges(std::size_t count) {
  std::vector<Merge> merges;
  for (std::uint32_t item = 1; item < count; ++item) merges.push_back({0, item});
  return merges;
}

VariableId Circuit::add(std::string name, std::vector<std::string> states, std::vector<VariableId> parents,
                        const std::function<void(Setting, std::span<Rational>)>& fill) {
  Variable variable = {std::move(name), std::move(states), std::move(parents), {}};
  const double entries = entries_needed(variables_, variable);
  if (entries > kSmallTable) {
    large_entries_ += entries;
    budget_.require_size(large_entries_,
                         fmt::format("the table entries, with the {} of {},",
                                     counted(variable.parents.size(), "parent"), quote(variable.name)),
                         "--split all keeps tables small unless a cell has many controllable transitions of "
                         "unrelated rates, which pnml2smt can take");
    budget_.require_bytes(entries * sizeof(Rational), "a table");
  }
  variable.table.resize(static_cast<std::size_t>(entries));
  const std::vector<std::uint32_t> sizes = parent_sizes(variables_, variable);
  std::vector<StateId> setting(sizes.size());
  for (std::size_t row = 0; row < variable.row_count(); ++row, next_setting(setting, sizes)) {
    budget_.check_at(row);
    fill(setting, std::span(variable.table).subspan(row * variable.states.size(), variable.states.size()));
  }
  variables_.push_back(std::move(variable));
  return count_of(variables_) - 1;
}

VariableId Circuit::add_boolean(std::string name, std::vector<VariableId> parents,
                                const std::function<Rational(Setting)>& probability_of_one) {
  return add(std::move(name), {"0", "1"}, std::move(parents), [&](Setting setting, std::span<Rational> row) {
    row[1] = probability_of_one(setting);
    row[0] = 1 - row[1];
  });
}

VariableId Circuit::add_gate(std::string name, Gate gate, const std::vector<Event>& events) {
  std::vector<VariableId> parents;
  parents.reserve(events.size());
  for (const Event& event : events) parents.push_back(event.variable);
  return add_boolean(std::move(name), std::move(parents), [&](Setting setting) {
    std::size_t holding = 0;
    for (std::size_t i = 0; i < events.size(); ++i) holding += events[i].holds_in(setting[i]) ? 1U : 0U;
    return (gate == Gate::all ? holding == events.size() : holding > 0) ? 1 : 0;
  });
}

VariableId Circuit::add_cascade(std::string name, Gate gate, std::vector<Event> events,
                                std::span<const Merge> merges) {
  if (merges.empty()) return add_gate(std::move(name), gate, events);
  for (std::size_t step = 0; step + 1 < merges.size(); ++step) {
    const auto [into, from] = merges[step];
    const std::string wish = fmt::format("{}_{}{}", name, gate == Gate::all ? "and" : "or", step + 2);
    events[into] = {add_gate(names_.take(wish), gate, {events[into], events[from]})};
  }
  return add_gate(std::move(name), gate, {events[merges.back().into], events[merges.back().from]});
}

void Circuit::mark_cascades(std::vector<VariableId> principal) {
  sort_unique(principal);
  for (VariableId id = 0; id < variables_.size(); ++id) {
    if (!std::ranges::binary_search(principal, id)) variables_[id].properties.emplace_back(kCascadeProperty);
  }
}

Circuit::Event Circuit::all_of(const std::string& wish, std::vector<Event> events,
                               std::span<const Merge> merges) {
  if (events.size() == 1) return events.front();
  return {add_cascade(names_.take(wish), Gate::all, std::move(events), merges)};
}

}  // namespace sdpn
