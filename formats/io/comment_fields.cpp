#include "formats/io/comment_fields.hpp"

#include <fmt/core.h>

#include "formats/io/strings.hpp"
#include "libsdpn/model/text.hpp"

namespace sdpn {

void CommentFields::read(const Source& source, std::string_view comment) {
  if (!trimmed(comment).starts_with("sdpn_") || !has(comment, "=")) return;
  const std::string_view key = trimmed(take_until(comment, '='));
  present = true;
  if (key == "sdpn_version") {
    source.check_version(trimmed(comment), key.data());
  } else if (key == "sdpn_threshold") {
    threshold = source.number(trimmed(comment), "the threshold");
  } else {
    source.fail(key.data(),
                fmt::format("sdpn has no field {}, only sdpn_version and sdpn_threshold", quote(key)));
  }
}

std::string CommentFields::text(std::string_view mark) const {
  std::string lines = fmt::format("{} sdpn_version = {}\n", mark, kFormatVersion);
  if (threshold) lines += fmt::format("{} sdpn_threshold = {}\n", mark, threshold->to_string());
  return lines;
}

}  // namespace sdpn
