#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "libsdpn/solve/elimination/sum_product.hpp"
#include "libsdpn/solve/portfolio/portfolio.hpp"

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
  cheap,       ///< those that give the maximum at once
  affordable,  ///< those that fit into memory
  any,         ///< it searches where none fit
};

/// The maximum if that is affordable, else a bound; nothing if neither is within reach. Without open
/// decisions it is always the value.
Resumable<std::optional<ProductBound>> bound_product(const Product& product, Precision precision, Reach reach,
                                                     Allowance& allowance);

/// Waits until the other searches of a product have had their share of what its tables would take: the
/// portfolio's best order, or `entries` if that is less. Returns the work that it has saved up.
Resumable<double> save_up_for_tables(double entries, Allowance& allowance);

/// The entries that a bound from a free order takes; kUnaffordable if that could be no better than the
/// maximum.
double cost_of_a_bound(const Product& product, const Budget& budget);

/// The product as a table over its decisions, if that is small and cheap.
Resumable<std::optional<ExactTable>> as_table(const Product& product, Allowance& allowance);

/// Whether the exact value of a product without open decisions would keep a user waiting.
bool is_slow_exactly(const Product& product, const Budget& budget);

}  // namespace sdpn::solving
