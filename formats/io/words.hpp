#pragma once

#include <cstddef>
#include <string_view>

#include "formats/io/strings.hpp"

// Cutting a text into words, for formats in which only white space matters.
namespace sdpn {

/// The words of a text in which a character starts a comment that runs to the end of the line.
class Words {
 public:
  Words(std::string_view text, char comment) : rest_(text), comment_(comment) {}

  /// Empty, but with the right position, at the end.
  std::string_view next() {
    while (true) {
      const std::string_view word = take_word(rest_);
      const std::size_t cut = word.find(comment_);
      if (cut == std::string_view::npos) return word;
      take_until(rest_, '\n');
      if (cut > 0) return word.substr(0, cut);
    }
  }

  [[nodiscard]] std::string_view rest() const { return rest_; }
  [[nodiscard]] std::size_t bytes_left() const { return rest_.size(); }

 private:
  std::string_view rest_;
  char comment_;
};

}  // namespace sdpn
