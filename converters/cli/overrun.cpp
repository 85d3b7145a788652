#include "converters/cli/overrun.hpp"

#include <cstdlib>
#include <exception>
#include <utility>

#include <sdpn/error.hpp>

#include "converters/cli/signals.hpp"
#include "converters/cli/tool.hpp"

namespace sdpn::cli {

OverrunWatch::OverrunWatch(const Budget& budget, std::function<void(const char*)> report)
    : budget_(budget),
      report_(std::move(report)),
      ticker_(std::chrono::milliseconds(100), [this] { look(); }) {}

void OverrunWatch::look() {
  // Less than the grace of Interruptions, which ends the process without a result.
  constexpr std::chrono::milliseconds kPatience(1300);
  try {
    budget_.check();
    exhausted_since_.reset();
  } catch (const LimitError& limit) {
    const auto now = std::chrono::steady_clock::now();
    if (!exhausted_since_) exhausted_since_ = now;
    if (now - *exhausted_since_ < kPatience) return;
    Interruptions::disarm();
    try {
      report_(limit.what());
    } catch (const std::exception&) {
      std::_Exit(static_cast<int>(Status::bad_input));  // the output could not be written
    }
    std::_Exit(static_cast<int>(Status::limit));
  }
}

}  // namespace sdpn::cli
