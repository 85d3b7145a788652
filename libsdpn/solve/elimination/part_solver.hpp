#pragma once

#include <memory>
#include <optional>

#include "libsdpn/solve/elimination/part_search.hpp"
#include "libsdpn/solve/kit/products/product_search.hpp"

// Solves one part by elimination, or by AND/OR search where that is a single product that is too wide.
namespace sdpn::solving {

/// Its witness and bounds are the best of both methods', and hold whenever it is stopped.
class PartSolver {
 public:
  PartSolver(Part part, Precision precision, const Resources& resources);

  void run(const Goals& goals);
  /// If it is complete, this also decides the near ties that are left.
  void make_value_exact();

  [[nodiscard]] const Part& part() const { return tables_.part(); }
  [[nodiscard]] Assignment best() const;
  /// Of best().
  [[nodiscard]] Interval value() const;
  /// Of the maximum.
  [[nodiscard]] Interval bounds() const;
  /// No assignment is better than best(), near ties aside.
  [[nodiscard]] bool is_complete() const {
    return tables_.is_complete() || (search_ && search_->is_complete());
  }

 private:
  [[nodiscard]] bool search_leads() const;
  bool search_up_to(double work, const Goals& goals);
  bool race(const Goals& goals);
  void settle_ties();
  void evaluate_exactly();

  Resources resources_;
  PartSearch tables_;
  std::unique_ptr<ProductSearch> search_;
  std::optional<Rational> exact_value_;  // of the search's witness
  bool is_settled_ = false;              // that is the maximum
};

}  // namespace sdpn::solving
