#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>

// The two exceptions that the library throws.
namespace sdpn {

/// A place in a file. Lines and columns count from 1, columns in bytes of UTF-8; 0 means unknown.
struct Location {
  std::string file;
  std::size_t line = 0;
  std::size_t column = 0;
};

/// The input or the request is wrong, or outside what the operation is defined for.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& cause, Location location = {})
      : std::runtime_error(cause), location_(std::move(location)) {}

  /// An error about one named node or variable, which whoever holds the file can locate.
  static InputError about(std::string subject, const std::string& cause) {
    InputError error(cause);
    error.subject_ = std::move(subject);
    return error;
  }

  [[nodiscard]] const Location& location() const noexcept { return location_; }
  [[nodiscard]] const std::string& subject() const noexcept { return subject_; }

 private:
  Location location_;
  std::string subject_;
};

/// Time, memory or the allowed size of a result ran out, or the work was cancelled.
class LimitError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace sdpn
