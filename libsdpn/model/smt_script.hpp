#pragma once

#include <optional>
#include <vector>

#include <sdpn/rational.hpp>

#include "libsdpn/support/terms.hpp"

// A net's question as arithmetic constraints: the inside of an SmtProblem.
namespace sdpn {

/// Under the assertions, each setting of the policy constants leaves exactly one number for `value`.
class SmtScript {
 public:
  Terms terms;
  /// Boolean or 0/1 constants that say whether a transition is active. Each is named by its transition.
  std::vector<Term> policy;
  std::vector<Term> assertions;
  Term value = 0;
  std::optional<Rational> threshold;
  bool maximize = false;
};

}  // namespace sdpn
