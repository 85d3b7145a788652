#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include <sdpn/error.hpp>
#include <sdpn/net.hpp>

#include "libsdpn/support/lists.hpp"

// Markings, and how a transition changes one.
namespace sdpn {

/// The marked places in ascending order, with their tokens.
using Marking = std::vector<std::pair<PlaceId, Tokens>>;

Marking initial_marking(const Net& net);
double token_total(const Marking& marking);

/// Appends place, tokens, place, tokens, ..., which is how markings are interned.
void pack(const Marking& marking, std::vector<Tokens>& words);
Marking unpacked(std::span<const Tokens> words);

/// Each place's id, with `=n` behind it if it has several tokens.
std::vector<std::string> describe_marking(const Net& net, const Marking& marking);

class FiringRule {
 public:
  /// Only the active transitions fire; by default all of positive rate.
  explicit FiringRule(const Net& net);
  FiringRule(const Net& net, const std::vector<bool>& active);

  /// By their first input place, and last those without inputs.
  [[nodiscard]] std::vector<TransitionId> enabled(const Marking& marking) const;
  /// The transition must be enabled.
  [[nodiscard]] Marking fire(const Marking& marking, TransitionId transition) const;
  /// Whether some active transition takes tokens from it.
  [[nodiscard]] bool is_consumed(PlaceId place) const { return consumed_[place]; }

 private:
  const Net& net_;
  Rows<TransitionId> by_first_input_;  // the last row lists the transitions without inputs
  std::vector<bool> consumed_;
};

/// The places that have gained tokens, if none has lost any. A run between two such markings can be repeated.
std::vector<PlaceId> places_grown(const Marking& earlier, const Marking& later);

/// For a run whose part after `prefix` steps piles tokens up on the place. The run may be empty, if none is
/// known.
InputError unbounded_error(const Net& net, std::span<const TransitionId> run, std::size_t prefix,
                           PlaceId place);

}  // namespace sdpn
