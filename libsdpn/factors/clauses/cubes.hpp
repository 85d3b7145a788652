#pragma once

#include <cstdint>
#include <vector>

#include "libsdpn/factors/tables/product.hpp"

// A product as a list of partial assignments that each cost a factor: its clauses, negated and with weights.
namespace sdpn::solving {

struct Setting {
  Var variable;
  std::uint32_t value;
};

/// For every assignment, the product without its weight is the scale, times the weight of each variable's
/// value, times the weight of each cube that the assignment agrees with. Every weight is at most 1.
struct Cubes {
  enum class Role : std::uint8_t {
    decision,  ///< its best value weighs 1
    root,      ///< its values' weights add up to 1
    gate,  ///< its values weigh 1, and with the cubes that it owns they add up to 1, whatever the others are
    bounded,  ///< with the cubes that it owns, its values add up to at most 1
  };

  Rational scale = 1;
  std::vector<Role> roles;
  Rows<Rational> value_weights;  ///< per variable
  /// The owned cubes come first, by owner. The other chance variables of such a cube come before its owner.
  Rows<Setting> cubes;
  std::vector<Rational> weights;
  std::vector<Var> owners;  ///< per cube; kNone if it has none
};

Cubes cubes_of(const Product& product, const Budget& budget);

/// Of the factors over several variables, the share whose entries are all 0 or 1. It is 0 if some factor is
/// too large for cubes.
double share_of_logic(const Product& product);

}  // namespace sdpn::solving
