// Every trap lies in a maximal end component. Once the switches are whole numbers, a row such as
// "a <= b + off" makes b positive if a is, so none of these variables need be an integer.
#include "libsdpn/reduce/net_to_lp/traps.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <utility>

#include "libsdpn/support/graph.hpp"

namespace sdpn::lp {
namespace {

class TrapRows {
 public:
  TrapRows(const DecisionGraph& graph, const std::vector<std::uint32_t>& trap_of, ProgramBuilder& program)
      : graph_(graph),
        trap_of_(trap_of),
        program_(program),
        permits_{std::vector<Sum>(trap_of.size()), std::vector<Sum>(trap_of.size())},
        visited_(trap_of.size()) {}

  Permits add() && {
    mark_visited();
    std::map<std::uint32_t, Members> components;
    for (std::uint32_t node = 0; node < trap_of_.size(); ++node) {
      if (trap_of_[node] != kNone) components[trap_of_[node]].push_back(node);
    }
    for (const auto& component : components) {
      if (component.second.size() > 1) add_component(component.second);
    }
    return std::move(permits_);
  }

 private:
  using Idling = DecisionGraph::Idling;
  using Move = DecisionGraph::Move;
  using Members = std::vector<std::uint32_t>;

  [[nodiscard]] bool stays(std::uint32_t node, const Move& move) const {
    return move.link.node != kNone && trap_of_[move.link.node] == trap_of_[node];
  }

  template <class Visit>
  void for_each_move(const Members& members, const Visit& visit) const {
    for (const std::uint32_t node : members) {
      const std::vector<Move>& moves = graph_.nodes[node].moves;
      for (std::size_t index = 0; index < moves.size(); ++index)
        visit(node, moves[index], fmt::format("{}_{}", node, index));
    }
  }

  // Where idling is forbidden, each node on the way to a possible trap gets a variable that is 1 if a run
  // comes by.
  void mark_visited() {
    std::vector<Edge> backwards;
    Members dangers;
    for (std::uint32_t node = 0; node < trap_of_.size(); ++node) {
      if (graph_.nodes[node].idling != Idling::forbidden) continue;
      if (trap_of_[node] != kNone) dangers.push_back(node);
      for_each_link(graph_.nodes[node],
                    [&](const DecisionGraph::Link& link) { backwards.emplace_back(link.node, node); });
    }
    const std::vector<bool> is_on_way = reachable(trap_of_.size(), backwards, std::move(dangers));
    Members on_way = indices(trap_of_.size());
    std::erase_if(on_way, [&](std::uint32_t node) { return !is_on_way[node]; });
    for (const DecisionGraph::Link& root : graph_.roots) {
      if (root.node != kNone && is_on_way[root.node]) visited_[root.node] = {1};
    }
    for (const std::uint32_t node : on_way) {
      if (visited_[node].constant.is_zero())
        visited_[node] = program_.variable(fmt::format("seen{}", node), 1);
      if (!can_idle(graph_.nodes[node])) continue;
      Sum active;
      for (const Move& move : graph_.nodes[node].moves) active += program_.on(move.control);
      program_.require_at_most(fmt::format("alive{}", node), visited_[node], active);
    }
    for_each_move(on_way, [&](std::uint32_t node, const Move& move, const std::string& tag) {
      if (move.link.node == kNone || !is_on_way[move.link.node] || visited_[move.link.node].entries.empty())
        return;
      program_.require_at_most("next" + tag, visited_[node],
                               visited_[move.link.node] + program_.off(move.control));
    });
  }

  void add_component(const Members& members) {
    const DecisionGraph::Node& first = graph_.nodes[members.front()];
    bool gains = false;
    for_each_move(members, [&](std::uint32_t node, const Move& move, const std::string& /*tag*/) {
      gains = gains || (stays(node, move) && move.link.gain.sign() > 0);
    });
    if (first.idling == Idling::allowed) {
      permit_stops(members);
      if (std::ranges::any_of(members,
                              [&](std::uint32_t node) { return graph_.nodes[node].idle != first.idle; }))
        require_recurrence(members);
    }
    if (!gains && first.idling != Idling::forbidden) return;
    for (const std::uint32_t node : members) {
      if (first.idling != Idling::forbidden)
        visited_[node] = program_.variable(fmt::format("seen{}", node), 1);
      if (gains) permits_.to_move[node] = visited_[node];
    }
    require_way_out(members);
  }

  // A run may stop where it can neither leave the component nor gain anything in it. If all members have the
  // same idle link, that is what the run is worth.
  void permit_stops(const Members& members) {
    std::vector<Sum>& shut = permits_.to_stop;
    for (const std::uint32_t node : members) shut[node] = program_.variable(fmt::format("shut{}", node), 1);
    for_each_move(members, [&](std::uint32_t node, const Move& move, const std::string& tag) {
      const Sum next = stays(node, move) && move.link.gain.is_zero() ? shut[move.link.node] : Sum();
      program_.require_at_most("closed" + tag, shut[node], next + program_.off(move.control));
    });
  }

  // Otherwise it may stop only in the trap itself, where each active move lies on a cycle of such moves. One
  // cycle for each move adds up to a circulation that stays within the capacity.
  void require_recurrence(const Members& members) {
    std::size_t capacity = 0;
    for (const std::uint32_t node : members) capacity += graph_.nodes[node].moves.size();
    std::map<std::uint32_t, Sum> surplus;
    for_each_move(members, [&](std::uint32_t node, const Move& move, const std::string& tag) {
      if (!stays(node, move)) return;
      const Sum round = carrier("round" + tag, move, capacity);
      program_.require_at_most("cycle" + tag, permits_.to_stop[node], round + program_.off(move.control));
      surplus[node] += round;
      surplus[move.link.node] += -1 * round;
    });
    for (const auto& [node, sum] : surplus) program_.require_equal(fmt::format("circle{}", node), sum, {});
  }

  // Each visited member sends a unit along active moves, out of the component or to where a run may stop.
  void require_way_out(const Members& members) {
    std::map<std::uint32_t, Sum> sent;
    for_each_move(members, [&](std::uint32_t node, const Move& move, const std::string& tag) {
      if (!stays(node, move)) {
        sent[node] += members.size() * program_.on(move.control);
        return;
      }
      const Sum path = carrier("path" + tag, move, members.size());
      sent[node] += path;
      sent[move.link.node] += -1 * path;
    });
    for (const std::uint32_t node : members) {
      program_.require_at_most(fmt::format("leave{}", node), visited_[node],
                               sent[node] + members.size() * permits_.to_stop[node]);
    }
  }

  // A variable up to the capacity, which is 0 unless the move is active.
  Sum carrier(const std::string& name, const Move& move, std::size_t capacity) {
    Sum carried = program_.variable(name, capacity);
    if (move.control != kNone)
      program_.require_at_most("if_" + name, carried, capacity * program_.on(move.control));
    return carried;
  }

  const DecisionGraph& graph_;
  const std::vector<std::uint32_t>& trap_of_;
  ProgramBuilder& program_;
  Permits permits_;
  std::vector<Sum> visited_;  // per node
};

}  // namespace

Permits add_trap_rows(const DecisionGraph& graph, const std::vector<std::uint32_t>& trap_of,
                      ProgramBuilder& program) {
  return TrapRows(graph, trap_of, program).add();
}

}  // namespace sdpn::lp
