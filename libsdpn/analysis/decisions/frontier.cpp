// Dynamic programming along one causal order of the cells, as in a path decomposition. Before each cell, all
// that the past means to the future is the frontier: the marked places that a later cell or an unpaid reward
// still needs. A forward pass lists the frontiers that can occur, and a backward pass makes a node of each at
// which the cell makes a difference. In a SAFC net the order of firing changes no constant policy's value, so
// any causal order will do.
#include "libsdpn/analysis/decisions/frontier.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "libsdpn/analysis/decisions/indispensable.hpp"
#include "libsdpn/analysis/decisions/walk_order.hpp"
#include "libsdpn/support/graph.hpp"

namespace sdpn {
namespace {

using Link = DecisionGraph::Link;

// One pass over the cells that some reward terms depend on. Initially marked places are in no term and no
// frontier.
class Walk {
 public:
  Walk(const Safc& safc, std::span<const Reward> terms, const Budget& budget)
      : net_(safc.net()),
        cells_(safc.cells),
        budget_(budget),
        order_(causes_in_order(safc, terms)),
        due_(order_.size()),
        required_(order_.size()),
        one_required_(order_.size()) {
    const Cells& cells = safc.cells;
    std::unordered_map<CellId, std::uint32_t> step_of;
    for (std::uint32_t step = 0; step < order_.size(); ++step) {
      step_of[order_[step]] = step;
      for (const Arc& arc : cells.inputs(order_[step])) {
        if (net_.tokens(arc.place) == 0) needed_until_[arc.place] = step;
      }
    }
    const auto settled_at = [&](PlaceId place) {
      std::uint32_t last = 0;
      for (const TransitionId producer : cells.producers(place))
        last = std::max(last, step_of.at(cells.cell_of(producer)));
      return last;
    };

    for (const Reward& term : terms) {
      std::uint32_t last = 0;
      for (const PlaceId place : term.places) last = std::max(last, settled_at(place));
      due_[last].push_back(&term);
      for (const PlaceId place : term.places) needed_until_[place] = std::max(needed_until_[place], last);
    }
    if (terms.size() > 1) return;
    // A lone term lets the walk drop the frontiers that cannot pay it any more.
    for (const PlaceId place : indispensable_places(cells, terms.front()))
      required_[settled_at(place)].push_back(place);
    std::unordered_map<std::uint32_t, std::uint32_t> last_step_of;
    for (std::uint32_t step = 0; step < order_.size(); ++step)
      last_step_of[safc.groups.group_of(order_[step])] = step;
    const auto groups = indispensable_groups(safc, terms.front(), order_);
    for (const auto& needed : needed_until_) {
      const std::uint32_t group = sole_group(safc, needed.first);
      if (groups.contains(group)) one_required_[last_step_of.at(group)].insert(needed.first);
    }
  }

  // Finds the frontiers, unless that uses up the allowance of work.
  bool explore(std::size_t& allowance) {
    Interner<PlaceId> frontiers;
    frontiers.intern({});
    if (!spend(allowance, order_.size())) return false;
    for (std::uint32_t step = 0; step < order_.size(); ++step) {
      Interner<PlaceId> next;
      Rows<Link>& layer = layers_.emplace_back();
      for (std::uint32_t index = 0; index < frontiers.size(); ++index) {
        budget_.check_at(index);
        if (!spend(allowance, 1 + frontiers[index].size() / 8)) return false;
        add_moves(step, frontiers[index], next, layer);
      }
      frontiers = std::move(next);
    }
    return true;
  }

  // Frontiers whose cell makes no difference get no node, and equal nodes are shared.
  void add_to(DecisionGraph& graph) const {
    std::vector<Link> later(1);  // after the last step no place matters
    for (std::size_t step = order_.size(); step-- > 0;) {
      std::vector<Link> here;
      std::unordered_multimap<std::size_t, std::uint32_t> nodes_by_hash;
      for (std::uint32_t index = 0; index < layers_[step].size(); ++index) {
        budget_.check_at(index);
        std::vector<Link> links;
        for (const Link& move : layers_[step][index]) {
          links.push_back(
              move.node == kNone ? move : Link{move.gain + later[move.node].gain, later[move.node].node});
        }
        const bool all_alike = std::ranges::count(links, links.front()) == std::ssize(links);
        here.push_back(all_alike
                           ? links.front()
                           : Link{0, shared_node(graph, nodes_by_hash, order_[step], std::move(links))});
      }
      later = std::move(here);
    }
    graph.roots.push_back(later.front());
  }

 private:
  static bool spend(std::size_t& allowance, std::size_t work) {
    if (work > allowance) return false;
    allowance -= work;
    return true;
  }

  // One move per transition, and one more if the cell can stay idle; only that one if it is not enabled.
  void add_moves(std::uint32_t step, std::span<const PlaceId> frontier, Interner<PlaceId>& next,
                 Rows<Link>& layer) const {
    const CellId cell = order_[step];
    const bool enabled = std::ranges::all_of(cells_.inputs(cell), [&](const Arc& arc) {
      return net_.tokens(arc.place) > 0 || std::ranges::binary_search(frontier, arc.place);
    });
    bool can_idle = true;
    for (const TransitionId transition :
         enabled ? cells_.transitions(cell) : std::span<const TransitionId>()) {
      layer.push(move(step, frontier, net_.outputs(transition), next));
      can_idle = can_idle && net_.is_controllable(transition);
    }
    if (can_idle) layer.push(move(step, frontier, {}, next));
    layer.close_row();
  }

  Link move(std::uint32_t step, std::span<const PlaceId> frontier, std::span<const Arc> outputs,
            Interner<PlaceId>& next) const {
    std::vector<PlaceId> marked = to_vector(frontier);
    for (const Arc& arc : outputs) {
      if (needed_until_.contains(arc.place)) marked.push_back(arc.place);
    }
    sort_unique(marked);
    const auto is_marked = [&](PlaceId place) { return std::ranges::binary_search(marked, place); };
    if (!std::ranges::all_of(required_[step], is_marked)) return {};
    const auto will_do = [&](PlaceId place) { return one_required_[step].contains(place); };
    if (!one_required_[step].empty() && std::ranges::none_of(marked, will_do)) return {};
    Rational gain;
    for (const Reward* term : due_[step]) {
      if (std::ranges::includes(marked, term->places)) gain += term->value;
    }
    std::erase_if(marked, [&](PlaceId place) { return needed_until_.at(place) <= step; });
    return {std::move(gain), next.intern(marked).index};
  }

  std::uint32_t shared_node(DecisionGraph& graph,
                            std::unordered_multimap<std::size_t, std::uint32_t>& nodes_by_hash, CellId cell,
                            std::vector<Link> links) const {
    std::size_t hash = 0;
    for (const Link& link : links) hash = (hash * 31 + link.gain.hash()) * 31 + link.node;
    DecisionGraph::Node node;
    for (const TransitionId transition : cells_.transitions(cell)) {
      node.moves.push_back({net_.rate(transition), net_.is_controllable(transition) ? transition : kNone,
                            std::move(links[node.moves.size()])});
    }
    if (links.size() > node.moves.size()) node.idle = std::move(links.back());
    for (auto [known, end] = nodes_by_hash.equal_range(hash); known != end; ++known) {
      if (graph.nodes[known->second] == node) return known->second;
    }
    graph.nodes.push_back(std::move(node));
    return nodes_by_hash.emplace(hash, count_of(graph.nodes) - 1)->second;
  }

  const Net& net_;
  const Cells& cells_;
  const Budget& budget_;
  std::vector<CellId> order_;
  std::vector<std::vector<const Reward*>> due_;  // per step, the terms whose places are settled after it
  std::vector<std::vector<PlaceId>> required_;   // per step, places without which nothing is paid any more
  std::vector<std::unordered_set<PlaceId>>
      one_required_;  // per step, if not empty: likewise, for any of them
  std::unordered_map<PlaceId, std::uint32_t> needed_until_;
  std::vector<Rows<Link>> layers_;  // per step and frontier; a link's node is a frontier of the next step
};

// Drops marked places from the terms, and terms that cannot be paid. Those left without a place become roots.
std::vector<Reward> open_terms(const Cells& cells, DecisionGraph& graph) {
  std::vector<Reward> terms;
  for (Reward term : cells.net().rewards()) {
    std::erase_if(term.places, [&](PlaceId place) { return cells.net().tokens(place) > 0; });
    if (term.places.empty()) {
      graph.roots.push_back({term.value, kNone});
    } else if (std::ranges::none_of(term.places,
                                    [&](PlaceId place) { return cells.producers(place).empty(); })) {
      terms.push_back(std::move(term));
    }
  }
  // Earlier terms first, so that the walk can close them before it goes deeper.
  std::ranges::stable_sort(terms, {}, [&](const Reward& term) {
    CellId last = 0;
    for (const PlaceId place : term.places)
      last = std::max(last, cells.cell_of(cells.producers(place).back()));
    return last;
  });
  return terms;
}

// Terms are in one part if they share a cause.
std::vector<std::vector<Reward>> independent_parts(const Cells& cells, const std::vector<Reward>& terms) {
  const std::uint32_t term_count = count_of(terms);  // cells are numbered after them
  std::vector<Edge> edges;
  std::vector<bool> is_cause(cells.size());
  const auto depend = [&](std::uint32_t node, PlaceId place) {
    if (cells.net().tokens(place) > 0) return;
    for (const TransitionId producer : cells.producers(place)) {
      edges.emplace_back(node, term_count + cells.cell_of(producer));
      is_cause[cells.cell_of(producer)] = true;
    }
  };
  for (std::uint32_t term = 0; term < term_count; ++term) {
    for (const PlaceId place : terms[term].places) depend(term, place);
  }
  for (CellId cell = cells.size(); cell-- > 0;) {
    if (!is_cause[cell]) continue;
    for (const Arc& arc : cells.inputs(cell)) depend(term_count + cell, arc.place);
  }
  const Rows<std::uint32_t> components = connected_components(term_count + cells.size(), edges);
  std::vector<std::vector<Reward>> parts;
  for (std::uint32_t index = 0; index < components.size() && components[index].front() < term_count;
       ++index) {
    std::vector<Reward>& part = parts.emplace_back();
    for (const std::uint32_t node : components[index]) {
      if (node < term_count) part.push_back(terms[node]);
    }
  }
  return parts;
}

bool try_walks(const Safc& safc, std::span<const Reward> part, std::size_t terms_per_walk,
               std::size_t allowance, DecisionGraph& graph, const Budget& budget) {
  std::vector<Walk> walks;
  for (std::size_t first = 0; first < part.size(); first += terms_per_walk) {
    if (!walks.emplace_back(safc, part.subspan(first, terms_per_walk), budget).explore(allowance))
      return false;
  }
  for (const Walk& walk : walks) walk.add_to(graph);
  return true;
}

// `may_try` is asked before each attempt, with its allowance and the number of terms.
template <class MayTry>
std::optional<DecisionGraph> walk_parts(const Safc& safc, const Budget& budget, const MayTry& may_try) {
  DecisionGraph graph;
  for (const std::vector<Reward>& part : independent_parts(safc.cells, open_terms(safc.cells, graph))) {
    // Both ways get the same growing allowance, so the one that wins is at most twice the smaller.
    for (std::size_t allowance = 8 * part.size() + 64;; allowance *= 2) {
      if (!may_try(static_cast<double>(allowance), part.size())) return std::nullopt;
      if (try_walks(safc, part, part.size(), allowance, graph, budget)) break;
      if (part.size() > 1 && try_walks(safc, part, 1, allowance, graph, budget)) break;
    }
  }
  return graph;
}

}  // namespace

DecisionGraph frontier_graph(const Safc& safc, const Budget& budget) {
  const auto within_size_limit = [&](double allowance, std::size_t terms) {
    budget.require_size(4 * (allowance - 8 * static_cast<double>(safc.net().arc_count() + terms)),
                        "the frontiers of the net's cells",
                        "too many places matter at once, which pnml2bn does not mind");
    return true;
  };
  return walk_parts(safc, budget, within_size_limit).value();
}

std::optional<DecisionGraph> frontier_graph_within(const Safc& safc, double steps, const Budget& budget) {
  return walk_parts(safc, budget,
                    [&](double allowance, std::size_t /*terms*/) { return (steps -= allowance) >= 0; });
}

}  // namespace sdpn
