#pragma once

#include <optional>
#include <vector>

#include <sdpn/instance.hpp>

#include "libsdpn/model/smt_script.hpp"
#include "libsdpn/support/z3_solver.hpp"

// A net's script inside z3, to be asked many questions.
namespace sdpn {

/// A net's script in z3. Policies are given as in the script: 1 for active.
class LoadedScript {
 public:
  LoadedScript(SmtScript script, const Budget& budget);

  /// A script from a file may leave the value open, which `check_unique` rules out.
  Rational value_of(const Witness& active, bool check_unique);

  bool can_exceed(const Rational& bound);
  /// What the latest can_exceed found.
  Rational model_value() { return z3_.number(script_.value); }
  Witness model_policy();

 private:
  /// The policies that start with a prefix, and a value that none of them exceeds.
  struct Cube {
    Witness prefix;
    std::optional<Rational> ceiling;
  };

  [[nodiscard]] std::vector<Term> fixing(const Witness& prefix) const;

  SmtScript script_;
  Z3Solver z3_;
  std::vector<Term> active_;
  std::vector<Term> inactive_;
  /// How long z3 may work on a cube before it is halved; for as long as it needs on a linear script.
  std::optional<unsigned> patience_;
  std::vector<Cube> cubes_{1};  // together they hold every policy once
};

}  // namespace sdpn
