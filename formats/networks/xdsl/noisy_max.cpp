#include "formats/networks/xdsl/noisy_max.hpp"

#include <utility>

namespace sdpn::bayes {
namespace {

// For each state, the weight of that state or a later one.
std::vector<Rational> tails_of(std::span<const Rational> distribution) {
  std::vector<Rational> tails(distribution.begin(), distribution.end());
  for (std::size_t state = tails.size() - 1; state-- > 0;) tails[state] += tails[state + 1];
  return tails;
}

}  // namespace

// The result is a given state or a later one exactly when every draw is, so the tails multiply.
std::vector<Rational> table_of(const NoisyMax& node, const Budget& budget) {
  std::vector<Rational> table = tails_of(node.leak);
  for (const auto& parent : node.draws) {
    std::vector<std::vector<Rational>> tails;
    for (const std::span<const Rational> draw : parent) tails.push_back(tails_of(draw));
    std::vector<Rational> longer;
    longer.reserve(table.size() * tails.size());
    for (std::size_t row = 0; row * node.states < table.size(); ++row) {
      budget.check_at(row);
      for (const std::vector<Rational>& own : tails) {
        for (std::size_t state = 0; state < node.states; ++state)
          longer.push_back(table[row * node.states + state] * own[state]);
      }
    }
    table = std::move(longer);
  }
  for (std::size_t entry = 0; entry < table.size(); ++entry) {
    budget.check_at(entry);
    if ((entry + 1) % node.states != 0) table[entry] -= table[entry + 1];
  }
  return table;
}

}  // namespace sdpn::bayes
