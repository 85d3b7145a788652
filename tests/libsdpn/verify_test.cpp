#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/reduce.hpp>
#include <sdpn/verify.hpp>

#include "corpus/families/family.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/support/lists.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

Instance edited(const Instance& instance, Format format, std::string_view from, std::string_view to) {
  std::string text = write(instance, format);
  REQUIRE(has(text, from));
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return parse(std::move(text));
}

}  // namespace

TEST_CASE("every single changed rate is found, also where no value shows it") {
  Instance source = example("dmap.bif");
  std::get<BayesNet>(source).set_question({{{2, 0}}, {0}, Objective::joint, {}});  // so b and d do not matter
  const Instance target = *bayes_to_net(std::get<BayesNet>(source)).target;
  const Verification faithful = verify(source, target);
  CHECK((faithful.ok() && faithful.method == Method::exhaustive && faithful.carried_forward == 2 &&
         faithful.carried_back == 4));
  for (const TransitionId transition : indices(std::get<Net>(target).transition_count())) {
    Net changed = std::get<Net>(target);
    changed.set_rate(transition, changed.rate(transition) * Rational(1001, 1000));
    CHECK_FALSE(verify(source, changed).ok());
  }
}

TEST_CASE("every single changed row is found") {
  const Instance source = example("safc.pnml");
  const Instance target = *net_to_bayes(std::get<Net>(source), {.cascade = GENERATE(true, false)}).target;
  const auto& network = std::get<BayesNet>(target);
  for (VariableId id = 0; id < network.variable_count(); ++id) {
    std::vector<Variable> variables = network.variables();
    *std::min_element(variables[id].table.end() - 2, variables[id].table.end()) += Rational(1, 100);
    BayesNet changed(std::move(variables));
    changed.set_question(network.question());
    CHECK_FALSE(verify(source, changed).ok());
  }
}

TEST_CASE("a counterexample has the witness and both values") {
  const Instance source = formula_of(2, {{1, 2}, {-1}});
  Net target = std::get<Net>(*cnf_to_net(std::get<Cnf>(source)).target);
  std::vector<Reward> rewards = target.rewards();
  rewards.push_back({{1, 3}, -1});  // when both are false, which is not the optimum
  target.set_rewards(rewards);
  REQUIRE(optimum_of(target) == 2);
  const Counterexample found = verify(source, target).counterexample.value();
  CHECK(found.witness == Witness{0, 0});
  CHECK(found.source_value == 1);
  CHECK(found.target_value == 0);
}

TEST_CASE("thresholds, choices and encodings are checked") {
  const Instance source = example("safc.pnml");
  const Instance network = *reduce(identity(source), Problem::bayes).target;
  CHECK(verify(source, edited(network, Format::bif, "11/18", "2/3")).counterexample->description ==
        "the threshold is 2/3, and should be 11/18");
  CHECK(has(verify(source, edited(network, Format::bif, "t5", "t9")).counterexample->description,
            "no choice for 't5'"));
  const Instance script = *reduce(identity(source), Problem::smt).target;
  CHECK_FALSE(verify(source, edited(script, Format::smt2, "(/ 1 2) 0)", "(/ 1 3) 0)")).ok());
  CHECK_FALSE(verify(source, edited(script, Format::smt2, "(assert (= value", "(assert (<= value")).ok());
  const Instance circuit = *reduce(identity(source), Problem::cnf).target;
  CHECK(verify(source, circuit).ok());
  CHECK_FALSE(verify(source, edited(circuit, Format::dimacs, "\n-4 ", "\n4 ")).ok());
}

TEST_CASE("a target that we did not construct is judged by its values") {
  const Instance source = example("safc.pnml");
  const Instance renamed =
      edited(*reduce(identity(source), Problem::bayes).target, Format::bif, "cell_", "choice_");
  const Verification result = verify(source, renamed);
  CHECK((result.ok() && !result.matches_construction && result.method == Method::exhaustive));
  CHECK_FALSE(verify(source, edited(renamed, Format::bif, "0.5, 0.5, 0;", "0.25, 0.75, 0;")).ok());
}

TEST_CASE("two networks with no question must still share their distribution") {
  const BayesNet coin({{"a", {"0", "1"}, {}, {1, 1}}});
  const Variable hidden = {"h", {"0", "1"}, {}, {1, 1}};
  CHECK(verify(coin, BayesNet({hidden, {"a", {"0", "1"}, {0}, {1, 3, 3, 1}}})).ok());
  CHECK_FALSE(verify(coin, BayesNet({hidden, {"a", {"0", "1"}, {0}, {1, 3, 1, 1}}})).ok());
  CHECK_FALSE(verify(coin, BayesNet({hidden})).ok());
}

TEST_CASE("many witnesses are sampled, and a copy is compared term by term") {
  const Instance formula = corpus::Recipe(corpus::family_named("3sat"), 30, 1).generate().instance;
  const Verification sampled = verify(formula, *cnf_to_net(std::get<Cnf>(formula)).target, {.samples = 20});
  CHECK((sampled.ok() && sampled.method == Method::sampled && sampled.carried_forward == 20));
  CHECK(verify(formula, formula).method == Method::symbolic);
}

TEST_CASE("a formula's thresholds are equal if no whole number tells them apart") {
  const auto asking = [](const Rational& threshold) {
    Instance formula = formula_of(2, {{1}, {-1, 2}});
    set_threshold(formula, threshold);
    return formula;
  };
  CHECK(!verify(asking(Rational(3, 2)), asking(1)).counterexample);
  CHECK(verify(asking(Rational(1, 2)), asking(1)).counterexample);
}

}  // namespace sdpn::test
