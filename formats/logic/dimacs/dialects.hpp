#pragma once

#include <optional>
#include <string>
#include <string_view>

// The relatives of DIMACS CNF, which look like it and ask other questions. Each function names the one that
// a piece of text belongs to.
namespace sdpn::dimacs {

struct Dialect {
  std::string_view name;
  std::string_view remedy;

  /// "this is NAME, which is not read; REMEDY"
  [[nodiscard]] std::string refusal() const;
};

inline constexpr Dialect kWcnf = {
    "WCNF (weighted MaxSAT)",
    "export plain CNF, in which a clause of weight w is written w times, and a hard one more often than all "
    "soft ones together"};

/// Some of the answers of question_in_comment().
inline constexpr std::string_view kCount = "a count of models";
inline constexpr std::string_view kCountByWeight = "a weighted count of models";
inline constexpr std::string_view kProjection = "a count of models over some of the variables";

/// From the word behind `p`.
std::optional<Dialect> dialect_of_header(std::string_view kind);
/// From a word that stands where a literal should.
std::optional<Dialect> dialect_of_word(std::string_view word, bool starts_clause);
/// What a comment asks for, from the text behind its `c`. Prose that starts with a directive's word is none.
std::optional<std::string_view> question_in_comment(std::string_view comment);
/// What follows the words of Arjun's comment `MUST MULTIPLY BY`.
std::optional<std::string_view> multiplier_in_comment(std::string_view comment);

}  // namespace sdpn::dimacs
