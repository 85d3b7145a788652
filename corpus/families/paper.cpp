#include <fmt/format.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "corpus/families/family.hpp"

// The three families of the paper's experiment. Cell k has the transition t(2k-1), which marks a rewarded
// place, and the controllable t(2k), which does not.
namespace sdpn::corpus {
namespace {

// Twelve uniform draws add up to nearly a standard normal one, with no help from a platform's libm.
Rational nearly_normal(Random& random) {
  int thousandths = -6000;
  for (int draw = 0; draw < 12; ++draw) thousandths += random.between(0, 1000);
  return {thousandths, 1000};
}

struct Wiring {
  PlaceId input;
  PlaceId rewarded;
  bool is_marked;
  std::optional<PlaceId> always_output = std::nullopt;
};

// Deactivating t(2k) doubles the chance of what t(2k-1) leads to, which pays exactly if that is positive.
Known best_policy(const std::vector<Rational>& rewards, bool leads_on) {
  Known best = {0, Witness(rewards.size())};
  for (std::size_t k = rewards.size(); k-- > 0;) {
    const Rational ahead = rewards[k] + (leads_on ? std::exchange(best.optimum, 0) : 0);
    best.witness[k] = ahead.sign() > 0 ? 1 : 0;
    best.optimum += ahead.sign() > 0 ? ahead : ahead / 2;
  }
  return best;
}

template <class Wire>
Generated paper_net(std::uint32_t cells, std::uint32_t places, bool leads_on, Random& random,
                    const Wire& wiring_of) {
  NetBuilder builder;
  for (PlaceId place = 0; place < places; ++place) builder.add_place(fmt::format("p{}", place + 1));
  std::vector<Rational> values;
  std::vector<Reward> rewards;
  for (std::uint32_t k = 0; k < cells; ++k) {
    const Wiring wiring = wiring_of(k);
    for (const bool controllable : {false, true}) {
      const TransitionId transition =
          builder.add_transition(fmt::format("t{}", 2 * k + (controllable ? 2 : 1)), 1, controllable);
      builder.add_input(transition, wiring.input);
      if (!controllable) builder.add_output(transition, wiring.rewarded);
      if (wiring.always_output) builder.add_output(transition, *wiring.always_output);
    }
    rewards.push_back({{wiring.rewarded}, values.emplace_back(nearly_normal(random))});
  }
  Net net = std::move(builder).build();
  for (std::uint32_t k = 0; k < cells; ++k)
    net.set_tokens(wiring_of(k).input, wiring_of(k).is_marked ? 1 : 0);
  net.set_rewards(std::move(rewards));
  net.set_threshold(nearly_normal(random));
  return {std::move(net), [values = std::move(values), leads_on] { return best_policy(values, leads_on); }};
}

}  // namespace

Generated generate_n1(const Recipe& recipe, Random& random) {
  return paper_net(recipe.size(), 2 * recipe.size(), false, random, [](std::uint32_t k) {
    return Wiring{2 * k, 2 * k + 1, true};
  });
}

Generated generate_n2(const Recipe& recipe, Random& random) {
  return paper_net(recipe.size(), recipe.size() + 1, true, random, [](std::uint32_t k) {
    return Wiring{k, k + 1, k == 0};
  });
}

// The paper lets the last cell mark a place that the net does not have.
Generated generate_n3(const Recipe& recipe, Random& random) {
  return paper_net(recipe.size(), 2 * recipe.size(), false, random, [&](std::uint32_t k) {
    return Wiring{2 * k, 2 * k + 1, k == 0, k + 1 < recipe.size() ? std::optional(2 * k + 2) : std::nullopt};
  });
}

}  // namespace sdpn::corpus
