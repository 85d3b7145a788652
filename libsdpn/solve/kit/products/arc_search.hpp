#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "libsdpn/factors/bounds/soft_arcs.hpp"
#include "libsdpn/solve/kit/products/turns.hpp"

// Branch and bound for the largest term of a product, with soft arc consistency at every branch.
namespace sdpn::solving {

/// It takes turns as Turns does, and each goes on where the last one stopped.
class ArcSearch {
 public:
  /// All variables must be decisions. The product must outlive this.
  ArcSearch(const Product& product, const Budget& budget);

  /// It has no use for guides.
  Outcome take(const Turns::Request& request);
  /// Compares in fractions all terms that may reach the floor, which must be a proven lower bound. No
  /// take() may follow.
  Outcome take_exactly(const Turns::Request& request);

  /// So far, in about microseconds, but counted from sizes.
  [[nodiscard]] double work() const { return arcs_.work() + work_of_fractions_; }

 private:
  using Cost = SoftArcs::Cost;
  // An assignment that was made, and whose opposite is yet to be tried.
  struct Choice {
    std::size_t mark;
    Cost bound;
    Var variable;
    std::uint32_t value;
  };

  void restart();
  Var next_variable();
  std::optional<Assignment> next_term(double at_work, const Turns::Request& request);

  const Product& product_;
  SoftArcs arcs_;
  Cost limit_;  // terms that cost this much are of no interest
  std::vector<Choice> choices_;
  bool is_consistent_ = true;  // as far as is known; if not, the last choice is to be reversed
  bool is_exhausted_ = false;
  Var last_failure_ = kNone;
  Cost proven_ = 0;  // no term below the limit costs less
  Candidate best_;
  std::optional<Rational> exact_;  // of best_, once the exact pass has begun
  double work_of_fractions_ = 0;
};

}  // namespace sdpn::solving
