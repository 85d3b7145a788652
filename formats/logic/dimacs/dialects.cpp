#include "formats/logic/dimacs/dialects.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include <sdpn/rational.hpp>

#include "formats/io/strings.hpp"
#include "libsdpn/support/lists.hpp"

namespace sdpn::dimacs {
namespace {

constexpr std::string_view kAsClauses = "export plain CNF, with these constraints encoded as clauses";
constexpr Dialect kQuantified = {
    "QDIMACS or SDIMACS (a quantifier prefix)",
    "remove the prefix to ask whether the clauses can hold, or read SDIMACS with --from sdimacs"};
constexpr Dialect kWeightedCount = {"weighted model counting", "without a projection, --from wmc reads it"};
constexpr Dialect kProjectedCount = {"projected model counting",
                                     "export plain CNF to ask whether the clauses can hold"};
constexpr Dialect kParity = {"CNF with XOR constraints", kAsClauses};
constexpr Dialect kCardinality = {"CNF with cardinality constraints", kAsClauses};
constexpr Dialect kGroups = {"GCNF (groups of clauses)", "export plain CNF, without the groups"};
constexpr Dialect kGraph = {"a DIMACS graph", "export the problem as plain CNF"};
constexpr Dialect kAnswer = {"a solver's answer", "give it to 'sdpn lift'"};

struct Mark {
  std::string_view word;
  Dialect dialect;
};

constexpr std::array kHeaders = {
    Mark{"wcnf", kWcnf},
    Mark{"pcnf", kProjectedCount},
    Mark{"wpcnf", kWeightedCount},
    Mark{"pwcnf", kWcnf},
    Mark{"gcnf", kGroups},
    Mark{"knf", kCardinality},
    Mark{"cnf+", kCardinality},
    Mark{"xnf", kParity},
    Mark{"edge", kGraph},
    Mark{"col", kGraph},
    Mark{"inccnf",
         {"iCNF (incremental SAT)", "export each question as plain CNF, its assumptions as unit clauses"}},
    Mark{"dnf", {"a formula in disjunctive normal form", "export plain CNF or SMT-LIB"}},
    Mark{"sat", {"DIMACS SAT (a nested formula)", "export plain CNF or SMT-LIB"}}};

constexpr std::array kWords = {
    Mark{"h", kWcnf},        Mark{"w", kWeightedCount}, Mark{"vp", kProjectedCount}, Mark{"e", kQuantified},
    Mark{"a", kQuantified},  Mark{"r", kQuantified},    Mark{"d", kQuantified},      Mark{"x", kParity},
    Mark{"k", kCardinality}, Mark{"b", kCardinality},   Mark{"{", kGroups},          Mark{"s", kAnswer},
    Mark{"v", kAnswer}};

std::optional<Dialect> marked(std::span<const Mark> marks, std::string_view word) {
  const auto mark = std::ranges::find(marks, lowered(word), &Mark::word);
  return mark == marks.end() ? std::nullopt : std::optional(mark->dialect);
}

// 0 unless every word is a number.
std::size_t numbers_in(std::string_view text) {
  std::size_t count = 0;
  for (std::string_view word = take_word(text); !word.empty(); word = take_word(text), ++count) {
    if (!Rational::parse(word)) return 0;
  }
  return count;
}

bool ends_with_zero(std::string_view text) {
  text = trimmed(text);
  return text.substr(text.find_last_of(" \t") + 1) == "0";
}

// `c p WORD` is how counters extend the format, so an unknown word is a question too. Old benchmarks have
// headers that are commented out.
std::optional<std::string_view> question_of_directive(std::string_view word, std::string_view rest) {
  if (word.empty() || !is_letter(word.front()) || equal_ignoring_case(word, "cnf") || marked(kHeaders, word))
    return std::nullopt;
  if (word == "weight" && parse_as<std::int64_t>(take_word(rest))) return kCountByWeight;
  if (word == "show" || word == "optshow") return kProjection;
  if (word == "distribution") return "a probability over Schlandals' distributions";
  return "something unknown, with a directive 'c p'";
}

}  // namespace

std::string Dialect::refusal() const {
  return fmt::format("this is {}, which is not read; {}", name, remedy);
}

std::optional<Dialect> dialect_of_header(std::string_view kind) { return marked(kHeaders, kind); }

// An XOR's first literal, and a group's number, may follow the mark without a blank.
std::optional<Dialect> dialect_of_word(std::string_view word, bool starts_clause) {
  if (!starts_clause) return word == "<=" || word == ">=" ? std::optional(kCardinality) : std::nullopt;
  const bool is_joined =
      word.starts_with('{') || (word.starts_with('x') && parse_as<std::int64_t>(word.substr(1)));
  return marked(kWords, is_joined ? word.substr(0, 1) : word);
}

std::optional<std::string_view> question_in_comment(std::string_view comment) {
  constexpr std::array<std::string_view, 6> kCountingTasks = {"mc",   "wmc",  "pmc",
                                                              "pwmc", "wpmc", "amc-complex"};
  if (multiplier_in_comment(comment)) return kCount;
  const std::string_view first = take_word(comment);
  std::string_view rest = comment;
  const std::string_view second = take_word(rest);
  if (first == "t" && contains(kCountingTasks, second)) return kCount;
  if (first == "p") return question_of_directive(second, rest);
  if ((first == "weights" || first == "w") && numbers_in(comment) > 1) return kCountByWeight;
  if (first == "ind" && numbers_in(comment) > 0) return kProjection;
  if (first == "max" && numbers_in(comment) > 1 && ends_with_zero(comment))
    return "the largest count of models (Max#SAT)";
  return std::nullopt;
}

std::optional<std::string_view> multiplier_in_comment(std::string_view comment) {
  for (const std::string_view word : {"MUST", "MULTIPLY", "BY"}) {
    if (take_word(comment) != word) return std::nullopt;
  }
  return comment;
}

}  // namespace sdpn::dimacs
