#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/instance.hpp>

// Checks that one instance is a faithful reduction of another.
namespace sdpn {

enum class Method : std::uint8_t {
  exhaustive,  ///< every witness of the source was compared
  symbolic,    ///< the two were compared term by term
  sampled,     ///< a seeded sample of the witnesses was compared
};

std::string_view name_of(Method method);

struct Counterexample {
  std::string description;
  /// If the two differ at a witness: the source's, its value there, and the target's value.
  std::optional<Witness> witness = std::nullopt;
  std::optional<Rational> source_value = std::nullopt;
  std::optional<Rational> target_value = std::nullopt;
};

struct VerifyOptions {
  std::uint64_t seed = 0;
  /// How many witnesses to compare in each direction at most; by default, fewer for larger instances.
  std::optional<std::uint32_t> samples = std::nullopt;
  /// The target is a network as a UAI file holds it: without names or threshold, and with the joint
  /// objective.
  bool anonymous_target = false;
  /// As in ReduceOptions.
  std::function<void(const std::string&)> on_safc_step = {};
};

struct Verification {
  Method method = Method::exhaustive;
  std::vector<Problem> route;
  std::uint32_t carried_forward = 0;  ///< witnesses of the source
  std::uint32_t carried_back = 0;     ///< witnesses of the target
  /// The target has the nodes that one of our constructions gives, so every number in it was compared too.
  bool matches_construction = false;
  std::optional<Counterexample> counterexample;
  /// The target is the mixed-integer program of the net at the route's end.
  bool ends_in_program = false;
  /// The source, or the target, is an influence diagram, which the route leaves out.
  bool starts_at_diagram = false;
  bool ends_in_diagram = false;

  [[nodiscard]] bool ok() const { return !counterexample; }
};

/// Whether the target is a faithful reduction of the source. Both are evaluated by engines that use no
/// reduction.
Verification verify(const Instance& source, const Instance& target, const VerifyOptions& options = {},
                    const Budget& budget = Budget::standard());

}  // namespace sdpn
