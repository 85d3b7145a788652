#pragma once

#include <limits>
#include <vector>

#include "libsdpn/solve/kit/graphs/policy_search.hpp"

// The best constant policy of a whole decision graph, whose independent pieces are searched one by one.
namespace sdpn::solving {

/// Its bounds hold whenever it is stopped.
class GraphSearch {
 public:
  /// The net must outlive it.
  GraphSearch(const Net& net, DecisionGraph graph, Precision precision, const Budget& budget);

  /// False if about this much work was not enough; a later call goes on from there.
  bool run(const Goals& goals, double work = std::numeric_limits<double>::infinity());
  void make_value_exact();

  [[nodiscard]] bool is_complete() const;
  [[nodiscard]] Witness witness() const;
  /// Of witness().
  [[nodiscard]] Interval value() const;
  /// Of the maximum.
  [[nodiscard]] Interval bounds() const;

 private:
  const Net* net_;
  Rational constant_;
  std::vector<PolicySearch> pieces_;
};

}  // namespace sdpn::solving
