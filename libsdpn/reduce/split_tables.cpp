// A wide table is read a few parents at a time. A new deterministic variable after each stage remembers which
// of the distinct sub-tables is left.
#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include <sdpn/error.hpp>
#include <sdpn/reduce.hpp>

#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/reduce/kit/common.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

// A table as a reduced decision diagram. Layer d has one node per distinct sub-table that settings of the
// first d parents leave, and a node lists its successor for each state of the next parent.
class Diagram {
 public:
  Diagram(const Variable& variable, std::vector<std::uint32_t> parent_sizes)
      : sizes_(std::move(parent_sizes)), layers_(sizes_.size()) {
    const auto hash = [](const Rational& value) { return value.hash(); };
    std::unordered_map<Rational, std::uint32_t, decltype(hash)> numbers;
    Interner<std::uint32_t> distinct_rows;
    std::vector<std::uint32_t> nodes;
    for (std::size_t row = 0; row < variable.row_count(); ++row) {
      std::vector<std::uint32_t> key;
      for (const Rational& entry : variable.row(row))
        key.push_back(numbers.try_emplace(entry, count_of(numbers)).first->second);
      const auto leaf = distinct_rows.intern(key);
      if (leaf.is_new) row_of_leaf_.push_back(row);
      nodes.push_back(leaf.index);
    }
    for (std::size_t depth = sizes_.size(); depth-- > 0;) {
      std::vector<std::uint32_t> above;
      for (std::size_t first = 0; first < nodes.size(); first += sizes_[depth]) {
        above.push_back(layers_[depth].intern(std::span(nodes).subspan(first, sizes_[depth])).index);
      }
      nodes = std::move(above);
    }
  }

  [[nodiscard]] std::uint32_t width(std::size_t depth) const { return layers_[depth].size(); }
  [[nodiscard]] std::size_t row_of_leaf(std::uint32_t leaf) const { return row_of_leaf_[leaf]; }

  [[nodiscard]] double path_count(std::size_t from, std::size_t to) const {
    double paths = width(from);
    for (std::size_t depth = from; depth < to; ++depth) paths *= sizes_[depth];
    return paths;
  }

  // Where each node of layer `from` leads under each setting of the parents up to `to`, in row order.
  [[nodiscard]] std::vector<std::uint32_t> path_ends(std::size_t from, std::size_t to) const {
    std::vector<std::uint32_t> ends = indices(width(from));
    for (std::size_t depth = from; depth < to; ++depth) {
      std::vector<std::uint32_t> next;
      for (const std::uint32_t node : ends) append(next, layers_[depth][node]);
      ends = std::move(next);
    }
    return ends;
  }

 private:
  std::vector<std::uint32_t> sizes_;
  std::vector<Interner<std::uint32_t>> layers_;
  std::vector<std::size_t> row_of_leaf_;
};

// A table of the cascade reads the parents in [from, to), and the link that sums up those before.
struct Stage {
  std::size_t from;
  std::size_t to;
};

std::vector<Stage> stages_of(const Diagram& diagram, std::size_t parent_count, std::size_t max_parents) {
  std::vector<Stage> stages;
  for (std::size_t from = 0; from < parent_count;) {
    const std::size_t room = diagram.width(from) > 1 ? max_parents - 1 : max_parents;
    const std::size_t to = std::min(parent_count, from + room);
    // Parents that leave a single sub-table have no influence, and need no link.
    if (to == parent_count || diagram.width(to) > 1) stages.push_back({from, to});
    from = to;
  }
  return stages;
}

class Splitter {
 public:
  Splitter(const BayesNet& network, const ReduceOptions& options, const Budget& budget)
      : network_(network), options_(options), budget_(budget), variables_(network.variables()) {
    for (const Variable& variable : variables_) names_.reserve(variable.name);
  }

  BayesNet build() && {
    for (VariableId id = 0; id < network_.variable_count(); ++id) {
      budget_.check();
      if (network_.variable(id).parents.size() > options_.max_parents) split(id);
    }
    BayesNet result(std::move(variables_), network_.name(), network_.properties());
    result.set_weighting(network_.weighting());
    result.set_question(network_.question());
    return result;
  }

 private:
  void split(VariableId id) {
    const Variable& wide = network_.variable(id);
    const std::size_t parent_count = wide.parents.size();
    const Diagram diagram(wide, parent_sizes(network_.variables(), wide));
    const std::vector<Stage> stages = stages_of(diagram, parent_count, options_.max_parents);
    const auto states_after = [&](const Stage& stage) -> std::size_t {
      return stage.to == parent_count ? wide.states.size() : diagram.width(stage.to);
    };
    double entries = 0;
    for (const Stage& stage : stages) {
      entries += diagram.path_count(stage.from, stage.to) * static_cast<double>(states_after(stage));
    }
    if (options_.only_smaller && entries > static_cast<double>(wide.table.size())) return;
    growth_ += std::max(0.0, entries - 4 * static_cast<double>(wide.table.size()));
    budget_.require_size(growth_, fmt::format("the new entries, with the cascade of {},", quote(wide.name)),
                         "--only-smaller leaves such a table whole");
    budget_.require_bytes(entries * sizeof(Rational), "a cascade");

    for (const Stage& stage : stages) {
      std::vector<VariableId> parents;
      if (diagram.width(stage.from) > 1) parents.push_back(count_of(variables_) - 1);
      append(parents, std::span(wide.parents).subspan(stage.from, stage.to - stage.from));
      const std::vector<std::uint32_t> ends = diagram.path_ends(stage.from, stage.to);
      if (stage.to < parent_count) {
        add_link(fmt::format("{}_part{}", wide.name, stage.to), std::move(parents), ends,
                 states_after(stage));
        continue;
      }
      variables_[id].parents = std::move(parents);
      variables_[id].table.clear();
      for (const std::uint32_t leaf : ends) append(variables_[id].table, wide.row(diagram.row_of_leaf(leaf)));
    }
  }

  void add_link(std::string wish, std::vector<VariableId> parents,
                std::span<const std::uint32_t> state_of_row, std::size_t state_count) {
    Variable link = {names_.take(std::move(wish)), {}, std::move(parents), {}, {kCascadeProperty}};
    for (std::size_t state = 0; state < state_count; ++state) link.states.push_back(std::to_string(state));
    link.table.resize(state_of_row.size() * state_count);
    for (std::size_t row = 0; row < state_of_row.size(); ++row)
      link.table[row * state_count + state_of_row[row]] = 1;
    variables_.push_back(std::move(link));
  }

  const BayesNet& network_;
  const ReduceOptions& options_;
  const Budget& budget_;
  std::vector<Variable> variables_;
  UniqueNames names_;
  double growth_ = 0;
};

}  // namespace

Reduction split_tables(const BayesNet& network, const ReduceOptions& options, const Budget& budget) {
  if (options.max_parents < 2) throw InputError("a cascade needs at least 2 parents a table");
  return identity(Splitter(network, options, budget).build());
}

}  // namespace sdpn
