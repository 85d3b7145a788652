#include "formats/io/source.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {

LineIndex::LineIndex(std::string file, std::string_view text) : file_(std::move(file)), line_starts_{0} {
  for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n', end + 1)) {
    line_starts_.push_back(end + 1);
  }
}

Location LineIndex::locate(std::size_t offset) const {
  const auto next_line = std::ranges::upper_bound(line_starts_, offset);
  return {file_, static_cast<std::size_t>(next_line - line_starts_.begin()), offset - *(next_line - 1) + 1};
}

std::size_t Source::offset_of(const char* at) const {
  const std::less<> before;
  const bool inside = !before(at, text_.data()) && !before(text_.data() + text_.size(), at);
  return inside ? static_cast<std::size_t>(at - text_.data()) : 0;
}

void Source::fail(const char* at, const std::string& cause) const {
  throw InputError(cause, lines_.locate(offset_of(at)));
}

void Source::warn(const char* at, const std::string& text) const {
  if (options_.warn) options_.warn(lines_.locate(offset_of(at)), text);
}

std::string describe_word(std::string_view word) { return word.empty() ? "nothing" : quote(word); }

std::string not_a_number(std::string_view word, std::string_view what) {
  std::string repaired(word);
  std::ranges::replace(repaired, ',', '.');
  std::string hint;
  const std::size_t exponent = lowered(word).find('e');
  if (Rational::parse(repaired)) {
    hint = "; a comma could be a decimal comma or separate thousands, so write a decimal point or nothing";
  } else if (exponent != std::string::npos && Rational::parse(word.substr(0, exponent)) &&
             Rational::parse(word.substr(exponent + 1))) {
    hint = fmt::format("; an exponent must be a whole number of at most {}", Rational::kMaxExponent);
  }
  return fmt::format("expected a number for {}, found {}{}", what, describe_word(word), hint);
}

Rational Source::number(std::string_view word, std::string_view what, const char* at) const {
  std::optional<Rational> value = Rational::parse(word);
  if (!value) fail(at != nullptr ? at : word.data(), not_a_number(word, what));
  return std::move(*value);
}

std::uint64_t Source::count(std::string_view word, std::string_view what, std::uint64_t most,
                            const char* at) const {
  const std::optional<std::int64_t> value = number(word, what, at).to_integer();
  if (value && *value >= 0 && static_cast<std::uint64_t>(*value) <= most)
    return static_cast<std::uint64_t>(*value);
  fail(at != nullptr ? at : word.data(),
       fmt::format("{} must be a whole number from 0 to {}, and is {}", what, most, quote(word)));
}

void Source::check_version(std::string_view version, const char* at, int latest) const {
  const std::optional<Rational> number = Rational::parse(version);
  if (number && number->is_integer() && *number >= 1 && *number <= latest) return;
  fail(at, fmt::format(
               "the sdpn data has version {}, and this release reads version {}; a newer sdpn may read it",
               quote(version), latest));
}

}  // namespace sdpn
