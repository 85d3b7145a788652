#include <cstddef>
#include <utility>
#include <vector>

#include <sdpn/diagram.hpp>

#include "libsdpn/factors/rules/rule_tables.hpp"
#include "libsdpn/model/strategy.hpp"
#include "libsdpn/solve/solver.hpp"

namespace sdpn {
namespace {

using solving::ExactTable;
using solving::Limid;
using solving::Var;

Rational expectation_of(ExactTable utility, Limid& limid, const solving::Resources& resources) {
  limid.utilities = {std::move(utility)};
  const AffineMap back = normalise_utilities(limid);
  return back(expected_utility(limid, {}, resources).values.front());
}

// The Limid follows the strategy, and has normalised utilities. The decision is set free for a moment.
void add_rows(std::vector<Var> family, Limid& limid, const AffineMap& back,
              const solving::Resources& resources, std::vector<RowFigures>& rows) {
  const Var decision = family.back();
  ExactTable rule = std::exchange(limid.nodes[decision], {family, {}});
  const ExactTable weighted = expected_utility(limid, {.kept = family}, resources);
  limid.nodes[decision] = std::move(rule);

  family.pop_back();
  std::vector<ExactTable> utilities = std::exchange(limid.utilities, {ExactTable{{}, {1}}});
  const ExactTable probabilities = expected_utility(limid, {.kept = family}, resources);
  limid.utilities = std::move(utilities);

  const std::size_t states = limid.sizes[decision];
  for (std::size_t row = 0; row < probabilities.values.size(); ++row) {
    resources.budget.check_at(row);
    RowFigures& figures = rows.emplace_back(RowFigures{probabilities.values[row]});
    for (std::size_t state = 0; state < states && !figures.probability.is_zero(); ++state)
      figures.values.push_back(back(weighted.values[row * states + state] / figures.probability));
  }
}

}  // namespace

DiagramExplanation explain(const Diagram& diagram, const Witness& strategy, const SolveOptions& options,
                           const Budget& budget) {
  check_strategy(diagram, strategy);
  const solving::Resources resources = resources_for(options, budget);
  Limid limid = solving::lower_to_rules(diagram, &strategy).limid;
  const std::vector<ExactTable> utilities = limid.utilities;
  DiagramExplanation explanation;
  for (const ExactTable& utility : utilities)
    explanation.value += explanation.utilities.emplace_back(expectation_of(utility, limid, resources));

  limid.utilities = utilities;
  const AffineMap back = normalise_utilities(limid);
  const std::vector<Var> variables = solving::variables_of(diagram);
  for (const RuleSpan& rule : rule_spans(diagram)) {
    std::vector<Var> family;
    for (const VariableId parent : diagram.node(rule.decision).parents) family.push_back(variables[parent]);
    family.push_back(variables[rule.decision]);
    add_rows(std::move(family), limid, back, resources, explanation.rows);
  }
  return explanation;
}

}  // namespace sdpn
