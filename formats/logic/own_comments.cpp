#include "formats/logic/own_comments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "formats/io/strings.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {

void OwnComments::read(const Source& source, std::string_view comment) {
  const std::string_view text = trimmed(comment);
  const std::string_view key(text.begin(), std::ranges::find_if_not(text, is_word_character));
  const bool is_threshold = equal_ignoring_case(key, "sdpn_threshold");
  const bool is_symbol = equal_ignoring_case(key, "sdpn_symbol");
  if ((is_threshold || is_symbol) && (key != lowered(key) || !has(text, "=")))
    source.fail(key.data(), fmt::format("expected '{} = ...', found {}", lowered(key), quote(text)));
  if (is_threshold && std::exchange(threshold_at_, key.data()) != nullptr)
    source.fail(key.data(), "this is a second threshold; keep one");
  if (is_symbol && first_symbol_at_ == nullptr) first_symbol_at_ = key.data();
  fields_.read(source, text);
}

void OwnComments::apply_to(Cnf& formula, const Source& source) const {
  fields_.apply_to(formula, source);
  if (first_symbol_at_ == nullptr) return;
  Names names;
  std::vector<bool> is_named(formula.variable_count());
  for (const Symbol& symbol : formula.symbols()) {
    if (!names.intern(symbol.name).is_new)
      source.fail(first_symbol_at_, "two of these symbols have the name " + quote(symbol.name));
    for (std::uint32_t bit = 0; bit < std::max(symbol.width, 1U); ++bit) {
      if (is_named[symbol.first - 1 + bit])
        source.fail(first_symbol_at_,
                    fmt::format("two of these symbols name variable {}", symbol.first + bit));
      is_named[symbol.first - 1 + bit] = true;
    }
  }
}

}  // namespace sdpn
