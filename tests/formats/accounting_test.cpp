// The readers of formulas and of answers understand what they meet, know it to be harmless, or report it.
#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/solve.hpp>

#include "formats/answers/lift.hpp"
#include "formats/io/strings.hpp"
#include "formats/questions/symbols.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

using TextsAndMessages = std::vector<std::pair<std::string, std::string>>;

bool is_satisfiable(const std::string& script) {
  return solve(parse(script), {.decide = true}).exceeds.value();
}

std::string warnings_on(const std::string& text, const ReadOptions& options = {}) {
  std::vector<std::string> warnings;
  parse(text, options, &warnings);
  std::string all;
  for (const std::string& warning : warnings) all += warning + '\n';
  return all;
}

Lifted lift_text(const Instance& source, const std::string& output,
                 std::optional<Format> via = std::nullopt) {
  return lift_answer(source, read_answer(output, "out"), via, {}, Budget::standard());
}

// By the definition: the exact result lies outside the range of the width.
bool overflows(std::string_view predicate, int a, int b, int width) {
  const int size = 1 << width;
  const bool is_signed = predicate[2] != 'u';
  const auto number = [&](int bits) { return is_signed && bits >= size / 2 ? bits - size : bits; };
  const int x = number(a);
  const int y = number(b);
  const int exact = has(predicate, "neg")   ? -x
                    : has(predicate, "add") ? x + y
                    : has(predicate, "sub") ? x - y
                    : has(predicate, "mul") ? x * y
                                            : (y == 0 ? 0 : x / y);
  return is_signed ? exact < -size / 2 || exact >= size / 2 : exact < 0 || exact >= size;
}

}  // namespace

TEST_CASE("the relatives of DIMACS are refused by name, also under --lenient") {
  const TextsAndMessages cases = {{"p wcnf 1 1 9\n9 1 0\n", "WCNF"},
                                  {"c\nh 1 2 0\n3 -1 0\n", "2:1: this is WCNF"},
                                  {"c\n3 -1 0\n5 1 0\n", "WCNF"},
                                  {"c\n10000000000 1 0\n", "WCNF"},
                                  {"p cnf 3 1 2\n1 0\n", "a third number"},
                                  {"p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", "QDIMACS"},
                                  {"p cnf 1 1\nr 0.5 1 0\n1 0\n", "SDIMACS"},
                                  {"p cnf 2 1\nx1 2 0\n", "XOR"},
                                  {"p cnf 2 1\nx -1 2 0\n", "XOR"},
                                  {"p cnf 1 1\nw 1 0.3\n1 0\n", "weighted model counting"},
                                  {"p cnf 2 1\n1 2 <= 1\n", "cardinality"},
                                  {"p gcnf 1 1 1\n{1} 1 0\n", "GCNF"},
                                  {"p inccnf\n1 0\na 1 0\n", "iCNF"},
                                  {"p edge 2 1\ne 1 2\n", "graph"}};
  for (const auto& refused : cases) {
    INFO(refused.first);
    CHECK(has(error_of([&] { parse(refused.first, {.format = Format::dimacs, .lenient = true}); }),
              refused.second));
  }
  const ReadOptions lenient = {.format = Format::dimacs, .lenient = true};
  CHECK(has(error_of([&] { read("3 -1 0\n", "soft.WCNF", lenient); }), "WCNF"));
  CHECK(std::get<Cnf>(read("3 -1 0\n2 1 0\n", "plain.cnf", lenient).instance).clause_count() == 2);
}

TEST_CASE("a header's counts stand on its line") {
  CHECK(has(error_reading("p cnf\n1 2 0\n-1 0\n"), "1:1: the header has no counts"));
  CHECK(write(parse("p cnf\n1 2 0\n-1 0\n", {.lenient = true}), Format::dimacs) ==
        "p cnf 2 2\n1 2 0\n-1 0\n");
  CHECK(has(error_reading("p cnf 2\n1 2 0\n"), "the number of clauses"));
  CHECK(write(parse("p cnf 2 1 1 2 0"), Format::dimacs) == "p cnf 2 1\n1 2 0\n");
}

TEST_CASE("a comment that asks another question is reported, and prose is not") {
  for (const std::string comment : {"c p weight 1 0.3 0", "c p weight -1 1/3 0", "c p show 1 0", "c t wmc",
                                    "c t mc", "c max 1 0", "c ind 1 0", "c weights 0.3 0.7"}) {
    INFO(comment);
    const std::string text = fmt::format("p cnf 1 1\n{0}\n{0}\n1 0\n", comment);
    CHECK(
        error_of([&] { parse(text, {.format = Format::dimacs}); }).starts_with("2:1: this comment asks for"));
    CHECK(std::ranges::count(warnings_on(text, {.format = Format::dimacs, .lenient = true}), '\n') == 1);
  }
  CHECK(warnings_on("c max 30\nc max clause length 3\nc ind. set\nc p = 0.5\nc t = 3\nc weights first\np cnf "
                    "1 1\n1 0\n%\n0\n")
            .empty());
  CHECK(has(warnings_on("p cnf 1 1\n1 0\n%\n-1 0\n"), "what follows it is ignored"));
  CHECK(has(error_reading("c sdpn_threshold 0\np cnf 0 0"), "expected 'sdpn_threshold = ...'"));
  CHECK(has(error_reading("c sdpn_threshold = 0\nc sdpn_threshold = 1\np cnf 0 0"),
            "2:3: this is a second threshold"));
  CHECK(has(error_reading("c sdpn_symbol = 1 0 a\nc sdpn_symbol = 2 0 a\np cnf 2 0"), "have the name 'a'"));
  CHECK(has(error_reading("c sdpn_symbol = 1 2 a\nc sdpn_symbol = 2 0 b\np cnf 2 0"), "name variable 2"));
}

TEST_CASE("assumptions count, with and without z3") {
  for (const std::string head : {"", "(declare-const x (_ BitVec 1))"}) {
    const std::string script = head + "(declare-const p Bool)(declare-const q Bool)(assert (or p q))";
    CHECK_FALSE(is_satisfiable(script + "(check-sat-assuming ((not p) (not q)))"));
    CHECK_FALSE(is_satisfiable(script + "(check-sat (not p) (not q))"));
    CHECK_FALSE(is_satisfiable(script + "(assert (! (= p q) :named same))(check-sat-assuming ((not same)))"));
    CHECK(is_satisfiable(script + "(check-sat-assuming ((not p)))(get-model)"));
    CHECK(is_satisfiable(script + "(check-sat-assuming ())"));
    CHECK(error_reading(script + "\n\n(check-sat r)").starts_with("3:"));
    CHECK(has(error_reading(script + "(check-sat-assuming p)"), "one list"));
  }
}

TEST_CASE("each command of a script is accounted for") {
  const std::string head = "(declare-const p Bool)\n";
  const TextsAndMessages refused = {{"(assert-soft p)", "'assert-soft' is not supported"},
                                    {"(minimize p)", "assert a bound"},
                                    {"(push 1)(assert p)(pop 1)", "'pop' is not supported before check-sat"},
                                    {"(reset)", "'reset' is not supported"},
                                    {"(set-value p true)", "'set-value' is not supported"},
                                    {"(check-sat)(check-sat-assuming (p))", "goes on after check-sat"},
                                    {"(set-option :rewriter.hi_div0 false)", "division by zero"},
                                    {"; sdpn_symbol = 1 0 q", "these symbols need the Booleans var1"}};
  for (const auto& [text, message] : refused) CHECK(has(error_reading(head + text), message));
  const TextsAndMessages ignored = {{"(set-option :invert true)", "':invert' is not known"},
                                    {"(set-info :sdpn_threshold 0)", "stand in comments"},
                                    {"(get-abduct a p)", "'get-abduct' is ignored"},
                                    {"(exit)(assert false)", "after exit"}};
  for (const auto& [text, message] : ignored) CHECK(has(warnings_on(head + text), message));
  CHECK(warnings_on("(set-option :produce-models true)(set-option :smt.random_seed 1)(set-info :any thing)" +
                    head + "(push 1)(assert p)(check-sat)(get-info :all-statistics)(pop 1)(reset)(exit)")
            .empty());
}

TEST_CASE("the overflow predicates hold for exactly the operands that overflow") {
  for (const std::string_view predicate :
       {"bvnego", "bvuaddo", "bvsaddo", "bvumulo", "bvsmulo", "bvusubo", "bvssubo", "bvsdivo"}) {
    for (int width = 1; width <= 5; ++width) {
      // The operands have the names that the expansion binds, swapped.
      const Instance formula = parse(
          fmt::format("(declare-const b (_ BitVec {0}))(declare-const a (_ BitVec {0}))(assert ({1} b{2}))",
                      width, predicate, predicate == "bvnego" ? "" : " a"));
      const Cnf& clauses = std::get<Cnf>(formula);
      const Evaluator satisfied = evaluator_for(formula);
      int wrong = 0;
      for (int first = 0; first < 1 << width; ++first) {
        for (int second = 0; second < 1 << width; ++second) {
          const Witness bits =
              assignment_of_model(clauses, {{"b", std::to_string(first)}, {"a", std::to_string(second)}});
          wrong += (satisfied(bits) == clauses.clause_count()) != overflows(predicate, first, second, width)
                       ? 1
                       : 0;
        }
      }
      INFO(predicate << " at width " << width);
      CHECK(wrong == 0);
    }
  }
  CHECK(is_satisfiable("(assert (bvuaddo(ite (bvnego #x8) #xF #x0)(ite (bvusubo #x0 #x1) #x1 #x0)))"));
  CHECK(is_satisfiable(
      "(define-fun bvuaddo ((a (_ BitVec 4)) (b (_ BitVec 4))) Bool true)(assert (bvuaddo #x0 #x0))"));
  CHECK(has(error_reading("(assert (bvuaddo #x1))"), "1:9: bvuaddo takes 2 operands"));
  CHECK(error_reading("(assert (and (bvuaddo #x1 #x1) missing))").starts_with("1:32:"));
}

TEST_CASE("a script may define a sort that another theory has") {
  const Instance formula = parse(
      "(set-logic QF_BV)(define-sort Int () (_ BitVec 2))(declare-fun Int! () Int)(declare-const Int |Int|)"
      "(assert (bvult #b01 Int!))(assert (bvult Int! Int))");
  CHECK(model_of(std::get<Cnf>(formula), solve(formula).witness) == Model{{"Int!", "#b10"}, {"Int", "#b11"}});
}

TEST_CASE("the best of several models counts, in each solver's form") {
  const Instance formula = formula_of(3, {{1, 2}, {-1}, {-2, 3}});
  for (const char* output :
       {"o 1\nv 000\no 0\nv 011\ns OPTIMUM FOUND\n", "v 000\nv 011\ns OPTIMUM FOUND\n",
        "s OPTIMUM FOUND\nv 01\nv 1\n", "o 1\nv 000\no 0\nv 011\n",
        "o 1\nv -1 -2 -3\no 0\nv -1 2\nv 3\ns OPTIMUM FOUND\n", "o 0\ns OPTIMUM FOUND\nv -1 2 3\nv 0\n",
        "s SATISFIABLE\nv 011\n", "s SATISFIABLE\nv 1 2 3 0\ns SATISFIABLE\nv -1 2 3 0\n",
        "s SATISFIABLE\nv 2 3 0\n", "sat\n-1 2 3 \n", "sat\n2 3 \n",
        "sat\n(= var1 false)\n(= var2 true)\n(= var3 true)\n",
        "sat\n((= var2 true) (= var3 true))\n(:time 0.01)", "sat\nvar2 -> true\nvar3 -> true\n", "0 1 1\n",
        "c toulbar2\nNew solution: 1 (0 nodes)\n 0 0 0\nNew solution: 0 (1 nodes)\n 0 1 1\nend.\n"}) {
    INFO(output);
    CHECK(lift_text(formula, output).witness == Witness{0, 1, 1});
  }
  const Instance script = parse("(declare-const a (_ BitVec 4))(assert (= a #x5))");
  for (const char* output : {"sat\n(= a #b0101)", "sat\n(= a 0b0101)"})
    CHECK(lift_text(script, output).exceeds == true);
  CHECK(has(error_of([&] { lift_text(script, "sat ((a #x5)) ((a #x6))"); }), "is both"));
  CHECK(has(lift_text(script, "unsupported\nunsat").remarks.at(0), "skipped a command"));

  const TextsAndMessages refused = {
      {"s SATISFIABLE\nv -1 2\n", "stops at variable 2 of 3"},
      {"o 0\ns OPTIMUM FOUND\nv 01", "stops at variable 2 of 3"},
      {"0 1\n", "cut short"},
      {"sat\n((var1 false) (var2", "cut short"},
      {"sat\n((var1 false true))", "expected a constant with its value"},
      {"sat\n(error \"out of memory\")", "reported an error"},
      {"banner\n(error \"unknown constant\")\nunsat", "this is not the output of"},
      {"((var1 true))\nsat", "expected the verdict first"},
      {"s SATISFIABLE\ns PERHAPS\n", "no verdict of a SAT"},
      {R"({"assignment": [false, true, true]})", "must be an object"},
      {R"({"assignment": {"1": true, "1": false}})", "occurs twice"}};
  for (const auto& answer : refused) {
    INFO(answer.first);
    CHECK(has(error_of([&] { lift_text(formula, answer.first); }), answer.second));
  }
}

TEST_CASE("numerals are names or positions as the route says, and are never guessed") {
  // The state named 1 is at position 0.
  BayesNet coin({{"0", {"1", "0"}, {}, {7, 3}}});
  coin.set_question({{}, {0}, Objective::joint, {}});
  const std::string answer = R"({"assignment": {"0": "1"}})";
  CHECK(lift_text(coin, answer, Format::bif).value->lower == Rational(7, 10));
  CHECK(lift_text(coin, answer, Format::uai).value->lower == Rational(3, 10));
  CHECK(has(error_of([&] { lift_text(coin, answer); }), "say which with --via"));
  CHECK(lift_text(coin, R"({"value": "7/10", "assignment": {"0": "1"}})").witness == Witness{0});
  CHECK(
      has(error_of([&] { lift_text(coin, R"({"value": "7/10", "assignment": {"0": "0"}})"); }), "--via uai"));
  CHECK(lift_text(coin, "MMAP\n1 0 0\n").witness == Witness{0});
}

}  // namespace sdpn::test
