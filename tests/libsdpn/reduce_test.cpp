#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <sdpn/solve.hpp>

#include "corpus/families/family.hpp"
#include "formats/io/strings.hpp"
#include "libsdpn/model/smt_script.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/differential.hpp"
#include "tests/support/samples.hpp"

namespace sdpn::test {
namespace {

Net generated(std::string_view family, std::uint32_t size) {
  return std::get<Net>(corpus::Recipe(corpus::family_named(family), size, 1).generate().instance);
}

// `count` coins that a policy can fix, one transition that needs all their heads, and a reward behind it.
Net wide_join(int count) {
  std::string marked;
  std::vector<std::string> lines = {"join:"};
  for (int coin = 0; coin < count; ++coin) {
    const std::string n = std::to_string(coin);
    put(marked, " c", n);
    put(lines.front(), " h", n);
    put(lines.emplace_back(), "heads", n, ": c", n, " -> h", n);
    put(lines.emplace_back(), "tails", n, "!: c", n, " ->");
  }
  lines.front() += " -> goal";
  Net net = net_of(marked, {lines.begin(), lines.end()});
  reward(net, {"goal=1"});
  net.set_threshold(Rational(3, 4));
  return net;
}

// One cell whose i-th controllable transition pays i.
Net wide_cell(int count, bool equal_rates) {
  std::vector<std::string> lines = {"free: a ->"};
  std::vector<std::string> rewards;
  for (int i = 1; i <= count; ++i) {
    const std::string n = std::to_string(i);
    put(lines.emplace_back(), 't', n, "!@", equal_rates ? "1" : std::to_string(std::int64_t{1} << i),
        ": a -> p", n);
    put(rewards.emplace_back(), 'p', n, '=', n);
  }
  Net net = net_of("a", {lines.begin(), lines.end()});
  reward(net, {rewards.begin(), rewards.end()});
  return net;
}

std::size_t entries_of(const Reduction& reduction) {
  return std::get<BayesNet>(*reduction.target).entry_count();
}

}  // namespace

TEST_CASE("reductions keep values and witnesses on random instances") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    INFO("seed " << seed);
    REQUIRE_NOTHROW(check_reductions(random_question(seed), seed % 7 == 0 ? WithZ3::yes : WithZ3::no));
  }
}

TEST_CASE("the cascaded network is linear in the net, and the plain one is refused before it explodes") {
  const std::string family = GENERATE("n1", "n2", "n3");
  CHECK(entries_of(net_to_bayes(generated(family, 400))) <=
        11 * entries_of(net_to_bayes(generated(family, 40))));
  CHECK(entries_of(net_to_bayes(wide_join(400))) <= 11 * entries_of(net_to_bayes(wide_join(40))));
  CHECK(std::get<BayesNet>(*net_to_bayes(wide_join(40)).target).max_parents() == 2);
  CHECK(has(error_of([&] { net_to_bayes(generated(family, 40), {.cascade = false}); }), "limit: "));
}

TEST_CASE("variables and states whose joined names are equal get places of their own") {
  BayesNet network({{"a", {"b.c", "b.c_2"}, {}, {1, 3}}, {"a.b", {"c", "d"}, {0}, {1, 1, 1, 4}}});
  network.set_question({{{1, 0}}, {}, Objective::joint, {}});
  const Reduction reduction = bayes_to_net(network);
  CHECK(std::get<Net>(*reduction.target).place_id(2) == "p.a.b.c_3");
  CHECK(optimum_of(*reduction.target) == Rational(1, 8) + Rational(3, 20));
}

TEST_CASE("a cell's control cascade grows with its partial sums") {
  const Reduction reduction = net_to_bayes(wide_cell(30, true));
  CHECK(entries_of(reduction) < 30'000);
  CHECK(std::get<BayesNet>(*reduction.target).max_parents() == 2);
  // With everything active: (1 + ... + 30) / 31, over V_max = 1 + ... + 30.
  CHECK(evaluate(*reduction.target, Witness(30, 1)).lower == Rational(1, 31));

  // Unrelated rates have 2^k sums.
  const Instance unrelated = wide_cell(10, false);
  const Reduction plain = net_to_bayes(std::get<Net>(unrelated));
  const Witness policy = {0, 1, 1, 0, 0, 1, 0, 1, 1, 0};
  CHECK(evaluate(*plain.target, plain.forward(policy)).lower ==
        (*plain.value_map)(evaluate(unrelated, policy, {.engine = Engine::reference}).lower));
  CHECK(has(error_of([] { net_to_bayes(wide_cell(40, false)); }), "limit: "));
}

TEST_CASE("an AND of 16 parents becomes 15 small tables") {
  std::vector<Variable> variables;
  for (int i = 0; i < 16; ++i) variables.push_back({"x" + std::to_string(i), {"0", "1"}, {}, {1, 1}});
  Variable all = {"all", {"0", "1"}, indices(16), {}};
  for (int row = 0; row < 1 << 16; ++row)
    all.table.insert(all.table.end(), {row == 0xFFFF ? 0 : 1, row == 0xFFFF ? 1 : 0});
  variables.push_back(std::move(all));
  BayesNet network(std::move(variables));
  network.set_question({{{16, 1}}, {}, Objective::joint, {}});
  const Reduction split = split_tables(network);
  CHECK(std::get<BayesNet>(*split.target).variable_count() == 16 + 15);
  CHECK(entries_of(split) == 16 * 2 + 15 * 8);
  CHECK(optimum_of(*split.target) == Rational(1, 65536));
  CHECK(std::get<BayesNet>(*split_tables(network, {.max_parents = 4}).target).variable_count() == 16 + 5);
}

TEST_CASE("the linear encoding stays linear where the paper's explodes") {
  const auto terms_of = [](const Net& net) {
    return std::get<SmtProblem>(*net_to_smt(net).target).script().terms.size();
  };
  CHECK(terms_of(generated("n3", 500)) <= 11 * terms_of(generated("n3", 50)));
  CHECK(terms_of(wide_join(200)) <= 11 * terms_of(wide_join(20)));
  CHECK(terms_of(wide_cell(60, true)) <= 11 * terms_of(wide_cell(6, true)));
  const Budget small(std::nullopt, std::nullopt, 100'000);
  CHECK(has(error_of([&] { net_to_smt(generated("n3", 50), {.encoding = Encoding::paper}, small); }),
            "limit: the rewritten rewards"));
}

TEST_CASE("the SAT encoding of an occurrence net is small and exact") {
  const Reduction join = net_to_cnf(wide_join(60), {.three_literals = true});
  const Cnf& formula = std::get<Cnf>(*join.target);
  CHECK(formula.clause_count() < 20'000);
  CHECK(std::ranges::all_of(indices(formula.clause_count()),
                            [&](std::uint32_t index) { return formula.clause(index).size() == 3; }));
  CHECK(lift(join, solve(*join.target, {.decide = true}).witness) == Witness(60, 1));

  // Keeping 9 to 12 gives 42/5, and no other set gives more.
  Net cell = wide_cell(12, true);
  for (const bool just_below : {true, false}) {
    cell.set_threshold(Rational(42, 5) - (just_below ? Rational(1, 1'000'000) : 0));
    CHECK(solve(*net_to_cnf(cell).target, {.decide = true}).exceeds == just_below);
  }
}

}  // namespace sdpn::test
