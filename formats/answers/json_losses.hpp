#pragma once

#include <string>
#include <string_view>

#include "formats/io/source.hpp"

// What the JSON parser would drop without a word. The text is a part of the source, and valid JSON.
namespace sdpn {

/// The parser keeps only one of an object's equal keys.
void refuse_repeated_keys(const Source& source, std::string_view text);
/// It also rounds each number to a double.
void refuse_rounded_numbers(const Source& source, std::string_view text);

/// Any text, with the numbers as strings whose exponent a double may not hold.
std::string with_extreme_numbers_quoted(std::string_view text);

}  // namespace sdpn
