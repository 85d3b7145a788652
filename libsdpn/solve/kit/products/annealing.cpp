// Simulated annealing by Gibbs sampling. A zero counts as a large but finite loss, so that the walk can cross
// it. Nothing here needs to be right: whoever takes the result evaluates it.
#include "libsdpn/solve/kit/products/annealing.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "libsdpn/support/random.hpp"

namespace sdpn::solving {
namespace {

class Annealing {
 public:
  Annealing(const LogModel& model, std::uint64_t seed)
      : model_(model), random_(seed), values_(model.sizes.size()), entries_(model.factors.size()) {
    std::vector<std::pair<std::uint32_t, Use>> uses;
    double spreads = 0;
    for (std::uint32_t index = 0; index < model.factors.size(); ++index) {
      const LogTable& factor = model.factors[index];
      for (const Var variable : factor.scope) {
        uses.emplace_back(variable, Use{index, stride_of(factor.scope, variable, model.sizes)});
        work_per_sweep_ += 0.002 * (2 + model.sizes[variable]);
      }
      std::vector<double> entries = factor.values;
      const double largest = normalise(entries);
      spreads += magnitude_of(entries);
      zero_ = std::min(zero_, largest - 2 * magnitude_of(entries));
    }
    for (const std::uint32_t size : model.sizes) work_per_sweep_ += 0.02 * size;
    uses_ = Rows<Use>::grouped(values_.size(), uses);
    hottest_ = std::max(0.5, spreads / static_cast<double>(std::max<std::size_t>(1, entries_.size())));
  }

  Assignment run(double work, const Budget& budget) && {
    constexpr double kCooling = 50;
    constexpr std::size_t kColdSweeps = 2;
    const auto sweeps = static_cast<std::size_t>(work / work_per_sweep_);
    std::size_t steps = 0;
    for (std::size_t sweep = 0; sweep < sweeps + kColdSweeps; ++sweep) {
      const double progress = static_cast<double>(sweep) / static_cast<double>(sweeps + 1);
      const double coldness = sweep < sweeps ? std::pow(kCooling, progress) / hottest_ : 1e6;
      for (Var variable = 0; variable < values_.size(); ++variable) {
        budget.check_at(steps++);
        resample(variable, coldness);
      }
    }
    Assignment result(values_.size());
    for (Var variable = 0; variable < values_.size(); ++variable)
      result[model_.order[variable]] = values_[variable];
    return result;
  }

 private:
  struct Use {
    std::uint32_t factor;
    std::size_t stride;
  };

  void resample(Var variable, double coldness) {
    constexpr double kNegligible = -20;
    odds_.assign(model_.sizes[variable], 0);
    for (const auto& [factor, stride] : uses_[variable]) {
      entries_[factor] -= stride * values_[variable];
      const double* row = &model_.factors[factor].values[entries_[factor]];
      for (std::size_t value = 0; value < odds_.size(); ++value)
        odds_[value] += std::max(zero_, row[value * stride]);
    }
    normalise(odds_);
    double total = 0;
    for (double& odds : odds_) odds = total += odds * coldness < kNegligible ? 0 : std::exp2(odds * coldness);
    const double drawn = total * 0x1p-32 * static_cast<double>(random_.next() >> 32U);
    values_[variable] = static_cast<std::uint32_t>(std::ranges::upper_bound(odds_, drawn) - odds_.begin());
    for (const auto& [factor, stride] : uses_[variable]) entries_[factor] += stride * values_[variable];
  }

  const LogModel& model_;
  Random random_;
  Rows<Use> uses_;
  Assignment values_;
  std::vector<std::size_t> entries_;  // per factor, under the values
  std::vector<double> odds_;
  double zero_ = -8;  // what a zero counts as
  double hottest_ = 1;
  double work_per_sweep_ = 0.01;
};

}  // namespace

Assignment anneal(const LogModel& model, double work, std::uint64_t seed, const Budget& budget) {
  return Annealing(model, seed).run(work, budget);
}

}  // namespace sdpn::solving
