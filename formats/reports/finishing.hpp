#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include <sdpn/solve.hpp>

// How likely a run is to finish under the policy of an answer.
namespace sdpn {

/// A user who has not named a final marking should not wait for the figure.
enum class Effort : std::uint8_t { slight, full };

struct Finishing {
  /// Empty if the net has no final marking, or if the effort or the budget did not suffice.
  std::optional<Rational> probability = std::nullopt;
  /// For the user: that the policy strands runs, or why a full effort gave no probability.
  std::optional<std::string> warning = std::nullopt;
};

/// The policy must be one that the net allows.
Finishing finishing_under(const Net& net, const Witness& policy, Effort effort, const Budget& budget);
Finishing finishing_under(const Net& net, std::span<const PolicyRule> rules, const Budget& budget);

}  // namespace sdpn
