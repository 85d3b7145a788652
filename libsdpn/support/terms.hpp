#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <sdpn/rational.hpp>

#include "libsdpn/support/lists.hpp"

// Formulas over Booleans and numbers, as they are handed to z3 and written as SMT-LIB.
namespace sdpn {

enum class Sort : std::uint8_t { boolean, integer, real };

enum class Op : std::uint8_t {
  constant,  // a declared symbol
  number,
  truth,
  falsity,
  negation,
  conjunction,
  disjunction,
  implication,
  choice,  // ite
  equal,
  at_most,
  greater,
  sum,
  difference,
  product,
  quotient,
  to_real,
};

using Term = std::uint32_t;

/// Well-sorted terms over Booleans and numbers. A term's operands have smaller indices than itself, so one
/// pass in order visits them first.
class Terms {
 public:
  [[nodiscard]] std::uint32_t size() const { return count_of(nodes_); }
  [[nodiscard]] Op op(Term term) const { return nodes_[term].op; }
  [[nodiscard]] Sort sort(Term term) const { return nodes_[term].sort; }
  [[nodiscard]] std::span<const Term> operands(Term term) const { return operands_[term]; }
  [[nodiscard]] const std::string& name(Term constant) const { return names_[nodes_[constant].payload]; }
  [[nodiscard]] const Rational& value(Term number) const { return numbers_[nodes_[number].payload]; }

  Term declare(std::string name, Sort sort);
  Term number(Rational value, Sort sort = Sort::real);
  /// A conjunction, disjunction, sum or product of fewer than two operands is its neutral element or its
  /// operand, since strict solvers refuse those forms. Throws InputError for operands that do not fit.
  Term apply(Op op, std::span<const Term> operands);
  Term apply(Op op, std::initializer_list<Term> operands) { return apply(op, std::span(operands)); }

  /// Whether no product or quotient involves two terms that are not numbers.
  [[nodiscard]] bool is_linear() const;

 private:
  struct Node {
    Op op;
    Sort sort;
    std::uint32_t payload;
  };
  Term add(Node node, std::span<const Term> operands = {});
  [[nodiscard]] std::optional<Sort> result_sort(Op op, std::span<const Term> operands) const;

  std::vector<Node> nodes_;
  Rows<Term> operands_;
  std::vector<std::string> names_;
  std::vector<Rational> numbers_;
};

}  // namespace sdpn
