#include "libsdpn/reduce/net_to_bayes/control_cascade.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "libsdpn/support/lists.hpp"

namespace sdpn {
namespace {

using Setting = Circuit::Setting;

// The possible sums of active rates before each controllable contender, ascending. Empty if carrying them
// would take more entries than reading all earlier controls at once, as it does for unrelated rates.
std::vector<std::vector<Rational>> partial_sums(const Rational& base,
                                                std::span<const Contender> controllable) {
  constexpr double kAlwaysAffordable = 1 << 16;
  const double affordable =
      std::clamp(std::exp2(static_cast<double>(controllable.size()) + 2), kAlwaysAffordable, 1e10);
  std::vector<std::vector<Rational>> sums = {{base}};
  double entries = 0;
  for (std::size_t i = 0; i + 1 < controllable.size(); ++i) {
    std::vector<Rational> next = sums.back();
    for (const Rational& sum : sums.back()) next.push_back(sum + controllable[i].rate);
    sort_unique(next);
    entries += 2.0 * static_cast<double>(sums.back().size()) * static_cast<double>(next.size());
    if (entries > affordable) return {};
    sums.push_back(std::move(next));
  }
  return sums;
}

std::vector<VariableId> acceptances_by_sums(Circuit& circuit, const std::vector<std::vector<Rational>>& sums,
                                            std::span<const Contender> controllable) {
  std::vector<VariableId> accepts;
  VariableId carried = kNone;
  for (std::size_t i = 0; i < controllable.size(); ++i) {
    const Contender& own = controllable[i];
    const std::vector<VariableId> parents =
        i == 0 ? std::vector{own.control} : std::vector{own.control, carried};
    const auto before = [&](Setting setting) { return sums[i][i == 0 ? 0 : setting[1]]; };
    accepts.push_back(
        circuit.add_boolean(circuit.names().take("accepts_" + own.name), parents, [&](Setting setting) {
          return setting[0] == 0 ? Rational() : own.rate / (before(setting) + own.rate);
        }));
    if (i + 1 == controllable.size()) break;
    const std::vector<Rational>& after = sums[i + 1];
    std::vector<std::string> states;
    for (std::size_t state = 0; state < after.size(); ++state) states.push_back(std::to_string(state));
    carried =
        circuit.add(circuit.names().take("rates_to_" + own.name), std::move(states), parents,
                    [&](Setting setting, std::span<Rational> row) {
                      const Rational sum = before(setting) + own.rate * setting[0];
                      row[static_cast<std::size_t>(std::ranges::lower_bound(after, sum) - after.begin())] = 1;
                    });
  }
  return accepts;
}

std::vector<VariableId> acceptances_by_controls(Circuit& circuit, const Rational& base,
                                                std::span<const Contender> controllable) {
  std::vector<VariableId> accepts(controllable.size());
  std::vector<VariableId> controls;
  for (const Contender& contender : controllable) controls.push_back(contender.control);
  // The largest table first, so that one that cannot fit is refused before any is filled.
  for (std::size_t i = controllable.size(); i-- > 0; controls.pop_back()) {
    accepts[i] = circuit.add_boolean(circuit.names().take("accepts_" + controllable[i].name), controls,
                                     [&](Setting setting) {
                                       Rational sum = base;
                                       for (std::size_t j = 0; j <= i; ++j)
                                         sum += controllable[j].rate * setting[j];
                                       return setting[i] == 0 ? Rational() : controllable[i].rate / sum;
                                     });
  }
  return accepts;
}

}  // namespace

std::vector<VariableId> add_control_cascade(Circuit& circuit, const Circuit::Event& enabled,
                                            std::span<const Contender> contenders) {
  std::vector<VariableId> accepts;
  Rational base;
  for (const Contender& own : contenders) {
    if (own.control != kNone) break;
    base += own.rate;
    accepts.push_back(circuit.add_boolean(circuit.names().take("accepts_" + own.name), {},
                                          [&](Setting /*none*/) { return own.rate / base; }));
  }
  const auto controllable = contenders.subspan(accepts.size());
  const auto sums = partial_sums(base, controllable);
  append(accepts, sums.empty() ? acceptances_by_controls(circuit, base, controllable)
                               : acceptances_by_sums(circuit, sums, controllable));

  std::vector<VariableId> fires(contenders.size());
  Circuit::Event asked = enabled;
  for (std::size_t i = contenders.size(); i-- > 0;) {
    const std::string& name = contenders[i].name;
    fires[i] =
        circuit.add_gate(circuit.names().take("fires_" + name), Circuit::Gate::all, {asked, {accepts[i]}});
    if (i > 0) asked = circuit.all_of("declined_" + name, {asked, {accepts[i], {0}}}, chain_of_merges(2));
  }
  return fires;
}

}  // namespace sdpn
