// z3 parses the script and lowers its bit-vector terms to Boolean ones. Tseitin's encoding of those is ours,
// so that each constant keeps known variables, and each gate's variable follows from them.
#include "formats/logic/smtlib/bit_blast.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

#include "formats/io/strings.hpp"
#include "formats/logic/smtlib/z3_text.hpp"
#include "libsdpn/reduce/kit/gates.hpp"
#include "libsdpn/support/text.hpp"
#include "libsdpn/support/z3_watchdog.hpp"

namespace sdpn::smtlib {
namespace {

std::string theory_of(const z3::sort& sort) {
  if (sort.is_int() || sort.is_real())
    return sort.is_int() ? "integer arithmetic (Int)" : "real arithmetic (Real)";
  if (sort.is_array()) return "the theory of arrays (Array)";
  return "the theory of " + sort.name().str();
}

// z3 numbers its terms densely.
template <class Value>
class ByTerm {
 public:
  [[nodiscard]] bool contains(unsigned id) const { return id < values_.size() && values_[id].has_value(); }
  [[nodiscard]] Value at(unsigned id) const { return values_.at(id).value(); }
  void set(unsigned id, Value value) {
    if (id >= values_.size()) values_.resize(std::size_t{id} + 1);
    values_[id] = value;
  }

 private:
  std::vector<std::optional<Value>> values_;
};

class BitBlaster {
 public:
  BitBlaster(const Source& source, const Expressions& script, const Declarations& declarations)
      : source_(source),
        script_(script),
        declarations_(declarations),
        gates_(formula_, source.budget(), 64 * source.text().size()) {}

  Cnf run() && {
    std::vector<Expression> asserted = declarations_.assertions;
    append(asserted, declarations_.assumptions);
    // The type of an index into z3's own vector differs between its versions.
    const z3::expr_vector all = parse(asserted.size() + declarations_.constants.size());
    std::vector<z3::expr> parsed;
    for (const z3::expr& one : all) parsed.push_back(one);
    z3::goal words(context_);
    for (std::size_t i = 0; i < declarations_.constants.size(); ++i)
      declare(declarations_.constants[i], parsed[asserted.size() + i].arg(0));
    for (std::size_t i = 0; i < asserted.size(); ++i) {
      at_ = script_.text(asserted[i]).data();
      if (uses_bit_vectors(parsed[i])) {
        words.add(parsed[i]);
      } else {
        require(parsed[i]);
      }
    }
    if (words.size() > 0) blast(words);
    return std::move(formula_);
  }

 private:
  [[noreturn]] void refuse(const std::string& feature) const {
    source_.fail(at_, fmt::format("{}{} is not supported, only Booleans and bit-vectors", feature,
                                  declarations_.logic.empty() ? "" : ", in " + declarations_.logic + ","));
  }

  z3::expr_vector parse(std::size_t expected) {
    const Z3Text text(source_, script_, declarations_);
    try {
      z3::expr_vector parsed = context_.parse_string(text.text().c_str());
      if (parsed.size() != expected) source_.fail(at_, "z3 does not find the script's assertions");
      return parsed;
    } catch (const z3::exception& error) {
      std::string_view message = error.msg();  // (error "line 3 column 10: unknown constant x")
      take_until(message, '"');
      if (message.starts_with("line ")) {
        take_word(message);
        const std::size_t line = parse_as<std::size_t>(take_word(message)).value_or(1);
        take_word(message);
        at_ = text.origin(line, parse_as<std::size_t>(trimmed(take_until(message, ':'))).value_or(0));
      }
      source_.fail(
          at_, std::string(trimmed(message.substr(0, std::min(message.find("\")"), message.find('\n'))))));
    }
  }

  void declare(Expression name, const z3::expr& constant) {
    at_ = script_.text(name).data();
    if (!constant.is_bool() && !constant.is_bv()) refuse(theory_of(constant.get_sort()));
    const unsigned width = constant.is_bv() ? constant.get_sort().bv_size() : 0;
    const std::uint32_t first = formula_.variable_count() + 1;
    if (constant.is_bool()) remember(constant, formula_.add_variable());
    z3::expr_vector bits(context_);
    for (unsigned i = width; i-- > 0;) {
      const z3::expr bit =
          context_.constant(context_.int_symbol(static_cast<int>(first + i)), context_.bool_sort());
      formula_.add_variable();
      remember(bit, static_cast<Literal>(first + i));
      bits.push_back(z3::ite(bit, context_.bv_val(1, 1), context_.bv_val(0, 1)));
    }
    if (width > 0) {
      vectors_.push_back(constant);
      vectors_in_bits_.push_back(z3::concat(bits));
    }
    source_.blaming(at_, [&] { formula_.add_symbol({std::string(script_.symbol(name)), first, width}); });
  }

  // Visits each subterm that is not known yet, operands first.
  template <class Known, class Visit>
  void bottom_up(const z3::expr& root, const Known& known, const Visit& visit) {
    for (std::vector<std::pair<z3::expr, bool>> pending = {{root, false}}; !pending.empty();) {
      source_.budget().check_at(++steps_);
      const z3::expr term = pending.back().first;
      const bool has_operands_done = std::exchange(pending.back().second, true);
      if (!term.is_app()) refuse("quantification");
      if (known.contains(term.id()) || has_operands_done) {
        pending.pop_back();
        if (!known.contains(term.id())) visit(term);
        continue;
      }
      for (unsigned i = term.num_args(); i-- > 0;) pending.emplace_back(term.arg(i), false);
    }
  }

  bool uses_bit_vectors(const z3::expr& assertion) {
    bottom_up(assertion, has_bit_vector_, [&](const z3::expr& term) {
      if (!term.is_bool() && !term.is_bv()) refuse(theory_of(term.get_sort()));
      if (term.is_bv() && term.get_sort().bv_size() > kMostBits)
        source_.fail(at_, fmt::format("a bit-vector may have at most {} bits", kMostBits));
      bool has = term.is_bv();
      for (unsigned i = 0; i < term.num_args(); ++i) has = has || has_bit_vector_.at(term.arg(i).id());
      has_bit_vector_.set(term.id(), has);
    });
    return has_bit_vector_.at(assertion.id());
  }

  void blast(const z3::goal& words) {
    z3::params options(context_);
    options.set("blast_distinct", true);
    const z3::tactic simplify = z3::with(z3::tactic(context_, "simplify"), options);
    std::optional<z3::apply_result> result;
    try {
      const Ticker watchdog = watch_over(context_, source_.budget());
      z3::goal bits(context_);
      bits.add(words.as_expr().substitute(vectors_, vectors_in_bits_));
      result = (simplify & z3::tactic(context_, "bit-blast"))(bits);
    } catch (const z3::exception& error) {
      source_.budget().check();
      source_.fail(at_, std::string("z3 cannot turn the script into bits: ") + error.msg());
    }
    require((*result)[0].as_expr());
  }

  void remember(const z3::expr& term, Literal literal) {
    alive_.push_back(term);  // z3 reuses the ids of freed terms
    literals_.set(term.id(), literal);
  }

  Literal literal_of(const z3::expr& root) {
    bottom_up(root, literals_, [&](const z3::expr& term) {
      std::vector<Literal> in;
      for (unsigned i = 0; i < term.num_args(); ++i) in.push_back(literals_.at(term.arg(i).id()));
      remember(term, gate(term, in));
    });
    return literals_.at(root.id());
  }

  Literal gate(const z3::expr& term, const std::vector<Literal>& in) {
    const auto fold = [&](Literal start, Literal (Gates::*join)(Literal, Literal)) {
      for (const Literal next : in) start = (gates_.*join)(start, next);
      return start;
    };
    switch (term.is_bool() ? term.decl().decl_kind() : Z3_OP_UNINTERPRETED) {
      case Z3_OP_TRUE:
      case Z3_OP_AND:
        return fold(Gates::kTrue, &Gates::both);
      case Z3_OP_FALSE:
      case Z3_OP_OR:
        return fold(Gates::kFalse, &Gates::either);
      case Z3_OP_XOR:
        return fold(Gates::kFalse, &Gates::differ);
      case Z3_OP_NOT:
        return -in[0];
      case Z3_OP_ITE:
        return gates_.choose(in[0], in[1], in[2]);
      case Z3_OP_DISTINCT:
        return in.size() == 2 ? gates_.differ(in[0], in[1]) : in.size() < 2 ? Gates::kTrue : Gates::kFalse;
      case Z3_OP_IMPLIES:
        if (in.size() == 2) return gates_.either(-in[0], in[1]);
        break;
      case Z3_OP_EQ:
      case Z3_OP_IFF:
        if (in.size() == 2) return -gates_.differ(in[0], in[1]);
        break;
      default:
        break;
    }
    refuse("the operator " + quote(term.decl().name().str()));
  }

  void require(const z3::expr& assertion) {
    std::unordered_set<unsigned> opened;  // shared conjunctions would else be opened exponentially often
    for (std::vector<z3::expr> pending = {assertion}; !pending.empty();) {
      const z3::expr term = pending.back();
      pending.pop_back();
      if (term.is_and()) {
        for (unsigned i = opened.insert(term.id()).second ? term.num_args() : 0; i-- > 0;)
          pending.push_back(term.arg(i));
        continue;
      }
      std::vector<Literal> clause;
      for (unsigned i = 0; term.is_or() && i < term.num_args(); ++i)
        clause.push_back(literal_of(term.arg(i)));
      gates_.require(term.is_or() ? std::move(clause) : std::vector{literal_of(term)});
    }
  }

  const Source& source_;
  const Expressions& script_;
  const Declarations& declarations_;
  const char* at_ = nullptr;  // the command being worked on
  z3::context context_;
  z3::expr_vector vectors_{context_};
  z3::expr_vector vectors_in_bits_{context_};
  z3::expr_vector alive_{context_};
  ByTerm<bool> has_bit_vector_;
  ByTerm<Literal> literals_;
  std::size_t steps_ = 0;
  Cnf formula_;
  Gates gates_;
};

}  // namespace

Cnf bit_blast(const Source& source, const Expressions& script, const Declarations& declarations) {
  return BitBlaster(source, script, declarations).run();
}

}  // namespace sdpn::smtlib
