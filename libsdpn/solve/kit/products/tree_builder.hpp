#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "libsdpn/factors/tables/plan.hpp"
#include "libsdpn/solve/kit/products/tree_space.hpp"

// Spends a given effort on an order and on mini-bucket bounds for one product.
namespace sdpn::solving {

class TreeBuilder {
 public:
  /// The product must outlive this and its spaces.
  TreeBuilder(const Product& product, double most_bytes, const Resources& resources);

  /// Null once the last space was exact, or as large as the memory allows. Adds assignments that are worth a
  /// look.
  /// The space may leave out what is worth less than `lower`, a proven bound on the logarithm of the maximum.
  std::unique_ptr<TreeSpace> build(double work, double lower, std::vector<Assignment>& guides);

  /// The entries that eliminating the product in the best order so far would take.
  [[nodiscard]] double cost_of_elimination() const { return cost_; }

 private:
  void improve_order(double work);
  LogModel tightened_model(double work, double lower, std::vector<Assignment>& guides);
  JoinGraph largest_graph(const LogModel& model, double work, double& entries) const;

  const Product& product_;
  double most_bytes_;
  Resources resources_;
  Rows<Var> scopes_;
  std::uint32_t attempts_ = 0;
  double cost_ = kUnaffordable;
  LogModel model_;
  bool is_final_ = false;
  // Where the choices of a size start.
  double entries_to_shift_ = 4;
  double entries_to_send_ = 4;
};

}  // namespace sdpn::solving
