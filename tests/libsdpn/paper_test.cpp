#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <sdpn/solve.hpp>

#include "formats/reports/net_tables.hpp"
#include "libsdpn/analysis/reachability.hpp"
#include "libsdpn/reduce/net_to_mdp.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/samples.hpp"

// The paper's examples, and the places where its text must not be taken literally.
namespace sdpn::test {
namespace {

std::uint32_t marking_count(const Net& net) {
  MarkingGraph graph(net);
  graph.complete(Budget::standard());
  return graph.size();
}

}  // namespace

TEST_CASE("the SAFC example has the paper's class and values, on every engine") {
  const Instance instance = example("safc.pnml");
  const NetReport report = analyse(std::get<Net>(instance));
  CHECK(report.net_class == NetClass::safc);
  CHECK(report.cells == 3);
  CHECK(marking_count(std::get<Net>(instance)) == 11);

  const Engine engine = GENERATE(Engine::reference, Engine::rewrite, Engine::smt, Engine::elimination);
  const std::vector<std::pair<Witness, Rational>> table = {
      {{0, 0, 0}, {5, 8}}, {{1, 0, 0}, {1, 4}}, {{0, 1, 0}, {1, 2}}, {{0, 0, 1}, {3, 4}},
      {{1, 1, 0}, 0},      {{1, 0, 1}, {1, 2}}, {{0, 1, 1}, {1, 2}}, {{1, 1, 1}, 0}};
  for (const auto& [policy, value] : table)
    CHECK(evaluate(instance, policy, {.engine = engine}).lower == value);
  const Solution solution = solve(instance, {.engine = engine});
  CHECK(solution.value.lower == Rational(3, 4));
  CHECK(solution.witness == Witness{0, 0, 1});
  CHECK(solution.exceeds == true);
}

TEST_CASE("its rewriting goes through the paper's stages") {
  const std::string text = describe_rewriting(std::get<Net>(example("safc.pnml")), Budget::standard());
  CHECK(text.substr(text.find("R[2]")) ==
        "R[2] = [({p3,p4}, {t5}): 1, ({p3,p4,p5}, {t6}): -1, ({p5}, {}): 1]\n"
        "R[1] = [({p2,p3}, {t3,t5}): 1, ({p2,p3,p5}, {t3,t6}): -1, ({p5}, {}): 1]\n"
        "R[0] = [({p1}, {t1}): 1, ({p1,p2}, {t2,t3,t5}): 1]\n"
        "[R]  = [{t1}: 1, {t2,t3,t5}: 1]\n");
}

TEST_CASE("its network has the values under psi") {
  const Reduction reduction =
      net_to_bayes(std::get<Net>(example("safc.pnml")), {.cascade = GENERATE(true, false)});
  CHECK(reduction.value_map->scale == Rational(1, 6));
  CHECK(reduction.value_map->offset == Rational(1, 2));
  CHECK(optimum_of(*reduction.target) == Rational(5, 8));
  CHECK(threshold_of(*reduction.target) == Rational(11, 18));
}

TEST_CASE("the cyclic example needs memory") {
  const Instance instance = example("memory.pnml");
  const Net& net = std::get<Net>(instance);
  CHECK_FALSE(analyse(net).acyclic);
  CHECK_FALSE(analyse(net).free_choice);
  CHECK(marking_count(net) == 10);
  CHECK(net_to_mdp(net, false, Budget::standard()).states.size() == 16);
  CHECK(optimum_of(instance) == Rational(1, 2));
  CHECK(solve(instance, {.policy = PolicyKind::positional}).value.lower == 1);

  // The paper's policy: let t5 or t6 go first, then head for the place that is missing.
  const PositionalPolicy wait_then_steer = [](const Situation& now) {
    std::vector<TransitionId> off;
    if (!contains(now.seen, 4U)) off.push_back(0);
    if (!contains(now.seen, 3U)) off.push_back(1);
    return off;
  };
  CHECK(evaluate_positional(net, wait_then_steer) == 1);
  CHECK_THROWS_AS(
      evaluate_positional(net, [](const Situation& /*now*/) { return std::vector<TransitionId>{5}; }),
      InputError);
}

TEST_CASE("the D-MAP example has the paper's probabilities, also as a net") {
  Instance instance = example("dmap.bif");
  CHECK(evaluate(instance, {0}).lower == Rational(13, 36));
  const Solution solution = solve(instance, {.engine = GENERATE(Engine::reference, Engine::elimination)});
  CHECK(solution.value.lower == Rational(13, 32));
  CHECK(solution.witness == Witness{1});
  CHECK(optimum_of(*bayes_to_net(std::get<BayesNet>(instance)).target) == Rational(13, 32));

  std::get<BayesNet>(instance).set_question({{{0, 0}, {1, 1}, {2, 0}, {3, 0}}, {}, Objective::joint, {}});
  CHECK(optimum_of(instance) == Rational(1, 54));
  CHECK(optimum_of(*bayes_to_net(std::get<BayesNet>(instance)).target) == Rational(1, 54));
}

TEST_CASE("the process pays for a set whose places come one by one, and for the empty set once") {
  Net net = net_of("a", {"t: a -> b", "u: b -> c"});
  reward(net, {"b c=5", "=2"});
  std::vector<Rational> paid;
  for (const Mdp::State& state : net_to_mdp(net, false, Budget::standard()).states)
    paid.push_back(state.actions.front().reward);
  CHECK(paid == std::vector<Rational>{2, 0, 5, 0});
}

TEST_CASE("a zero entry gets no transition, and a mixed policy carries back to its best part") {
  BayesNet network({{"a", {"x", "y", "z"}, {}, {1, 1, 2}}, {"e", {"0", "1"}, {0}, {1, 0, 1, 3, 1, 1}}});
  network.set_question({{{1, 1}}, {0}, Objective::conditional, {}});
  const Reduction reduction = bayes_to_net(network);
  const Net& net = std::get<Net>(*reduction.target);
  CHECK_FALSE(net.find_transition("t.e.1.0").has_value());
  CHECK(net.rate(net.find_transition("pick.a.z").value()) == 1);
  CHECK(lift(reduction, {0, 0, 0}) == Witness{1});
  CHECK(lift(reduction, {0, 1, 0}) == Witness{2});
  CHECK(lift(reduction, {1, 1, 1}).size() == 1);
}

TEST_CASE("psi copes with no rewards, the empty set and a threshold out of range") {
  Net net = net_of("a", {"t!: a -> b"});
  net.set_threshold(-1);
  CHECK(solve(*net_to_bayes(net).target).exceeds == true);
  net.set_threshold(0);
  CHECK(solve(*net_to_bayes(net).target).exceeds == false);
  reward(net, {"=-2", "b=6"});
  net.set_threshold(14);
  CHECK(threshold_of(*net_to_bayes(net).target) == 2);
  CHECK(optimum_of(*net_to_bayes(net).target) == Rational(3, 4));
}

TEST_CASE("dead producers of a marked place, twins and a cell with nothing active change no value") {
  // x and y never hold together, so `dead` never fires.
  Net net = net_of("a m", {"t1!: a -> x", "twin!: a -> x", "t2!: a -> y", "dead: x y -> m"});
  reward(net, {"m=1", "m x=3"});
  const Instance instance = net;
  const SolveOptions options = GENERATE(
      SolveOptions{.engine = Engine::rewrite}, SolveOptions{.engine = Engine::elimination},
      SolveOptions{.engine = Engine::smt}, SolveOptions{.engine = Engine::smt, .encoding = Encoding::paper});
  CHECK(evaluate(instance, {0, 0, 0}, options).lower == 3);
  CHECK(evaluate(instance, {1, 1, 1}, options).lower == 1);
  CHECK(evaluate(*net_to_bayes(net).target, {1, 1, 1}).lower == Rational(3, 4));
}

TEST_CASE("any clause reduces, and true means deactivated") {
  const Cnf formula = formula_of(6, {{}, {1}, {2, 2}, {3, -3}, {-1, -2, -3, -4, -5, -6}, {3}, {4}, {5}, {6}});
  const Reduction reduction = cnf_to_net(formula);
  const Net& net = std::get<Net>(*reduction.target);
  CHECK(analyse(net).net_class == NetClass::fcon);
  CHECK(std::ranges::all_of(net.rewards(), [](const Reward& term) { return term.places.size() <= 3; }));
  CHECK(optimum_of(*reduction.target) == 7);  // all but the empty clause and one more
  CHECK(evaluate(*cnf_to_net(formula_of(1, {{1}})).target, {1}).lower == 1);
}

}  // namespace sdpn::test
