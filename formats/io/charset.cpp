#include "formats/io/charset.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <array>
#include <bit>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <utility>

#include "formats/io/source.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn {
namespace {

using namespace std::string_view_literals;

struct Mark {
  std::string_view bytes;
  const char* encoding;
};

constexpr std::array kMarks = {
    Mark{"\xFF\xFE\0\0"sv, "UTF-32LE"}, Mark{"\0\0\xFE\xFF"sv, "UTF-32BE"}, Mark{"\xEF\xBB\xBF"sv, "UTF-8"},
    Mark{"\xFF\xFE"sv, "UTF-16LE"},     Mark{"\xFE\xFF"sv, "UTF-16BE"},
};

// Every format starts with ASCII, whose zero halves give UTF-16 away.
std::string marked_encoding(std::string& bytes) {
  for (const Mark& mark : kMarks) {
    if (!bytes.starts_with(mark.bytes)) continue;
    bytes.erase(0, mark.bytes.size());
    return mark.encoding;
  }
  if (bytes.size() < 4 || (bytes[0] == 0) == (bytes[1] == 0) || (bytes[2] == 0) == (bytes[3] == 0)) return {};
  return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
}

std::string declared_encoding(std::string_view bytes) {
  const std::string head = lowered(trimmed(bytes.substr(0, 200)));
  const std::size_t key = head.find("encoding");
  if (!head.starts_with("<?xml") || key > head.find("?>")) return {};
  const std::size_t open = head.find_first_of("\"'", key);
  if (open == std::string::npos) return {};
  std::string encoding = head.substr(open + 1, head.find(head[open], open + 1) - open - 1);
  // A declaration that can be read as single bytes is not in a wide encoding, whatever it says.
  const bool as_utf8 =
      encoding.starts_with("utf") || encoding.starts_with("ucs") || encoding.ends_with("ascii");
  return as_utf8 ? std::string() : encoding;
}

bool is_utf8(std::string_view text) {
  constexpr std::size_t kBlock = 64;
  while (!text.empty()) {
    const std::string_view block = text.substr(0, kBlock);
    std::array<std::uint64_t, kBlock / 8> words{};
    std::memcpy(words.data(), block.data(), block.size());
    std::uint64_t bits = 0;
    for (const std::uint64_t word : words) bits |= word;
    const std::size_t rest = text.size() - block.size();
    if ((bits & 0x8080808080808080) == 0) text.remove_prefix(block.size());
    while (text.size() > rest) {
      if (!take_character(text)) return false;
    }
  }
  return true;
}

Location end_of(const std::string& name, std::string_view text) {
  return LineIndex(name, text).locate(text.size());
}

std::string to_utf8(std::string bytes, const std::string& encoding, const std::string& name) {
  iconv_t converter = iconv_open("UTF-8", encoding.c_str());
  if (std::bit_cast<std::intptr_t>(converter) == -1) {
    throw InputError(fmt::format("the character encoding {} is unknown; name the right one with --charset",
                                 quote(encoding)),
                     {name, 1, 1});
  }
  std::string text;
  std::array<char, 1U << 14U> chunk{};
  char* in = bytes.data();
  bool valid = true;
  for (std::size_t in_left = bytes.size(); valid && in_left > 0;) {
    char* out = chunk.data();
    std::size_t out_left = chunk.size();
    valid =
        iconv(converter, &in, &in_left, &out, &out_left) != static_cast<std::size_t>(-1) || errno == E2BIG;
    text.append(chunk.data(), out);
  }
  iconv_close(converter);
  if (!valid)
    throw InputError(
        fmt::format("this is not valid {} text; name the file's encoding with --charset", encoding),
        end_of(name, text));
  return text;
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t next = kept; next < text.size(); ++next) {
    if (text[next] == '\r' && next + 1 < text.size() && text[next + 1] == '\n') continue;
    text[kept++] = text[next] == '\r' ? '\n' : text[next];
  }
  text.resize(kept);
}

}  // namespace

std::optional<char32_t> take_character(std::string_view& text) {
  const std::string_view start = text;
  const auto lead = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  if (lead < 0x80) return lead;
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  if (length < 2 || length > 4 || start.size() < length) return std::nullopt;
  char32_t code = lead & (0x7FU >> length);
  for (const char next : start.substr(1, length - 1)) {
    if ((static_cast<unsigned char>(next) & 0xC0U) != 0x80) return std::nullopt;
    code = (code << 6U) | (static_cast<unsigned char>(next) & 0x3FU);
  }
  constexpr std::array<char32_t, 5> kSmallest = {0, 0, 0x80, 0x800, 0x10000};
  if (code < kSmallest.at(length) || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
    return std::nullopt;
  text.remove_prefix(length - 1);
  return code;
}

Decoded decode(std::string bytes, const std::string& name, const std::string& charset) {
  std::string encoding = marked_encoding(bytes);
  if (encoding.empty()) encoding = charset.empty() ? declared_encoding(bytes) : charset;
  const bool says_utf8 = encoding.empty() || equal_ignoring_case(encoding, "UTF-8");
  if (const std::size_t zero = bytes.find('\0'); zero != std::string::npos && says_utf8) {
    throw InputError("the file has a zero byte, so it is not text; is it damaged, or an archive?",
                     end_of(name, std::string_view(bytes).substr(0, zero)));
  }
  Decoded result;
  if (says_utf8 && is_utf8(bytes)) {
    result.text = std::move(bytes);
  } else {
    result.guessed = encoding.empty();
    result.text = to_utf8(std::move(bytes), result.guessed ? "Windows-1252" : encoding, name);
  }
  unify_line_ends(result.text);
  if (result.text.ends_with('\x1A')) result.text.pop_back();  // DOS's end-of-file mark
  return result;
}

}  // namespace sdpn
