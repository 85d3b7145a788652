#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/diagram.hpp>
#include <sdpn/reduce.hpp>

#include "corpus/run/solvers.hpp"

// Solves one instance with an outside solver: converts it, runs the solver, and lifts the answer.
namespace sdpn::corpus {

/// What the solver says. `sat` and `unsat` answer the instance's threshold question.
enum class OutsideClaim : std::uint8_t { none, optimal, sat, unsat };

std::string_view name_of(OutsideClaim claim);

struct OutsideSolution {
  /// The best that is known. Empty after `unsat`, and if the solver prints only a number.
  std::optional<Witness> witness;
  /// Of the witness, exactly.
  std::optional<Rational> value;
  OutsideClaim claim = OutsideClaim::none;
  /// We have proved that no witness is worth more. The solver's word does not count for this.
  bool optimal = false;
  /// Proved without the solver, and so mostly far from the optimum. Empty for a net with costs.
  std::optional<Rational> upper_bound;
  /// True is proved by the witness. False rests on the claim, unless `optimal`.
  std::optional<bool> exceeds;
  /// A counter's own number, in the instance's terms.
  std::optional<Rational> reported;
  /// Why the question is still open.
  std::optional<std::string> limit;
  /// What the solver said that is provably false. It then has no claim.
  std::optional<std::string> contradiction;
  /// For the user, as warnings.
  std::vector<std::string> remarks;
  std::size_t runs = 0;
};

struct OutsideOptions {
  /// Ask the threshold question once, and do not look for the optimum.
  bool decide = false;
  ReduceOptions steps = {.encoding = Encoding::automatic};
  /// For all of the work. A budget's deadline kills the solver, whereas this one is passed on to it, so that
  /// it can stop in time and leave its best witness.
  std::optional<double> seconds = std::nullopt;
  /// Called with the value of each better witness.
  std::function<void(const Rational&)> on_progress = {};
};

/// A solver that only decides is asked again with the last witness's value as the threshold, until it says
/// unsat. At a limit the best witness so far comes back with `limit` set; LimitError is thrown if there is
/// none. InputError is thrown if the solver is missing, cannot take the instance, or fails before it has
/// given a witness. The solver never outlives the call.
OutsideSolution solve_outside(const Instance& instance, const Solver& solver, const OutsideOptions& options,
                              const Budget& budget);
/// The witness is a strategy. The solver gets the diagram itself if its format holds one, and else the net.
OutsideSolution solve_outside(const Diagram& diagram, const Solver& solver, const OutsideOptions& options,
                              const Budget& budget);

}  // namespace sdpn::corpus
