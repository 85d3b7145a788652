#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "libsdpn/factors/clauses/weighted_clauses.hpp"
#include "libsdpn/factors/tables/plan.hpp"
#include "libsdpn/solve/kit/maxsat/binary_code.hpp"
#include "libsdpn/solve/portfolio/portfolio.hpp"

// The exact maximum of a sum of tables or clauses.
namespace sdpn::solving {

/// A narrow sum is eliminated outright, and any other gets a portfolio.
class MaxSum {
 public:
  /// The tables must outlive it, and their scopes must be ascending.
  MaxSum(const std::vector<ExactTable>& tables, Sizes sizes);
  explicit MaxSum(WeightedClauses formula);

  /// Called once.
  Resumable<> run(const CurrentGoals& goals, Allowance& allowance);
  /// Nothing before it has begun.
  [[nodiscard]] std::optional<Findings> findings() const;

 private:
  class Elimination;

  const std::vector<ExactTable>* tables_ = nullptr;
  std::vector<std::uint32_t> sizes_;
  BinaryCode code_;
  WeightedClauses clauses_;
  Plan plan_;
  std::optional<Findings> outright_;
  std::optional<Portfolio> portfolio_;
};

}  // namespace sdpn::solving
