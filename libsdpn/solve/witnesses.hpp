#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include <sdpn/instance.hpp>

#include "libsdpn/support/lists.hpp"

// Counting and listing the witnesses of an instance.
namespace sdpn {

/// Steps to the next allowed witness, the last choice changing fastest. False after the last one.
inline bool next_witness(std::span<const Choice> choices, Witness& witness) {
  for (std::size_t i = choices.size(); i-- > 0;) {
    const auto next = std::ranges::upper_bound(choices[i].allowed, witness[i]);
    witness[i] = next == choices[i].allowed.end() ? choices[i].allowed.front() : *next;
    if (next != choices[i].allowed.end()) return true;
  }
  return false;
}

inline double witness_count(std::span<const Choice> choices) {
  double count = 1;
  for (const Choice& choice : choices) count *= static_cast<double>(choice.allowed.size());
  return count;
}

}  // namespace sdpn
