#pragma once

#include <optional>
#include <vector>

#include "libsdpn/solve/elimination/sum_product.hpp"

// Chooses how to eliminate one simplified Product within the memory that there is.
namespace sdpn::solving {

struct ProductBound {
  /// Its value encloses an upper bound on the product; `choice` is empty if no order was affordable.
  Eliminated result;
  /// The bound is the maximum.
  bool attained = false;
  /// Per local variable, how much fixing it would save.
  std::vector<double> load;
};

/// The maximum if that is affordable, else a bound. Without open decisions it is always the value: tables
/// that cannot fit are conditioned on.
ProductBound bound_product(const Product& product, Precision precision, const Resources& resources);

/// The product as a table over its decisions, if that is small and cheap.
std::optional<ExactTable> as_table(const Product& product, const Resources& resources);

/// Whether the exact value of a product without open decisions would keep a user waiting.
bool is_slow_exactly(const Product& product, const Budget& budget);

}  // namespace sdpn::solving
