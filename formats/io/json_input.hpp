#pragma once

#include <nlohmann/json.hpp>

#include <string_view>

#include "formats/io/source.hpp"

// Reading JSON, with errors placed in the source.
namespace sdpn {

/// Keeps the order of keys.
using ParsedJson = nlohmann::ordered_json;

/// A part of the source as JSON. Throws InputError with the position of a fault, and for nesting beyond
/// anything that our files have, since the library copies and prints by recursion.
ParsedJson parse_json(const Source& source, std::string_view text);

}  // namespace sdpn
