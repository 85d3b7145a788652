#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "formats/io/source.hpp"

// The tokens of BIF and of Hugin's .net.
namespace sdpn::bayes {

/// How BIF and Hugin differ in their tokens.
struct Syntax {
  std::string_view punctuation;  ///< each a token of its own
  std::string_view separators;   ///< as good as white space
  bool percent_comments;         ///< else those of C++
};

struct Token {
  enum class Kind : std::uint8_t { word, quoted, punctuation, end };

  Kind kind = Kind::end;
  std::string_view text;  ///< without its quotes

  [[nodiscard]] bool is(char mark) const { return kind == Kind::punctuation && text.front() == mark; }
  /// A keyword, in any letter case.
  [[nodiscard]] bool is(std::string_view keyword) const;
  [[nodiscard]] bool is_name() const { return kind == Kind::word || kind == Kind::quoted; }
  [[nodiscard]] bool is_end() const { return kind == Kind::end; }
  [[nodiscard]] const char* at() const { return text.data(); }
};

/// Names are whatever stands between the marks, since real ones include `<5`, `12+` and `Asy/Patch`.
class Lexer {
 public:
  Lexer(const Source& source, const Syntax& syntax);

  Token next();
  Token expect(char mark);
  Token expect_name(std::string_view what);
  [[noreturn]] void unexpected(const Token& token, std::string_view expected) const;

  /// The text not yet read. A reader may move it, to take raw text or to come back.
  std::string_view& rest() { return rest_; }

 private:
  enum class Class : std::uint8_t { word, blank, punctuation, special };
  [[nodiscard]] Class class_of(char c) const { return classes_[static_cast<unsigned char>(c)]; }
  [[nodiscard]] bool starts_comment(std::string_view text) const;
  void skip_blanks();
  Token take_quoted();

  const Source& source_;
  bool percent_comments_;
  std::array<Class, 256> classes_{};
  std::string_view rest_;
};

}  // namespace sdpn::bayes
