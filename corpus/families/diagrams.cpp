// A process in stages. In each, a decision sees readings of a hidden state, earns a utility, and steers the
// next state. The readings take no draws, so a seed gives the same process whatever the decisions see.
#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "corpus/families/family.hpp"
#include "corpus/families/random_rows.hpp"
#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn::corpus {
namespace {

class StagedDiagram {
 public:
  StagedDiagram(const Recipe& recipe, Random& random) : recipe_(recipe), random_(random) {}

  Diagram build() && {
    for (std::uint32_t stage = 1; stage <= recipe_.size(); ++stage) {
      add_hidden_state(stage);
      add_decision(stage);
      add_utilities(stage);
    }
    return {std::move(nodes_), std::move(kinds_), "diagram"};
  }

 private:
  // Letters first, since XDSL allows no other names.
  static std::vector<std::string> numbered(char letter, std::uint32_t count) {
    std::vector<std::string> names(count);
    for (std::uint32_t i = 0; i < count; ++i) names[i] = fmt::format("{}{}", letter, i);
    return names;
  }

  VariableId add(NodeKind kind, Variable node) {
    nodes_.push_back(std::move(node));
    kinds_.push_back(kind);
    return count_of(nodes_) - 1;
  }

  // Each variable depends on its own last state, on its neighbour's in a ring, and on the last decision.
  void add_hidden_state(std::uint32_t stage) {
    const std::uint32_t states = recipe_.whole("states");
    const std::vector<VariableId> before = std::exchange(hidden_, {});
    for (std::uint32_t i = 0; i < recipe_.whole("hidden"); ++i) {
      Variable node = {fmt::format("h{}_{}", stage, i + 1), numbered('s', states), {}, {}};
      if (!before.empty()) node.parents = {before[i], before[(i + 1) % before.size()], known_.back().back()};
      sort_unique(node.parents);
      const auto entries = static_cast<std::size_t>(entries_needed(nodes_, node));
      while (node.table.size() < entries) add_random_row(node.table, states, false, random_);
      hidden_.push_back(add(NodeKind::chance, std::move(node)));
    }
  }

  VariableId add_reading(std::string name, VariableId of) {
    const std::uint32_t states = recipe_.whole("states");
    const Rational noise = recipe_.fraction("noise") / 100;
    std::vector<Rational> table(std::size_t{states} * states, noise / states);
    for (std::size_t state = 0; state < states; ++state) table[state * states + state] += 1 - noise;
    return add(NodeKind::chance, {std::move(name), numbered('s', states), {of}, std::move(table)});
  }

  void add_decision(std::uint32_t stage) {
    std::vector<VariableId> own(recipe_.whole("observations"));
    for (std::size_t i = 0; i < own.size(); ++i)
      own[i] = add_reading(fmt::format("o{}_{}", stage, i + 1), hidden_[i % hidden_.size()]);
    Variable node = {fmt::format("d{}", stage), numbered('a', recipe_.whole("actions")), {}, {}};
    const std::size_t recalled = std::min<std::size_t>(known_.size(), recipe_.whole("recall"));
    for (std::size_t i = known_.size() - recalled; i < known_.size(); ++i) append(node.parents, known_[i]);
    append(node.parents, own);
    own.push_back(add(NodeKind::decision, std::move(node)));
    known_.push_back(std::move(own));
  }

  void add_utilities(std::uint32_t stage) {
    constexpr std::uint32_t kMostUtility = 20;
    for (std::size_t i = 0; i < hidden_.size(); ++i) {
      std::vector<Rational> table(std::size_t{recipe_.whole("states")} * recipe_.whole("actions"));
      for (Rational& utility : table) utility = random_.below(kMostUtility + 1);
      add(NodeKind::utility,
          {fmt::format("u{}_{}", stage, i + 1), {"0"}, {hidden_[i], known_.back().back()}, std::move(table)});
    }
  }

  const Recipe& recipe_;
  Random& random_;
  std::vector<Variable> nodes_;
  std::vector<NodeKind> kinds_;
  std::vector<VariableId> hidden_;              // of the current stage
  std::vector<std::vector<VariableId>> known_;  // per stage: its readings, and last its decision
};

}  // namespace

Generated generate_diagram(const Recipe& recipe, Random& random) {
  return {.instance = Cnf(), .diagram = StagedDiagram(recipe, random).build()};
}

}  // namespace sdpn::corpus
