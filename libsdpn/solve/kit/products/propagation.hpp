#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/factors/bounds/logarithms.hpp"
#include "libsdpn/factors/clauses/cubes.hpp"

// A partial assignment of a product's cubes, with unit propagation and undoing.
namespace sdpn::solving {

/// A cube is live until the assignment contradicts it, or agrees with all of it and so pays its weight.
class Propagation {
 public:
  explicit Propagation(Cubes cubes);

  struct Mark {
    std::size_t assigned;
    std::size_t shortened;
    std::size_t retired;
    std::size_t paid;
  };
  [[nodiscard]] Mark mark() const {
    return {assigned_.size(), shortened_.size(), retired_.size(), paid_.size()};
  }
  void undo(const Mark& mark);

  /// Both also assign what cubes of weight 0 then leave no choice about. False if such a cube is agreed with.
  bool start();
  bool assign(Setting setting);
  /// Takes a live cube out, unpaid.
  void retire(std::uint32_t cube) {
    retired_.emplace_back(cube, open_[cube]);
    open_[cube] = 0;
  }

  /// Of the values and cubes since the mark.
  [[nodiscard]] double log_weight_since(const Mark& mark) const;
  [[nodiscard]] Rational weight_since(const Mark& mark) const;

  [[nodiscard]] const Cubes& cubes() const { return cubes_; }
  [[nodiscard]] const Assignment& values() const { return values_; }
  [[nodiscard]] bool is_open(Var variable) const { return values_[variable] == kNone; }
  /// How many of a cube's variables are open; 0 unless it is live.
  [[nodiscard]] std::uint32_t open_in(std::uint32_t cube) const { return open_[cube]; }
  [[nodiscard]] std::uint32_t size_of(Var variable) const { return count_of(cubes_.value_weights[variable]); }
  [[nodiscard]] double log_weight_of(Setting setting) const { return value_logs_[slot_of(setting)]; }
  /// The cubes that have the setting, live or not.
  [[nodiscard]] std::span<const std::uint32_t> cubes_with(Setting setting) const {
    return cubes_with_[slot_of(setting)];
  }

 private:
  [[nodiscard]] std::size_t slot_of(Setting setting) const {
    return cubes_.value_weights.begin_of(setting.variable) + setting.value;
  }
  bool set(Setting setting);
  bool propagate();
  [[nodiscard]] bool is_excluded(Setting setting) const;

  Cubes cubes_;
  std::vector<double> value_logs_;
  std::vector<double> cube_logs_;
  Rows<std::uint32_t> cubes_with_;
  Assignment values_;
  std::vector<std::uint32_t> open_;
  std::vector<std::uint32_t> units_;  // cubes of weight 0 that have had one open variable
  // The changes so far.
  std::vector<Var> assigned_;
  std::vector<std::uint32_t> shortened_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> retired_;
  std::vector<std::uint32_t> paid_;
};

}  // namespace sdpn::solving
