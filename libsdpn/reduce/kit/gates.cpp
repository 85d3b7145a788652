#include "libsdpn/reduce/kit/gates.hpp"

#include <algorithm>
#include <utility>

#include "libsdpn/model/clauses.hpp"

namespace sdpn {

template <class Define>
Literal Gates::gate(Kind kind, std::array<Literal, 3> inputs, const Define& clauses_for) {
  const auto entry = known_.intern(std::array{static_cast<Literal>(kind), inputs[0], inputs[1], inputs[2]});
  if (!entry.is_new) return outputs_[entry.index];
  budget_.check_at(entry.index);
  budget_.require_size(formula_.clause_count() - static_cast<double>(allowance_), "the formula's clauses",
                       "exact arithmetic takes many bits here, and an SMT solver needs none");
  const Literal output = outputs_.emplace_back(formula_.add_variable());
  for (const Clause& clause : clauses_for(output))
    formula_.add_clause(std::span(clause).first(position_of(clause, 0)));
  return output;
}

Literal Gates::both(Literal a, Literal b) {
  if (a > b) std::swap(a, b);
  if (a == kFalse || a == -b) return kFalse;
  if (b == kTrue || a == b) return a;
  return gate(Kind::both, {a, b, 0}, [&](Literal out) {
    return std::array<Clause, 3>{{{-out, a, 0}, {-out, b, 0}, {out, -a, -b}}};
  });
}

Literal Gates::differ(Literal a, Literal b) {
  const Literal sign = (a < 0) == (b < 0) ? 1 : -1;
  const Literal x = std::min(std::abs(a), std::abs(b));
  const Literal y = std::max(std::abs(a), std::abs(b));
  if (x == y) return sign * kFalse;
  if (y == kTrue) return sign * -x;
  return sign * gate(Kind::differ, {x, y, 0}, [&](Literal out) {
           return std::array<Clause, 4>{{{-out, x, y}, {-out, -x, -y}, {out, -x, y}, {out, x, -y}}};
         });
}

Literal Gates::choose(Literal condition, Literal then, Literal otherwise) {
  if (condition < 0) {
    condition = -condition;
    std::swap(then, otherwise);
  }
  if (condition == kTrue || then == otherwise) return then;
  if (then == kTrue || then == condition) return either(condition, otherwise);
  if (then == kFalse || then == -condition) return both(-condition, otherwise);
  if (otherwise == kTrue || otherwise == -condition) return either(-condition, then);
  if (otherwise == kFalse || otherwise == condition) return both(condition, then);
  return gate(Kind::choose, {condition, then, otherwise}, [&](Literal out) {
    return std::array<Clause, 4>{{{-condition, -then, out},
                                  {-condition, then, -out},
                                  {condition, -otherwise, out},
                                  {condition, otherwise, -out}}};
  });
}

Literal Gates::majority(Literal a, Literal b, Literal c) {
  std::array<Literal, 3> in = {a, b, c};
  std::ranges::sort(in, {}, [](Literal literal) { return std::pair(std::abs(literal), literal); });
  if (in[0] == in[1] || in[1] == in[2]) return in[1];
  if (in[0] == -in[1] || in[1] == -in[2]) return in[0] == -in[1] ? in[2] : in[0];
  if (std::abs(in[2]) == kTrue) return in[2] == kTrue ? either(in[0], in[1]) : both(in[0], in[1]);
  return gate(Kind::majority, in, [&](Literal out) {
    return std::array<Clause, 6>{
        {{-a, -b, out}, {-a, -c, out}, {-b, -c, out}, {a, b, -out}, {a, c, -out}, {b, c, -out}}};
  });
}

void Gates::require(std::vector<Literal> clause) {
  std::erase(clause, kFalse);
  if (!contains(clause, kTrue)) formula_.add_clause(clause);
}

// A gate's clauses follow those of its inputs, and one of them forces its output, so one pass is enough.
Witness with_gate_values(const Cnf& formula, Witness inputs) {
  inputs.resize(formula.variable_count(), kNone);
  for (std::uint32_t index = 0; index < formula.clause_count(); ++index) {
    Literal open = 0;
    bool forces = true;
    for (const Literal literal : formula.clause(index)) {
      const bool is_open = inputs[index_of(literal)] == kNone;
      forces = forces && (is_open ? open == 0 : !holds(literal, inputs));
      if (is_open) open = literal;
    }
    if (forces && open != 0) inputs[index_of(open)] = open > 0 ? 1 : 0;
  }
  std::ranges::replace(inputs, kNone, 0U);
  return inputs;
}

}  // namespace sdpn
