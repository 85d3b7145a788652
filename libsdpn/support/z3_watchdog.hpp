#pragma once

#include <z3++.h>

#include <chrono>

#include <sdpn/budget.hpp>

#include "libsdpn/support/ticker.hpp"

// Makes z3 heed a budget.
namespace sdpn {

/// z3 cannot poll the budget, so a second thread does while the result lives.
inline Ticker watch_over(z3::context& context, const Budget& budget) {
  return {std::chrono::milliseconds(10), [&context, &budget] {
            if (budget.exhausted()) context.interrupt();
          }};
}

}  // namespace sdpn
