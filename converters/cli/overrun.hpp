#pragma once

#include <chrono>
#include <functional>
#include <optional>

#include <sdpn/budget.hpp>

#include "libsdpn/support/ticker.hpp"

// A result for work that does not notice its limit.
namespace sdpn::cli {

/// Some steps of z3 and GMP cannot be interrupted. If the budget stays exhausted for over a second while this
/// object lives, another thread has `report` print what is known, and ends the process with status 3.
class OverrunWatch {
 public:
  /// `report` is given the limit that was reached.
  OverrunWatch(const Budget& budget, std::function<void(const char*)> report);

 private:
  void look();

  const Budget& budget_;
  std::function<void(const char*)> report_;
  std::optional<std::chrono::steady_clock::time_point> exhausted_since_;
  Ticker ticker_;
};

}  // namespace sdpn::cli
