// Two things are rewritten. SMT-LIB 2.7's overflow predicates are unknown to z3 before 4.12, so each becomes
// a `let` over older operators; the terms mention no width, as only z3 knows the operands' sorts. And z3 has
// all its sorts and operators in every logic, so a script's own definition of such a name is renamed.
#include "formats/logic/smtlib/z3_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <map>
#include <utility>

#include "formats/io/strings.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::smtlib {
namespace {

struct OverflowPredicate {
  std::string_view name;
  std::size_t arity;
  std::string_view meaning;  // over the operands a and b, and the zero o of their width
};

constexpr std::array kOverflowPredicates = {
    // Only the least number stays negative when it is negated.
    OverflowPredicate{"bvnego", 1, "(bvslt (bvand a (bvneg a)) o)"},
    OverflowPredicate{"bvsdivo", 2, "(and (bvslt (bvand a (bvneg a)) o) (= b (bvnot o)))"},
    OverflowPredicate{"bvuaddo", 2, "(bvult (bvadd a b) a)"}, OverflowPredicate{"bvusubo", 2, "(bvult a b)"},
    // The sum's sign is that of neither operand.
    OverflowPredicate{"bvsaddo", 2, "(bvslt (bvand (bvxor a (bvadd a b)) (bvxor b (bvadd a b))) o)"},
    // The operands' signs differ, and the difference lacks that of the first.
    OverflowPredicate{"bvssubo", 2, "(bvslt (bvand (bvxor a b) (bvxor a (bvsub a b))) o)"},
    // The product at twice the width is out of range.
    OverflowPredicate{"bvumulo", 2, "(bvugt (bvmul (concat o a) (concat o b)) (concat o (bvnot o)))"},
    OverflowPredicate{
        "bvsmulo", 2,
        "(let ((p (bvmul a b))) (distinct (concat (ite (bvslt p o) (bvnot o) o) p) "
        "(bvmul (concat (ite (bvslt a o) (bvnot o) o) a) (concat (ite (bvslt b o) (bvnot o) o) b))))"}};

constexpr auto kSortsOfOtherTheories = std::to_array<std::string_view>(
    {"Array",          "Char",    "Float16", "Float32", "Float64",      "Float128", "FloatingPoint", "Int",
     "List",           "Real",    "RegEx",   "RegLan",  "RoundingMode", "Seq",      "Set",           "String",
     "StringSequence", "Unicode", "bool",    "bv"});

const OverflowPredicate* overflow_predicate(std::string_view name) {
  if (!name.starts_with("bv") || !name.ends_with('o')) return nullptr;
  const auto* found = std::ranges::find(kOverflowPredicates, name, &OverflowPredicate::name);
  return found == kOverflowPredicates.end() ? nullptr : found;
}

using Renaming = std::map<std::string_view, std::string>;

// Each new name occurs nowhere in the script.
Renaming renaming_for(const Source& source, const Expressions& script, const Declarations& declarations) {
  Renaming renaming;
  for (const Expression command : declarations.commands) {
    const std::string_view name = script.symbol(script.members(command)[1]);
    const bool clashes = script.head(command) == "define-sort"
                             ? contains(kSortsOfOtherTheories, name)
                             : script.head(command) != "assert" && overflow_predicate(name) != nullptr;
    if (!clashes || renaming.contains(name)) continue;
    std::string& fresh = renaming[name] = std::string(name) + '!';
    while (has(source.text(), fresh)) fresh.append(fresh.size(), '!');
  }
  return renaming;
}

// The bindings of one `let` are parallel, so its names capture nothing in the operands.
void expand(const Source& source, const Expressions& script, Expression application,
            const OverflowPredicate& predicate, std::vector<Z3Text::Edit>& edits) {
  const auto members = script.members(application);
  const std::string_view text = script.text(application);
  if (members.size() != 1 + predicate.arity)
    source.fail(text.data(), fmt::format("{} takes {}", predicate.name, counted(predicate.arity, "operand")));
  edits.push_back({script.text(members[0]), "let ((a "});
  if (predicate.arity == 2) edits.push_back({script.text(members[2]).substr(0, 0), ") (b "});
  edits.push_back(
      {text.substr(text.size() - 1), fmt::format(")) (let ((o (bvxor a a))) {}))", predicate.meaning)});
}

std::vector<Z3Text::Edit> edits_for(const Source& source, const Expressions& script,
                                    const Declarations& declarations) {
  const Renaming renaming = renaming_for(source, script, declarations);
  std::vector<Z3Text::Edit> edits;
  for (Expression expression = 0; expression < script.size(); ++expression) {
    if (const auto renamed = renaming.find(script.symbol(expression)); renamed != renaming.end())
      edits.push_back({script.text(expression), ' ' + renamed->second + ' '});
    const OverflowPredicate* predicate = overflow_predicate(script.head(expression));
    if (predicate != nullptr && !renaming.contains(predicate->name))
      expand(source, script, expression, *predicate, edits);
  }
  std::ranges::sort(edits, {}, [](const Z3Text::Edit& edit) {
    return std::pair(edit.replaced.data(), edit.replaced.size());
  });
  return edits;
}

}  // namespace

Z3Text::Z3Text(const Source& source, const Expressions& script, const Declarations& declarations)
    : edits_(edits_for(source, script, declarations)), pieces_{{0, source.text().substr(0, 0)}} {
  for (const Expression command : declarations.commands) add_line("", script.text(command), "");
  for (const Expression term : declarations.assumptions) add_line("(assert ", script.text(term), ")");
  for (const Expression name : declarations.constants) {
    add_line("(assert (= ", script.text(name), "");
    add_line("", script.text(name), "))");
  }
}

void Z3Text::add_line(std::string_view before, std::string_view part, std::string_view after) {
  const auto add = [&](std::string_view text, std::string_view origin) {
    pieces_.push_back({text_.size(), origin});
    text_ += text;
  };
  text_ += '\n';
  if (!before.empty()) add(before, part.substr(0, 0));
  auto edit = std::ranges::lower_bound(edits_, part.data(), {},
                                       [](const Edit& next) { return next.replaced.data(); });
  for (; edit != edits_.end() && edit->replaced.data() < part.data() + part.size(); ++edit) {
    const std::string_view kept(part.data(), edit->replaced.data());
    add(kept, kept);
    add(edit->replacement, edit->replaced.substr(0, 0));
    part.remove_prefix(kept.size() + edit->replaced.size());
  }
  add(part, part);
  text_ += after;
}

const char* Z3Text::origin(std::size_t line, std::size_t column) const {
  std::string_view rest = text_;
  for (std::size_t skipped = 1; skipped < line && !rest.empty(); ++skipped) take_until(rest, '\n');
  const std::size_t offset = text_.size() - rest.size() + std::min(column, rest.find('\n'));
  const Piece& piece = *std::prev(std::ranges::upper_bound(pieces_, offset, {}, &Piece::start));
  return piece.origin.data() + std::min(offset - piece.start, piece.origin.size());
}

}  // namespace sdpn::smtlib
