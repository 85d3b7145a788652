#pragma once

#include <cstdint>
#include <string>
#include <string_view>

// Text and ids as XML can hold them.
namespace sdpn::xml {

inline constexpr std::string_view kDeclaration = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

enum class Repertoire : std::uint8_t { unicode, ascii };

/// For character data and attribute values. What XML cannot hold at all becomes U+FFFD.
std::string escaped(std::string_view text, Repertoire repertoire = Repertoire::unicode);

/// Whether the text survives being written with escaped() and read back trimmed, by any parser.
bool is_plain_text(std::string_view text);

/// Whether every XML parser takes it as an ID.
bool is_id(std::string_view name);
/// Something like the name that is_id() accepts.
std::string as_id(std::string_view name);

}  // namespace sdpn::xml
