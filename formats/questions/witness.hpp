#pragma once

#include <string>
#include <utility>
#include <vector>

#include <sdpn/formats.hpp>
#include <sdpn/instance.hpp>

// Witnesses by name.
namespace sdpn {

/// The policy of a net, or of its SMT encoding, that deactivates the transitions of these names.
Witness policy_named(const Instance& instance, const std::vector<std::string>& deactivated,
                     const WarningHandler& warn = {});
/// From items `variable=state`; for a formula also `3=true` or the literal `-3`. All variables must be
/// assigned.
Witness assignment_named(const Instance& instance, const std::vector<std::string>& items);

/// The ids of the deactivated transitions of a net or of its SMT encoding.
std::vector<std::string> deactivated_ids(const Instance& instance, const Witness& policy);
/// Each variable of a network or formula with its state, which for a formula is `true` or `false`.
std::vector<std::pair<std::string, std::string>> assigned_states(const Instance& instance,
                                                                 const Witness& assignment);

inline bool has_policies(const Instance& instance) {
  return problem_of(instance) == Problem::net || problem_of(instance) == Problem::smt;
}

}  // namespace sdpn
