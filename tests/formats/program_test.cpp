#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include <sdpn/solve.hpp>

#include "formats/answers/verify_program.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/analysis/finish.hpp"
#include "libsdpn/reduce/net_to_lp/flows.hpp"
#include "libsdpn/reduce/net_to_lp/loop_visits.hpp"
#include "libsdpn/support/decimal.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program_checks.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

// Two tokens that wander, each among its own places, and may be joined. Many steps are controls, so that
// there are traps within traps, and cells with many controls.
Net wandering_net(Random& random) {
  NetBuilder builder;
  const std::uint32_t side = 2 + random.below(4);
  const std::uint32_t count = side + 2;
  for (PlaceId place = 0; place < count; ++place)
    builder.add_place(fmt::format("p{}", place), place == 0 || place == side ? 1 : 0);
  const PlaceId done = builder.add_place("done");
  const std::uint32_t share_of_controls = random.pick(std::array{30U, 50U, 100U});
  std::uint32_t steps = 0;
  const auto step = [&](const std::vector<PlaceId>& from, const std::vector<PlaceId>& to) {
    const TransitionId added =
        builder.add_transition(fmt::format("t{}", steps++), random.pick(std::array{1, 1, 2, 7, 50}),
                               random.percent(share_of_controls));
    for (const PlaceId place : from) builder.add_input(added, place);
    for (const PlaceId place : to) builder.add_output(added, place);
  };
  for (PlaceId place = 0; place + 1 < side; ++place) {
    step({place}, {place + 1});
    for (std::uint32_t more = random.pick(std::array{0U, 1U, 1U, 2U, 7U}); more > 0; --more)
      step({place}, {random.below(side)});
  }
  step({side}, {side + 1});
  step({side - 1, side + 1}, {done});
  step({side - 1, side + 1}, {0, side});
  Net net = std::move(builder).build();
  net.set_rewards({{{done}, 5}, {{random.below(count)}, -2}, {{1, side + 1}, 3}});
  net.set_must_finish(random.percent(40));
  std::vector<Rational> costs(steps);
  for (std::uint32_t paid = random.below(3); paid > 0; --paid)
    costs[random.below(steps)] = random.between(-3, 3);
  net.set_costs(std::move(costs));
  return net;
}

std::string kind_of_name(const std::string& name) { return name.substr(0, name.find_first_of("0123456789")); }

LinearProgram program_from(std::string text) {
  return program_in(std::move(text), "in", {}, Budget::standard()).value().program;
}

Verification verdict_on(const Instance& source, const std::string& text) {
  return verify_program(source, {program_from(text), "in"}, {}, Budget::standard());
}

std::string with_replaced(std::string text, std::string_view from, std::string_view to) {
  REQUIRE(has(text, from));
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

Net net_with_retries() {
  Net net = net_of("a", {"go!: a -> b", "quit!@1/2: a -> lost", "back@9: b -> a", "win!: b -> won"});
  reward(net, {"won=10", "lost=1"});
  return net;
}

// The graph's controls are 0 and 1.
void check_values(const DecisionGraph& graph, const std::vector<std::pair<Witness, Rational>>& values) {
  lp::ProgramBuilder builder(net_of("a", {"s!: a -> b", "t!: a -> c"}), Budget::standard());
  lp::add_flows(graph, builder, Budget::standard());
  const LinearProgram program = std::move(builder).finish();
  PolicyOptima optima(program, {0, 1}, 0, Budget::standard());
  for (const auto& [policy, value] : values)
    CHECK(optima.compare(policy, Interval::exactly(value)) == OptimumIs::as_expected);
}

Lifted lifted_from_text(const std::string& text) {
  return lift_answer(example("safc.pnml"), read_answer(text, "in"), std::nullopt, {}, Budget::standard());
}

}  // namespace

TEST_CASE("a program gives each policy its exact value, in loops and traps") {
  std::set<std::string> kinds;
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    INFO(seed);
    Random random(seed);
    const Instance instance = wandering_net(random);
    const Net& net = std::get<Net>(instance);
    std::optional<NetProgram> made;
    const std::string refusal = error_of([&] { made = net_to_lp(net, Budget::standard()); });
    if (!made) {
      REQUIRE((has(refusal, "for ever") || has(refusal, "finish")));
      continue;
    }
    for (const LinearProgram::Row& row : made->program.rows) kinds.insert(kind_of_name(row.name));
    const Evaluator reference = evaluator_for(instance, Engine::reference);
    const auto value_of = [&](const Witness& policy) -> std::optional<Rational> {
      try {
        return reference(policy);
      } catch (const NotAllowed&) {
        return std::nullopt;
      }
    };
    REQUIRE_NOTHROW(check_program(net, value_of, WithZ3::yes));
  }
  for (const char* kind : {"alive", "next", "leave", "closed", "if_move", "if_stop", "rate", "if_idle"}) {
    INFO(kind);
    CHECK(kinds.contains(kind));
  }
}

TEST_CASE("a trap that no run reaches pays nothing") {
  // To switch the exit off is also to bar the way in, and the loop earns 1 each time round.
  const DecisionGraph graph = {
      {{{{1, kNone, {1, 1}}, {1, 0, {}}}}, {{{1, kNone, {0, 0}}}}, {{{1, 0, {0, 0}}}}}, {{0, 2}}, {{0, 2}}};
  check_values(graph, {{{0, 0}, 1}, {{1, 0}, 0}});
}

TEST_CASE("a run takes the idle link of the trap in which it ends, and not of one around it") {
  // Node 0 has the exit, which pays 1, and leads to the loop of 1 and 2. Control 1 leads back from there.
  const DecisionGraph graph = {{{{{1, kNone, {0, 1}}, {1, 0, {1}}}, {7}},
                                {{{1, kNone, {0, 2}}, {1, 1, {0, 0}}}, {3}},
                                {{{1, kNone, {0, 1}}}, {3}}},
                               {{0, 3}},
                               {{0, 0}}};
  check_values(graph, {{{0, 0}, 1}, {{0, 1}, 2}, {{1, 1}, 3}});
}

TEST_CASE("the bound on a loop's visits does not grow with the blocks in it") {
  // Forty choices in a row, and then an exit that is taken once in ten times, if it is on.
  constexpr std::uint32_t kBlocks = 40;
  DecisionGraph graph;
  for (std::uint32_t block = 0; block < kBlocks; ++block) {
    graph.nodes.push_back({{{1, block, {0, 2 * block + 1}}, {99, kNone, {0, 2 * block + 2}}}});
    graph.nodes.push_back({{{1, kNone, {0, 2 * block + 2}}}});
  }
  graph.nodes.push_back({{{9, kNone, {0, 0}}, {1, kBlocks, {1}}}});
  const std::uint32_t count = count_of(graph.nodes);
  const std::vector<Rational> visits =
      lp::most_visits(graph, {0, count}, traps_of(graph), Budget::standard());
  for (std::uint32_t node = 0; node < count; node += 2) {
    CHECK(visits[node] >= 10);
    CHECK(visits[node] < Rational(10'001, 1000));
  }
}

TEST_CASE("verify finds each changed number of a program") {
  const Instance source = net_with_retries();
  const std::string text = write(source, Format::lp, {.comments = false});
  const Verification untouched = verdict_on(source, text);
  CHECK(untouched.ok());
  CHECK(untouched.method == Method::exhaustive);
  CHECK(untouched.carried_forward == 8);
  const LinearProgram program = program_from(text);
  for (std::size_t row = 0; row < program.rows.size(); ++row) {
    LinearProgram changed = program;
    changed.rows[row].entries.back().coefficient *= 1 + power_of_ten(-12);
    CHECK_FALSE(verify_program(source, {changed, "in"}, {.samples = 1}, Budget::standard()).ok());
  }
  CHECK_FALSE(verdict_on(source, with_replaced(text, "Maximize", "Minimize")).ok());
  CHECK_FALSE(verdict_on(source, with_replaced(text, "Binary\n on1", "Binary\n")).ok());
}

TEST_CASE("verify judges a program with other variables by its values") {
  // The first control earns 2, and the second loses 1.
  Net net = net_of("a b", {"s!: a -> x", "t!: b -> y"});
  reward(net, {"x=2", "y=-1"});
  const std::string text = "max\n 2 f - g\nst\n f - on1 <= 0\n g - on2 >= 0\nbin\n on1 on2\nend\n";
  const Verification right = verdict_on(net, text);
  CHECK(right.ok());
  CHECK_FALSE(right.matches_construction);
  const auto fault = [&](std::string_view from, std::string_view to) {
    return verdict_on(net, with_replaced(text, from, to)).counterexample.value().description;
  };
  CHECK(has(fault("f - on1", "f - 1.01 on1"), "gives more"));
  CHECK(has(fault("f - on1", "f - 0.99 on1"), "gives less"));
  CHECK(has(fault("bin\n", " on1 + on2 <= 1\nbin\n"), "has no solution"));
  CHECK(has(fault("on2", "on3"), "no binary variable 'on2'"));
}

TEST_CASE("a program without comments has no name and no threshold") {
  Net net = net_with_retries();
  const std::string bare = write(net, Format::lp, {.comments = false});
  net.set_threshold(Rational(22, 7));
  CHECK(write(net, Format::lp, {.comments = false}) == bare);
  CHECK_FALSE(has(bare, "quit"));
  const std::string explained = write(net, Format::lp);
  CHECK(has(explained, "\\ on2 = 0 deactivates quit\n"));
  CHECK(has(explained, "22/7"));
  CHECK(explained.ends_with(bare));
}

TEST_CASE("coefficients that are far apart get a warning") {
  const auto warnings_for = [](const Rational& rate_of_retry) {
    Net net = net_with_retries();
    net.set_rate(net.find_transition("back").value(), rate_of_retry);
    std::string said;
    write(net, Format::lp, {.warn = [&](const Location& /*at*/, const std::string& text) { said += text; }});
    return said;
  };
  CHECK(warnings_for(100).empty());
  CHECK(has(warnings_for(power_of_ten(7)), "tolerances may decide"));
  CHECK(has(warnings_for(power_of_ten(20)), "solvers refuse"));
}

TEST_CASE("a loop without controls that is left very rarely keeps its value in the file") {
  Net net = net_of("a", {"ab: a -> b", "ac: a -> c", "ba@2: b -> a", "bc: b -> c", "ca: c -> a",
                         "cb@5: c -> b", "ad@3: a -> d", "bd: b -> d", "cd: c -> d", "da: d -> a",
                         "db: d -> b", "dc: d -> c", "out@1e-20: d -> end"});
  std::vector<Rational> costs(net.transition_count());
  costs.front() = 1;
  net.set_costs(std::move(costs));
  CHECK(verdict_on(net, write(net, Format::lp)).ok());
}

TEST_CASE("the LP reader refuses what solvers read in different ways") {
  const auto refusal = [](const std::string& text) { return error_of([&] { program_from(text); }); };
  CHECK(has(refusal("max\n x + x\nst\n x <= 1\nend"), "2:2: 'x' stands twice"));
  CHECK(has(refusal("max\n x + 3\nst\n x <= 1\nend"), "expected a variable"));
  CHECK(has(refusal("max\n x\nst\n x <= 1\nbounds\n x <= 0\nbin\n x\nend"), "has other bounds"));
  CHECK(has(refusal("max\n x\nst\n x <= 1\nsos\nend"), "is not read"));
  CHECK(has(refusal("max\n x\nst\n c: x <= 1\n c: x <= 2\nend"), "two constraints"));
  CHECK(has(refusal("max\n x\nst\n x <= 1\n"), "expected End"));
  const LinearProgram program = program_from(
      "\\ text\r\nMINIMIZE\r\n o: -2.5e-1 x+y\r\nSuch That\r\n x - y>=-3\r\nBounds\r\n -inf<=x<=4\r\n y "
      "free\r\nGen\r\n y\r\nEND");
  CHECK(program.columns[0].gain == Rational(1, 4));
  CHECK((!program.columns[0].lower && program.columns[0].upper == Rational(4)));
  CHECK((program.columns[1].is_integer && !program.columns[1].lower));
  CHECK(program.rows.at(0).bound == -3);
}

// In the paper's example it is best to leave t1 and t5 active and to deactivate t6, which is worth 3/4.
TEST_CASE("a solver that was stopped claims nothing, with or without a witness") {
  const std::vector<std::string> with_witness = {
      "Model status\nTime limit reached\n\n# Primal solution values\nFeasible\nObjective 0.75\n# Columns 4\n"
      "on1 1\non2 0.9999999\non3 1e-9\none 1\n",
      "Stopped on time - objective value 0.75000000\n 0 on1 1 0\n 1 on2 1 0\n 3 one 1 0\n",
      "Stopped on ctrl-c - objective value 0.5\n 0 on1 1 0\n** 1 on2 1.0000001 0\n 3 one 1 0\n",
      "s mip 1 4 f 0.75\ni 1 1\nj 1 1\nj 2 1\nj 3 0\nj 4 1\ne o f\n"};
  for (const std::string& text : with_witness) {
    INFO(text);
    const Answer answer = read_answer(text, "in");
    CHECK((answer.claim == Claim::none && answer.is_heuristic));
    const Lifted lifted = lifted_from_text(text);
    CHECK(lifted.value.value().lower == Rational(3, 4));
    CHECK((!lifted.contradicts_claim && lifted.remarks.empty()));
  }
  const std::vector<std::string> without = {
      "Model status\nTime limit reached\n\n# Primal solution values\nNone\n",
      "Stopped on time (no integer solution - continuous used) - objective value 1\n 0 on1 1 0\n 3 one 1 0\n",
      "Stopped on iterations - objective value 1\n 0 on1 0.5 0\n 3 one 1 0\n", "s mip 1 4 u 0\nj 1 0\n"};
  for (const std::string& text : without) {
    INFO(text);
    CHECK(read_answer(text, "in").claim == Claim::unknown);
    CHECK_FALSE(lifted_from_text(text).witness);
  }
}

TEST_CASE("a solution that does not fit the question is not taken silently") {
  const auto cbc = [](std::string_view objective, std::string_view columns) {
    return fmt::format("Optimal - objective value {}\n{}", objective, columns);
  };
  const auto refusal = [](const std::string& text) { return error_of([&] { lifted_from_text(text); }); };
  constexpr std::string_view kBest = "0 on1 1 0\n1 on2 1 0\n3 one 1 0\n";
  CHECK(lifted_from_text("Gomory was tried 0 ti" + cbc("0.75", kBest)).remarks.empty());
  const Lifted slightly = lifted_from_text(cbc("0.751", kBest));
  CHECK((slightly.remarks.size() == 1 && !slightly.contradicts_claim));
  CHECK(lifted_from_text(cbc("0.9", kBest)).contradicts_claim);
  CHECK(lifted_from_text(cbc("0.5", kBest)).contradicts_claim);
  CHECK(has(refusal(cbc("0.75", "0 on1 1 0\n")), "cut short"));
  CHECK(has(refusal(cbc("0.75", "0 on1 1 0\n2 one 1 0\n")), "is about 2 controllable transitions"));
  CHECK(has(refusal(cbc("0.75", "0 on1 0.5 0\n3 one 1 0\n")), "linear relaxation"));
  CHECK(has(refusal("s mip 1 4 o 0.75\nj 1 1\nj 2 1\n"), "cut short"));
  CHECK(has(refusal("s mip 1 4 o 0.75\nj 1 1\nj 2 1\nj 3 1\nj 4 0.25\n"), "does not start with"));
}

}  // namespace sdpn::test
