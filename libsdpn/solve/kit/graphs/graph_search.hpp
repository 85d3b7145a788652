#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "libsdpn/solve/kit/graphs/policy_search.hpp"

// The best constant policy of a whole decision graph: a sum over independent pieces, and within a hard piece
// a maximum over the two settings of one control.
namespace sdpn::solving {

/// Its bounds hold whenever it is stopped.
class GraphSearch {
 public:
  /// How many times the work of its first bound and candidate a piece may take before it is split. No setting
  /// changes a value.
  static constexpr double kPatience = 4;

  /// The net must outlive it.
  GraphSearch(const Net& net, DecisionGraph graph, Precision precision, const Budget& budget,
              double patience = kPatience);
  /// For a graph whose values the net's rewards do not bound.
  GraphSearch(const Net& net, DecisionGraph graph, const Magnitude& magnitude, Precision precision,
              const Budget& budget, double patience = kPatience);

  /// False if about this much work was not enough; a later call goes on from there.
  bool run(const Goals& goals, double work = std::numeric_limits<double>::infinity());
  void make_value_exact();

  [[nodiscard]] double work_done() const { return work_done_; }
  [[nodiscard]] bool is_complete() const;
  [[nodiscard]] Witness witness() const;
  /// Of witness().
  [[nodiscard]] Interval value() const;
  /// Of the maximum.
  [[nodiscard]] Interval bounds() const;

 private:
  struct Context {
    const Net* net;
    const Budget* budget;
    Magnitude magnitude;
    Precision precision;
    double patience;
    std::uint32_t depth;
  };

  struct Piece {
    PolicySearch search;
    double patience;  // the work that is left before it is split
    // Of its module before it is split, and of its top subproblem afterwards.
    std::unique_ptr<GraphSearch> inner = {};

    [[nodiscard]] Interval bounds() const { return search.bounds(); }
    [[nodiscard]] bool is_complete() const { return search.is_complete(); }
  };

  GraphSearch(Context context, DecisionGraph graph);
  bool advance(const Goals& goals, double& work_left);
  bool advance(Piece& piece, const Goals& goals, double& work_left) const;
  void advance_split(Piece& piece, double& work_left) const;
  bool advance_case(Piece& piece, const Goals& goals, double& work_left) const;
  [[nodiscard]] std::unique_ptr<GraphSearch> inner_search(DecisionGraph graph, Precision precision,
                                                          double& work_left) const;
  [[nodiscard]] Settings best_over(std::span<const TransitionId> controls, Settings others) const;

  Context context_;
  Rational constant_;
  std::vector<Piece> pieces_;
  std::size_t finished_ = 0;  // so many pieces are done with
  double work_done_ = 0;
};

}  // namespace sdpn::solving
