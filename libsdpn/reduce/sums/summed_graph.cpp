// A cell fires at most once, so who would win it can be drawn beforehand, independently of all else. Only
// that draw depends on the policy. Each reward is then a sum of products over these winners and the chance
// variables, and bucket elimination sums the latter out exactly. The graph asks for the variables that are
// left one by one, and multiplies by each table once its variables are known.
#include "libsdpn/reduce/sums/summed_graph.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/factors/lowering/decision_network.hpp"
#include "libsdpn/factors/tables/arithmetic.hpp"
#include "libsdpn/factors/tables/buckets.hpp"
#include "libsdpn/reduce/sums/schedule.hpp"

namespace sdpn {
namespace solving {
namespace {

using Link = DecisionGraph::Link;

// Per utility, the nodes that it depends on, ascending. Nothing if they overlap so much that summing each
// utility on its own would be far from linear.
std::optional<std::vector<std::vector<Var>>> ancestries(const DecisionNetwork& network) {
  std::size_t most = 4 * (network.nodes.size() + network.utilities.size()) + (1 << 14);
  std::vector<std::vector<Var>> all;
  std::vector<std::uint32_t> seen_by(network.nodes.size(), kNone);
  for (const Utility& utility : network.utilities) {
    std::vector<Var> found;
    const auto visit = [&](std::span<const Var> variables) {
      for (const Var variable : variables) {
        if (std::exchange(seen_by[variable], count_of(all)) != all.size()) found.push_back(variable);
      }
    };
    for (const ExactTable& factor : utility.factors) visit(factor.scope);
    for (std::size_t next = 0; next < found.size();) visit(network.nodes[found[next++]].parents());
    if (found.size() > most) return std::nullopt;
    most -= found.size();
    std::ranges::sort(found);
    all.push_back(std::move(found));
  }
  return all;
}

// The utility's expectation is the product plus what is added to `constant`. A decision's index is its
// position among the ancestors, and the product is 0 at the values that it lacks.
Product expectation_of(Utility utility, std::span<const Var> ancestors, const DecisionNetwork& network,
                       Rational& constant, const Budget& budget) {
  if (utility.factors.size() == 1) {
    std::vector<Rational>& entries = utility.factors.front().values;
    const auto [lowest, highest] = std::ranges::minmax(entries);
    constant += utility.weight * lowest;
    if (lowest == highest) return {};
    for (Rational& entry : entries) entry = (entry - lowest) / (highest - lowest);
    utility.weight *= highest - lowest;
  }
  Product product = {utility.weight, sizes_of(ancestors, network.sizes), std::move(utility.factors), {}};
  for (Var local = 0; local < ancestors.size(); ++local) {
    const Node& node = network.nodes[ancestors[local]];
    if (node.is_decision()) {
      product.decisions.push_back({local, local, indices(product.sizes[local])});
    } else {
      product.factors.push_back(node.table);
    }
  }
  for (ExactTable& factor : product.factors) {
    for (Var& variable : factor.scope) variable = position_in_sorted(ancestors, variable);
  }
  return simplify(product, Assignment(ancestors.size(), kNone), Pruning::drop_hopeless_values, budget);
}

// The tables that are left, in whole numbers. Their scale goes into the weight.
void sum_out(Product& product, std::span<const Var> order, const Budget& budget) {
  const Resources resources = {budget};
  IntegerArithmetic arithmetic;
  Buckets<mpz_class, Times> buckets(order, product.sizes, resources);
  for (const ExactTable& factor : std::exchange(product.factors, {})) buckets.add(arithmetic.convert(factor));
  for (std::size_t step = 0; step < order.size(); ++step) {
    if (buckets.at(step).empty()) {
      product.weight *= product.sizes[order[step]];
    } else {
      buckets.add(buckets.eliminate(step, Plus()));
      buckets.release(step);
    }
  }
  std::vector<mpz_class> scalars;
  for (const Table<mpz_class>& table : buckets.at(order.size())) {
    if (table.scope.empty()) {
      scalars.push_back(table.values.front());
      continue;
    }
    ExactTable& left = product.factors.emplace_back(ExactTable{table.scope, {}});
    for (const mpz_class& entry : table.values) left.values.push_back(GmpBridge::from_integer(entry));
  }
  product.weight *=
      GmpBridge::from_fraction(IntegerArithmetic::product_of(std::move(scalars)), arithmetic.scale());
}

// Adds the nodes of products to a graph, from the last step to the first.
class GraphOfProducts {
 public:
  GraphOfProducts(const Net& net, const Winners& winners, const Budget& budget)
      : net_(net), winners_(winners), budget_(budget) {}

  void add(const Product& product, std::span<const Schedule::Step> steps, std::span<const Var> ancestors) {
    std::vector<std::uint32_t> step_of(product.sizes.size());
    for (std::uint32_t step = 0; step < steps.size(); ++step) step_of[steps[step].variable] = step;
    std::vector<TableList<Rational>> completed(steps.size());
    for (const ExactTable& factor : product.factors) {
      const Var last = std::ranges::max(factor.scope, {}, [&](Var variable) { return step_of[variable]; });
      completed[step_of[last]].push_back(&factor);
    }
    std::vector<const Product::Decision*> decisions(steps.size());
    for (const Product::Decision& decision : product.decisions)
      decisions[step_of[decision.variable]] = &decision;

    const std::size_t first_node = graph_.nodes.size();
    Table<Worth> rest = {{}, {{1}}};
    Assignment values(product.sizes.size());
    for (std::size_t step = steps.size(); step-- > 0;) {
      const auto& [variable, context] = steps[step];
      Table<Worth> here = {context, {}};
      const std::vector<std::uint32_t> radices = sizes_of(context, product.sizes);
      std::vector<std::uint32_t> setting(context.size());
      do {
        budget_.check_at(here.values.size());
        for (std::size_t i = 0; i < context.size(); ++i) values[context[i]] = setting[i];
        std::vector<Worth> outcomes;
        for (values[variable] = 0; values[variable] < product.sizes[variable]; ++values[variable])
          outcomes.push_back(times(entry_at(rest, values, product.sizes), completed[step], values, product));
        const Product::Decision* decision = decisions[step];
        here.values.push_back(decision == nullptr ? sum_of(outcomes)
                                                  : race_of(winners_.cells.at(ancestors[decision->index]),
                                                            *decision, outcomes));
      } while (next_setting(setting, radices));
      rest = std::move(here);
    }
    add_root(rest.values.front().factor * product.weight, rest.values.front().node, first_node);
  }

  DecisionGraph finish(const Rational& constant) && {
    graph_.roots.push_back({constant});
    sort_by_components(graph_);
    return std::move(graph_);
  }

 private:
  // The factor, which is not negative, times the node's value; kNone is worth 1.
  struct Worth {
    Rational factor;
    std::uint32_t node = kNone;

    bool operator==(const Worth&) const = default;
  };

  static Worth times(Worth worth, const TableList<Rational>& tables, const Assignment& values,
                     const Product& product) {
    for (const ExactTable* table : tables) worth.factor *= entry_at(*table, values, product.sizes);
    return worth.factor.is_zero() ? Worth() : std::move(worth);
  }

  std::uint32_t add_node(DecisionGraph::Node node) {
    graph_.nodes.push_back(std::move(node));
    return count_of(graph_.nodes) - 1;
  }

  // A link has no factor, so it multiplies by the chance of getting through.
  Link link_to(const Worth& worth, const Rational& unit) {
    const Rational share = worth.factor / unit;
    if (worth.node == kNone) return {share};
    if (share == 1) return {0, worth.node};
    return {0, add_node({{{share, kNone, {0, worth.node}}, {1 - share, kNone, {}}}})};
  }

  Worth sum_of(const std::vector<Worth>& outcomes) {
    Rational constant;
    Rational total;
    DecisionGraph::Node node;
    for (const Worth& outcome : outcomes) {
      (outcome.node == kNone ? constant : total) += outcome.factor;
      if (outcome.node != kNone) node.moves.push_back({outcome.factor, kNone, {0, outcome.node}});
    }
    if (node.moves.empty()) return {constant};
    if (node.moves.size() == 1 && constant.is_zero()) return {total, node.moves.front().link.node};
    for (DecisionGraph::Move& move : node.moves) move.link.gain = constant / total;
    return {total, add_node(std::move(node))};
  }

  Worth race_of(const CellOptions& cell, const Product::Decision& decision,
                const std::vector<Worth>& outcomes) {
    std::vector<Link> links(static_cast<std::size_t>(cell.count()));
    if (std::ranges::count(outcomes, outcomes.front()) == std::ssize(outcomes) &&
        (outcomes.size() == links.size() || outcomes.front().factor.is_zero()))
      return outcomes.front();
    Rational unit;
    for (const Worth& outcome : outcomes) {
      if (outcome.node != kNone) unit = std::max(unit, outcome.factor);
    }
    if (unit.is_zero()) unit = 1;
    for (std::size_t i = 0; i < outcomes.size(); ++i) links[decision.values[i]] = link_to(outcomes[i], unit);

    DecisionGraph::Node node;
    Rational free_rate;
    for (std::size_t i = 0; i < cell.members().size(); ++i) {
      const TransitionId transition = cell.members()[i].transition;
      if (cell.members()[i].controllable) {
        node.moves.push_back({net_.rate(transition), transition, links[cell.option_of(i)]});
      } else {
        free_rate += net_.rate(transition);
      }
    }
    if (free_rate.is_zero()) {
      node.idle = links.back();
    } else {
      node.moves.push_back({free_rate, kNone, links.back()});
    }
    return {unit, add_node(std::move(node))};
  }

  // A value is linear in the gains, so they take the factor.
  void add_root(const Rational& factor, std::uint32_t root, std::size_t first_node) {
    graph_.roots.push_back({root == kNone ? factor : 0, root});
    for (std::size_t index = first_node; index < graph_.nodes.size(); ++index) {
      budget_.check_at(index);
      graph_.nodes[index].idle.gain *= factor;
      for (DecisionGraph::Move& move : graph_.nodes[index].moves) move.link.gain *= factor;
    }
  }

  const Net& net_;
  const Winners& winners_;
  const Budget& budget_;
  DecisionGraph graph_;
};

// A controlled cell's table has an entry for each pair of its transitions.
bool has_small_cells(const Cells& cells) {
  constexpr std::size_t kWidestControlledCell = 1 << 10;
  return std::ranges::none_of(indices(cells.size()), [&](CellId cell) {
    return cells.transitions(cell).size() > kWidestControlledCell &&
           std::ranges::any_of(cells.transitions(cell),
                               [&](TransitionId member) { return cells.net().is_controllable(member); });
  });
}

}  // namespace
}  // namespace solving

std::optional<DecisionGraph> summed_graph(const Safc& safc, double most_moves, double most_work,
                                          const Budget& budget) {
  using namespace solving;
  if (!has_small_cells(safc.cells)) return std::nullopt;
  Winners winners = lower_to_winners(safc, budget);
  const auto ancestors = ancestries(winners.network);
  if (!ancestors) return std::nullopt;

  // All is scheduled before anything is summed, so that giving up is cheap.
  Rational constant;
  std::vector<std::pair<Product, Schedule>> products;
  for (Utility& utility : winners.network.utilities) {
    Product product =
        expectation_of(std::move(utility), (*ancestors)[products.size()], winners.network, constant, budget);
    constexpr double kWorkPerCall = 60;
    constexpr double kWorkPerLimb = 2;
    const double work_per_entry = kWorkPerCall + kWorkPerLimb * exact_limbs(product.factors);
    std::optional<Schedule> schedule =
        schedule_for(product, {most_moves, most_work / work_per_entry}, budget);
    if (!schedule) return std::nullopt;
    most_moves -= schedule->needs.moves;
    most_work -= schedule->needs.entries * work_per_entry;
    products.emplace_back(std::move(product), std::move(*schedule));
  }
  GraphOfProducts graph(safc.net(), winners, budget);
  for (std::size_t index = 0; index < products.size(); ++index) {
    auto& [product, schedule] = products[index];
    sum_out(product, schedule.summed, budget);
    graph.add(product, schedule.steps, (*ancestors)[index]);
  }
  return std::move(graph).finish(constant);
}

}  // namespace sdpn
