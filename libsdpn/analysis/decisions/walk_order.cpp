// A greedy schedule, in the manner of register allocation for an expression: causes come right before their
// effects, and what frees a waiting place goes at once. Any causal order is correct; this one only keeps the
// frontiers few.
#include "libsdpn/analysis/decisions/walk_order.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "libsdpn/support/graph.hpp"

namespace sdpn {
namespace {

// Exclusive cells read and write the same information, as the rows of a table do, so they go as one block.
struct Blocks {
  Rows<CellId> cells;
  Rows<std::uint32_t> causes;  // the deepest last
  Rows<std::uint32_t> effects;
  std::vector<std::uint32_t> goals;  // those that mark the terms' places, term by term
};

Blocks blocks_for(const Safc& safc, std::span<const Reward> terms) {
  const Cells& cells = safc.cells;
  std::unordered_map<std::uint32_t, std::uint32_t> block_of_group;
  std::unordered_set<CellId> entered;
  std::vector<Edge> members;
  std::vector<std::uint32_t> group_of_block;
  const auto for_producers = [&](PlaceId place, const auto& visit) {
    if (cells.net().tokens(place) > 0) return;
    for (const TransitionId producer : cells.producers(place)) {
      const CellId cell = cells.cell_of(producer);
      const auto [entry, is_new] =
          block_of_group.try_emplace(safc.groups.group_of(cell), count_of(group_of_block));
      if (is_new) group_of_block.push_back(entry->first);
      if (entered.insert(cell).second) members.emplace_back(entry->second, cell);
      visit(entry->second);
    }
  };

  Blocks blocks;
  const auto group = [&](std::uint32_t block) { return group_of_block[block]; };
  for (const Reward& term : terms) {
    const std::size_t first = blocks.goals.size();
    for (const PlaceId place : term.places)
      for_producers(place, [&](std::uint32_t block) { blocks.goals.push_back(block); });
    std::ranges::sort(std::span(blocks.goals).subspan(first), std::greater(), group);
  }
  std::vector<Edge> edges;
  for (std::size_t next = 0; next < members.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows
    const Edge member = members[next];
    for (const Arc& arc : cells.inputs(member.second))
      for_producers(arc.place, [&](std::uint32_t cause) { edges.emplace_back(member.first, cause); });
  }
  std::ranges::sort(members);
  std::ranges::sort(edges, {}, [&](const Edge& edge) { return Edge(edge.first, group(edge.second)); });
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  blocks.cells = Rows<CellId>::grouped(count_of(group_of_block), members);
  blocks.causes = Rows<std::uint32_t>::grouped(count_of(group_of_block), edges);
  for (Edge& edge : edges) std::swap(edge.first, edge.second);
  blocks.effects = Rows<std::uint32_t>::grouped(count_of(group_of_block), edges);
  return blocks;
}

// Depth first, and the deepest cause first, since the others' outputs would have to wait for it. A block that
// has no effects, or is the last to need one of its causes, widens nothing and goes as soon as it can.
class Scheduler {
 public:
  explicit Scheduler(Blocks blocks)
      : blocks_(std::move(blocks)), done_(blocks_.cells.size()), frees_(blocks_.cells.size()) {
    for (std::uint32_t block = 0; block < blocks_.cells.size(); ++block) {
      open_causes_.push_back(blocks_.causes[block].size());
      open_effects_.push_back(blocks_.effects[block].size());
      frees_[block] = open_effects_.back() == 0;
    }
  }

  std::vector<CellId> run() && {
    for (const std::uint32_t goal : blocks_.goals) {
      for (pending_ = {goal}; !pending_.empty();) {
        const std::uint32_t block = pending_.back();
        if (open_causes_[block] > 0) {
          append(pending_, blocks_.causes[block]);
          continue;
        }
        pending_.pop_back();
        if (!done_[block]) take(block);
      }
    }
    return std::move(order_);
  }

 private:
  void take(std::uint32_t block) {
    done_[block] = true;
    append(order_, blocks_.cells[block]);
    for (const std::uint32_t effect : blocks_.effects[block]) {
      if (--open_causes_[effect] == 0 && frees_[effect]) pending_.push_back(effect);
    }
    favour_last_effect(block);
    for (const std::uint32_t cause : blocks_.causes[block]) {
      --open_effects_[cause];
      favour_last_effect(cause);
    }
  }

  void favour_last_effect(std::uint32_t cause) {
    if (open_effects_[cause] != 1) return;
    const std::uint32_t last =
        *std::ranges::find_if(blocks_.effects[cause], [&](std::uint32_t effect) { return !done_[effect]; });
    frees_[last] = true;
    if (open_causes_[last] == 0) pending_.push_back(last);
  }

  Blocks blocks_;
  std::vector<bool> done_;
  std::vector<bool> frees_;
  std::vector<std::size_t> open_causes_;
  std::vector<std::size_t> open_effects_;
  std::vector<std::uint32_t> pending_;
  std::vector<CellId> order_;
};

}  // namespace

std::vector<CellId> causes_in_order(const Safc& safc, std::span<const Reward> terms) {
  return Scheduler(blocks_for(safc, terms)).run();
}

}  // namespace sdpn
