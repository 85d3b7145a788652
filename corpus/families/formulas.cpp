#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "corpus/families/family.hpp"
#include "libsdpn/model/clauses.hpp"

namespace sdpn::corpus {
namespace {

std::vector<Literal> random_clause(std::uint32_t variables, Random& random) {
  std::vector<Literal> clause;
  while (clause.size() < 3) {
    const std::uint32_t variable = random.below(variables);
    const Literal literal = literal_of(variable, random.percent(50));
    if (!contains(clause, literal) && !contains(clause, -literal)) clause.push_back(literal);
  }
  return clause;
}

// A clause with t true literals is kept with a probability proportional to q^t. For q = 0.618 a literal is
// then true half of the time, so counting signs does not give the solution away.
bool keeps(std::span<const Literal> clause, const Witness& planted, Random& random) {
  constexpr std::array<std::uint32_t, 4> kPerMille = {0, 1000, 618, 382};
  const auto true_literals =
      std::ranges::count_if(clause, [&](Literal literal) { return holds(literal, planted); });
  return random.below(1000) < kPerMille.at(static_cast<std::size_t>(true_literals));
}

Generated missing_one_clause(Cnf formula, Witness witness) {
  const Known known = {formula.clause_count() - 1, std::move(witness)};
  return {std::move(formula), [known] { return Known(known); }};
}

}  // namespace

Generated generate_3sat(const Recipe& recipe, Random& random) {
  const bool is_planted = recipe.whole("planted") == 1;
  Witness planted;
  while (is_planted && planted.size() < recipe.size()) planted.push_back(random.below(2));
  const Rational clauses = (recipe.fraction("ratio") * recipe.size() + Rational(1, 2)).floor();
  Cnf formula(recipe.size());
  while (formula.clause_count() < clauses) {
    const std::vector<Literal> clause = random_clause(recipe.size(), random);
    if (!is_planted || keeps(clause, planted, random)) formula.add_clause(clause);
  }
  if (!is_planted) return {std::move(formula)};
  return {std::move(formula), [clauses, planted] { return Known{clauses, planted}; }};
}

// Seating all pigeons but the last violates only that one's clause. The seed shuffles the variables.
Generated generate_pigeonhole(const Recipe& recipe, Random& random) {
  const std::uint32_t holes = recipe.size();
  std::vector<std::uint32_t> variables = indices(std::size_t{holes} * (holes + 1));
  random.shuffle(variables);
  const auto sits = [&](std::uint32_t pigeon, std::uint32_t hole) {
    return literal_of(variables[pigeon * holes + hole], true);
  };
  Cnf formula(count_of(variables));
  Witness seating(variables.size());
  for (std::uint32_t pigeon = 0; pigeon <= holes; ++pigeon) {
    std::vector<Literal> somewhere;
    for (std::uint32_t hole = 0; hole < holes; ++hole) {
      somewhere.push_back(sits(pigeon, hole));
      for (std::uint32_t other = 0; other < pigeon; ++other)
        formula.add_clause(std::array{-sits(other, hole), -sits(pigeon, hole)});
    }
    formula.add_clause(somewhere);
    if (pigeon < holes) seating[index_of(sits(pigeon, pigeon))] = 1;
  }
  return missing_one_clause(std::move(formula), std::move(seating));
}

// Tseitin's formula on two random cycles through all vertices: each vertex fixes the parity of its four
// edges. The parities are those of a hidden assignment, but for vertex 0. Each edge counts twice, so the odd
// total cannot be met, and the hidden assignment violates one clause.
Generated generate_parity(const Recipe& recipe, Random& random) {
  const std::uint32_t vertices = recipe.size();
  std::vector<std::vector<std::uint32_t>> edges_at(vertices);
  Witness hidden;
  for (int cycle = 0; cycle < 2; ++cycle) {
    std::vector<std::uint32_t> order = indices(vertices);
    random.shuffle(order);
    for (std::uint32_t i = 0; i < vertices; ++i) {
      for (const std::uint32_t end : {order[i], order[(i + 1) % vertices]})
        edges_at[end].push_back(count_of(hidden));
      hidden.push_back(random.below(2));
    }
  }
  Cnf formula(count_of(hidden));
  for (std::uint32_t vertex = 0; vertex < vertices; ++vertex) {
    std::uint32_t parity = vertex == 0 ? 1 : 0;
    for (const std::uint32_t edge : edges_at[vertex]) parity ^= hidden[edge];
    for (std::uint32_t pattern = 0; pattern < 16; ++pattern) {
      if (static_cast<std::uint32_t>(std::popcount(pattern)) % 2 == parity) continue;
      std::vector<Literal> against;
      for (std::uint32_t i = 0; i < 4; ++i)
        against.push_back(literal_of(edges_at[vertex][i], ((pattern >> i) & 1U) == 0));
      formula.add_clause(against);
    }
  }
  return missing_one_clause(std::move(formula), std::move(hidden));
}

}  // namespace sdpn::corpus
