#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <sdpn/instance.hpp>

// Between the witnesses of our own target and those of the given one, whose choices may be in another order.
namespace sdpn {

class Correspondence {
 public:
  Correspondence(const Instance& expected, const Instance& found);

  /// Why the two do not offer the same choices.
  [[nodiscard]] const std::optional<std::string>& mismatch() const { return mismatch_; }

  /// Only without a mismatch.
  Witness operator()(const Witness& ours) const;

 private:
  std::vector<std::uint32_t> positions_;
  std::vector<std::vector<std::uint32_t>> values_;
  std::optional<std::string> mismatch_;
};

}  // namespace sdpn
