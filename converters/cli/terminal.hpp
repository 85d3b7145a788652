#pragma once

#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <string>
#include <string_view>
#include <thread>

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

  [[nodiscard]] bool is_shown() const { return thread_.joinable(); }
  /// The text is made only when the line is next drawn.
  void set(Status status);

 private:
  void draw_until_finished();

  std::mutex mutex_;
  std::condition_variable wake_;
  bool finished_ = false;
  Status status_;
  std::thread thread_;
};

}  // namespace sdpn::cli
