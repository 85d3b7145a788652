#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "formats/logic/smtlib/declarations.hpp"

// A script as z3's parser gets it: without any command that could open a file or set an option, and in words
// that every version of z3 reads as the standard does.
namespace sdpn::smtlib {

/// It asserts the script's assertions, then its assumptions, and then `(= c c)` for each constant, since the
/// parser returns only assertions.
class Z3Text {
 public:
  Z3Text(const Source& source, const Expressions& script, const Declarations& declarations);

  [[nodiscard]] const std::string& text() const { return text_; }
  /// Where in the source a position of the text comes from. Lines count from 1, and columns from 0.
  [[nodiscard]] const char* origin(std::size_t line, std::size_t column) const;

  /// A stretch of the source, perhaps empty, and what stands in its place.
  struct Edit {
    std::string_view replaced;
    std::string replacement;
  };

 private:
  /// The text from `start` up to the next piece is a copy of `origin`, or stands for it if that is empty.
  struct Piece {
    std::size_t start;
    std::string_view origin;
  };

  void add_line(std::string_view before, std::string_view part, std::string_view after);

  std::vector<Edit> edits_;  // in the source's order
  std::string text_;
  std::vector<Piece> pieces_;
};

}  // namespace sdpn::smtlib
