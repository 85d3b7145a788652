#include "formats/smtlib/clause_reader.hpp"

#include <array>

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

  std::optional<Cnf> read(std::span<const Expression> commands) && {
    for (const Expression command : commands) {
      const auto members = script_.members(command);
      const bool is_assertion = script_.head(command) == "assert" && members.size() == 2;
      if (!(is_assertion ? require(members[1]) : add_batch() && declare(script_.head(command), members)))
        return std::nullopt;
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
      clause_ends_.push_back(atoms_.size());
      if (clause_ends_.size() == kBatch && !add_batch()) return false;
    }
    return true;
  }

  bool take_literal(Expression literal) {
    const auto atoms = operands(literal, "not");
    const std::string_view name = script_.symbol(atoms.front());
    if (atoms.size() != 1 || !is_ordinary_name(script_.text(atoms.front()), name)) return false;
    atoms_.push_back(name);
    literals_.push_back(atoms.front() == literal ? 1 : -1);
    return true;
  }

  bool add_batch() {
    names_.prefetch(atoms_);
    for (std::size_t i = 0; i < atoms_.size(); ++i) {
      const std::optional<std::uint32_t> index = names_.find(atoms_[i]);
      if (!index) return false;
      literals_[i] *= static_cast<Literal>(*index + 1);
    }
    for (std::size_t begin = 0; const std::size_t end : clause_ends_) {
      source_.budget().check_at(formula_.clause_count());
      formula_.add_clause(std::span(literals_).subspan(begin, end - begin));
      begin = end;
    }
    atoms_.clear();
    literals_.clear();
    clause_ends_.clear();
    return true;
  }

  const Source& source_;
  const Expressions& script_;
  detail::Names names_;
  // Clauses wait in batches, as their names are faster to look up together. Until then a literal is its sign.
  static constexpr std::size_t kBatch = 64;
  std::vector<std::string_view> atoms_;
  std::vector<Literal> literals_;
  std::vector<std::size_t> clause_ends_;
  Cnf formula_;
};

}  // namespace

std::optional<Cnf> read_clauses(const Source& source, const Expressions& script,
                                const Declarations& declarations) {
  return ClauseReader(source, script).read(declarations.commands);
}

}  // namespace sdpn::smtlib
