#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "libsdpn/factors/tables/table.hpp"

// Turns variables with many values into Boolean ones.
namespace sdpn::solving {

/// Writes each variable's value in binary. Codes beyond its last value mean the last value.
class BinaryCode {
 public:
  explicit BinaryCode(Sizes sizes) : sizes_(sizes) {
    for (const std::uint32_t size : sizes) {
      first_bit_.push_back(bit_count_);
      bit_count_ += width_of(size);
    }
  }

  [[nodiscard]] std::uint32_t bit_count() const { return bit_count_; }

  [[nodiscard]] ExactTable encode(const ExactTable& table) const {
    ExactTable binary;
    std::vector<std::uint32_t> radices;
    for (const Var variable : table.scope) {
      for (std::uint32_t bit = 0; bit < width_of(sizes_[variable]); ++bit)
        binary.scope.push_back(first_bit_[variable] + bit);
      radices.push_back(std::bit_ceil(sizes_[variable]));
    }
    std::vector<std::uint32_t> codes(radices.size());
    do {
      std::size_t index = 0;
      for (std::size_t i = 0; i < codes.size(); ++i)
        index = index * sizes_[table.scope[i]] + value_of(table.scope[i], codes[i]);
      binary.values.push_back(table.values[index]);
    } while (next_setting(codes, radices));
    return binary;
  }

  [[nodiscard]] Assignment encode(const Assignment& assignment) const {
    Assignment bits;
    for (Var variable = 0; variable < sizes_.size(); ++variable) {
      for (std::uint32_t bit = width_of(sizes_[variable]); bit-- > 0;)
        bits.push_back((assignment[variable] >> bit) & 1U);
    }
    return bits;
  }

  [[nodiscard]] Assignment decode(const Assignment& bits) const {
    Assignment assignment;
    for (Var variable = 0; variable < sizes_.size(); ++variable) {
      std::uint32_t code = 0;
      for (std::uint32_t bit = 0; bit < width_of(sizes_[variable]); ++bit)
        code = 2 * code + bits[first_bit_[variable] + bit];
      assignment.push_back(value_of(variable, code));
    }
    return assignment;
  }

 private:
  static std::uint32_t width_of(std::uint32_t size) {
    return static_cast<std::uint32_t>(std::countr_zero(std::bit_ceil(size)));
  }
  [[nodiscard]] std::uint32_t value_of(Var variable, std::uint32_t code) const {
    return std::min(code, sizes_[variable] - 1);
  }

  Sizes sizes_;
  std::vector<Var> first_bit_;
  std::uint32_t bit_count_ = 0;
};

}  // namespace sdpn::solving
