#include "libsdpn/solve/elimination/parts.hpp"

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "libsdpn/support/graph.hpp"

namespace sdpn::solving {
namespace {

// `local` is all kNone before and after. A decision's index is its node for now.
Product product_of(Utility utility, const DecisionNetwork& network, std::vector<Var>& local) {
  std::vector<Var> ancestors;
  const auto reach = [&](std::span<const Var> variables) {
    for (const Var variable : variables) {
      if (std::exchange(local[variable], 0) == kNone) ancestors.push_back(variable);
    }
  };
  for (const ExactTable& factor : utility.factors) reach(factor.scope);
  for (std::size_t next = 0; next < ancestors.size();) reach(network.nodes[ancestors[next++]].parents());
  std::ranges::sort(ancestors);

  Product product = {std::move(utility.weight), {}, std::move(utility.factors), {}};
  for (const Var node : ancestors) {
    local[node] = count_of(product.sizes);
    product.sizes.push_back(network.sizes[node]);
    if (network.nodes[node].is_decision()) {
      product.decisions.push_back({local[node], node, indices(network.sizes[node])});
    } else {
      product.factors.push_back(network.nodes[node].table);
    }
  }
  for (ExactTable& factor : product.factors) {
    for (Var& variable : factor.scope) variable = local[variable];
  }
  for (const Var node : ancestors) local[node] = kNone;
  return product;
}

}  // namespace

std::vector<Part> split_into_parts(Residue& residue, const DecisionNetwork& network, const Budget& budget) {
  std::vector<Var> local(network.nodes.size(), kNone);
  std::vector<Product> products;
  for (Utility& utility : std::exchange(residue.utilities, {})) {
    budget.check();
    products.push_back(product_of(std::move(utility), network, local));
  }

  // A graph of tables, then products, then nodes; a component with a term starts with one.
  const std::uint32_t table_count = count_of(residue.tables);
  const std::uint32_t term_count = table_count + count_of(products);
  std::vector<Edge> edges;
  for (std::uint32_t table = 0; table < table_count; ++table) {
    for (const Var node : residue.tables[table].scope) edges.emplace_back(table, term_count + node);
  }
  for (std::uint32_t product = 0; product < products.size(); ++product) {
    for (const auto& decision : products[product].decisions)
      edges.emplace_back(table_count + product, term_count + decision.index);
  }
  const Rows<std::uint32_t> components = connected_components(term_count + count_of(network.nodes), edges);

  std::vector<Part> parts;
  for (std::uint32_t index = 0; index < components.size() && components[index].front() < term_count;
       ++index) {
    Part& part = parts.emplace_back();
    for (const std::uint32_t member : components[index]) {
      if (member < table_count) {
        part.tables.push_back(std::move(residue.tables[member]));
      } else if (member < term_count) {
        part.products.push_back(std::move(products[member - table_count]));
      } else {
        local[member - term_count] = count_of(part.nodes);
        part.nodes.push_back(member - term_count);
      }
    }
    part.sizes = sizes_of(part.nodes, network.sizes);
    for (ExactTable& table : part.tables) {
      for (Var& variable : table.scope) variable = local[variable];
    }
    for (Product& product : part.products) {
      for (Product::Decision& decision : product.decisions) decision.index = local[decision.index];
    }
  }
  residue.tables.clear();
  return parts;
}

}  // namespace sdpn::solving
