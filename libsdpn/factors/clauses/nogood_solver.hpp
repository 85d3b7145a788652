#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/factors/clauses/cubes.hpp"

// Clause learning on the nogoods of a product: its cubes of weight 0.
namespace sdpn::solving {

/// Finds assignments that agree with no nogood. Unlike SatSolver, it is made for very many small questions:
/// its assumptions stay propagated from one to the next, and it assigns only the variables that are asked
/// about.
class NogoodSolver {
 public:
  /// It forgets half of the learned clauses whenever it has `most_learned`, a number that then grows.
  NogoodSolver(const Cubes& cubes, const Budget& budget, std::size_t most_learned);

  /// Assumptions are a stack.
  void assume(Setting setting) { assumptions_.push_back(literal_of(setting)); }
  [[nodiscard]] std::size_t assumption_count() const { return assumptions_.size(); }
  void keep_assumptions(std::size_t count);

  /// False if the assumptions contradict the nogoods. True if it has values for these variables that complete
  /// no nogood, together with the assumptions. Nothing if its work reaches the limit first, or the budget
  /// ends.
  std::optional<bool> solve(std::span<const Var> variables, double at_work);
  /// After solve() was true, for one of its variables.
  [[nodiscard]] std::uint32_t found_value(Var variable) const;
  /// The value that is tried first.
  void prefer(Setting setting);
  /// After solve() was true: the value that propagating the assumptions gives, or kNone.
  [[nodiscard]] std::uint32_t implied_value(Var variable) const;

  /// In how many of the latest conflicts it took part, the older ones counting less.
  [[nodiscard]] double activity_of(Var variable) const { return activity_[first_atom_[variable]] / bump_; }
  /// So far, in about microseconds, but counted from sizes.
  [[nodiscard]] double work() const;

 private:
  // An atom is a variable of two values, or one value of another variable. A literal is twice its atom, plus
  // 1 if it is negated.
  using Atom = std::uint32_t;
  using Lit = std::uint32_t;
  enum class Truth : std::uint8_t { open, holds, fails };
  struct Watch {
    std::uint32_t clause;
    Lit blocker;  // another of its literals
    bool is_binary;
  };
  struct Level {
    std::size_t trail;
    std::size_t placed;
  };

  [[nodiscard]] bool is_boolean(Var variable) const { return sizes_[variable] == 2; }
  [[nodiscard]] Lit literal_of(Setting setting) const;
  std::uint32_t add_clause(std::span<const Lit> literals, std::uint32_t glue);
  void watch(std::uint32_t clause);
  void set(Lit literal, std::uint32_t reason);
  void decide(Lit literal);
  void backtrack(std::size_t level);
  std::uint32_t propagate();
  bool rewatch(Watch& watch, Lit failed);
  void learn(std::uint32_t conflict);
  void analyse(std::uint32_t conflict);
  void forget();
  void rank_open_atoms();
  std::optional<Lit> next_decision();
  std::optional<bool> search(double at_work);

  const Budget& budget_;
  std::vector<std::uint32_t> sizes_;
  std::vector<Atom> first_atom_;     // per variable, and the end
  Rows<Lit> clauses_;                // the first two literals are watched
  std::vector<std::uint32_t> glue_;  // per clause, the levels that it had when it was learned; else 0
  std::size_t learned_count_ = 0;
  std::size_t most_learned_;
  std::vector<std::vector<Watch>> watches_;  // per literal
  bool is_refuted_ = false;

  std::vector<Truth> truth_;  // per literal
  std::vector<std::uint32_t> level_of_;
  std::vector<std::uint32_t> reason_of_;
  std::vector<Lit> phase_;  // per atom, its last literal
  std::vector<Lit> trail_;
  std::size_t propagated_ = 0;
  std::vector<Level> levels_;
  std::vector<Lit> assumptions_;
  std::size_t placed_ = 0;  // so many assumptions hold on the trail

  // The atoms that are asked about are taken in turn until the first conflict, and then from a heap.
  std::vector<Atom> wanted_;
  std::vector<char> is_wanted_;
  std::size_t next_wanted_ = 0;
  bool is_ranked_ = false;
  std::vector<std::pair<double, Atom>> heap_;  // may list an atom several times
  std::vector<double> activity_;
  double bump_ = 1;

  std::vector<Lit> learned_;
  std::vector<char> is_seen_;
  std::uint64_t steps_ = 0;
};

}  // namespace sdpn::solving
