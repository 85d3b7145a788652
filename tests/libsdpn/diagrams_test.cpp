#include <algorithm>
#include <cstdint>
#include <iterator>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <sdpn/diagram_files.hpp>

#include "formats/io/strings.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/cost_checks.hpp"
#include "tests/support/diagram_checks.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

// Nodes with the states 0 and 1, or utilities.
class DiagramSketch {
 public:
  VariableId add(NodeKind kind, std::vector<VariableId> parents, std::vector<Rational> table = {}) {
    std::vector<std::string> states = {"0", "1"};
    states.resize(kind == NodeKind::utility ? 1 : 2);
    nodes_.push_back(
        {"n" + std::to_string(nodes_.size()), std::move(states), std::move(parents), std::move(table)});
    kinds_.push_back(kind);
    return static_cast<VariableId>(nodes_.size() - 1);
  }
  [[nodiscard]] Diagram build() const { return {nodes_, kinds_}; }

 private:
  std::vector<Variable> nodes_;
  std::vector<NodeKind> kinds_;
};

// The first player sees a coin, and pays 1/4 for a signal. The second sees only the signal, and wins 1 by
// naming the coin. The coin is 1 with probability 2/5.
Diagram signalling() {
  DiagramSketch sketch;
  const VariableId coin = sketch.add(NodeKind::chance, {}, {3, 2});
  const VariableId signal = sketch.add(NodeKind::decision, {coin});
  const VariableId guess = sketch.add(NodeKind::decision, {signal});
  sketch.add(NodeKind::utility, {signal}, {0, Rational(-1, 4)});
  sketch.add(NodeKind::utility, {coin, guess}, {1, 0, 0, 1});
  return sketch.build();
}

// Each stage's decision sees some fair coins, and wins 1 by naming their parity. The first coin of the next
// stage is drawn by the decision, but is fair all the same.
Diagram parities(int stages, int coins) {
  DiagramSketch sketch;
  std::vector<VariableId> last;
  for (int stage = 0; stage < stages; ++stage) {
    std::vector<VariableId> seen = {
        sketch.add(NodeKind::chance, last, std::vector<Rational>(2U << last.size(), 1))};
    VariableId parity = seen.front();
    while (std::ssize(seen) < coins) {
      seen.push_back(sketch.add(NodeKind::chance, {}, {1, 1}));
      parity = sketch.add(NodeKind::chance, {parity, seen.back()}, {1, 0, 0, 1, 0, 1, 1, 0});
    }
    last = {sketch.add(NodeKind::decision, seen)};
    sketch.add(NodeKind::utility, {parity, last.front()}, {1, 0, 0, 1});
  }
  return sketch.build();
}

bool was_used(const Solution& solution, const std::string& method) {
  return std::ranges::any_of(solution.methods, [&](const MethodReport& report) {
    return report.method == method && report.witnesses > 0;
  });
}

}  // namespace

TEST_CASE("diagrams agree with an enumeration of their strategies, in every mode and by every route") {
  for (std::uint64_t seed = 0; seed < 120; ++seed) {
    INFO("seed " << seed);
    const Diagram diagram = random_diagram(seed);
    REQUIRE_NOTHROW(check_diagram_solving(diagram));
    REQUIRE_NOTHROW(check_diagram_reductions(diagram, seed % 29 == 0 ? WithZ3::yes : WithZ3::no));
    REQUIRE_NOTHROW(check_diagram_round_trips(diagram));
  }
}

TEST_CASE("the diagram of a net has its values, also with loops and costs") {
  for (std::uint64_t seed = 0; seed < 30; ++seed) {
    INFO("seed " << seed);
    REQUIRE_NOTHROW(check_diagram_of_net(std::get<Net>(random_looping_question(seed))));
    REQUIRE_NOTHROW(check_diagram_of_net(random_costly_net(seed)));
  }
}

TEST_CASE("a decision sees exactly its parents, unless nothing is forgotten") {
  // Signalling the rarer side wins always, and costs 2/5 * 1/4. Improving one decision at a time stops at
  // 3/5.
  const Solution best = solve(signalling());
  CHECK(best.value.lower == Rational(9, 10));
  CHECK(best.witness == Witness{0, 1, 0, 1});
  CHECK(was_used(best, "rule search"));
  CHECK(solve(with_no_forgetting(signalling())).value.lower == 1);
}

TEST_CASE("no-forgetting is refused where the arcs do not order the decisions") {
  DiagramSketch sketch;
  sketch.add(NodeKind::utility, {sketch.add(NodeKind::decision, {})}, {0, 1});
  sketch.add(NodeKind::decision, {});
  CHECK(has(error_of([&] { with_no_forgetting(sketch.build()); }), "from 'n0' to 'n2'"));
}

TEST_CASE("decisions that see all that matters are settled row by row, in the diagram and in its net") {
  const Diagram diagram = parities(12, 7);
  const Solution direct = solve(diagram);
  const Solution of_net = solve(*diagram_to_net(diagram).target);
  CHECK((direct.value.lower == 12 && was_used(direct, "rule elimination")));
  CHECK((of_net.value.lower == 12 && was_used(of_net, "rule elimination")));
}

TEST_CASE("a long memory shrinks to what can be of use") {
  const Diagram remembering = with_no_forgetting(parities(30, 3));
  CHECK(has(error_of([&] { solve(remembering); }), "the rows of a strategy"));
  const Diagram shorter = without_useless_observations(remembering);
  for (const VariableId decision : shorter.nodes_of(NodeKind::decision))
    CHECK(shorter.row_count(decision) == 8);
  CHECK(solve(shorter).value.lower == 30);
}

TEST_CASE("decisions that see the same do not need it all just to know each other's choices") {
  // Both win 1 if they both name the second coin.
  DiagramSketch sketch;
  const VariableId idle = sketch.add(NodeKind::chance, {}, {1, 1});
  const VariableId coin = sketch.add(NodeKind::chance, {idle}, {1, 2, 2, 1});
  const VariableId first = sketch.add(NodeKind::decision, {idle, coin});
  const VariableId second = sketch.add(NodeKind::decision, {coin, idle});
  sketch.add(NodeKind::utility, {coin, first, second}, {1, 0, 0, 0, 0, 0, 0, 1});
  const Diagram shorter = without_useless_observations(sketch.build());
  CHECK((shorter.node(first).parents == std::vector{coin} &&
         shorter.node(second).parents == std::vector{coin}));
  CHECK(solve(shorter).value.lower == 1);
}

TEST_CASE("at a limit, a diagram has a strategy and bounds") {
  Budget budget;
  budget.cancel();
  const Solution solution = solve(signalling(), {}, budget);
  CHECK(solution.limit);
  CHECK(solution.upper_bound >= Rational(9, 10));
  CHECK(encloses(solution.value, value_by_definition(signalling(), solution.witness)));
}

TEST_CASE("verify finds a changed number, arc or threshold on either side of a diagram") {
  const Diagram diagram = signalling();
  Net net = std::get<Net>(*diagram_to_net(diagram).target);
  const Diagram of_net = net_to_diagram(net).target;
  CHECK(verify(diagram, Instance(net)).ok());
  CHECK(verify(Instance(net), of_net).ok());
  CHECK(verify(diagram, of_net).ok());
  CHECK(verify(diagram, diagram).ok());
  CHECK(!verify(diagram, with_no_forgetting(diagram)).ok());
  Diagram asked = of_net;
  asked.set_threshold(1);
  CHECK(!verify(Instance(net), asked).ok());

  net.set_rate(net.find_transition("t.n0.1.0").value(), Rational(1, 2));
  const Verification wrong = verify(diagram, Instance(net));
  REQUIRE(wrong.counterexample);
  CHECK(wrong.counterexample->source_value ==
        value_by_definition(diagram, wrong.counterexample->witness.value()));
  CHECK(!verify(Instance(net), of_net).ok());
}

TEST_CASE("a diagram is valid by construction") {
  const auto fault = [](const DiagramSketch& sketch) {
    return error_of([&] { static_cast<void>(sketch.build()); });
  };
  DiagramSketch below_utility;
  below_utility.add(NodeKind::decision, {below_utility.add(NodeKind::utility, {}, {1})});
  CHECK(has(fault(below_utility), "has the utility 'n0' as a parent"));
  DiagramSketch with_table;
  with_table.add(NodeKind::decision, {}, {1, 1});
  CHECK(has(fault(with_table), "needs 0 table entries"));
  CHECK(has(error_of([] { evaluate(signalling(), {0, 1, 0}); }), "the diagram needs 4"));
  CHECK(has(error_of([] { evaluate(signalling(), {0, 1, 0, 2}); }), "'n2' has no such state"));
}

}  // namespace sdpn::test
