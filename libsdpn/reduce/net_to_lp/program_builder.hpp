#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "libsdpn/reduce/net_to_lp/net_to_lp.hpp"
#include "libsdpn/support/lists.hpp"

// What the parts of a net's program are written with.
namespace sdpn::lp {

/// A constant plus multiples of columns.
struct Sum {
  Rational constant = 0;
  std::vector<LinearProgram::Entry> entries = {};

  static Sum of(std::uint32_t column) { return {0, {{column, 1}}}; }

  Sum& operator+=(const Sum& other) {
    constant += other.constant;
    append(entries, other.entries);
    return *this;
  }
  friend Sum operator*(const Rational& factor, Sum sum) {
    sum.constant *= factor;
    for (LinearProgram::Entry& entry : sum.entries) entry.coefficient *= factor;
    return sum;
  }
  friend Sum operator+(Sum left, const Sum& right) {
    left += right;
    return left;
  }
  friend Sum operator-(Sum left, const Sum& right) { return std::move(left) + -1 * right; }
};

class ProgramBuilder {
 public:
  ProgramBuilder(const Net& net, const Budget& budget);

  /// 1 if the control is active, and else 0. kNone always is.
  [[nodiscard]] Sum on(TransitionId control) const;
  [[nodiscard]] Sum off(TransitionId control) const { return Sum{1} - on(control); }

  /// A new real that is not negative.
  Sum variable(std::string name, std::optional<Rational> upper = std::nullopt);
  void gain(const Sum& sum);
  void require_equal(std::string name, Sum left, const Sum& right);
  void require_at_most(std::string name, Sum left, const Sum& right);

  LinearProgram finish() && { return std::move(program_); }

 private:
  void add_row(std::string name, Sum difference, LinearProgram::Sense sense);

  std::vector<TransitionId> controls_;
  const Budget& budget_;
  LinearProgram program_;
  double entry_count_ = 0;
};

}  // namespace sdpn::lp
