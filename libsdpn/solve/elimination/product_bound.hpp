#pragma once

#include <cstdint>
#include <exception>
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

/// Which tables a bound may use.
enum class Reach : std::uint8_t {
  cheap,       ///< those that give the maximum at once; or else it throws TooWide
  affordable,  ///< those that fit into memory; or else it throws TooWide
  any,         ///< it searches where none fit
};

struct TooWide : std::exception {};

/// The maximum if that is affordable, else a bound. Without open decisions it is always the value.
ProductBound bound_product(const Product& product, Precision precision, Reach reach,
                           const Resources& resources);

/// The entries that a bound from a free order takes; kUnaffordable if that could be no better than the
/// maximum.
double cost_of_a_bound(const Product& product, const Budget& budget);

/// The product as a table over its decisions, if that is small and cheap.
std::optional<ExactTable> as_table(const Product& product, const Resources& resources);

/// Whether the exact value of a product without open decisions would keep a user waiting.
bool is_slow_exactly(const Product& product, const Budget& budget);

}  // namespace sdpn::solving
