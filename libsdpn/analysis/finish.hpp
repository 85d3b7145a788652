#pragma once

#include <optional>
#include <variant>
#include <vector>

#include <sdpn/error.hpp>
#include <sdpn/net.hpp>

#include "libsdpn/analysis/firing.hpp"
#include "libsdpn/analysis/structure.hpp"

// The markings in which a run is finished.
namespace sdpn {

/// Runs must finish, and under the policy some do not.
class NotAllowed : public InputError {
 public:
  using InputError::InputError;
};

/// A net's final markings. None enables a transition, so a run that reaches one ends there under any policy.
/// Tokens on recorders do not count.
class Finish {
 public:
  /// Those of the net's look, else one token on the only place that nothing consumes.
  static std::variant<Finish, Fault> of(const Net& net);

  [[nodiscard]] const std::vector<Marking>& markings() const { return markings_; }
  [[nodiscard]] bool counts(PlaceId place) const { return counts_[place]; }
  /// Without the tokens that do not count.
  [[nodiscard]] Marking counted_part(Marking marking) const;
  [[nodiscard]] bool is_final(const Marking& marking) const;
  /// A place from which the rule takes no token, and that has more than any final marking gives it.
  [[nodiscard]] std::optional<PlaceId> stranded_place(const Marking& marking, const FiringRule& rule) const;
  /// Per place, from how many tokens on no final marking can tell more apart. Recorders get `of_recorders`.
  [[nodiscard]] std::vector<Tokens> caps(Tokens of_recorders) const;

 private:
  explicit Finish(const Net& net);

  std::vector<Marking> markings_;
  std::vector<bool> consumed_;  // per place
  std::vector<bool> counts_;
  std::vector<Tokens> most_;
};

/// Throws InputError with the fault.
Finish require_finish(const Net& net);

}  // namespace sdpn
