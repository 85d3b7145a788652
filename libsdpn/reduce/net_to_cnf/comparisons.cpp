// Suppose that each choice at a node leaves at most one later node open. Then "this node exceeds x" is, for
// each choice, "that node exceeds y" with a constant y. So the threshold is pushed down the graph until a
// node's range answers it, and only a decision diagram over the controls is left. That covers chains, and the
// tables of a summed graph.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/analysis/decisions/cases.hpp"
#include "libsdpn/analysis/decisions/relaxation.hpp"
#include "libsdpn/reduce/net_to_cnf/verdicts.hpp"

namespace sdpn {
namespace {

class Comparisons {
 public:
  Comparisons(const ValueGraph& values, const Budget& budget)
      : values_(values),
        nodes_(values.graph.nodes),
        budget_(budget),
        ranges_(value_ranges(values.graph, 1, budget)),
        choices_(nodes_.size()),
        bars_(nodes_.size()) {}

  // Finds the bars that each node is compared with.
  bool push_down(const Rational& threshold) {
    std::vector<Branch> roots;
    for (const DecisionGraph::Link& root : values_.graph.roots) roots.push_back({1, &root});
    const std::optional<Affine> total = affine_of(roots);
    if (!total) return false;
    total_ = *total;
    verdict(total_, threshold);
    const std::size_t most_bars = 16 * nodes_.size() + (values_.picks.empty() ? 1U << 14U : 1U << 18U);
    for (std::size_t node = nodes_.size(); node-- > 0;) {
      if (!bars_[node].empty() && !list_choices(node)) return false;
      for (const auto& entry : bars_[node]) {
        budget_.check_at(bar_count_);
        for (const Affine& choice : choices_[node]) verdict(choice, entry.first);
        if (bar_count_ > most_bars) return false;
      }
    }
    return true;
  }

  Literal build(Gates& gates, std::span<const Literal> active, const Rational& threshold) {
    const auto choose = [&](TransitionId control, Literal on, Literal off) {
      return gates.choose(active[control], on, off);
    };
    for (std::size_t node = 0; node < nodes_.size(); ++node) {
      const std::vector<TransitionId> controls = controls_of(nodes_[node]);
      for (auto& [bar, literal] : bars_[node]) {
        std::vector<Literal> verdicts;
        for (const Affine& choice : choices_[node]) verdicts.push_back(verdict(choice, bar));
        literal = is_pick(values_, nodes_[node]) ? select_pick(std::move(verdicts), controls, choose)
                                                 : select_case(std::move(verdicts), controls, choose);
      }
    }
    return verdict(total_, threshold);
  }

 private:
  // offset + factor * the node's value
  struct Affine {
    Rational offset;
    Rational factor;
    std::uint32_t node = kNone;
  };

  [[nodiscard]] std::optional<Affine> affine_of(const std::vector<Branch>& branches) const {
    Affine sum;
    for (const auto& [probability, link] : branches) {
      sum.offset += probability * link->gain;
      if (link->node == kNone) continue;
      if (ranges_[link->node].is_exact()) {
        sum.offset += probability * ranges_[link->node].lower;
        continue;
      }
      if (sum.node != kNone && sum.node != link->node) return std::nullopt;
      sum.node = link->node;
      sum.factor += probability;
    }
    return sum;
  }

  bool list_choices(std::size_t node) {
    if (!is_pick(values_, nodes_[node]) && controls_of(nodes_[node]).size() > kMostControlsByCases)
      return false;
    for (const std::vector<Branch>& branches :
         is_pick(values_, nodes_[node]) ? picks_of(nodes_[node]) : cases_of(nodes_[node])) {
      std::optional<Affine> choice = affine_of(branches);
      if (!choice) return false;
      choices_[node].push_back(std::move(*choice));
    }
    return true;
  }

  // A comparison that is not known yet is noted, and is 0 until it is built.
  Literal verdict(const Affine& value, const Rational& threshold) {
    if (value.node == kNone) return value.offset > threshold ? Gates::kTrue : Gates::kFalse;
    Rational bar = (threshold - value.offset) / value.factor;
    if (ranges_[value.node].lower > bar) return Gates::kTrue;
    if (ranges_[value.node].upper <= bar) return Gates::kFalse;
    const auto [entry, is_new] = bars_[value.node].try_emplace(std::move(bar), 0);
    if (is_new) ++bar_count_;
    return entry->second;
  }

  const ValueGraph& values_;
  const std::vector<DecisionGraph::Node>& nodes_;
  const Budget& budget_;
  std::vector<Interval> ranges_;
  std::vector<std::vector<Affine>> choices_;       // per node that has a bar
  std::vector<std::map<Rational, Literal>> bars_;  // per node
  std::size_t bar_count_ = 0;
  Affine total_;
};

}  // namespace

std::optional<Literal> exceeds_by_comparisons(Gates& gates, std::span<const Literal> active,
                                              const ValueGraph& values, const Rational& threshold,
                                              const Budget& budget) {
  if (!values.picks.empty() && threshold.sign() < 0) return Gates::kTrue;
  Comparisons comparisons(values, budget);
  if (!comparisons.push_down(threshold)) return std::nullopt;
  Literal exceeds = comparisons.build(gates, active, threshold);
  for (const std::vector<TransitionId>& cell : values.picks) {
    Literal earlier = Gates::kFalse;
    for (const TransitionId pick : cell) {
      exceeds = gates.both(exceeds, -gates.both(earlier, active[pick]));
      if (pick != cell.back()) earlier = gates.either(earlier, active[pick]);
    }
  }
  return exceeds;
}

}  // namespace sdpn
