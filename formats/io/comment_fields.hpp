#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "formats/io/source.hpp"

namespace sdpn {

/// Our lines in the comments of DIMACS and SMT-LIB, such as `sdpn_threshold = 5/2`.
struct CommentFields {
  bool present = false;
  std::optional<Rational> threshold;

  /// Takes the text behind the comment's mark, and ignores one that is not ours.
  void read(const Source& source, std::string_view comment);
  /// With the version first.
  [[nodiscard]] std::string text(std::string_view mark) const;
};

}  // namespace sdpn
