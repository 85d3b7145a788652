#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <sdpn/budget.hpp>
#include <sdpn/diagram.hpp>
#include <sdpn/instance.hpp>
#include <sdpn/reduce.hpp>

#include "libsdpn/support/random.hpp"

// The table of instance families. The same recipe gives the same instance on every platform, so generators
// use only Random and exact arithmetic, and never let the order of evaluation decide between two draws.
namespace sdpn::corpus {

struct Dial {
  std::string_view name;
  std::string_view standard;
  int least;
  int most;
  std::string_view help;
  bool whole = true;
};

struct Known {
  Rational optimum;
  Witness witness;
};

struct Generated {
  Instance instance;
  /// Set if the construction tells the answer.
  std::function<Known()> answer = {};
  /// Set if a theorem tells the value of every witness, also where no engine can.
  Evaluator closed_form = {};
  /// Set if the family makes diagrams. `instance` is then empty, and stands for nothing.
  std::optional<Diagram> diagram = std::nullopt;
};

class Recipe;

inline constexpr std::uint32_t kMostSize = 10'000'000;

struct Family {
  std::string_view name;
  Problem problem;  ///< for diagrams `bayes`, whose formats they share
  bool is_random;   ///< or crafted, in the SMT-LIB library's terms
  std::string_view summary;
  std::string_view size_is;
  std::uint32_t least_size;
  std::vector<Dial> dials;
  /// Roughly the nodes, entries or literals of an instance.
  double (*weight)(const Recipe&);
  Generated (*generate)(const Recipe&, Random&);
  std::uint32_t most_size = kMostSize;
  bool makes_diagrams = false;

  /// As JSON's `problem` has it.
  [[nodiscard]] std::string_view problem_name() const;
};

std::span<const Family> all_families();
/// Throws InputError, with a suggestion.
const Family& family_named(std::string_view name);

/// Everything that determines one instance. The constructor and set() throw InputError.
class Recipe {
 public:
  Recipe(const Family& family, std::uint64_t size, std::uint64_t seed);
  void set(std::string_view dial, std::string_view value);

  [[nodiscard]] const Family& family() const { return *family_; }
  [[nodiscard]] std::uint32_t size() const { return size_; }
  [[nodiscard]] std::uint64_t seed() const { return seed_; }
  [[nodiscard]] const Rational& fraction(std::string_view dial) const { return settings_.at(dial); }
  [[nodiscard]] std::uint32_t whole(std::string_view dial) const {
    return static_cast<std::uint32_t>(fraction(dial).to_integer().value());
  }
  /// The `sdpn gen` command that makes it.
  [[nodiscard]] std::string command() const;

  [[nodiscard]] Generated generate(const Budget& budget = Budget::standard()) const;

 private:
  const Family* family_;
  std::uint32_t size_;
  std::uint64_t seed_;
  std::map<std::string_view, Rational> settings_;
};

Generated generate_n1(const Recipe& recipe, Random& random);
Generated generate_n2(const Recipe& recipe, Random& random);
Generated generate_n3(const Recipe& recipe, Random& random);
Generated generate_3sat(const Recipe& recipe, Random& random);
Generated generate_pigeonhole(const Recipe& recipe, Random& random);
Generated generate_parity(const Recipe& recipe, Random& random);
Generated generate_fcon(const Recipe& recipe, Random& random);
Generated generate_safc(const Recipe& recipe, Random& random);
Generated generate_workflow(const Recipe& recipe, Random& random);
Generated generate_process(const Recipe& recipe, Random& random);
Generated generate_bayes(const Recipe& recipe, Random& random);
Generated generate_emajsat(const Recipe& recipe, Random& random);
Generated generate_diagram(const Recipe& recipe, Random& random);
Generated generate_cosets(const Recipe& recipe, Random& random);
Generated generate_derangement(const Recipe& recipe, Random& random);
Generated generate_cipher(const Recipe& recipe, Random& random);
Generated generate_majority(const Recipe& recipe, Random& random);
Generated generate_exchange(const Recipe& recipe, Random& random);

}  // namespace sdpn::corpus
