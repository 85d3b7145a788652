#pragma once

#include <cstdint>
#include <vector>

#include "libsdpn/factors/tables/product.hpp"
#include "libsdpn/solve/elimination/backward_induction.hpp"

// Splits what backward induction leaves into summands that can be searched alone.
namespace sdpn::solving {

/// A summand of the value that shares no decision with the others. It numbers its decisions from 0.
struct Part {
  std::vector<Var> nodes;  ///< per decision
  std::vector<std::uint32_t> sizes;
  std::vector<ExactTable> tables;
  std::vector<Product> products;
};

inline bool is_lone_product(const Part& part) { return part.tables.empty() && part.products.size() == 1; }

/// Takes the residue's tables and utilities. Each utility becomes a product over its ancestors.
std::vector<Part> split_into_parts(Residue& residue, const DecisionNetwork& network, const Budget& budget);

}  // namespace sdpn::solving
