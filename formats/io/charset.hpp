#pragma once

#include <optional>
#include <string>
#include <string_view>

// From bytes in any encoding to UTF-8.
namespace sdpn {

struct Decoded {
  std::string text;  ///< UTF-8 without a byte-order mark, with '\n' for every line end
  /// If the bytes named no encoding and were not UTF-8: they were taken as Windows-1252.
  bool guessed = false;
};

/// Goes by a byte-order mark, the zeros of UTF-16, `charset` or an XML declaration, in that order. Throws
/// InputError for bytes that are not text.
Decoded decode(std::string bytes, const std::string& name, const std::string& charset);

/// Removes the first character from the text; empty if that is not valid UTF-8, and one byte is removed.
std::optional<char32_t> take_character(std::string_view& text);

}  // namespace sdpn
