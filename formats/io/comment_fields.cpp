#include "formats/io/comment_fields.hpp"

#include <fmt/format.h>

#include <cstdint>

#include "formats/io/escape.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {

void CommentFields::read(const Source& source, std::string_view comment) {
  if (!trimmed(comment).starts_with("sdpn_") || !has(comment, "=")) return;
  const std::string_view key = trimmed(take_until(comment, '='));
  if (key == "sdpn_version") {
    source.check_version(trimmed(comment), key.data());
  } else if (key == "sdpn_threshold") {
    threshold_ = source.number(trimmed(comment), "the threshold");
  } else if (key == "sdpn_symbol") {
    const auto first = static_cast<std::uint32_t>(
        source.count(take_word(comment), "a symbol's first variable", Cnf::kMaxVariables));
    const auto width =
        static_cast<std::uint32_t>(source.count(take_word(comment), "a symbol's width", Cnf::kMaxVariables));
    symbols_.emplace_back(Symbol{percent_unescaped(trimmed(comment)), first, width}, key.data());
  } else {
    source.fail(
        key.data(),
        fmt::format("sdpn has no field {}, only sdpn_version, sdpn_threshold and sdpn_symbol", quote(key)));
  }
}

void CommentFields::apply_to(Cnf& formula, const Source& source) const {
  formula.set_threshold(threshold_);
  if (!symbols_.empty()) formula.clear_symbols();
  for (const auto& symbol : symbols_)
    source.blaming(symbol.second, [&] { formula.add_symbol(symbol.first); });
}

std::string version_comment(std::string_view mark) {
  return fmt::format("{} sdpn_version = {}\n", mark, kFormatVersion);
}

std::string comments_for(const Cnf& formula, std::span<const Symbol> symbols, std::string_view mark) {
  std::string lines;
  if (formula.threshold() + 1 != formula.clause_count())
    lines += fmt::format("{} sdpn_threshold = {}\n", mark, formula.threshold().to_string());
  for (const Symbol& symbol : symbols)
    lines += fmt::format("{} sdpn_symbol = {} {} {}\n", mark, symbol.first, symbol.width,
                         percent_escaped(symbol.name));
  return lines.empty() ? lines : version_comment(mark) + lines;
}

}  // namespace sdpn
