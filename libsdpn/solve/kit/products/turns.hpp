#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "libsdpn/solve/kit/products/descent.hpp"

// One AND/OR search of a whole product, a turn at a time.
namespace sdpn::solving {

/// What a turn has found, in logarithms, without the product's weight.
struct Outcome {
  Candidate best;
  double upper = SearchSpace::kNoBound;
  /// Of both.
  double error = 0;
  /// Nothing is better than this candidate or the one that the turn began with, ties aside.
  bool is_complete = false;
  /// The true maximum, which the candidate attains.
  std::optional<Rational> exact = std::nullopt;
};

class Turns {
 public:
  Turns(std::unique_ptr<SearchSpace> space, double cache_bytes)
      : space_(std::move(space)), search_(*space_, cache_bytes) {}

  struct Request {
    double work = 0;
    /// The best value so far, and one that is of no interest even if that is lower.
    double incumbent = kLogZero;
    double floor = kLogZero;
    /// Assignments that are worth a look.
    std::vector<Assignment> guides = {};
    std::function<bool()> is_cancelled;
  };
  Outcome take(const Request& request);

  /// Looks for the true maximum. The floor must be a proven lower bound on it.
  Outcome take_exactly(const Request& request);

  /// Of all turns so far.
  [[nodiscard]] double work() const { return space_->work; }

 private:
  [[nodiscard]] Stop stop_after(double work, const Request& request) const;

  std::unique_ptr<SearchSpace> space_;
  AndOrSearch search_;
};

}  // namespace sdpn::solving
