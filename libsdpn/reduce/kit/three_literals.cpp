#include "libsdpn/reduce/kit/three_literals.hpp"

#include <array>
#include <span>

#include "libsdpn/model/clauses.hpp"

namespace sdpn {

ThreeLiterals::ThreeLiterals(const Cnf& original) : formula_(original.variable_count()) {
  for (std::uint32_t index = 0; index < original.clause_count(); ++index) {
    auto literals = distinct_literals(original.clause(index));
    if (!literals) continue;
    std::span<Literal> rest = *literals;
    for (; rest.size() > 3; rest = rest.subspan(1)) {
      const Literal link = formula_.add_variable();
      piece_of_link_.push_back(formula_.clause_count());
      formula_.add_clause(std::array{rest[0], rest[1], link});
      rest[1] = -link;
    }
    formula_.add_clause(rest);
  }
}

Witness ThreeLiterals::extend(Witness assignment) const {
  for (const std::uint32_t piece : piece_of_link_) {
    const bool needs_link = !holds(formula_.clause(piece).first(2), assignment);
    assignment.push_back(needs_link ? 1 : 0);
  }
  return assignment;
}

}  // namespace sdpn
