#include "formats/networks/kit/lexer.hpp"

#include <fmt/format.h>

#include <cstddef>

#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::bayes {

bool Token::is(std::string_view keyword) const {
  return kind == Kind::word && equal_ignoring_case(text, keyword);
}

Lexer::Lexer(const Source& source, const Syntax& syntax)
    : source_(source), percent_comments_(syntax.percent_comments), rest_(source.text()) {
  const auto classify = [&](std::string_view characters, Class kind) {
    for (const char c : characters) classes_[static_cast<unsigned char>(c)] = kind;
  };
  classify(" \t\n\v\f\r", Class::blank);
  classify(syntax.separators, Class::blank);
  classify(syntax.punctuation, Class::punctuation);
  classify(percent_comments_ ? "%" : "/", Class::special);
}

bool Lexer::starts_comment(std::string_view text) const {
  return percent_comments_ || text.starts_with("//") || text.starts_with("/*");
}

void Lexer::skip_blanks() {
  while (!rest_.empty()) {
    const Class kind = class_of(rest_.front());
    if (kind == Class::blank) {
      rest_.remove_prefix(1);
    } else if (kind != Class::special || !starts_comment(rest_)) {
      return;
    } else if (!rest_.starts_with("/*")) {
      take_until(rest_, '\n');
    } else if (const std::size_t end = rest_.find("*/", 2); end != std::string_view::npos) {
      rest_.remove_prefix(end + 2);
    } else {
      source_.fail(rest_.data(), "this comment is never closed");
    }
  }
}

Token Lexer::take_quoted() {
  std::size_t end = 1;
  while (end < rest_.size() && rest_[end] != '"') end += percent_comments_ && rest_[end] == '\\' ? 2U : 1U;
  if (end >= rest_.size()) source_.fail(rest_.data(), "this quote is never closed");
  const Token token = {Token::Kind::quoted, rest_.substr(1, end - 1)};
  rest_.remove_prefix(end + 1);
  return token;
}

Token Lexer::next() {
  skip_blanks();
  if (rest_.empty()) return {Token::Kind::end, rest_};
  if (rest_.front() == '"') return take_quoted();
  const bool is_mark = class_of(rest_.front()) == Class::punctuation;
  std::size_t length = 1;
  for (; !is_mark && length < rest_.size(); ++length) {
    const Class kind = class_of(rest_[length]);
    if (kind != Class::word && (kind != Class::special || starts_comment(rest_.substr(length)))) break;
  }
  const Token token = {is_mark ? Token::Kind::punctuation : Token::Kind::word, rest_.substr(0, length)};
  rest_.remove_prefix(length);
  return token;
}

void Lexer::unexpected(const Token& token, std::string_view expected) const {
  source_.fail(token.at(), fmt::format("expected {}, found {}", expected,
                                       token.is_end() ? "the end of the file" : quote(token.text)));
}

Token Lexer::expect(char mark) {
  const Token token = next();
  if (!token.is(mark)) unexpected(token, fmt::format("'{}'", mark));
  return token;
}

Token Lexer::expect_name(std::string_view what) {
  const Token token = next();
  if (!token.is_name()) unexpected(token, what);
  return token;
}

}  // namespace sdpn::bayes
