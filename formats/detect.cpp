#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "formats/io/xml/document.hpp"
#include "formats/logic/dimacs/dialects.hpp"
#include "formats/registry.hpp"

namespace sdpn {
namespace {

struct Opening {
  std::string_view word;
  Format format;
};

constexpr std::array kOpenings = {
    Opening{"network", Format::bif},     Opening{"variable", Format::bif},
    Opening{"probability", Format::bif}, Opening{"net", Format::hugin},
    Opening{"node", Format::hugin},      Opening{"class", Format::hugin},
    Opening{"discrete", Format::hugin},  Opening{"bayes", Format::uai},
    Opening{"markov", Format::uai},      Opening{"stochastic", Format::slpn},
    Opening{"id", Format::uai},          Opening{"limid", Format::uai},
    Opening{"decision", Format::hugin},  Opening{"utility", Format::hugin},
    Opening{"c", Format::dimacs},        Opening{"p", Format::dimacs},
};

// Quantifiers and weights may stand anywhere among the clauses, and change the question.
Format kind_of_dimacs(std::string_view text) {
  bool counts = false;
  while (!text.empty()) {
    std::string_view line = take_until(text, '\n');
    if (line.empty() || is_digit(line.front()) || line.front() == '-') continue;
    const std::string_view mark = take_word(line);
    if (mark.starts_with('%')) break;
    if (mark.size() != 1) continue;
    const char letter = to_lower(mark.front());
    if (letter == 'e' || letter == 'r' || letter == 'a') return Format::sdimacs;
    if (letter == 'p' && !lowered(take_word(line)).ends_with("cnf")) break;
    const auto question = letter == 'c' ? dimacs::question_in_comment(line) : std::nullopt;
    counts = counts || letter == 'w' || question == dimacs::kCount || question == dimacs::kCountByWeight;
  }
  return counts ? Format::wmc : Format::dimacs;
}

bool opens_like_lp(std::string_view content) {
  while (content.starts_with('\\')) {
    take_until(content, '\n');
    content = trimmed(content);
  }
  constexpr std::array<std::string_view, 8> kSenses = {"maximize", "maximise", "maximum", "max",
                                                       "minimize", "minimise", "minimum", "min"};
  return std::ranges::find(kSenses, lowered(take_word(content))) != kSenses.end();
}

}  // namespace

std::string_view first_content(std::string_view text) {
  while (true) {
    text = trimmed(text);
    if (text.starts_with("/*")) {
      text.remove_prefix(std::min(text.size() - 2, text.find("*/")) + 2);
    } else if (text.starts_with("//") || text.starts_with('#') || text.starts_with('%') ||
               text.starts_with(';')) {
      take_until(text, '\n');
    } else {
      return text;
    }
  }
}

std::optional<Format> detect_format(std::string_view text) {
  const std::string_view content = first_content(text);
  if (content.starts_with('(')) return Format::smt2;
  if (opens_like_lp(content)) return Format::lp;
  if (content.starts_with('<')) {
    const std::string root = lowered(xml::root_name(content));
    if (root == "pnml" || root == "net") return Format::pnml;
    if (root == "smile") return Format::xdsl;
    return root == "bif" ? std::optional(Format::xmlbif) : std::nullopt;
  }
  const auto length =
      static_cast<std::size_t>(std::ranges::find_if_not(content, is_word_character) - content.begin());
  const auto* opening = std::ranges::find(kOpenings, lowered(content.substr(0, length)), &Opening::word);
  if (opening != kOpenings.end())
    return opening->format == Format::dimacs ? kind_of_dimacs(text) : opening->format;
  // DIMACS comments need no space after their c, and BIF allows free text between its blocks.
  if (has(text, "\np cnf")) return kind_of_dimacs(text);
  if (has(text, "variable") && has(text, "probability") && has(text, "{")) return Format::bif;
  return std::nullopt;
}

}  // namespace sdpn
