// The classic refinement (de Alfaro, "Formal verification of probabilistic systems", 1997): split the
// candidates into strong components, drop the nodes that are forced out of theirs, and repeat. Every end
// component stays inside one candidate set throughout.
#include "libsdpn/analysis/decisions/end_components.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "libsdpn/support/graph.hpp"

namespace sdpn {

std::vector<std::uint32_t> end_components(const Rows<Arrow>& arrows) {
  std::vector<std::uint32_t> set_of(arrows.size(), 0);
  for (bool is_split = false;; is_split = true) {
    std::vector<std::uint32_t> leaving;
    std::vector<Edge> forced;  // to, from
    for (std::uint32_t node = 0; node < arrows.size(); ++node) {
      for (const Arrow& arrow : arrows[node]) {
        if (arrow.optional || set_of[node] == kNone) continue;
        if (arrow.to == kNone || set_of[arrow.to] != set_of[node]) {
          leaving.push_back(node);
        } else {
          forced.emplace_back(arrow.to, node);
        }
      }
    }
    if (is_split && leaving.empty()) return set_of;
    const std::vector<bool> dropped = reachable(arrows.size(), forced, std::move(leaving));
    for (std::uint32_t node = 0; node < arrows.size(); ++node)
      set_of[node] = dropped[node] ? kNone : set_of[node];
    if (std::ranges::count(set_of, kNone) == std::ssize(set_of)) return set_of;

    std::vector<Edge> edges;
    for (std::uint32_t node = 0; node < arrows.size(); ++node) {
      for (const Arrow& arrow : arrows[node]) {
        if (set_of[node] != kNone && arrow.to != kNone && set_of[arrow.to] == set_of[node])
          edges.emplace_back(node, arrow.to);
      }
    }
    const Rows<std::uint32_t> components = strong_components(arrows.size(), edges);
    for (std::uint32_t index = 0; index < components.size(); ++index) {
      for (const std::uint32_t node : components[index])
        set_of[node] = set_of[node] == kNone ? kNone : components[index].front();
    }
  }
}

// A node is doomed if it has no path out past those that are, or must follow an arrow to one.
std::vector<bool> doomed_nodes(const Rows<Arrow>& arrows) {
  std::vector<std::pair<std::uint32_t, Arrow>> reversed;
  std::vector<std::uint32_t> leaving;
  for (std::uint32_t node = 0; node < arrows.size(); ++node) {
    for (const Arrow& arrow : arrows[node]) {
      if (arrow.to == kNone) leaving.push_back(node);
      if (arrow.to != kNone) reversed.push_back({arrow.to, {node, arrow.optional}});
    }
  }
  const Rows<Arrow> back = Rows<Arrow>::grouped(arrows.size(), reversed);
  std::vector<bool> doomed(arrows.size());
  const auto spread = [&](std::vector<std::uint32_t> pending, bool by_optional, std::vector<bool>& found) {
    while (!pending.empty()) {
      const std::uint32_t node = pending.back();
      pending.pop_back();
      if (found[node]) continue;
      found[node] = true;
      for (const Arrow& arrow : back[node]) {
        if (by_optional || !arrow.optional) pending.push_back(arrow.to);
      }
    }
  };
  while (true) {
    std::vector<bool> is_settled = doomed;
    spread(leaving, true, is_settled);
    std::vector<std::uint32_t> shut_in = indices(arrows.size());
    std::erase_if(shut_in, [&](std::uint32_t node) { return is_settled[node]; });
    if (shut_in.empty()) return doomed;
    spread(std::move(shut_in), false, doomed);
  }
}

}  // namespace sdpn
