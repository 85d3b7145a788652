#pragma once

#include <memory>
#include <optional>

#include "libsdpn/solve/elimination/part_search.hpp"
#include "libsdpn/solve/kit/maxsat/max_sum.hpp"

// Solves one part by the methods that suit its terms.
namespace sdpn::solving {

/// Its findings hold whenever it is stopped. All calls must have the same allowance, which must outlive it.
class PartSolver {
 public:
  PartSolver(Part part, Precision precision);

  Resumable<> run(const CurrentGoals& goals, Allowance& allowance);
  /// If there is a proof, this also decides the near ties that it leaves.
  Resumable<> make_value_exact(Allowance& allowance);

  [[nodiscard]] const Part& part() const { return part_; }
  [[nodiscard]] Findings findings() const;

 private:
  Resumable<> search_wide_product(const CurrentGoals& goals, Allowance& allowance);
  Resumable<> settle_ties(Allowance& allowance);
  Resumable<> evaluate_exactly(Allowance& allowance);

  Part part_;
  Precision precision_;
  Findings found_;  // unless one of the following is at work
  std::unique_ptr<MaxSum> sum_;
  std::unique_ptr<PartSearch> search_;
  Product wide_;
  std::unique_ptr<Portfolio> of_wide_;
  bool is_wide_at_work_ = false;
};

}  // namespace sdpn::solving
