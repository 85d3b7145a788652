#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/reduce.hpp>
#include <sdpn/solve.hpp>
#include <sdpn/verify.hpp>

#include "formats/answers/lift.hpp"
#include "formats/io/strings.hpp"
#include "formats/questions/question.hpp"
#include "formats/registry.hpp"
#include "libsdpn/model/clauses.hpp"
#include "libsdpn/reduce/factors/counting.hpp"
#include "libsdpn/reduce/factors/markov.hpp"
#include "libsdpn/support/decimal.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/random_instances.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

// f(a) = (2, 3) and g(a, b) = (1 4 0, 5 6 7): the products are 2 8 0 and 15 18 21.
constexpr const char* kMarkov = "MARKOV 2 2 3 2 1 0 2 0 1 2 2 3 6 1 4 0 5 6 7";
// 4 = 2 | 3 must hold if 1 does, with 1 - 0.7 * 0.5; otherwise 2 must.
constexpr const char* kSdimacs =
    "p cnf 4 5\ne 1 0\nr 0.3 2 0\nr 0.5 3 0\ne 4 0\n-2 4 0\n-3 4 0\n2 3 -4 0\n-1 4 0\n1 2 0\n";

Instance asked_as(Instance instance, const Question& question) {
  ask(question, instance);
  return instance;
}

Question most_probable() {
  Question question;
  question.mpe = true;
  return question;
}

std::string without_notes(std::string_view text) {
  std::string kept;
  while (!text.empty()) {
    const std::string_view line = take_until(text, '\n');
    if (!line.starts_with("c sdpn_network")) put(kept, line, '\n');
  }
  return kept;
}

struct ByDefinition {
  Rational value;
  bool is_determined = true;
};

// Max, sum and max again, over all assignments.
ByDefinition value_by_definition(const CountingFormula& formula) {
  std::map<Witness, std::map<Witness, Rational>> models;  // by chosen, then summed variables
  ByDefinition result;
  const std::vector<std::uint32_t> radices(formula.variables.size(), 2);
  Witness bits(radices.size());
  do {
    if (satisfied_clauses(formula.clauses, bits) < formula.clauses.clause_count()) continue;
    Witness chosen;
    Witness summed;
    Rational weight = formula.scale;
    for (std::size_t i = 0; i < bits.size(); ++i) {
      const CountedVariable& variable = formula.variables[i];
      if (variable.quantifier == Quantifier::inner) continue;
      (variable.quantifier == Quantifier::chosen ? chosen : summed).push_back(bits[i]);
      weight *= bits[i] != 0 ? variable.if_true : variable.if_false;
    }
    if (!weight.is_zero() && !models[chosen].emplace(summed, weight).second) result.is_determined = false;
  } while (next_setting(bits, radices));
  for (const auto& choice : models) {
    Rational sum;
    for (const auto& model : choice.second) sum += model.second;
    result.value = std::max(result.value, sum);
  }
  return result;
}

CountingFormula random_counting_formula(Random& random, bool quantified) {
  const std::uint32_t count = 2 + random.below(9);
  CountingFormula formula = {Cnf(count), {}};
  for (std::uint32_t index = 0; index < count; ++index) {
    const Rational if_true(random.below(5), 4);
    const auto quantifier = quantified ? static_cast<Quantifier>(random.below(3)) : Quantifier::summed;
    formula.variables.push_back(
        quantifier != Quantifier::summed
            ? CountedVariable{quantifier}
            : CountedVariable{quantifier, quantified ? 1 - if_true : 3 * random.below(9), if_true});
    const Literal own = literal_of(index, true);
    const Literal left = literal_of(random.below(count), random.percent(50));
    const Literal right = literal_of(random.below(count), random.percent(50));
    if (quantifier != Quantifier::inner && random.percent(70)) continue;
    for (const std::vector<Literal>& clause : {std::vector{-own, left}, {-own, right}, {own, -left, -right}})
      formula.clauses.add_clause(clause);
  }
  for (std::uint32_t left = random.below(3); left > 0; --left) {
    std::vector<Literal> clause;
    const std::uint32_t share = random.percent(50) ? 100 : 30;
    for (std::uint32_t index = 0; index < count; ++index) {
      if (random.percent(share)) clause.push_back(literal_of(index, random.percent(50)));
    }
    formula.clauses.add_clause(clause);
  }
  return formula;
}

Markov random_markov(Random& random) {
  Markov markov = {std::vector<std::uint32_t>(1 + random.below(3)), {}};
  for (std::uint32_t& size : markov.sizes) size = 1 + random.below(3);
  markov.factors.resize(random.below(4));
  for (Factor& factor : markov.factors) {
    std::size_t entries = 1;
    for (VariableId id = count_of(markov.sizes); id-- > 0;) {
      if (random.percent(40)) continue;
      factor.scope.push_back(id);
      entries *= markov.sizes[id];
    }
    const bool is_small = random.percent(60);
    while (factor.entries.size() < entries) factor.entries.emplace_back(random.below(is_small ? 3 : 40), 2);
  }
  return markov;
}

// The sum of the product, and its maximum.
std::pair<Rational, Rational> sum_and_maximum(const Markov& markov) {
  std::pair<Rational, Rational> result;
  Witness states(markov.sizes.size());
  do {
    Rational product = 1;
    for (const Factor& factor : markov.factors) {
      std::size_t index = 0;
      for (const VariableId id : factor.scope) index = index * markov.sizes[id] + states[id];
      product *= factor.entries[index];
    }
    result = {result.first + product, std::max(result.second, product)};
  } while (next_setting(states, markov.sizes));
  return result;
}

Lifted lifted_count(const Instance& source, const std::string& output) {
  return lift_answer(source, read_answer(output, "out"), std::nullopt, {}, Budget::standard());
}

}  // namespace

TEST_CASE("a MARKOV file's values are those of its product, under every question and in every format") {
  const Instance product = parse(kMarkov);
  Question observed;
  observed.evidence = {"1=1"};
  Question marginal;
  marginal.map = {"1"};
  for (const Format format :
       {Format::bif, Format::xmlbif, Format::hugin, Format::uai, Format::sdimacs, Format::wmc}) {
    INFO(name_of(format));
    const Instance again = parse(write(product, format));
    CHECK(optimum_of(again) == 64);
    CHECK(optimum_of(asked_as(again, observed)) == 26);
    CHECK(optimum_of(asked_as(again, marginal)) == 26);
    CHECK(solve(asked_as(again, most_probable())).witness == Witness{1, 2});
    CHECK(optimum_of(asked_as(again, most_probable())) == 21);
  }
  CHECK(optimum_of(*reduce(identity(asked_as(product, marginal)), Problem::net).target) == 26);
  CHECK(optimum_of(*split_tables(std::get<BayesNet>(product)).target) == 64);
  CHECK(has(write(product, Format::bif), "sdpn_version = 2"));
  CHECK(has(write(example("dmap.bif"), Format::bif), "sdpn_version = 1"));
  CHECK(lifted_count(asked_as(product, most_probable()), "MAP\n2 1 1\n").value->lower == 18);
  CHECK_FALSE(verify(product, parse("MARKOV 2 2 3 2 1 0 2 0 1 2 20 30 6 1 4 0 5 6 7")).ok());
}

TEST_CASE("values beyond a double are exact") {
  const Instance huge = asked_as(parse("MARKOV 2 2 2 2 1 0 1 1 2 1 3e981 2 2e981 5"), most_probable());
  const Rational best = 6 * power_of_ten(1962);
  CHECK(optimum_of(huge) == best);
  const Interval estimate = solve(huge, {.approximate = true}).value;
  CHECK((estimate.lower <= best && best <= estimate.upper &&
         estimate.upper < estimate.lower * Rational(101, 100)));
  CHECK(optimum_of(parse(write(*reduce(identity(huge), Problem::net).target, Format::pnml))) == best);
}

TEST_CASE("--as-factors multiplies a BAYES file's tables as they stand") {
  const std::string text = "BAYES 2 2 2 2 1 0 2 0 1 2 0.5 0.25 4 0 0 1 3";
  CHECK(has(error_reading(text), "--as-factors"));
  CHECK(optimum_of(parse(text, {.as_factors = true})) == 1);
  CHECK(has(error_of([&] { parse(text, {.normalize = true, .as_factors = true}); }), "--normalize"));
}

TEST_CASE("random products keep their values, and pass all engines, reductions and formats") {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    INFO(seed);
    Random random(seed);
    const Markov markov = random_markov(random);
    const auto expected = sum_and_maximum(markov);
    const BayesNet network = network_of(markov, Budget::standard());
    CHECK(sum_and_maximum(markov_of(network)) == expected);
    Instance instance = seed % 2 == 0 ? network : asked_as(network, most_probable());
    const Rational& value = seed % 2 == 0 ? expected.first : expected.second;
    CHECK(optimum_of(instance) == value);
    set_threshold(instance, value - Rational(random.below(2), 7));
    CHECK_NOTHROW(check_engines(instance, WithZ3::no));
    CHECK_NOTHROW(check_round_trips(instance));
    if (seed < 30) CHECK_NOTHROW(check_reductions(instance, WithZ3::no));
  }
}

TEST_CASE("random counting formulas have the value of the definition, or are refused for a reason") {
  std::size_t refused = 0;
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    INFO(seed);
    Random random(seed);
    const CountingFormula formula = random_counting_formula(random, seed % 2 == 0);
    const ByDefinition expected = value_by_definition(formula);
    Rational found;
    const std::string error = error_of([&] { found = optimum_of(network_of(formula, Budget::standard())); });
    if (error.empty()) {
      CHECK(found == expected.value);
      continue;
    }
    ++refused;
    CHECK(has(error, "do not determine"));
    CHECK_FALSE(expected.is_determined);
  }
  CHECK(refused > 0);
}

TEST_CASE("the formula of a network has its value, also without our comments") {
  std::size_t by_definition = 0;
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    INFO(seed);
    Random random(seed);
    const BayesNet network =
        seed % 3 == 0 ? network_of(random_markov(random), Budget::standard()) : random_network(random);
    const Rational value = solve(network, {.engine = Engine::reference}).value.lower;
    const CountingFormula formula = formula_of(network, Budget::standard());
    if (formula.variables.size() <= 11) {
      ++by_definition;
      CHECK(value_by_definition(formula).value == value);
    }
    for (const Format format : {Format::sdimacs, Format::wmc}) {
      if (format == Format::wmc && !network.question().map.empty()) continue;
      const Rational found = optimum_of(parse(without_notes(write(network, format))));
      CHECK((found - value).abs() <= value * power_of_ten(-15));
    }
  }
  CHECK(by_definition > 50);
}

TEST_CASE("SDIMACS and the dialects of weighted counting") {
  CHECK(optimum_of(parse(kSdimacs)) == Rational(13, 20));
  // The models of 1 | 2 are 11, 10 and 01.
  const std::vector<std::pair<std::string, Rational>> counts = {
      {"c t mc\np cnf 3 1\n1 2 0\n", 6},
      {"p cnf 2 1\nc p weight 1 2 0\nc p weight -1 1/3 0\n1 2 0\n", Rational(13, 3)},
      {"p cnf 2 1\nc p show 1 2 0\nc p weight 1 0.25 0\n1 2 0\n", Rational(5, 4)},
      {"p wcnf 2 1\nw 1 2 0\nw -1 3 0\n1 2 0\n", 7},
      {"p cnf 2 1\nw 1 0.2\n1 2 0\n", Rational(3, 5)},
      {"p cnf 2 1\nw 1 0.2\nw 2 -1\n1 2 0\n", Rational(6, 5)},
      {"c weights 2 3 5 7\np cnf 2 1\n1 2 0\n", 39},
      {"c t wmc\np cnf 1 1\n0\n", 0}};
  for (const auto& count : counts) {
    INFO(count.first);
    CHECK(optimum_of(parse(count.first)) == count.second);
  }
}

TEST_CASE("what a network cannot express is refused by name") {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"p cnf 2 1\nr 0.5 1 0\ne 2 0\n1 2 0\n", "3:3: the outer and random variables do not determine"},
      {"p cnf 3 1\nr 0.5 1 0\ne 2 0\nr 0.5 3 0\n1 2 3 0\n", "4:1: this prefix alternates"},
      {"p cnf 1 1\na 1 0\n1 0\n", "universal"},
      {"p cnf 2 1\nr 0.5 1 0\n1 2 0\n", "in no quantifier"},
      {"p cnf 1 1\ne 1 0\nr 0.5 1 0\n1 0\n", "quantified twice"},
      {"p cnf 1 1\nr 1.5 1 0\n1 0\n", "from 0 to 1"},
      {"c t wmc\np cnf 2 1\nc p show 1 0\n1 2 0\n", "3:3: this is projected"},
      {"c t wmc\nc max 1 0\np cnf 2 1\n1 2 0\n", "Max#SAT"},
      {"p cnf 1 1\nc p weight 1 -2 0\n1 0\n", "negative"},
      {"p cnf 1 1\nc p weight 1 2 0\n1 0\n", "has no weight"},
      {"p cnf 1 1\nc p weight 2 1 0\n1 0\n", "the header declares"},
      {"p cnf 1 1\nc p weight 1 0.5 0\nc p weight 1 0.4 0\n1 0\n", "two different weights"},
      {"c t wmc\np cnf 99999999 0\n", "no clause uses"},
      {"MARKOV 1 2 1 1 0 2 1 -1", "negative"},
      {"MARKOV 1 2 1 1 0 3 1 1 1", "needs 2 entries"},
      {"MARKOV 2 2 2 1 2 0 0 4 1 1 1 1", "twice"}};
  for (const auto& refused : cases) {
    INFO(refused.first);
    CHECK(has(error_reading(refused.first), refused.second));
  }
  CHECK(has(error_of([] { write(example("dmap.bif"), Format::wmc); }), "sdimacs"));
}

TEST_CASE("the clauses decide when our comments disagree with them") {
  BayesNet coin({{"a", {"x", "y"}, {}, {1, 3}}});
  coin.set_question({{{0, 0}}, {}, Objective::joint, Rational(1, 3)});
  std::string text = write(coin, Format::sdimacs);
  CHECK(verify(coin, parse(text)).ok());
  text.replace(text.find("\nr 0.25"), 7, "\nr 0.35");
  std::vector<std::string> warnings;
  const Instance edited = parse(text, {}, &warnings);
  CHECK(warnings.size() == 1);
  CHECK(optimum_of(edited) == Rational(7, 20));
  CHECK(threshold_of(edited) == Rational(1, 3));
  CHECK_FALSE(verify(coin, edited).ok());
}

TEST_CASE("every writer stops at the budget") {
  Budget cancelled;
  cancelled.cancel();
  for (const FormatRow& row : all_formats()) {
    if (row.write == nullptr) continue;
    INFO(row.name);
    const Instance source = row.problem == Problem::bayes ? parse(kMarkov) : example("safc.pnml");
    const Reduction reduction = reduce(identity(source), row.problem);
    CHECK_THROWS_AS(write(*reduction.target, row.format, {}, cancelled), LimitError);
  }
}

TEST_CASE("a counter's answer is carried back and checked") {
  const Instance product = parse(kMarkov);
  CHECK_FALSE(
      lifted_count(product, "s SATISFIABLE\nc s type wmc\nc s exact arb float 6.4e1\n").contradicts_claim);
  CHECK_FALSE(lifted_count(product, "s SATISFIABLE\nc s log10-estimate 1.80618\n").contradicts_claim);
  CHECK(lifted_count(product, "s SATISFIABLE\nc s exact arb int 63\n").contradicts_claim);

  const Instance network = example("dmap.bif");
  const std::string strategy =
      ".model s\n.inputs r2\n.outputs e1\n.names x\n0\n.names w\n1\n.names w x y\n00 0\n.names y e1\n1 1";
  CHECK(lifted_count(network, strategy).value->lower == Rational(13, 32));
  CHECK(lifted_count(network, "# satisfying probability = 0.5\n" + strategy).contradicts_claim);
  const Lifted bare = lifted_count(network, "# satisfying probability = 0.40625\n");
  CHECK((bare.reported == Rational(13, 32) && !bare.witness));
  CHECK(has(error_of([&] { lifted_count(network, strategy.substr(0, strategy.size() - 16)); }), "cut short"));
}

}  // namespace sdpn::test
