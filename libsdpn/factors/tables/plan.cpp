// Greedy elimination orders by several rules, and then with random ties (Kask, Gelfand, Otten and Dechter,
// 2011). Any order is correct. The attempts are seeded and counted, so the plan is the same on every run.
#include "libsdpn/factors/tables/plan.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <queue>
#include <span>
#include <utility>

#include "libsdpn/support/random.hpp"

namespace sdpn::solving {
namespace {

// A bit matrix while that is small, since the fill of a variable asks for many pairs. Otherwise a hash table
// with linear probing, which unlike std::unordered_set allocates nothing for an edge.
class EdgeSet {
 public:
  explicit EdgeSet(std::size_t nodes)
      : nodes_(nodes),
        matrix_(is_small() ? nodes * nodes : 0),
        slots_(is_small() ? 0 : std::bit_ceil(8 * nodes)) {}

  [[nodiscard]] bool has(Var a, Var b) const {
    return is_small() ? matrix_[key(a, b)] : slots_[slot_of(key(a, b))] != kEmpty;
  }
  void add(Var a, Var b) {
    if (is_small()) {
      matrix_[key(a, b)] = true;
      return;
    }
    slots_[slot_of(key(a, b))] = key(a, b);
    if (2 * ++hashed_ < slots_.size()) return;
    for (const std::uint64_t edge : std::exchange(slots_, std::vector<std::uint64_t>(2 * slots_.size()))) {
      if (edge != kEmpty) slots_[slot_of(edge)] = edge;
    }
  }

 private:
  static constexpr std::size_t kMostForMatrix = 4096;
  static constexpr std::uint64_t kEmpty = 0;  // no edge joins a node to itself

  [[nodiscard]] bool is_small() const { return nodes_ <= kMostForMatrix; }
  [[nodiscard]] std::uint64_t key(Var a, Var b) const { return std::min(a, b) * nodes_ + std::max(a, b); }
  [[nodiscard]] std::size_t slot_of(std::uint64_t edge) const {
    constexpr std::uint64_t kGoldenRatio = 0x9e3779b97f4a7c15;
    std::size_t slot = (edge * kGoldenRatio) >> (std::countl_zero(std::uint64_t{slots_.size()}) + 1);
    while (slots_[slot] != kEmpty && slots_[slot] != edge) slot = (slot + 1) & (slots_.size() - 1);
    return slot;
  }

  std::size_t nodes_;
  std::vector<bool> matrix_;
  std::vector<std::uint64_t> slots_;
  std::size_t hashed_ = 0;
};

// The greedy rules open many fronts at once, which on a grid ends far wider than one sweep in causal order.
enum class Heuristic : std::uint8_t { smallest_table, weighted_fill, fewest_edges, sweep };

class GreedyOrder {
 public:
  GreedyOrder(Sizes sizes, const Rows<Var>& scopes, const PlanRequest& request, Heuristic heuristic,
              std::uint64_t seed)
      : sizes_(sizes),
        request_(request),
        heuristic_(heuristic),
        noisy_(seed != 0),
        random_(seed),
        edges_(sizes.size()),
        nodes_(sizes.size()) {
    for (std::uint32_t index = 0; index < scopes.size(); ++index) connect(scopes[index]);
    plan_.load.resize(sizes.size());
  }

  Plan run(double ceiling, const Budget& budget) && {
    touched_ = indices(sizes_.size());
    while (plan_.order.size() < sizes_.size()) {
      budget.check_at(plan_.order.size());
      sort_unique(touched_);
      for (const Var variable : touched_) enqueue(variable);
      touched_.clear();
      const Var next = dequeue();
      if (!eliminate(next, ceiling)) {
        plan_.cost = kUnaffordable;
        break;
      }
    }
    return std::move(plan_);
  }

 private:
  // No bucket over more variables can be afforded, so their scores need not be exact.
  static constexpr std::uint32_t kMostNeighbours = 64;
  static constexpr double kBeyondAnyScore = 1e100;

  struct Node {
    std::vector<Var> neighbours;  // may list eliminated ones
    std::uint32_t degree = 0;
    std::uint32_t version = 0;
    bool eliminated = false;
    std::vector<std::uint32_t> tables;  // new tables over this variable
  };
  struct Candidate {
    bool postponed;
    double score;
    double entries;
    Var variable;
    std::uint32_t version;

    auto operator<=>(const Candidate&) const = default;
  };

  [[nodiscard]] bool counts_fill() const {
    return heuristic_ == Heuristic::weighted_fill || heuristic_ == Heuristic::fewest_edges;
  }

  std::span<const Var> neighbours(Var variable) {
    std::vector<Var>& list = nodes_[variable].neighbours;
    if (list.size() != nodes_[variable].degree)
      std::erase_if(list, [&](Var other) { return nodes_[other].eliminated; });
    return list;
  }

  void connect(std::span<const Var> clique) {
    for (std::size_t i = 0; i < clique.size(); ++i) {
      for (const Var other : clique.first(i)) {
        if (!edges_.has(clique[i], other)) add_edge(clique[i], other);
      }
    }
  }

  void add_edge(Var a, Var b) {
    if (nodes_[a].degree > nodes_[b].degree) std::swap(a, b);
    if (counts_fill() && !plan_.order.empty() && nodes_[a].degree <= kMostNeighbours) {
      for (const Var shared : neighbours(a)) {
        if (edges_.has(shared, b)) touched_.push_back(shared);  // its fill falls
      }
    }
    edges_.add(a, b);
    for (const auto& [from, to] : {std::pair(a, b), std::pair(b, a)}) {
      nodes_[from].neighbours.push_back(to);
      ++nodes_[from].degree;
    }
  }

  double fill_of(Var variable) {
    const auto around = neighbours(variable);
    double fill = 0;
    for (std::size_t i = 0; i < around.size(); ++i) {
      for (const Var other : around.first(i)) {
        if (edges_.has(around[i], other)) continue;
        fill += heuristic_ == Heuristic::weighted_fill
                    ? static_cast<double>(sizes_[around[i]]) * sizes_[other]
                    : 1;
      }
    }
    return fill;
  }

  void enqueue(Var variable) {
    Node& node = nodes_[variable];
    double entries = kUnaffordable;
    double score = kBeyondAnyScore * node.degree;
    if (node.degree <= kMostNeighbours) {
      entries = entries_over(neighbours(variable), sizes_) * sizes_[variable];
      score = counts_fill()                    ? fill_of(variable)
              : heuristic_ == Heuristic::sweep ? variable
                                               : entries / sizes_[variable];
      if (noisy_) score *= 1 + random_.below(64) / 128.0;
    }
    const bool late = !request_.late.empty() && request_.late[variable];
    queue_.push({late || entries > request_.patience, score, entries, variable, ++node.version});
  }

  Var dequeue() {
    while (true) {
      const Candidate top = queue_.top();
      queue_.pop();
      if (top.version == nodes_[top.variable].version) return top.variable;
    }
  }

  bool eliminate(Var variable, double ceiling) {
    const std::vector<Var> around = to_vector(neighbours(variable));
    const double table = entries_over(around, sizes_);
    const double bucket = table * sizes_[variable];
    plan_.cost += bucket;
    plan_.load[variable] += bucket;
    for (const Var other : around) plan_.load[other] += bucket;
    if (plan_.cost >= ceiling) return false;

    plan_.order.push_back(variable);
    plan_.width = std::max(plan_.width, around.size());
    plan_.total_entries += table;
    live_entries_ += table;
    plan_.peak_entries = std::max(plan_.peak_entries, live_entries_);
    for (const std::uint32_t used : nodes_[variable].tables)
      live_entries_ -= std::exchange(table_entries_[used], 0);
    nodes_[variable].eliminated = true;
    for (const Var other : around) {
      --nodes_[other].degree;
      nodes_[other].tables.push_back(count_of(table_entries_));
    }
    table_entries_.push_back(table);
    touched_ = around;
    connect(around);
    return true;
  }

  Sizes sizes_;
  const PlanRequest& request_;
  Heuristic heuristic_;
  bool noisy_;
  Random random_;
  EdgeSet edges_;
  std::vector<Node> nodes_;
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue_;
  std::vector<Var> touched_;
  std::vector<double> table_entries_;  // per new table; 0 once it is used up
  double live_entries_ = 0;
  Plan plan_;
};

}  // namespace

Plan plan_elimination(Sizes sizes, const Rows<Var>& scopes, const PlanRequest& request,
                      const Budget& budget) {
  constexpr std::array kHeuristics = {Heuristic::smallest_table, Heuristic::weighted_fill,
                                      Heuristic::fewest_edges, Heuristic::sweep};

  // One attempt takes about as long as this many bucket entries per variable; planning gets a third of the
  // time.
  constexpr double kEntriesPerVariable = 3 * 2000;
  const double attempt_cost = kEntriesPerVariable * static_cast<double>(sizes.size());

  Plan best = GreedyOrder(sizes, scopes, request, kHeuristics[0], 0).run(request.ceiling, budget);
  for (std::uint32_t attempt = 1; attempt < request.most_attempts && attempt * attempt_cost < best.cost;
       ++attempt) {
    if (attempt == kHeuristics.size() && best.cost == kUnaffordable) break;
    const std::uint64_t seed = attempt < kHeuristics.size() ? 0 : attempt;
    const Heuristic heuristic = kHeuristics.at(
        seed == 0 ? attempt : attempt % (kHeuristics.size() - 1));  // noise does not help a sweep
    Plan next = GreedyOrder(sizes, scopes, request, heuristic, seed)
                    .run(std::min(best.cost, request.ceiling), budget);
    if (next.cost < best.cost) best = std::move(next);
  }
  return best;
}

}  // namespace sdpn::solving
