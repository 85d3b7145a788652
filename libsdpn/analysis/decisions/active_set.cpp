#include "libsdpn/analysis/decisions/active_set.hpp"

#include "libsdpn/support/lists.hpp"

namespace sdpn {

ActiveSet best_active_set(std::span<const Outcome> outcomes, const Rational& idle) {
  std::vector<bool> active(outcomes.size());
  Rational total_rate;
  Rational weighted;
  const auto activate = [&](std::uint32_t i) {
    active[i] = true;
    total_rate += outcomes[i].rate;
    weighted += outcomes[i].rate * outcomes[i].value;
  };
  std::vector<std::uint32_t> optional;
  for (std::uint32_t i = 0; i < outcomes.size(); ++i) {
    if (outcomes[i].controllable) {
      optional.push_back(i);
    } else {
      activate(i);
    }
  }
  std::ranges::stable_sort(
      optional, [&](std::uint32_t a, std::uint32_t b) { return outcomes[a].value > outcomes[b].value; });
  for (const std::uint32_t i : optional) {
    if (total_rate.is_zero() ? outcomes[i].value < idle : outcomes[i].value * total_rate < weighted) break;
    activate(i);
  }
  return {std::move(active), total_rate.is_zero() ? idle : weighted / total_rate};
}

}  // namespace sdpn
