// A program against what the second release added to the public headers. It is frozen, like that of the first
// release. Aggregates are initialised by position, which pins their members' order.
#include <iostream>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <sdpn/analysis.hpp>
#include <sdpn/bayes_net.hpp>
#include <sdpn/budget.hpp>
#include <sdpn/formats.hpp>
#include <sdpn/instance.hpp>
#include <sdpn/net.hpp>
#include <sdpn/rational.hpp>
#include <sdpn/reduce.hpp>
#include <sdpn/solve.hpp>
#include <sdpn/verify.hpp>

// Later releases may add members at the end of an aggregate.
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

namespace {

using namespace sdpn;

int failures = 0;

void expect(bool holds, int line = __builtin_LINE()) {
  if (!holds) std::cerr << "FAILED at line " << line << '\n';
  failures += holds ? 0 : 1;
}

static_assert(static_cast<int>(Format::prom) == 11 && static_cast<int>(Format::sdimacs) == 12 &&
              static_cast<int>(Format::wmc) == 13);
static_assert(static_cast<int>(Encoding::automatic) == 2 && static_cast<int>(Engine::graph) == 5);

Rational optimum(const Instance& instance) { return solve(instance).value.lower; }

// A try is won with rate 1, lost with rate 2 or repeated with rate 3, and so won with probability 1/3. Giving
// up can be switched off.
Net net_with_loop() {
  NetBuilder builder;
  const PlaceId trying = builder.add_place("trying", 1);
  const PlaceId over = builder.add_place("over");
  const PlaceId won = builder.add_place("won");
  const auto add = [&](const char* id, int rate, bool controllable, PlaceId next) {
    const TransitionId transition = builder.add_transition(id, rate, controllable);
    builder.add_input(transition, trying);
    builder.add_output(transition, next);
    return transition;
  };
  builder.add_output(add("win", 1, false, over), won);
  add("lose", 2, false, over);
  add("repeat", 3, false, trying);
  add("give_up", 1, true, over);
  Net net = std::move(builder).build();
  net.set_rewards({{{won}, 1}});
  const FinalMarking finished = {{over, 1}};
  const std::vector<NodeLook> places = {
      {"", std::nullopt, false, 2, false}, {}, {"win fired", std::nullopt, false, 0, true}};
  net.set_look({"tries", "", places, {}, {}, {finished}});
  return net;
}

void use_notes(const Net& net) {
  for (const Format format : {Format::pnml, Format::prom}) {
    const Net stored = std::get<Net>(read(write(net, format), "stored").instance);
    expect(stored.place_look(0).capacity == 2 && stored.place_look(2).is_recorder);
    expect(stored.look().final_markings == std::vector<FinalMarking>{{{1, 1}}});
    expect(optimum(stored) == Rational(1, 3));
  }
  expect(format_named("prom") == Format::prom && problem_of(Format::prom) == Problem::net);
  expect(optimum(read(write(net, Format::slpn), "stored").instance) == 0);
}

void use_loops(const Net& net) {
  int records = 0;
  const auto count_record = [&](const Solution& /*record*/) { ++records; };
  const SolveOptions solving = {
      Engine::graph, PolicyKind::constant, Encoding::automatic, false, false, false, 1, {}, {}, count_record};
  const Solution solution = solve(net, solving);
  expect(solution.value.lower == Rational(1, 3) && name_of(solution.engine) == "graph" && solving.on_record);

  const Reduction unrolled = net_to_safc(net, Budget::standard());
  expect(analyse(std::get<Net>(*unrolled.target)).net_class != NetClass::general);
  expect(optimum(*unrolled.target) == Rational(1, 3));

  std::vector<std::string> reasons;
  const auto note = [&](const std::string& reason) { reasons.push_back(reason); };
  const ReduceOptions reducing = {true, Encoding::automatic, false, false, false, 2, false, note, false};
  const Reduction network = reduce(identity(net), Problem::bayes, reducing);
  expect(reasons.size() == 1 && reducing.on_safc_step && !reducing.narrow);
  const VerifyOptions verifying = {0, std::nullopt, false, note};
  expect(verify(net, *network.target, verifying).ok() && verifying.on_safc_step);
}

// With the second coin observed as a factor, the first weighs 8 * 1/2 * 1/4 = 1 or 8 * 1/2 * 3/4 = 3.
void use_weightings() {
  BayesNet network({{"a", {"0", "1"}, {}, {1, 1}}, {"f", {"0", "1"}, {0}, {3, 1, 1, 3}}});
  expect(!network.is_weighted() && network.weighting() == Weighting{});
  network.set_weighting({8, {{1, 1}}});
  expect(network.is_weighted() && network.weighting().scale == 8 && network.weighting().factors.size() == 1);
  for (const Format format : {Format::bif, Format::sdimacs, Format::wmc})
    expect(optimum(read(write(network, format), "stored").instance) == 4);

  const Reduction net = reduce(identity(network), Problem::net);
  const std::shared_ptr<const Instance> origin = net.made_from;
  expect(origin != nullptr && problem_of(*origin) == Problem::bayes && optimum(*net.target) == 4);

  const ReadOptions reading = {Format::uai, false, false, false, "", "", {}, true};
  expect(reading.as_factors && optimum(read("BAYES 1 2 1 1 0 2 2 3", "table", reading).instance) == 5);
}

}  // namespace

int main() {
  const Net net = net_with_loop();
  use_notes(net);
  use_loops(net);
  use_weightings();
  const Budget small(std::nullopt, std::nullopt, 10);
  expect(small.allows_size(10) && !small.allows_size(11));
  return failures == 0 ? 0 : 1;
}
