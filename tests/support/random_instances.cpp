#include "tests/support/random_instances.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "libsdpn/analysis/reachability.hpp"
#include "libsdpn/model/clauses.hpp"
#include "libsdpn/model/rows_of_tables.hpp"
#include "libsdpn/support/decimal.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::test {
namespace {

constexpr std::array<std::string_view, 22> kOddNames = {
    "a b",        "a_b",   "1st",      "\"q\"",  "x|y",   "[0;1)", "--",  "<!--", "/* c",  "// d", "; e",
    "two\nlines", "table", "variable", "assert", "Größe", "日本",  "%41", "a,b",  "&amp;", "A_B",  " pad "};

class Namer {
 public:
  explicit Namer(Random& random) : random_(random), odd_(random.percent(30)) {}
  std::string next(std::string_view plain) {
    return names_.take(std::string(odd_ && random_.percent(50) ? random_.pick(kOddNames) : plain));
  }

 private:
  Random& random_;
  bool odd_;
  UniqueNames names_;
};

Rational random_rate(Random& random) {
  const std::array<Rational, 8> rates = {1, 1, 1, 2, 3, Rational(1, 3), Rational(7, 10), 0};
  return random.pick(rates);
}

Net with_rewards(NetBuilder builder, Random& random) {
  Net net = std::move(builder).build();
  const int lowest = random.percent(30) ? 0 : -3;
  std::vector<Reward> rewards(random.below(6));
  for (Reward& reward : rewards) {
    for (std::uint32_t size = random.percent(10) ? 0 : 1 + random.below(3); size > 0; --size)
      reward.places.push_back(random.below(net.place_count()));
    reward.value = random.between(lowest, 3);
    if (random.percent(20)) reward.value /= 3;
  }
  net.set_rewards(std::move(rewards));
  return net;
}

// Its cells have their own input places, unless it is to be confused. The last place is consumed by none.
Net random_cyclic_net(Random& random, bool confused, bool weighted) {
  Namer namer(random);
  NetBuilder builder;
  const std::uint32_t places = 3 + random.below(7);
  const std::uint32_t marked = 1 + random.below(3);
  for (PlaceId place = 0; place <= places; ++place)
    builder.add_place(namer.next("p"), place >= marked ? 0 : random.percent(15) ? 2 : 1);
  const auto weight = [&]() -> Tokens { return weighted && random.percent(15) ? 2 : 1; };
  std::vector<PlaceId> unread = indices(places);
  random.shuffle(unread);
  for (std::uint32_t controls = 0; !unread.empty();) {
    std::vector<Arc> inputs;
    do {
      inputs.push_back({unread.back(), Arc::kNoLook, weight()});
      unread.pop_back();
    } while (!unread.empty() && random.percent(20));
    for (std::uint32_t count = random.percent(6) ? 5 : 1 + random.below(3); count > 0; --count) {
      const bool controllable = controls < 5 && random.percent(45);
      controls += controllable ? 1 : 0;
      const std::string name = namer.next("t");
      const TransitionId transition = builder.add_transition(name, random_rate(random), controllable);
      for (const Arc& input : inputs) builder.add_input(transition, input.place, input.weight);
      const bool reaches_over = confused && random.percent(20);
      if (reaches_over) builder.add_input(transition, random.below(places));
      const std::size_t outputs = inputs.size() + (reaches_over ? 1 : 0) +
                                  random.pick(std::array<std::size_t, 8>{0, 1, 1, 1, 1, 1, 1, 2});
      for (std::size_t output = 1; output < outputs; ++output) {
        const PlaceId place = random.below(places);
        builder.add_output(transition, place, weight());
      }
      if (random.percent(10)) builder.add_output(transition, places);
    }
  }
  return with_rewards(std::move(builder), random);
}

}  // namespace

// Arcs lead only to higher places.
Net random_acyclic_net(Random& random, bool free_choice) {
  Namer namer(random);
  NetBuilder builder;
  const std::uint32_t places = 3 + random.below(9);
  const std::uint32_t marked = 1 + random.below(3);
  for (PlaceId place = 0; place < places; ++place)
    builder.add_place(namer.next("p"), place < marked || random.percent(3) ? 1 : 0);
  std::uint32_t controllable = 0;
  std::vector<bool> taken(places);
  for (PlaceId first = 0; first + 1 < places; ++first) {
    if (taken[first] || random.percent(15)) continue;
    std::vector<PlaceId> inputs = {first};
    for (PlaceId other = first + 1; other + 1 < places && inputs.size() < 3; ++other) {
      if (taken[other] || !random.percent(12)) continue;
      inputs.push_back(other);
      taken[other] = free_choice;
    }
    const bool wide = random.percent(8);
    for (std::uint32_t count = wide ? 5 : 1 + random.below(3); count > 0; --count) {
      const bool controls = controllable < 6 && random.percent(wide ? 90 : 40);
      controllable += controls ? 1 : 0;
      const std::string name = namer.next("t");
      const TransitionId transition = builder.add_transition(name, random_rate(random), controls);
      for (const PlaceId input : inputs) builder.add_input(transition, input);
      std::vector<PlaceId> outputs(random.pick(std::array<std::size_t, 6>{0, 1, 1, 1, 2, 2}));
      for (PlaceId& output : outputs) output = inputs.back() + 1 + random.below(places - inputs.back() - 1);
      sort_unique(outputs);
      for (const PlaceId output : outputs) builder.add_output(transition, output);
    }
  }
  return with_rewards(std::move(builder), random);
}

bool is_safe_by_search(const Net& net) {
  MarkingGraph graph(net);
  graph.complete(Budget::standard());
  return std::ranges::all_of(indices(graph.size()), [&](MarkingId id) {
    return std::ranges::all_of(graph.marking(id), [](const auto& held) { return held.second == 1; });
  });
}

Net random_safc_net(Random& random) {
  while (true) {
    if (Net net = random_acyclic_net(random, true); is_safe_by_search(net)) return net;
  }
}

Net random_bounded_net(Random& random) {
  NetBuilder builder;
  const std::uint32_t places = 2 + random.below(4);
  for (PlaceId place = 0; place < places; ++place)
    builder.add_place("p" + std::to_string(place), place == 0 ? 1 + random.below(2) : 0);
  for (std::uint32_t count = 2 + random.below(5), index = 0; index < count; ++index) {
    const Rational rate = random_rate(random);
    const TransitionId transition =
        builder.add_transition("t" + std::to_string(index), rate, index < 3 && random.percent(70));
    for (int arcs = random.percent(20) ? 2 : 1; arcs > 0; --arcs) {
      builder.add_input(transition, random.below(places));
      if (random.percent(90)) builder.add_output(transition, random.below(places));
    }
  }
  return with_rewards(std::move(builder), random);
}

Net random_looping_net(Random& random) {
  constexpr std::uint32_t kMostMarkings = 100;
  const bool confused = random.percent(40);
  const bool weighted = random.percent(20);
  while (true) {
    Net net = random_cyclic_net(random, confused, weighted);
    MarkingGraph graph(net);
    graph.cap_sinks();
    const auto result =
        graph.search([&](MarkingId /*id*/) { return graph.size() > kMostMarkings; }, Budget::standard());
    if (result == MarkingGraph::Search::absent && graph.size() > 3 && !net.rewards().empty()) return net;
  }
}

void make_numerically_hard(Net& net, Random& random) {
  const std::array<Rational, 6> factors = {power_of_ten(-20), power_of_ten(20),      power_of_ten(-400),
                                           power_of_ten(9),   1 + power_of_ten(-17), 1 - power_of_ten(-30)};
  for (TransitionId transition = 0; transition < net.transition_count(); ++transition) {
    if (random.percent(25)) net.set_rate(transition, net.rate(transition) * random.pick(factors));
  }
  std::vector<Reward> rewards = net.rewards();
  for (Reward& reward : rewards) {
    if (random.percent(25)) reward.value *= random.pick(factors);
  }
  net.set_rewards(std::move(rewards));
}

Net disjoint_union(const std::vector<Net>& nets) {
  NetBuilder builder;
  std::vector<Reward> rewards;
  PlaceId first = 0;
  std::size_t transitions = 0;
  for (const Net& net : nets) {
    for (PlaceId place = 0; place < net.place_count(); ++place)
      builder.add_place("p" + std::to_string(first + place), net.tokens(place));
    for (TransitionId own = 0; own < net.transition_count(); ++own) {
      const TransitionId copy = builder.add_transition("t" + std::to_string(transitions++), net.rate(own),
                                                       net.is_controllable(own));
      for (const Arc& arc : net.inputs(own)) builder.add_input(copy, first + arc.place, arc.weight);
      for (const Arc& arc : net.outputs(own)) builder.add_output(copy, first + arc.place, arc.weight);
    }
    for (const Reward& reward : net.rewards()) {
      for (PlaceId& place : rewards.emplace_back(reward).places) place += first;
    }
    first += net.place_count();
  }
  Net net = std::move(builder).build();
  net.set_rewards(std::move(rewards));
  return net;
}

BayesNet random_network(Random& random) {
  Namer namer(random);
  std::vector<Variable> variables;
  const std::uint32_t sparsity = random.pick(std::array{0U, 30U, 70U});
  for (std::uint32_t count = 1 + random.below(6); count > 0; --count) {
    Variable variable = {namer.next("v"), {}, {}, {}};
    Namer state_namer(random);
    for (std::uint32_t states = random.pick(std::array{1U, 2U, 2U, 2U, 3U}); states > 0; --states)
      variable.states.push_back(state_namer.next("s"));
    for (VariableId parent = 0; parent < variables.size(); ++parent) {
      if (random.percent(45)) variable.parents.push_back(parent);
    }
    random.shuffle(variable.parents);
    while (static_cast<double>(variable.table.size()) < entries_needed(variables, variable)) {
      const std::uint32_t certain = random.below(variable.states.size());
      for (StateId state = 0; state < variable.states.size(); ++state)
        variable.table.emplace_back(state != certain && random.percent(sparsity) ? 0 : random.between(1, 3));
    }
    variables.push_back(std::move(variable));
  }
  BayesNet network(std::move(variables));
  network.forget_given_sums();
  BayesQuestion question;
  question.objective = random.percent(35) ? Objective::conditional : Objective::joint;
  for (VariableId id = 0; id < network.variable_count(); ++id) {
    const bool may_be_chosen = question.map.size() < 3 && (question.objective == Objective::joint ||
                                                           network.variable(id).parents.empty());
    if (may_be_chosen && random.percent(45)) {
      question.map.push_back(id);
    } else if (random.percent(45)) {
      question.evidence.push_back({id, random.below(network.variable(id).states.size())});
    }
  }
  network.set_question(std::move(question));
  return network;
}

Cnf random_formula(Random& random) {
  Cnf formula(random.below(7));
  for (std::uint32_t count = random.below(16); count > 0; --count) {
    std::vector<Literal> clause(formula.variable_count() == 0
                                    ? 0
                                    : random.pick(std::array<std::size_t, 10>{0, 1, 1, 2, 2, 2, 3, 3, 3, 6}));
    for (Literal& literal : clause) {
      const std::uint32_t variable = random.below(formula.variable_count());
      literal = literal_of(variable, random.percent(50));
    }
    formula.add_clause(clause);
  }
  return formula;
}

}  // namespace sdpn::test
