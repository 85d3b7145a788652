#pragma once

#include <optional>
#include <string_view>

#include <sdpn/budget.hpp>

// Turns Ctrl-C and the time limit into a cancelled budget.
namespace sdpn::cli {

/// While it lives, Ctrl-C and SIGTERM cancel the budget, so that the work can stop and report what it has.
///
/// Some steps cannot poll, such as one huge multiplication. If the process is still at work a little after
/// the signal or the timeout, it ends there with status 3. Files are replaced with
/// signals held back, so that leaves none half-written.
class Interruptions {
 public:
  Interruptions(Budget& budget, std::optional<double> timeout_seconds, std::string_view tool);
  Interruptions(const Interruptions&) = delete;
  Interruptions& operator=(const Interruptions&) = delete;
  ~Interruptions();

  /// For when the work is done, and only its result is left to print.
  static void disarm();
};

}  // namespace sdpn::cli
