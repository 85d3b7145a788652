// Every function of Boolean variables is a posiform, in many ways (Boros and Hammer, "Pseudo-Boolean
// optimization", 2002). Each step here rewrites the function exactly; only how high the constant ends up
// depends on the heuristics.
#include "libsdpn/factors/clauses/posiform.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <span>
#include <utility>

#include "libsdpn/model/clauses.hpp"
#include "libsdpn/support/random.hpp"

namespace sdpn::solving {
namespace {

constexpr std::size_t kHighestDegree = 4;

int parity_sign(std::uint32_t bits) { return std::popcount(bits) % 2 == 0 ? 1 : -1; }

// Bit i of a mask stands for the variable that changes 2^i-th fastest.
Var variable_of_bit(std::span<const Var> scope, std::size_t bit) { return scope[scope.size() - 1 - bit]; }

// Violated exactly where the scope's variables from `first_bit` up are as in the pattern.
std::vector<Literal> clause_against(std::span<const Var> scope, std::size_t pattern,
                                    std::size_t first_bit = 0) {
  std::vector<Literal> clause;
  for (std::size_t bit = first_bit; bit < scope.size(); ++bit) {
    clause.push_back(literal_of(variable_of_bit(scope, bit), ((pattern >> bit) & 1U) == 0));
  }
  return clause;
}

// What each half of the table loses against the whole at best becomes a clause, so short clauses come first.
void add_by_halves(const ExactTable& table, WeightedClauses& formula) {
  std::vector<Rational> best = table.values;
  for (std::size_t bit = 0; bit < table.scope.size(); ++bit) {
    for (std::size_t pair = 0; pair < best.size() / 2; ++pair) {
      const Rational difference = best[2 * pair] - best[2 * pair + 1];
      const std::size_t worse = 2 * pair + (difference.sign() > 0 ? 1 : 0);
      formula.add(clause_against(table.scope, worse << bit, bit), difference.abs());
      best[pair] = best[worse ^ 1U];
    }
    best.resize(best.size() / 2);
  }
  formula.constant += best.front();
}

// A sum of c_S times the product of s_v over v in S, where s_v is 1 for a false variable and -1 for a true
// one.
class Polynomial {
 public:
  void add(const ExactTable& table) {
    std::vector<Rational> spectrum = table.values;  // by the Walsh-Hadamard transform
    for (std::size_t half = 1; half < spectrum.size(); half *= 2) {
      for (std::size_t i = 0; i < spectrum.size(); ++i) {
        if ((i & half) != 0) continue;
        Rational difference = spectrum[i] - spectrum[i + half];
        spectrum[i] += std::exchange(spectrum[i + half], std::move(difference));
      }
    }
    const std::vector<std::uint32_t> terms = subterms(table.scope);
    for (std::size_t mask = 0; mask < terms.size(); ++mask)
      coefficients_[terms[mask]] += spectrum[mask] / spectrum.size();
  }

  // A violated clause of weight w over k variables contributes -w/2^k times the product of (1 +- s_v). So a
  // term of degree k is a clause of weight 2^k |c| plus lower terms, for half of the 2^k sign patterns.
  void extract(WeightedClauses& formula, const Budget& budget) && {
    for (std::size_t degree = kHighestDegree; degree > 0; --degree) {
      std::vector<Piece> pieces = pieces_of(degree);
      if (degree > 1) choose_patterns(pieces, budget);
      for (const Piece& piece : pieces) {
        formula.add(clause_against(scopes_[piece.terms.back()], piece.pattern),
                    piece.size * piece.terms.size());
        for (std::uint32_t mask = 0; mask < piece.terms.size(); ++mask) {
          coefficients_[piece.terms[mask]] += piece.size * parity_sign(mask & piece.pattern);
        }
      }
    }
    formula.constant += coefficients_[subterms({}).front()];
  }

 private:
  // A part of one term's coefficient, which becomes one clause.
  struct Piece {
    std::vector<std::uint32_t> terms;  // per subset of the scope
    Rational size;
    std::uint32_t pattern;  // the assignment that violates the clause; its parity is fixed
  };

  std::vector<std::uint32_t> subterms(const std::vector<Var>& scope) {
    std::vector<std::uint32_t> terms;
    for (std::uint32_t mask = 0; mask < (1U << scope.size()); ++mask) {
      std::vector<Var> subset;
      for (std::size_t bit = scope.size(); bit-- > 0;) {
        if (((mask >> bit) & 1U) != 0) subset.push_back(variable_of_bit(scope, bit));
      }
      terms.push_back(scopes_.intern(subset).index);
    }
    coefficients_.resize(scopes_.size());
    return terms;
  }

  // A coefficient that is a small multiple of the smallest one is likely to stand for several clauses.
  std::vector<Piece> pieces_of(std::size_t degree) {
    constexpr std::int64_t kMostPieces = 4;
    std::vector<std::uint32_t> terms = indices(scopes_.size());
    std::erase_if(terms, [&](std::uint32_t term) {
      return scopes_[term].size() != degree || coefficients_[term].is_zero();
    });
    std::optional<Rational> unit;
    for (const std::uint32_t term : terms)
      unit = std::min(coefficients_[term].abs(), unit.value_or(coefficients_[term].abs()));
    std::vector<Piece> pieces;
    for (const std::uint32_t term : terms) {
      const Rational whole = coefficients_[term];
      std::int64_t count = (whole.abs() / unit.value()).to_integer().value_or(1);
      if (count > kMostPieces || degree == 1) count = 1;
      const Piece piece = {subterms(to_vector(scopes_[term])), whole.abs() / count,
                           whole.sign() > 0 ? 1U : 0U};
      pieces.insert(pieces.end(), static_cast<std::size_t>(count), piece);
    }
    return pieces;
  }

  // Simulated annealing on the total size of the lower terms that remain. Any outcome is exact.
  void choose_patterns(std::vector<Piece>& pieces, const Budget& budget) {
    constexpr int kSweeps = 60;
    std::vector<double> remaining;
    for (const Rational& coefficient : coefficients_) remaining.push_back(coefficient.to_double());
    const auto apply = [&](const Piece& piece, double direction) {
      for (std::uint32_t mask = 0; mask < piece.terms.size(); ++mask) {
        remaining[piece.terms[mask]] +=
            direction * piece.size.to_double() * parity_sign(mask & piece.pattern);
      }
    };
    for (const Piece& piece : pieces) apply(piece, 1);
    Random random(0);
    for (int sweep = kSweeps; sweep-- > 0 && !budget.exhausted();) {
      const double temperature = std::max(0, sweep - 5) * 3.0 / kSweeps;
      for (Piece& piece : pieces) {
        apply(piece, -1);
        piece.pattern = best_pattern(piece, remaining, temperature, random);
        apply(piece, 1);
      }
    }
  }

  static std::uint32_t best_pattern(const Piece& piece, const std::vector<double>& remaining,
                                    double temperature, Random& random) {
    // Terms further down are shared by so many pieces that they say little about one.
    constexpr double kDistantShare = 0.1;
    const auto top = static_cast<std::uint32_t>(piece.terms.size() - 1);
    const double size = piece.size.to_double();
    std::uint32_t best = piece.pattern;
    double least = std::numeric_limits<double>::infinity();
    for (std::uint32_t pattern = 0; pattern <= top; ++pattern) {
      if (parity_sign(pattern) != parity_sign(piece.pattern)) continue;
      double total = size * (temperature + 1e-6) * random.below(1024) / 1024;
      for (std::uint32_t mask = 1; mask < top; ++mask) {
        const double share = std::has_single_bit(top ^ mask) ? 1 : kDistantShare;
        total += share * std::abs(remaining[piece.terms[mask]] + size * parity_sign(mask & pattern));
      }
      if (total >= least) continue;
      least = total;
      best = pattern;
    }
    return best;
  }

  Interner<Var> scopes_;
  std::vector<Rational> coefficients_;
};

}  // namespace

WeightedClauses to_clauses(std::uint32_t variable_count, const std::vector<ExactTable>& tables,
                           const Budget& budget) {
  WeightedClauses formula;
  formula.variable_count = variable_count;
  Polynomial polynomial;
  for (const ExactTable& table : tables) {
    budget.check();
    if (table.scope.size() <= kHighestDegree) {
      polynomial.add(table);
    } else {
      add_by_halves(table, formula);
    }
  }
  std::move(polynomial).extract(formula, budget);
  return formula;
}

}  // namespace sdpn::solving
