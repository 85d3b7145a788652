#pragma once

#include <optional>
#include <string>
#include <string_view>

// Formats of the field that sdpn does not read. Each is refused by its name, with what to export instead.
namespace sdpn {

/// The message, if the content is clearly of such a format. `content` starts after the leading comments.
std::optional<std::string> refusal_by_content(std::string_view content);

/// The message, if the path has the extension of such a format. For content that tells nothing.
std::optional<std::string> refusal_by_extension(std::string_view path);

}  // namespace sdpn
