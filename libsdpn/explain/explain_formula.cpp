#include <cstdint>

#include <sdpn/explain.hpp>

#include "libsdpn/model/clauses.hpp"

namespace sdpn {

FormulaExplanation explain(const Cnf& formula, const Witness& assignment) {
  check_witness(formula, assignment);
  FormulaExplanation result;
  for (std::uint32_t index = 0; index < formula.clause_count(); ++index) {
    if (!holds(formula.clause(index), assignment)) result.unsatisfied.push_back(index);
  }
  return result;
}

}  // namespace sdpn
