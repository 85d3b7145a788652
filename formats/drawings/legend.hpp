#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

// The colours that the pictures share, and the key to them.
namespace sdpn {

inline constexpr std::string_view kRewardFill = "#ffe14d";
inline constexpr std::string_view kPenaltyFill = "#f9a79f";
/// For what a policy or an assignment has chosen.
inline constexpr std::string_view kChoiceColour = "#0050b4";

/// Yellow above 0, red below, else white.
constexpr std::string_view fill_for_sign(int sign) {
  return sign == 0 ? "white" : sign > 0 ? kRewardFill : kPenaltyFill;
}

/// A sample and its meaning. Both are our own words, as they are written as HTML.
struct LegendEntry {
  enum class Border : std::uint8_t { none, plain, doubled, dashed, bold };

  std::string_view meaning;
  Border border = Border::plain;
  std::string_view fill = "white";
  std::string_view colour = "black";  ///< of the border and the sample's text
  std::string_view sample = " ";
};

/// A node below all others. Nothing if there are no entries.
std::string dot_legend(const std::vector<LegendEntry>& entries);

}  // namespace sdpn
