// SAT sweeping (Kuehlmann, 2004). Variables that have changed together in all solutions so far form a class,
// and so do those that have never changed. Each is compared with the first of its class: either no solution
// tells them apart, or the one that does splits all classes further. What is proved joins the product as a
// factor, from which simplify() draws the conclusions and keeps the way back.
#include "libsdpn/factors/clauses/consequences.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <utility>
#include <vector>

#include "libsdpn/factors/clauses/nogood_solver.hpp"
#include "libsdpn/factors/clauses/subsumption.hpp"
#include "libsdpn/support/random.hpp"

namespace sdpn::solving {
namespace {

class Sweep {
 public:
  Sweep(const Product& product, const Resources& resources)
      : sizes_(product.sizes),
        solver_(cubes_of(product, resources.budget), resources.budget, resources.tuning.most_learned),
        work_(resources.tuning.reasoning_work * static_cast<double>(product.factors.size())),
        budget_(resources.budget),
        all_(indices(sizes_.size())) {}

  [[nodiscard]] double work() const { return solver_.work(); }

  // Factors that are 1 wherever the product is not 0.
  std::vector<ExactTable> run() {
    const std::optional<bool> is_satisfiable = solve({}, work_);
    if (!is_satisfiable) return {};
    if (!*is_satisfiable) return {{{}, {0}}};
    for (const Var variable : all_) first_.push_back(solver_.found_value(variable));
    leader_.assign(all_.size(), constant());
    for (const Var variable : all_) {
      while (leader_[variable] != variable && has_work_left() && !settle(variable)) split_classes();
    }
    return std::move(proved_);
  }

 private:
  // Leads the class of the variables that have never changed.
  [[nodiscard]] Var constant() const { return count_of(all_); }
  [[nodiscard]] Setting as_first(Var variable) const { return {variable, first_[variable]}; }
  [[nodiscard]] Setting changed(Var variable) const { return {variable, 1 - first_[variable]}; }

  // Proofs earn more work, so little is lost where there are none.
  [[nodiscard]] bool has_work_left() const {
    constexpr double kProofsToDouble = 8;
    constexpr double kMostEarned = 32;
    return solver_.work() <
           work_ * (1 + std::min(static_cast<double>(proved_.size()) / kProofsToDouble, kMostEarned));
  }

  std::optional<bool> solve(std::initializer_list<Setting> assumptions, double work) {
    budget_.check();
    for (const Setting setting : assumptions) solver_.assume(setting);
    const std::optional<bool> verdict = solver_.solve(all_, solver_.work() + work);
    solver_.keep_assumptions(0);
    return verdict;
  }

  // False if a solution tells the variable from its leader. One that is too hard to compare is let be.
  bool settle(Var variable) {
    constexpr double kShareOfOneQuestion = 1.0 / 8;
    const double work = kShareOfOneQuestion * work_;
    const Var leader = leader_[variable];
    if (sizes_[variable] != 2) return true;
    std::optional<bool> differs = leader == constant() ? solve({changed(variable)}, work)
                                                       : solve({changed(variable), as_first(leader)}, work);
    if (differs == false && leader != constant())
      differs = solve({as_first(variable), changed(leader)}, work);
    if (differs == true) return false;
    if (!differs) return true;
    if (leader == constant()) {
      proved_.push_back({{variable}, {1 - first_[variable], first_[variable]}});
    } else {
      const int same = first_[variable] == first_[leader] ? 1 : 0;
      proved_.push_back({{leader, variable}, {same, 1 - same, 1 - same, same}});
    }
    return true;
  }

  // The next solution is steered away from this one, so that it splits many classes at once.
  void split_classes() {
    std::vector<char> has_changed(all_.size() + 1);
    std::vector<Var> new_leader(all_.size() + 1, kNone);
    for (const Var variable : all_) {
      if (sizes_[variable] != 2) continue;
      has_changed[variable] = solver_.found_value(variable) != first_[variable] ? 1 : 0;
      Var& leader = leader_[variable];
      if (has_changed[variable] != has_changed[leader]) {
        if (new_leader[leader] == kNone) new_leader[leader] = variable;
        leader = new_leader[leader];
      }
      if (leader != variable) solver_.prefer({variable, random_.below(2)});
    }
  }

  Sizes sizes_;
  NogoodSolver solver_;
  double work_;
  const Budget& budget_;
  std::vector<Var> all_;
  Random random_{0};
  Assignment first_;         // the first solution
  std::vector<Var> leader_;  // per variable of two values, the first of its class
  std::vector<ExactTable> proved_;
};

Product simplified(const Product& product, const Budget& budget) {
  Assignment open;
  for (const Product::Decision& decision : product.decisions)
    open.resize(std::max<std::size_t>(open.size(), decision.index + 1), kNone);
  return simplify(product, open, Pruning::drop_hopeless_decisions, budget);
}

Product without_subsumed(Product product, const Budget& budget) {
  constexpr int kMostRounds = 4;
  for (int round = 0; round < kMostRounds && subsume(product, budget); ++round)
    product = simplified(product, budget);
  return product;
}

}  // namespace

Product simplify_by_reasoning(Product product, const Resources& resources) {
  const Budget& budget = resources.budget;
  if (share_of_logic(product) == 0) return product;
  product = without_subsumed(std::move(product), budget);
  Sweep sweep(product, resources);
  const std::vector<ExactTable> proved = sweep.run();
  if (resources.work != nullptr) *resources.work += sweep.work();
  if (proved.empty()) return product;
  append(product.factors, proved);
  return without_subsumed(simplified(product, budget), budget);
}

}  // namespace sdpn::solving
