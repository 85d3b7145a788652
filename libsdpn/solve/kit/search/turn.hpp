#pragma once

#include <exception>
#include <limits>

namespace sdpn::solving {

/// How long a search may work before its rival gets a turn. The unit is about a microsecond, but it is
/// counted from sizes and not from the clock, so that the same search wins every time.
class Turn {
 public:
  struct Over : std::exception {};

  explicit Turn(double work = std::numeric_limits<double>::infinity()) : left_(work) {}

  /// Throws Over in place of work that does not fit.
  void spend(double work) {
    if (work > left_) throw Over();
    left_ -= work;
  }
  [[nodiscard]] double left() const { return left_; }

 private:
  double left_;
};

}  // namespace sdpn::solving
