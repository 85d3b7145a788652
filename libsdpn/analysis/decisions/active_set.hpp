#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <type_traits>
#include <utility>

// The best of the 2^k ways to deactivate some of a node's k optional moves, by one sort: a move is worth
// keeping exactly if it beats the resulting mean.
namespace sdpn {

template <class Number>
struct Option {
  std::uint32_t index;  ///< the caller's; it breaks ties
  bool optional;
  bool taken;
  Number rate;
  Number worth;
};

/// Takes the set of at least one option with the highest mean worth, weighted by rate, and returns that mean.
/// On a tie it takes more. The options must not be empty, and come back in another order.
template <class Number>
Number take_best(std::span<Option<Number>> options) {
  std::ranges::sort(options, [](const Option<Number>& a, const Option<Number>& b) {
    if (a.optional != b.optional) return b.optional;
    return a.optional && a.worth != b.worth ? a.worth > b.worth : a.index < b.index;
  });
  Number rate = 0;
  Number weighted = 0;
  Number best = 0;
  std::size_t kept = 0;
  for (std::size_t count = 1; count <= options.size(); ++count) {
    const Option<Number>& next = options[count - 1];
    // In floating point all prefixes are compared, so that no rounded comparison can stop the scan early.
    if (!std::is_floating_point_v<Number> && kept > 0 && next.worth < best) break;
    rate += next.rate;
    weighted += next.rate * next.worth;
    if (count < options.size() && !options[count].optional) continue;
    if (Number mean = weighted / rate; kept == 0 || mean >= best) {
      best = std::move(mean);
      kept = count;
    }
  }
  for (std::size_t position = 0; position < options.size(); ++position)
    options[position].taken = position < kept;
  return best;
}

/// How much take_best() adds to the error of so many worths in [-1, 1], in floating point.
///
/// With u = 2^-52, a worth is off by at most 5u more than the value behind it (4u for its gain, u for adding
/// that), and a rate by the factor 1 + 4u, which moves a mean by at most 8u. Each of the two sums of k terms
/// is off by a relative k u / 2, and the quotient by u / 2. That is under (k + 14) u. Sorting by rounded
/// worths picks the best set for those, and a maximum moves no more than its operands do.
inline double error_of_mean(std::size_t count) {
  return static_cast<double>(2 * count + 16) * std::numeric_limits<double>::epsilon();
}

}  // namespace sdpn
