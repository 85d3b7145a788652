#include "formats/io/xml/output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "formats/io/charset.hpp"
#include "formats/io/strings.hpp"

namespace sdpn::xml {
namespace {

bool is_printable(char32_t code) { return code >= 0x20 && code != 0xFFFE && code != 0xFFFF; }

bool is_verbatim(char c) { return is_ascii(c) && c >= ' ' && c != '&' && c != '<' && c != '>' && c != '"'; }

// Latin, Greek, Cyrillic, kana, Han and Hangul letters that every edition of XML 1.0 allows in names.
bool is_foreign_letter(char32_t code) {
  constexpr std::array<std::pair<char32_t, char32_t>, 12> kRanges = {{{0xC0, 0xD6},
                                                                      {0xD8, 0xF6},
                                                                      {0xF8, 0x131},
                                                                      {0x141, 0x148},
                                                                      {0x14A, 0x17E},
                                                                      {0x391, 0x3A1},
                                                                      {0x3A3, 0x3CE},
                                                                      {0x410, 0x44F},
                                                                      {0x3041, 0x3094},
                                                                      {0x30A1, 0x30FA},
                                                                      {0x4E00, 0x9FA5},
                                                                      {0xAC00, 0xD7A3}}};
  return std::ranges::any_of(kRanges,
                             [&](const auto& range) { return code >= range.first && code <= range.second; });
}

bool take_name_character(std::string_view& text) {
  const char first = text.front();
  if (!is_ascii(first)) return is_foreign_letter(take_character(text).value_or(0));
  text.remove_prefix(1);
  return is_word_character(first) || first == '.' || first == '-';
}

bool can_start_name(std::string_view name) {
  return !name.empty() && !is_digit(name[0]) && name[0] != '.' && name[0] != '-';
}

}  // namespace

std::string escaped(std::string_view text, Repertoire repertoire) {
  if (std::ranges::all_of(text, is_verbatim)) return std::string(text);
  std::string out;
  while (!text.empty()) {
    const std::string_view before = text;
    const char32_t code = take_character(text).value_or(0);
    if (code == '&' || code == '<' || code == '>' || code == '"') {
      out += code == '&' ? "&amp;" : code == '<' ? "&lt;" : code == '>' ? "&gt;" : "&quot;";
    } else if (is_printable(code) && (code < 0x80 || repertoire == Repertoire::unicode)) {
      out += before.substr(0, before.size() - text.size());
    } else if (is_printable(code) || code == '\t' || code == '\n' || code == '\r') {
      out += fmt::format("&#x{:X};", static_cast<std::uint32_t>(code));
    } else {
      out += repertoire == Repertoire::unicode ? "\uFFFD" : "&#xFFFD;";  // XML has no way to write it
    }
  }
  return out;
}

bool is_plain_text(std::string_view text) {
  if (text.empty() || trimmed(text) != text) return false;
  while (!text.empty()) {
    if (!is_printable(take_character(text).value_or(0))) return false;
  }
  return true;
}

bool is_id(std::string_view name) {
  if (!can_start_name(name)) return false;
  while (!name.empty()) {
    if (!take_name_character(name)) return false;
  }
  return true;
}

std::string as_id(std::string_view name) {
  std::string id = can_start_name(name) ? "" : "_";
  while (!name.empty()) {
    const std::string_view before = name;
    const bool legal = take_name_character(name);
    id += legal ? before.substr(0, before.size() - name.size()) : "_";
  }
  return id;
}

}  // namespace sdpn::xml
