#pragma once

#include <string>
#include <string_view>

// The one way in which any name is stored where a format allows only some characters.
namespace sdpn {

/// Every byte but ASCII letters, digits, `_`, `.` and `-` becomes %XX.
std::string percent_escaped(std::string_view name);

/// A % that two hexadecimal digits do not follow stands for itself.
std::string percent_unescaped(std::string_view text);

}  // namespace sdpn
