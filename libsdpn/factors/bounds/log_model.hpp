#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "libsdpn/factors/bounds/logarithms.hpp"
#include "libsdpn/factors/tables/product.hpp"

// A product in logarithms, with its variables numbered in the order of their elimination.
namespace sdpn::solving {

/// Its scope descends, so the variable that is eliminated first changes fastest.
using LogTable = Table<double>;

/// The product without its weight. Chance variables come before the decisions that they share a factor with.
struct LogModel {
  std::vector<Var> order;  ///< per variable, the product's
  std::vector<std::uint32_t> sizes;
  std::vector<bool> is_decision;
  std::vector<bool> is_child;     ///< it is last in one of the product's factors over several variables
  std::vector<LogTable> factors;  ///< none has an empty scope
  double constant = 0;
  /// The constant plus the factors' entries is this close to the product's logarithm, for every assignment.
  double error = 0;
};

LogModel log_model_of(const Product& product, std::vector<Var> order, const Budget& budget);

/// The largest finite entry, without its sign.
double magnitude_of(std::span<const double> entries);

/// Subtracts the largest entry from all, and returns it. Entries that are all kLogZero stay so.
double normalise(std::span<double> entries);

/// Pairs each entry of a table with the entry of another that agrees with it on a part of its scope.
class Projection {
 public:
  Projection(std::span<const Var> whole, std::span<const Var> part, Sizes sizes);

  /// Calls visit(index in the whole, index in the part), in the order of the whole.
  template <class Visit>
  void for_each(Visit visit) const {
    std::size_t index = 0;
    for (const std::size_t base : slow_) {
      for (const std::size_t offset : fast_) visit(index++, base + offset);
    }
  }

  void add(std::span<const double> part, std::span<double> whole) const;
  /// Per entry of the part, the largest entry of the whole.
  void maximise(std::span<const double> whole, std::vector<double>& part) const;

 private:
  // The offsets in the part for each setting of the whole's first variables, and of its last ones.
  std::vector<std::size_t> slow_;
  std::vector<std::size_t> fast_;
  std::size_t part_entries_;
};

}  // namespace sdpn::solving
