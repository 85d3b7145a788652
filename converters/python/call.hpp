#pragma once

#include <chrono>
#include <cstddef>
#include <mutex>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <sdpn/formats.hpp>

namespace sdpn::python {

/// One call from Python: its budget, and what it has to say. The work runs without the interpreter's lock, so
/// the messages wait here until it is over.
class Call {
 public:
  struct Message {
    Location location;
    std::string text;
    bool is_warning;
  };

  Call(std::optional<double> seconds, std::optional<std::size_t> memory_bytes,
       std::optional<std::size_t> size)
      : budget_(seconds ? std::optional(std::chrono::duration<double>(*seconds)) : std::nullopt, memory_bytes,
                size.value_or(Budget::kDefaultSize)) {}

  [[nodiscard]] const Budget& budget() const { return budget_; }
  void cancel() { budget_.cancel(); }

  void warn(const Location& location, const std::string& text) { add({location, text, true}); }
  void note(const std::string& text) { add({{}, text, false}); }
  WarningHandler warning_handler() {
    return [this](const Location& location, const std::string& text) { warn(location, text); };
  }

  std::vector<Message> take_messages() {
    const std::lock_guard lock(mutex_);
    return std::exchange(messages_, {});
  }

 private:
  void add(Message message) {
    const std::lock_guard lock(mutex_);
    messages_.push_back(std::move(message));
  }

  Budget budget_;
  std::mutex mutex_;
  std::vector<Message> messages_;
};

}  // namespace sdpn::python
