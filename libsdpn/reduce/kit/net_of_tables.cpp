#include "libsdpn/reduce/kit/net_of_tables.hpp"

#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "libsdpn/model/rows_of_tables.hpp"

namespace sdpn {

// The builder knows all ids already, so only those that clash are kept a second time.
std::string NetOfTables::unused(std::string wish) {
  const auto is_used = [&](std::string_view id) {
    return builder_.find_place(id) || builder_.find_transition(id);
  };
  return is_used(wish) ? clashing_.take(wish, is_used) : std::move(wish);
}

PlaceId NetOfTables::place(std::string wish, Tokens tokens) {
  return builder_.add_place(unused(std::move(wish)), tokens);
}

TransitionId NetOfTables::transition(std::string wish, const Rational& rate, bool controllable) {
  return builder_.add_transition(unused(std::move(wish)), rate, controllable);
}

std::vector<NetOfTables::State> NetOfTables::add_states(const std::string& prefix, const Variable& variable) {
  std::vector<State> states;
  for (const std::string& state : variable.states) {
    std::string name = fmt::format("{}.{}", prefix, state);
    states.push_back({name, place("p." + name)});
  }
  return states;
}

PlaceId NetOfTables::copy_of(State& state, std::string wish) {
  if (state.copier == kNone) {
    state.copier = transition("copy." + state.name);
    builder_.add_input(state.copier, state.place);
  }
  const PlaceId copy = place(std::move(wish));
  builder_.add_output(state.copier, copy);
  return copy;
}

void NetOfTables::add_rows(VariableId id) {
  const Variable& variable = variables_[id];
  const std::vector<State>& own = states_[id];
  const bool is_decision = variable.table.empty();
  const std::vector<std::uint32_t> sizes = parent_sizes(variables_, variable);
  std::vector<StateId> setting(sizes.size());
  std::size_t row = 0;
  do {
    budget_.check_at(row);
    std::vector<PlaceId> inputs;
    if (setting.empty()) inputs.push_back(place("start." + variable.name, 1));
    for (std::size_t i = 0; i < setting.size(); ++i) {
      inputs.push_back(copy_of(states_[variable.parents[i]][setting[i]],
                               fmt::format("in.{}.{}.{}", variable.name, row, i)));
    }
    for (StateId state = 0; state < own.size(); ++state) {
      if (!is_decision && variable.row(row)[state].is_zero()) continue;
      const TransitionId draw =
          is_decision ? transition(fmt::format("pick.{}.{}", own[state].name, row), 1, true)
                      : transition(fmt::format("t.{}.{}", own[state].name, row), variable.row(row)[state]);
      for (const PlaceId input : inputs) builder_.add_input(draw, input);
      builder_.add_output(draw, own[state].place);
    }
    ++row;
  } while (next_setting(setting, sizes));
}

}  // namespace sdpn
