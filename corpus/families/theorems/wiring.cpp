#include "corpus/families/theorems/wiring.hpp"

#include <algorithm>
#include <cstddef>
#include <utility>

#include "libsdpn/support/lists.hpp"

namespace sdpn::corpus {

std::vector<Scope> regular_scopes(std::uint32_t nodes, std::uint32_t degree, std::uint32_t arity,
                                  Random& random) {
  std::vector<Scope> scopes((std::size_t{nodes} * degree + arity - 1) / arity);
  std::vector<std::uint32_t> deck(scopes.size() * arity);
  for (std::size_t card = 0; card < deck.size(); ++card)
    deck[card] = static_cast<std::uint32_t>(card % nodes);
  random.shuffle(deck);
  for (std::size_t card = 0; card < deck.size(); ++card) scopes[card / arity].push_back(deck[card]);

  // A swap removes one repetition, and makes at most one elsewhere.
  for (bool has_repeats = true; std::exchange(has_repeats, false);) {
    for (Scope& scope : scopes) {
      for (std::uint32_t& node : scope) {
        while (std::ranges::count(scope, node) > 1) {
          const std::uint32_t card = random.below(deck.size());
          std::uint32_t& other = scopes[card / arity][card % arity];
          if (!contains(scope, other)) std::swap(node, other);
          has_repeats = true;
        }
      }
    }
  }
  return scopes;
}

std::uint32_t binary_rank(const std::vector<Scope>& scopes, std::uint32_t nodes) {
  using Bits = std::vector<std::uint64_t>;
  std::vector<Bits> starting_at(nodes);
  std::uint32_t rank = 0;
  for (const Scope& scope : scopes) {
    Bits row((nodes + 63) / 64);
    for (const std::uint32_t node : scope) row[node / 64] |= std::uint64_t{1} << (node % 64);
    for (std::uint32_t node = 0; node < nodes; ++node) {
      if (((row[node / 64] >> (node % 64)) & 1U) == 0) continue;
      if (starting_at[node].empty()) {
        starting_at[node] = row;
        ++rank;
        break;
      }
      for (std::size_t word = node / 64; word < row.size(); ++word) row[word] ^= starting_at[node][word];
    }
  }
  return rank;
}

}  // namespace sdpn::corpus
