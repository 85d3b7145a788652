#include <fmt/format.h>

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <sdpn/reduce.hpp>
#include <sdpn/solve.hpp>

#include "formats/answers/lift.hpp"
#include "formats/io/strings.hpp"
#include "formats/questions/symbols.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

Lifted lifted(const Instance& source, const char* output) {
  return lift_answer(source, read_answer(output, "out"), std::nullopt, {}, Budget::standard());
}

std::string refusal(const Instance& source, const char* output) {
  return error_of([&] { lifted(source, output); });
}

}  // namespace

TEST_CASE("DIMACS is read by its words, and ends at a percent sign") {
  CHECK(write(parse("c first\n\np  cnf 5   3 \n1 -2\nc inside\n+3 0 0\t4\n0\n%\n0\n"), Format::dimacs) ==
        "p cnf 5 3\n1 -2 3 0\n0\n4 0\n");
  CHECK(threshold_of(parse("p cnf 0 0")) == -1);
  CHECK(threshold_of(parse("c sdpn_threshold = 1/2\np cnf 1 1\n1 0")) == Rational(1, 2));
}

TEST_CASE("DIMACS that contradicts its header needs --lenient") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"p cnf 2 2\n1 2 0\n", "1:1: the header declares 2 clauses, and the file has 1"},
      {"p cnf 1 1\n1 2 0\n", "2:3: the header declares 1 variable"},
      {"p cnf 2 1\n1 2\n", "2:1: the last clause has no closing 0"},
      {"c\n1 2 0\n", "1:1: the header"}};
  for (const auto& [text, expected] : cases) {
    CHECK(has(error_reading(text), expected));
    CHECK(write(parse(text, {.lenient = true}), Format::dimacs) == "p cnf 2 1\n1 2 0\n");
  }
  CHECK(has(error_reading("p wcnf 1 1\n"), "1:3: only 'p cnf'"));
  CHECK(has(error_reading("p cnf 1 1\n1.5 0\n"), "2:1: expected a literal"));
  CHECK(has(error_reading("p cnf 99999999999 1\n"), "the number of variables must be"));
}

TEST_CASE("a bit-vector script becomes a formula whose models are the script's") {
  // 143 = 11 * 13, and in 16 bits the product of two bytes cannot wrap around.
  const Instance factors = parse(
      "(set-logic QF_BV)(declare-const x (_ BitVec 8))(declare-fun |y y| () (_ BitVec 8))(declare-const big "
      "Bool)"
      "(define-fun wide ((v (_ BitVec 8))) (_ BitVec 16) ((_ zero_extend 8) v))"
      "(assert (= (bvmul (wide x) (wide |y y|)) #x008F))(assert (bvult #x01 x))(assert (bvult x |y y|))"
      "(assert (= big (bvugt x #x0A)))(check-sat)(get-model)");
  const Solution solution = solve(factors, {.decide = true});
  CHECK(model_of(std::get<Cnf>(factors), solution.witness) ==
        Model{{"x", "#b00001011"}, {"y y", "#b00001101"}, {"big", "true"}});
  CHECK(std::get<Cnf>(parse(write(factors, Format::dimacs))).symbols() == std::get<Cnf>(factors).symbols());
  CHECK(lifted(factors, "sat\n((x #x0b) (|y y| (_ bv13 8)) (big true))").exceeds == true);
  CHECK(lifted(factors, "sat\n((x #x0b) (|y y| #x0e) (big true))").contradicts_claim);
}

TEST_CASE("scripts keep their verdict") {
  const std::string head =
      "(declare-const a Bool)(declare-const b Bool)(declare-const c Bool)(declare-const x (_ BitVec "
      "4))(declare-const y (_ BitVec 4))";
  const std::vector<std::pair<std::string, bool>> cases = {
      {"(distinct a b c)", false},
      {"(and (xor a b c) (= a b c))", true},
      {"(and (=> a b c) a b (not c))", false},
      {"(let ((d (ite a b c))) (and d (not b) (not c)))", false},
      {"(distinct (bvudiv x #x0) #xF)", false},
      {"(distinct (bvurem x #x0) x)", false},
      {"(= (bvsdiv x y) #x5)", true},
      {"(= (bvsmod x #x3) #x4)", false},
      {"(distinct (bvshl x #x1) (bvadd x x))", false},
      {"(and (bvslt x y) (bvugt x y))", true},
      {"(! (distinct x y #x0) :named n)", true},
      {"true", true},
      {"false", false}};
  for (const auto& [assertion, satisfiable] : cases) {
    INFO(assertion);
    CHECK(solve(parse(fmt::format("{}(assert {})", head, assertion)), {.decide = true}).exceeds ==
          satisfiable);
  }
  for (std::uint64_t seed = 3; seed < 80; seed += 4)
    CHECK_NOTHROW(check_round_trip(random_question(seed), Format::smt2));
}

TEST_CASE("a script of clauses gives the same formula with and without z3") {
  const std::string head = "(declare-const a Bool)(declare-fun |b c| () Bool)(declare-const d.1 Bool)";
  const std::string head_for_z3 = head + "(define-fun unused () Bool true)";
  const std::vector<std::pair<std::string, Cnf>> cases = {
      {"(assert (or d.1 (not |a|) |b c|))(assert (not d.1))", formula_of(3, {{3, -1, 2}, {-3}})},
      {"(assert (and a (or a a (not a)) a))", formula_of(3, {{1}, {1, 1, -1}, {1}})},
      {"(assert false)(assert (or false a))(assert (or d.1))", formula_of(3, {{}, {1}, {3}})},
      {"(assert a)(declare-const e Bool)(assert (not e))", formula_of(4, {{1}, {-4}})},
      {"(assert a)(assert (or true a))(assert (not (not d.1)))", formula_of(3, {{1}, {3}})}};
  for (const auto& [assertions, expected] : cases) {
    INFO(assertions);
    const std::string direct = write(parse(head + assertions), Format::dimacs);
    CHECK(direct.ends_with(write(expected, Format::dimacs)));
    CHECK(direct == write(parse(head_for_z3 + assertions), Format::dimacs));
  }
  for (const char* fault :
       {"(assert e)(declare-const e Bool)", "(declare-const |a| Bool)", "(assert (not a a))", "(assert (or))",
        "(assert (not))", "(assert a a)", "(declare-const e)", "(declare-const 1 Bool)",
        "(declare-const (e) Bool)", "(declare-const |1| Bool)(assert 1)", "(declare-fun e Bool)",
        "(declare-const as Bool)"}) {
    INFO(fault);
    CHECK(error_reading(head + "\n" + fault).starts_with("2:"));
  }
}

TEST_CASE("a formula of many batches comes back from a script, and its net from PNML") {
  std::vector<std::vector<Literal>> clauses;
  for (Literal first = 1; first <= 198; ++first) clauses.push_back({first, -(first + 1), 200 - first / 2});
  const Cnf formula = formula_of(200, clauses);
  CHECK_NOTHROW(check_round_trip(formula, Format::smt2));
  CHECK_NOTHROW(check_round_trip(*cnf_to_net(formula).target, Format::pnml));
}

TEST_CASE("other theories and dangerous commands are refused by name") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"(set-logic QF_LIA)\n(declare-const n Int)", "2:16: integer arithmetic (Int), in QF_LIA,"},
      {"(declare-const a Bool)\n(assert (> (ite a 1.0 2.0) 1.5))", "2:1: real arithmetic"},
      {"(declare-const m (Array Bool Bool))", "arrays"},
      {"(declare-fun f (Bool) Bool)", "uninterpreted functions"},
      {"(assert (forall ((a Bool)) a))", "quantification"},
      {"(declare-sort S 0)", "the command 'declare-sort'"},
      {"(include \"other.smt2\")", "the command 'include'"},
      {"(check-sat)\n(assert false)", "2:1: the script goes on after check-sat"},
      {"(declare-const x (_ BitVec 4000000000))", "1:28: a width or index must be"},
      {"(assert true)\n(assert missing)", "2:"},
      {"(assert (and true", "1:1: this '(' is never closed"}};
  for (const auto& [text, expected] : cases) {
    INFO(error_reading(text));
    CHECK(has(error_reading(text), expected));
  }
}

TEST_CASE("each solver's output is carried back to the net") {
  const Instance net = example("safc.pnml");
  for (
      const char* output :
      {"sat\n((on_t1 true)\n (|on_t5| true)\n (on_t6 false)\n (value (/ 3.0 4.0)))",
       "success\nsat\n(model (define-fun on_t6 () Int 0) (define-fun v0 () Real (+ 1.0 v1)))",
       "c comment\ns SATISFIABLE\nv -1 -2\nv 3 4 -5 0\n", "SAT\n-1 -2 3 0\n",
       "o 0\ns OPTIMUM FOUND\nv 00110\n", "MMAP\n3 2 0 0 1 1 1\n",
       "[BTE] done\nValue\n-2.5 (7.8e-02)\nMMAP\n3 1 1 0\n[MERLIN] I/O",
       "MMAP\n1\n3 0 0 1 0 2 0\n-BEGIN-\n1\n3 0 1 1 1 2 0\n",
       R"({"value" : -inf, "solution" : [{"variable" : 2, "value" : 0}, {"variable" : 0, "value" : 1}, {"variable" : 1, "value" : 1}]})",
       R"({"problem": "net", "value": "9", "deactivated": ["t6"]})",
       R"({"problem": "bayes", "assignment": {"t1": "1", "t5": "1", "t6": "0"}})"}) {
    INFO(output);
    const Lifted result = lifted(net, output);
    CHECK((result.witness == Witness{0, 0, 1} && result.value->lower == Rational(3, 4) &&
           result.exceeds == true));
  }
}

TEST_CASE("a formula sent to a network solver comes back as an assignment") {
  // The network's variables say "active", which is false.
  CHECK(lifted(formula_of(2, {{1}, {-2}}), "MMAP\n2 0 1\n").witness == Witness{1, 0});
}

TEST_CASE("lifting trusts nothing") {
  const Instance net = example("safc.pnml");
  CHECK(lifted(net, "sat\n((on_t1 false) (value 1.0))").contradicts_claim);
  CHECK_FALSE(lifted(net, "unsat\n(error \"line 9 column 1: model is not available\")").witness.has_value());
  CHECK(has(refusal(net, "(error \"line 3: unknown constant\")\nsat\n((on_t6 false))"),
            "1:1: the solver reported an error"));
  CHECK(has(refusal(net, "(error \"line 3: unknown constant\")\nunsat"), "the solver reported an error"));
  CHECK(has(refusal(net, "cadical: error: parse error in line 3"), "the solver reported an error"));
  CHECK(has(refusal(net, "sat"), "no witness"));
  CHECK(has(refusal(net, "sat ((on_t2 false))"), "'t2' is not controllable"));
  CHECK(has(refusal(net, "s SATISFIABLE\nv 1 -1 0"), "both true and false"));
  CHECK(has(refusal(net, "MMAP\n3 1 1"), "cut short"));
  CHECK(has(refusal(net, "MMAP\n3 1 1 7"), "no variable 2 with a state 7"));
}

}  // namespace sdpn::test
