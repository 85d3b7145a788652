#include "formats/logic/smtlib/clause_reader.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/io/strings.hpp"

namespace sdpn::smtlib {
namespace {

// Leaves out what z3 might take for a number, an escape or an operator.
bool is_ordinary_name(std::string_view text, std::string_view name) {
  constexpr std::array<std::string_view, 7> kReserved = {"true", "false", "not", "or", "and", "as", ""};
  if (contains(kReserved, name)) return false;
  if (text.front() == '|') return !has(name, "\\");
  const auto is_plain = [](char c) { return is_word_character(c) || c == '.' || c == '-' || c == '!'; };
  return is_letter(name.front()) && std::ranges::all_of(name, is_plain);
}

// Each step tells whether it understood its expression.
class ClauseReader {
 public:
  ClauseReader(const Source& source, const Expressions& script) : source_(source), script_(script) {}

  std::optional<Cnf> read(const Declarations& declarations) && {
    for (const Expression command : declarations.commands) {
      const auto members = script_.members(command);
      if (script_.head(command) == "assert") {
        if (members.size() != 2 || !require(members[1])) return std::nullopt;
        continue;
      }
      // The waiting clauses must not see a name that is declared after them.
      if (!add_batch() || !declare(script_.head(command), members)) return std::nullopt;
    }
    for (const Expression assumption : declarations.assumptions) {
      if (!require(assumption)) return std::nullopt;
    }
    return add_batch() ? std::optional(std::move(formula_)) : std::nullopt;
  }

 private:
  bool declare(std::string_view command, std::span<const Expression> members) {
    source_.budget().check_at(names_.size());
    const bool is_constant = command == "declare-const" ? members.size() == 3
                                                        : command == "declare-fun" && members.size() == 4 &&
                                                              script_.text(members[2]) == "()";
    if (!is_constant || script_.text(members.back()) != "Bool") return false;
    const std::string_view text = script_.text(members[1]);
    const std::string_view name = script_.symbol(members[1]);
    if (!is_ordinary_name(text, name) || !names_.intern(name).is_new) return false;
    const auto variable =
        static_cast<std::uint32_t>(source_.blaming(text.data(), [&] { return formula_.add_variable(); }));
    formula_.add_symbol({std::string(name), variable, 0});
    return true;
  }

  // The term itself, unless it applies that operator.
  [[nodiscard]] std::span<const Expression> operands(const Expression& term, std::string_view name) const {
    const auto members = script_.members(term);
    return members.size() > 1 && script_.text(members.front()) == name ? members.subspan(1)
                                                                       : std::span(&term, 1);
  }

  bool require(Expression assertion) {
    for (const Expression& clause : operands(assertion, "and")) {
      for (const Expression literal : operands(clause, "or")) {
        if (script_.text(literal) != "false" && !take_literal(literal)) return false;
      }
      batch_.close_row();
      if (batch_.size() == kBatch && !add_batch()) return false;
    }
    return true;
  }

  bool take_literal(Expression literal) {
    const auto atoms = operands(literal, "not");
    const std::string_view name = script_.symbol(atoms.front());
    if (atoms.size() != 1 || !is_ordinary_name(script_.text(atoms.front()), name)) return false;
    atoms_.push_back(name);
    batch_.push(atoms.front() == literal ? 1 : -1);
    return true;
  }

  bool add_batch() {
    names_.prefetch(atoms_);
    auto atom = atoms_.begin();
    for (std::uint32_t clause = 0; clause < batch_.size(); ++clause) {
      source_.budget().check_at(formula_.clause_count());
      for (Literal& literal : batch_.edit(clause)) {
        const std::optional<std::uint32_t> index = names_.find(*atom++);
        if (!index) return false;
        literal *= static_cast<Literal>(*index + 1);
      }
      formula_.add_clause(batch_[clause]);
    }
    atoms_.clear();
    batch_ = {};
    return true;
  }

  const Source& source_;
  const Expressions& script_;
  Names names_;
  // Clauses wait in batches, as their names are faster to look up together. Until then a literal is its sign.
  static constexpr std::size_t kBatch = 64;
  std::vector<std::string_view> atoms_;
  Rows<Literal> batch_;
  Cnf formula_;
};

}  // namespace

std::optional<Cnf> read_clauses(const Source& source, const Expressions& script,
                                const Declarations& declarations) {
  return ClauseReader(source, script).read(declarations);
}

}  // namespace sdpn::smtlib
