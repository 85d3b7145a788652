#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

#include <sdpn/instance.hpp>
#include <sdpn/reduce.hpp>

// Parts that most reductions share.
namespace sdpn {

/// The property of a variable that only serves to keep tables small.
inline constexpr const char* kCascadeProperty = "role = cascade";

inline std::shared_ptr<const Instance> shared(Instance instance) {
  return std::make_shared<const Instance>(std::move(instance));
}

inline Witness same_witness(const Witness& witness) { return witness; }

/// Between "deactivated" and "active".
inline Witness complement(Witness witness) {
  for (std::uint32_t& bit : witness) bit ^= 1U;
  return witness;
}

/// Cuts a witness off, or fills it up with zeros.
inline auto first_positions(std::size_t count) {
  return [count](Witness witness) {
    witness.resize(count);
    return witness;
  };
}

/// A way back that never has to compare values.
template <class Map>
auto without_judge(Map map) {
  return [map](const Witness& witness, const Judge& /*judge*/) { return map(witness); };
}

/// identity() without a copy. The instance must outlive the reduction, and all that are made from it.
inline Reduction identity_on(const Instance& instance) {
  return {std::shared_ptr<const Instance>(std::shared_ptr<void>(), &instance), AffineMap(), same_witness,
          without_judge(same_witness)};
}

}  // namespace sdpn
