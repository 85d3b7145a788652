#pragma once

#include <on_demand/z3.hpp>
// The C++ layer comes second, so that its calls are routed too.
#include <z3++.h>

#include <sdpn/budget.hpp>

#include "libsdpn/model/ticker.hpp"

namespace sdpn {

/// z3 cannot poll the budget, so a second thread does while the result lives.
inline Ticker watch_over(z3::context& context, const Budget& budget) {
  return {std::chrono::milliseconds(10), [&context, &budget] {
            if (budget.exhausted()) context.interrupt();
          }};
}

}  // namespace sdpn
