#include "converters/cli/terminal.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <utility>

namespace sdpn::cli {
namespace {

constexpr std::string_view kClearLine = "\r\x1B[K";

std::atomic<bool> status_is_drawn = false;

bool is_capable_terminal(int descriptor) {
  const char* kind = std::getenv("TERM");
  return isatty(descriptor) != 0 && (kind == nullptr || std::string_view(kind) != "dumb");
}

// There is nowhere to report that standard error failed.
void to_error(const std::string& text) {
  static_cast<void>(std::fwrite(text.data(), 1, text.size(), stderr));
}

}  // namespace

std::string painted(std::string_view text, Colour colour, int descriptor) {
  const char* no_colour = std::getenv("NO_COLOR");
  if ((no_colour != nullptr && *no_colour != 0) || !is_capable_terminal(descriptor)) return std::string(text);
  return fmt::format("\x1B[1;{}m{}\x1B[0m", 31 + static_cast<int>(colour), text);
}

void say(std::string_view line) {
  to_error(fmt::format("{}{}\n", status_is_drawn.exchange(false) ? kClearLine : "", line));
}

StatusLine::StatusLine() {
  if (is_capable_terminal(STDERR_FILENO)) ticker_.emplace(std::chrono::milliseconds(250), [this] { draw(); });
}

StatusLine::~StatusLine() {
  ticker_.reset();
  if (status_is_drawn.exchange(false)) to_error(std::string(kClearLine));
}

void StatusLine::set(Status status) {
  const std::lock_guard lock(mutex_);
  status_ = std::move(status);
}

void StatusLine::draw() {
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
  if (spent.count() < 1) return;
  const std::lock_guard lock(mutex_);
  to_error(fmt::format("{}{:.0f} s  {}", kClearLine, spent.count(), status_ ? status_() : "working"));
  status_is_drawn = true;
}

}  // namespace sdpn::cli
