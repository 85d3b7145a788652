#include "corpus/families/family.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <sdpn/error.hpp>

#include "formats/questions/names.hpp"
#include "libsdpn/model/nouns.hpp"
#include "libsdpn/support/lists.hpp"
#include "libsdpn/support/text.hpp"

namespace sdpn::corpus {
namespace {

double per_unit(const Recipe& recipe) { return 12.0 * recipe.size(); }
double per_clause(const Recipe& recipe) { return recipe.size() * (1 + recipe.fraction("ratio").to_double()); }
double cubic(const Recipe& recipe) { return std::pow(recipe.size(), 3); }
double per_entry(const Recipe& recipe) {
  return recipe.size() * (12 + std::pow(recipe.whole("states"),
                                        1 + std::min(recipe.whole("parents"), recipe.whole("treewidth"))));
}

double per_stage(const Recipe& recipe) {
  const double seen = std::min(recipe.whole("recall"), recipe.size()) + 1.0;
  const double table = 12 + std::pow(recipe.whole("states"), 3) * recipe.whole("actions");
  return recipe.size() *
         (recipe.whole("hidden") * table + (recipe.whole("observations") + 1) * (table + seen));
}

double per_check(const Recipe& recipe) {
  return std::ldexp(recipe.size() * recipe.whole("degree"), static_cast<int>(recipe.whole("arity")));
}
double per_hat_and_guest(const Recipe& recipe) { return 30.0 * recipe.size() * recipe.size(); }
double per_round(const Recipe& recipe) {
  return recipe.size() * (60.0 * recipe.whole("rounds") + recipe.whole("choices"));
}
double per_layer(const Recipe& recipe) {
  return recipe.size() * (40.0 * recipe.whole("layers") + recipe.whole("choices"));
}

// Their largest sizes are far beyond any solver, and keep the closed forms quick.
std::vector<Family> theorem_families() {
  const Dial choices = {"choices", "100", 0, 10'000,
                        "variables to choose, per hundred of the size; 0 only counts"};
  return {
      {"cosets",
       Problem::bayes,
       false,
       "a coset of a sparse code; hard, and known by a theorem",
       "coins",
       8,
       {{"degree", "3", 1, 8, "the checks on each coin"}, {"arity", "4", 2, 8, "the coins in each check"}},
       per_check,
       generate_cosets,
       4096},
      {"derangement",
       Problem::bayes,
       false,
       "a party that mixes up its hats; hard, and known by a theorem",
       "guests",
       2,
       {{"weights", "9", 1, 1000, "the greatest weight of a hat; 1 makes them all alike"}},
       per_hat_and_guest,
       generate_derangement,
       512},
      {"cipher",
       Problem::bayes,
       false,
       "a keyed bijection of fair coins; hard, and known by a theorem",
       "wires",
       4,
       {{"rounds", "2", 1, 100, "the depth of the bijection"}, choices},
       per_round,
       generate_cipher,
       4096},
      {"majority",
       Problem::bayes,
       false,
       "a keyed self-dual circuit; hard, and known by a theorem",
       "wires",
       3,
       {{"layers", "3", 2, 100, "the depth of the circuit"}, choices},
       per_layer,
       generate_majority,
       4096},
      {"exchange",
       Problem::net,
       false,
       "a net in product form; hard, and known by a theorem",
       "lanes",
       2,
       {{"layers", "4", 1, 100, "the junctions on each lane"},
        choices,
        {"switched", "25", 0, 100, "the percentage of junctions whose rates depend on a choice"}},
       per_layer,
       generate_exchange,
       4096},
  };
}

std::vector<Family> make_families() {
  const Dial control = {"control", "50", 0, 100, "the percentage of cells with a controllable transition"};
  const Dial rewards = {"rewards", "50", 1, 1000, "rewarded sets per hundred cells"};
  const Dial width = {"reward-width", "2", 1, 64, "the most places of a rewarded set"};
  const Dial concurrency = {"concurrency", "30", 0, 100, "the percentage of cells that start a new thread"};
  const Dial window = {"window", "6", 1, 1'000'000,
                       "how far back a cell or a reward reaches, which bounds the width"};
  const Dial conflicts = {"conflicts", "40", 0, 100,
                          "the percentage of outputs that merge into an existing place"};
  std::vector<Family> families = {
      {"n1", Problem::net, true, "the paper's N1: concurrent cells", "cells", 1, {}, per_unit, generate_n1},
      {"n2",
       Problem::net,
       true,
       "the paper's N2: a chain that may break off",
       "cells",
       1,
       {},
       per_unit,
       generate_n2},
      {"n3",
       Problem::net,
       true,
       "the paper's N3: a chain of backward conflicts",
       "cells",
       1,
       {},
       per_unit,
       generate_n3},
      {"fcon",
       Problem::net,
       true,
       "a random free-choice occurrence net",
       "cells",
       1,
       {concurrency, control, rewards, width, window},
       per_unit,
       generate_fcon},
      {"safc",
       Problem::net,
       true,
       "a random safe, acyclic free-choice net",
       "cells",
       1,
       {concurrency, conflicts, control, rewards, width, window},
       per_unit,
       generate_safc},
      {"workflow",
       Problem::net,
       true,
       "nested sequences, choices and parallel blocks",
       "tasks",
       1,
       {{"concurrency", "20", 0, 100, "the percentage of parallel blocks"}, control, rewards, width, window},
       per_unit,
       generate_workflow},
      {"process",
       Problem::net,
       true,
       "a mined process model: blocks with loops and silent steps",
       "activities",
       1,
       {{"loops", "8", 0, 50, "the percentage of blocks that are loops"},
        {"concurrency", "15", 0, 100, "the percentage of the other blocks that are parallel"},
        {"choices", "35", 0, 100, "the percentage of the rest that are choices, not sequences"},
        {"skips", "15", 0, 100, "the percentage of parts that a silent step can skip"},
        {"control", "10", 0, 100, "the percentage of activities that are controllable"},
        {"rewards", "20", 0, 100, "the percentage of activities with a reward, of alternating sign"}},
       per_unit,
       generate_process},
      {"3sat",
       Problem::cnf,
       true,
       "random 3-SAT",
       "variables",
       3,
       {{"ratio", "4.26", 0, 1000, "clauses per variable", false},
        {"planted", "0", 0, 1, "1 hides a solution, towards which the signs do not lean"}},
       per_clause,
       generate_3sat},
      {"pigeonhole",
       Problem::cnf,
       false,
       "one pigeon too many; unsatisfiable",
       "holes",
       1,
       {},
       cubic,
       generate_pigeonhole},
      {"parity",
       Problem::cnf,
       false,
       "odd parity on a random 4-regular graph; unsatisfiable",
       "vertices",
       3,
       {},
       per_unit,
       generate_parity},
      {"bayes",
       Problem::bayes,
       true,
       "a random network of bounded treewidth",
       "variables",
       1,
       {{"treewidth", "3", 1, 40, "a bound on the treewidth"},
        {"parents", "3", 1, 40, "the most parents of a variable"},
        {"states", "2", 2, 100, "the states of each variable"},
        {"determinism", "0", 0, 100, "the percentage of rows with a single outcome"},
        {"map", "3", 0, kMostSize, "the number of MAP variables; 0 asks for P(e)"},
        {"evidence", "2", 0, kMostSize, "the number of observed variables"}},
       per_entry,
       generate_bayes},
      {"emajsat",
       Problem::bayes,
       true,
       "E-MAJSAT: a circuit over chosen and random inputs",
       "pairs of a chosen and a random input",
       1,
       {{"wires", "4", 3, 1000, "the circuit's width"}},
       per_unit,
       generate_emajsat},
      {"diagram",
       Problem::bayes,
       true,
       "an influence diagram that steers a hidden state",
       "decisions",
       1,
       {{"observations", "1", 0, 100, "the readings of the state that each decision sees"},
        {"recall", "0", 0, kMostSize, "the earlier decisions that each recalls, with their readings"},
        {"noise", "20", 0, 100, "the percentage of readings that are drawn at random"},
        {"hidden", "2", 1, 100, "the variables of the hidden state"},
        {"states", "2", 2, 100, "the states of each hidden variable and reading"},
        {"actions", "2", 2, 100, "the states of each decision"}},
       per_stage,
       generate_diagram,
       kMostSize,
       true},
  };
  append(families, theorem_families());
  return families;
}

}  // namespace

std::string_view Family::problem_name() const { return makes_diagrams ? kDiagramProblem : name_of(problem); }

std::span<const Family> all_families() {
  static const std::vector<Family> families = make_families();
  return families;
}

const Family& family_named(std::string_view name) {
  std::vector<std::string_view> known;
  for (const Family& family : all_families()) {
    if (family.name == name) return family;
    known.push_back(family.name);
  }
  throw InputError(fmt::format("there is no family {} ('sdpn gen --list' shows them){}", quote(name),
                               suggestion(name, known)));
}

Recipe::Recipe(const Family& family, std::uint64_t size, std::uint64_t seed)
    : family_(&family), size_(static_cast<std::uint32_t>(size)), seed_(seed) {
  if (size < family.least_size || size > family.most_size) {
    throw InputError(fmt::format("the size of {} must be from {} to {} {}", family.name, family.least_size,
                                 family.most_size, family.size_is));
  }
  for (const Dial& dial : family.dials) set(dial.name, dial.standard);
}

void Recipe::set(std::string_view dial, std::string_view value) {
  std::vector<std::string_view> known;
  for (const Dial& own : family_->dials) known.push_back(own.name);
  const auto own = std::ranges::find(family_->dials, dial, &Dial::name);
  if (own == family_->dials.end())
    throw InputError(fmt::format("{} has no dial {}{}", family_->name, quote(dial), suggestion(dial, known)));
  const Rational number = number_named(value, dial);
  if (number < own->least || number > own->most || (own->whole && !number.is_integer())) {
    throw InputError(fmt::format("{} must be a {}number from {} to {}, and is {}", dial,
                                 own->whole ? "whole " : "", own->least, own->most, quote(value)));
  }
  settings_[own->name] = number;
}

std::string Recipe::command() const {
  std::string text = fmt::format("sdpn gen {} --size {} --seed {}", family_->name, size_, seed_);
  for (const Dial& dial : family_->dials)
    text += fmt::format(" --{} {}", dial.name, fraction(dial.name).to_string());
  return text;
}

Generated Recipe::generate(const Budget& budget) const {
  constexpr double kBytesPerUnit = 100;
  budget.require_bytes(kBytesPerUnit * family_->weight(*this), "the instance");
  Random random(seed_);
  return family_->generate(*this, random);
}

}  // namespace sdpn::corpus
