// Conflict-driven clause learning, as in MiniSat (Een and Soerensson, 2003). A variable of many values has a
// clause that it takes one of them. None forbids taking several, since nogoods only ever object to a value:
// any one of those that hold will do.
#include "libsdpn/factors/clauses/nogood_solver.hpp"

#include <algorithm>

namespace sdpn::solving {

NogoodSolver::NogoodSolver(const Cubes& cubes, const Budget& budget, std::size_t most_learned)
    : budget_(budget), first_atom_{0}, most_learned_(most_learned) {
  for (Var variable = 0; variable < cubes.roles.size(); ++variable) {
    sizes_.push_back(count_of(cubes.value_weights[variable]));
    first_atom_.push_back(first_atom_.back() + (is_boolean(variable) ? 1 : sizes_.back()));
  }
  const std::size_t atoms = first_atom_.back();
  watches_.resize(2 * atoms);
  truth_.resize(2 * atoms);
  level_of_.resize(atoms);
  reason_of_.resize(atoms);
  is_wanted_.resize(atoms);
  activity_.resize(atoms);
  is_seen_.resize(atoms);
  for (Atom atom = 0; atom < atoms; ++atom) phase_.push_back(2 * atom + 1);

  std::vector<Lit> clause;
  const auto close_clause = [&] {
    if (clause.size() > 1) {
      add_clause(clause, 0);
    } else if (clause.empty() || truth_[clause[0]] == Truth::fails) {
      is_refuted_ = true;
    } else if (truth_[clause[0]] == Truth::open) {
      set(clause[0], kNone);
    }
    clause.clear();
  };
  for (Var variable = 0; variable < sizes_.size(); ++variable) {
    if (is_boolean(variable)) continue;
    for (std::uint32_t value = 0; value < sizes_[variable]; ++value)
      clause.push_back(literal_of({variable, value}));
    close_clause();
  }
  for (std::uint32_t cube = 0; cube < cubes.cubes.size(); ++cube) {
    if (!cubes.weights[cube].is_zero()) continue;
    for (const Setting setting : cubes.cubes[cube]) clause.push_back(literal_of(setting) ^ 1U);
    close_clause();
  }
}

double NogoodSolver::work() const {
  constexpr double kWorkPerStep = 0.005;
  return kWorkPerStep * static_cast<double>(steps_);
}

NogoodSolver::Lit NogoodSolver::literal_of(Setting setting) const {
  const Atom first = first_atom_[setting.variable];
  return is_boolean(setting.variable) ? 2 * first + 1 - setting.value : 2 * (first + setting.value);
}

std::uint32_t NogoodSolver::found_value(Var variable) const {
  std::uint32_t value = 0;
  while (phase_[literal_of({variable, value}) / 2] != literal_of({variable, value})) ++value;
  return value;
}

std::uint32_t NogoodSolver::implied_value(Var variable) const {
  for (std::uint32_t value = 0; value < sizes_[variable]; ++value) {
    if (truth_[literal_of({variable, value})] == Truth::holds) return value;
  }
  return kNone;
}

void NogoodSolver::prefer(Setting setting) {
  for (Atom atom = first_atom_[setting.variable]; atom < first_atom_[setting.variable + 1]; ++atom)
    phase_[atom] = 2 * atom + 1;
  phase_[literal_of(setting) / 2] = literal_of(setting);
}

std::uint32_t NogoodSolver::add_clause(std::span<const Lit> literals, std::uint32_t glue) {
  clauses_.add_row(literals);
  glue_.push_back(glue);
  if (glue > 0) ++learned_count_;
  watch(clauses_.size() - 1);
  return clauses_.size() - 1;
}

void NogoodSolver::watch(std::uint32_t clause) {
  const std::span<const Lit> literals = clauses_[clause];
  watches_[literals[0]].push_back({clause, literals[1], literals.size() == 2});
  watches_[literals[1]].push_back({clause, literals[0], literals.size() == 2});
}

void NogoodSolver::set(Lit literal, std::uint32_t reason) {
  truth_[literal] = Truth::holds;
  truth_[literal ^ 1U] = Truth::fails;
  level_of_[literal / 2] = count_of(levels_);
  reason_of_[literal / 2] = reason;
  trail_.push_back(literal);
}

void NogoodSolver::decide(Lit literal) {
  levels_.push_back({trail_.size(), placed_});
  set(literal, kNone);
}

void NogoodSolver::backtrack(std::size_t level) {
  if (level >= levels_.size()) return;
  for (const Lit literal : std::span(trail_).subspan(levels_[level].trail)) {
    truth_[literal] = truth_[literal ^ 1U] = Truth::open;
    phase_[literal / 2] = literal;
    if (!is_ranked_ || is_wanted_[literal / 2] == 0) continue;
    heap_.emplace_back(activity_[literal / 2], literal / 2);
    std::ranges::push_heap(heap_);
    steps_ += 8;
  }
  trail_.resize(propagated_ = levels_[level].trail);
  placed_ = levels_[level].placed;
  levels_.resize(level);
}

void NogoodSolver::keep_assumptions(std::size_t count) {
  std::size_t level = levels_.size();
  while (level > 0 && levels_[level - 1].placed >= count) --level;
  backtrack(level);
  placed_ = std::min(placed_, count);
  assumptions_.resize(count);
}

// True if another literal takes over. Otherwise the blocker becomes the other watched one.
bool NogoodSolver::rewatch(Watch& watch, Lit failed) {
  const std::span<Lit> literals = clauses_.edit(watch.clause);
  if (literals[0] == failed) std::swap(literals[0], literals[1]);
  watch.blocker = literals[0];
  steps_ += 2 + literals.size() / 4;
  if (truth_[literals[0]] == Truth::holds) return false;
  for (Lit& other : literals.subspan(2)) {
    if (truth_[other] == Truth::fails) continue;
    std::swap(literals[1], other);
    watches_[literals[1]].push_back(watch);
    return true;
  }
  return false;
}

// Returns a clause that fails, or kNone.
std::uint32_t NogoodSolver::propagate() {
  std::uint32_t conflict = kNone;
  while (conflict == kNone && propagated_ < trail_.size()) {
    const Lit failed = trail_[propagated_++] ^ 1U;
    std::vector<Watch>& watches = watches_[failed];
    steps_ += 4 + watches.size();
    std::size_t kept = 0;
    for (Watch watch : watches) {
      if (conflict == kNone && truth_[watch.blocker] != Truth::holds) {
        if (!watch.is_binary && rewatch(watch, failed)) continue;
        if (truth_[watch.blocker] == Truth::fails) conflict = watch.clause;
        if (truth_[watch.blocker] == Truth::open) set(watch.blocker, watch.clause);
      }
      watches[kept++] = watch;
    }
    watches.resize(kept);
  }
  return conflict;
}

// Resolves until one literal of the last level is left, which comes first in learned_. The atoms of the
// others stay marked as seen.
void NogoodSolver::analyse(std::uint32_t conflict) {
  learned_.assign(1, 0);
  std::size_t position = trail_.size();
  Atom pivot = kNone;
  std::uint32_t unresolved = 0;
  do {
    steps_ += 2 * clauses_[conflict].size();
    for (const Lit literal : clauses_[conflict]) {
      const Atom atom = literal / 2;
      if (atom == pivot || is_seen_[atom] != 0 || level_of_[atom] == 0) continue;
      is_seen_[atom] = 1;
      activity_[atom] += bump_;
      if (level_of_[atom] == levels_.size()) {
        ++unresolved;
      } else {
        learned_.push_back(literal);
      }
    }
    do {
      pivot = trail_[--position] / 2;
    } while (is_seen_[pivot] == 0);
    is_seen_[pivot] = 0;
    conflict = reason_of_[pivot];
  } while (--unresolved > 0);
  learned_[0] = trail_[position] ^ 1U;
}

void NogoodSolver::learn(std::uint32_t conflict) {
  constexpr double kDecay = 0.95;
  constexpr double kLargestBump = 1e100;
  analyse(conflict);
  const auto is_needed = [&](Lit literal) {
    const std::uint32_t reason = reason_of_[literal / 2];
    return reason == kNone || std::ranges::any_of(clauses_[reason], [&](Lit other) {
             return is_seen_[other / 2] == 0 && level_of_[other / 2] > 0;
           });
  };
  std::vector<Lit> clause = {learned_[0]};
  std::vector<std::uint32_t> levels;
  for (const Lit literal : std::span(learned_).subspan(1)) {
    if (!is_needed(literal)) continue;
    clause.push_back(literal);
    levels.push_back(level_of_[literal / 2]);
    if (levels.back() > level_of_[clause[1] / 2]) std::swap(clause[1], clause.back());
  }
  for (const Lit literal : learned_) is_seen_[literal / 2] = 0;
  sort_unique(levels);
  backtrack(levels.empty() ? 0 : levels.back());
  set(clause[0], levels.empty() ? kNone : add_clause(clause, count_of(levels)));

  bump_ /= kDecay;
  const bool is_too_large = bump_ > kLargestBump;
  if (is_too_large) {
    for (double& activity : activity_) activity /= bump_;
    bump_ = 1;
  }
  if (is_too_large || !is_ranked_ || heap_.size() > 4 * wanted_.size()) rank_open_atoms();
}

// Keeps the clauses that had few levels, and of equal ones the latest. Reasons at level 0 are never read.
void NogoodSolver::forget() {
  backtrack(0);
  std::vector<std::uint32_t> order = indices(clauses_.size());
  const auto first_learned = order.end() - static_cast<std::ptrdiff_t>(learned_count_);
  std::ranges::sort(first_learned, order.end(), {},
                    [&](std::uint32_t clause) { return std::pair(glue_[clause], ~clause); });
  order.resize(order.size() - learned_count_ / 2);
  const Rows<Lit> clauses = std::exchange(clauses_, {});
  const std::vector<std::uint32_t> glue = std::exchange(glue_, {});
  for (std::vector<Watch>& watches : watches_) watches.clear();
  learned_count_ = 0;
  for (const std::uint32_t clause : order) add_clause(clauses[clause], glue[clause]);
  steps_ += 2 * clauses.items().size();
  most_learned_ += 1 + most_learned_ / 16;
}

void NogoodSolver::rank_open_atoms() {
  is_ranked_ = true;
  heap_.clear();
  for (const Atom atom : wanted_) {
    if (truth_[2 * atom] == Truth::open) heap_.emplace_back(activity_[atom], atom);
  }
  std::ranges::make_heap(heap_);
  steps_ += 2 * wanted_.size();
}

std::optional<NogoodSolver::Lit> NogoodSolver::next_decision() {
  while (is_ranked_ ? !heap_.empty() : next_wanted_ < wanted_.size()) {
    const Atom atom = is_ranked_ ? heap_.front().second : wanted_[next_wanted_++];
    if (is_ranked_) {
      std::ranges::pop_heap(heap_);
      heap_.pop_back();
      steps_ += 8;
    }
    if (truth_[2 * atom] == Truth::open) return phase_[atom];
  }
  return std::nullopt;
}

std::optional<bool> NogoodSolver::search(double at_work) {
  constexpr std::uint64_t kConflictsPerPoll = 64;
  std::uint64_t conflicts = 0;
  std::uint64_t restart_at = 100;
  while (!is_refuted_) {
    if (const std::uint32_t conflict = propagate(); conflict != kNone) {
      is_refuted_ = levels_.empty();
      if (is_refuted_) break;
      learn(conflict);
      if (learned_count_ > most_learned_) forget();
      if (work() >= at_work || (++conflicts % kConflictsPerPoll == 0 && budget_.exhausted()))
        return std::nullopt;
      if (conflicts < restart_at) continue;
      restart_at += restart_at / 4;
      keep_assumptions(assumptions_.size());
    } else if (placed_ < assumptions_.size()) {
      const Lit assumed = assumptions_[placed_];
      if (truth_[assumed] == Truth::fails) break;
      if (truth_[assumed] == Truth::open) decide(assumed);
      ++placed_;
    } else if (const std::optional<Lit> literal = next_decision()) {
      decide(*literal);
    } else {
      for (const Atom atom : wanted_) phase_[atom] = 2 * atom + (truth_[2 * atom] == Truth::holds ? 0 : 1);
      return true;
    }
  }
  return false;
}

std::optional<bool> NogoodSolver::solve(std::span<const Var> variables, double at_work) {
  wanted_.clear();
  for (const Var variable : variables) {
    for (Atom atom = first_atom_[variable]; atom < first_atom_[variable + 1]; ++atom) wanted_.push_back(atom);
  }
  for (const Atom atom : wanted_) is_wanted_[atom] = 1;
  next_wanted_ = 0;
  steps_ += 2 * wanted_.size();
  const std::optional<bool> verdict = search(at_work);
  is_ranked_ = false;
  for (const Atom atom : wanted_) is_wanted_[atom] = 0;
  keep_assumptions(assumptions_.size());
  return verdict;
}

}  // namespace sdpn::solving
