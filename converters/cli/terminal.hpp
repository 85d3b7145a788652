#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>

#include "libsdpn/support/ticker.hpp"

// Colour, messages and the status line on standard error.
namespace sdpn::cli {

enum class Colour : std::uint8_t { red, green, yellow };

/// The text in bold colour if the descriptor is a terminal and NO_COLOR is not set.
std::string painted(std::string_view text, Colour colour, int descriptor);

/// One line on standard error, which replaces the status line.
void say(std::string_view line);

/// While it lives, and only on a terminal, shows the time spent and a status, from the first second on.
class StatusLine {
 public:
  using Status = std::function<std::string()>;

  StatusLine();
  StatusLine(const StatusLine&) = delete;
  StatusLine& operator=(const StatusLine&) = delete;
  ~StatusLine();

  [[nodiscard]] bool is_shown() const { return ticker_.has_value(); }
  /// The text is made only when the line is next drawn.
  void set(Status status);

 private:
  void draw();

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::mutex mutex_;
  Status status_;
  std::optional<Ticker> ticker_;
};

}  // namespace sdpn::cli
