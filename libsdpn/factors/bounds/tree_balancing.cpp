// Dual ascent on the linear relaxation, over a decomposition into trees (Komodakis, Paragios and Tziritas,
// 2011). A walk carries each tree's max-marginals from factor to factor, and averages those of a shared
// variable with that variable's pool. Such steps alone can stall short of the optimum, so the maxima are soft
// at first, and harden (Savchynskyy, Schmidt, Kappes and Schnoerr, 2012).
//
// Each step adds a function of one variable to a factor, and takes it from elsewhere. Only the totals of
// these shifts are trusted: the result is built from them anew, so its error does not grow with the steps.
#include "libsdpn/factors/bounds/tree_balancing.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <utility>
#include <vector>

#include "libsdpn/factors/bounds/forest.hpp"

namespace sdpn::solving {
namespace {

// A table seen from one of its variables.
struct Axis {
  std::span<double> table;
  std::size_t stride;
  std::span<double> shift;  // per value, all that was added so far

  template <class Visit>
  void for_each(Visit visit) const {
    for (std::size_t index = 0; index < table.size();) {
      for (std::size_t value = 0; value < shift.size(); ++value) {
        for (std::size_t step = 0; step < stride; ++step) visit(table[index++], value);
      }
    }
  }

  void add(std::span<const double> amounts) const {
    for_each([&](double& entry, std::size_t value) { entry += amounts[value]; });
    for (std::size_t value = 0; value < shift.size(); ++value) shift[value] += amounts[value];
  }
};

class Balancer {
 public:
  Balancer(LogModel model, const Budget& budget) : model_(std::move(model)), budget_(budget) {
    for (Var variable = 0; variable < model_.sizes.size(); ++variable)
      unary_.push_back({{variable}, std::vector<double>(model_.sizes[variable])});
    for (LogTable& factor : std::exchange(model_.factors, {})) {
      if (factor.scope.size() > 1) {
        model_.factors.push_back(std::move(factor));
      } else {
        model_.error += add_for_good(unary_[factor.scope.front()].values, factor.values, 1);
      }
    }
    tour_ = tour_of_trees(model_, budget);
    pools_ = unary_;
    tables_ = model_.factors;
    std::size_t shifts = 0;
    for (const LogTable& table : tables_) {
      for (const Var variable : table.scope) shifts += model_.sizes[variable];
    }
    shifts_.resize(shifts);
    std::span<double> unused = shifts_;
    for (LogTable& table : tables_) {
      for (const Var variable : table.scope) {
        axes_.push_back({table.values, stride_of(table.scope, variable, model_.sizes),
                         unused.first(model_.sizes[variable])});
        unused = unused.subspan(model_.sizes[variable]);
      }
    }
  }

  [[nodiscard]] double work_per_sweep() const {
    double work = 1;
    for (const TourStop& stop : tour_.items())
      work += 0.02 + 0.003 * static_cast<double>(axes_[stop.from].table.size());
    return work;
  }

  // At softness 0 the maxima are exact.
  void sweep(double softness, bool is_first) {
    for (std::size_t index = 0; index < tour_.items().size(); ++index) {
      budget_.check_at(index);
      const TourStop& stop = tour_.items()[index];
      if (stop.to != kNone) {
        carry(axes_[stop.from], axes_[stop.to], softness);
      } else if (stop.is_only_copy) {
        if (is_first) take_pool(axes_[stop.from], pools_[stop.variable].values);
      } else {
        average(axes_[stop.from], pools_[stop.variable].values, softness);
      }
    }
  }

  [[nodiscard]] LogModel result() const {
    LogModel result = model_;
    std::vector<LogTable> unary = unary_;
    std::size_t next = 0;
    for (LogTable& factor : result.factors) {
      double magnitude = magnitude_of(factor.values);
      for (const Var variable : factor.scope) {
        const Axis& axis = axes_[next++];
        Axis{factor.values, axis.stride, axis.shift}.for_each(
            [&](double& entry, std::size_t value) { entry += axis.shift[value]; });
        result.error += rounding_at(magnitude += magnitude_of(axis.shift));
        result.error += add_for_good(unary[variable].values, axis.shift, -1);
      }
    }
    std::ranges::move(unary, std::back_inserter(result.factors));
    return result;
  }

  // Each tree is walked once to learn what the trees before it have chosen, and once to choose the rest.
  Assignment round() && {
    Assignment chosen(pools_.size(), kNone);
    for (std::uint32_t tree = 0; tree < tour_.size(); ++tree) {
      budget_.check_at(tree);
      for (const bool is_choosing : {false, true}) {
        for (const TourStop& stop : tour_[tree]) {
          if (stop.to != kNone) {
            carry(axes_[stop.from], axes_[stop.to], 0);
          } else if (is_choosing || chosen[stop.variable] != kNone) {
            fix(axes_[stop.from], pools_[stop.variable].values, chosen[stop.variable]);
          }
        }
      }
    }
    Assignment values(chosen.size());
    for (Var variable = 0; variable < chosen.size(); ++variable)
      values[model_.order[variable]] =
          chosen[variable] != kNone ? chosen[variable] : best_of(pools_[variable].values);
    return values;
  }

 private:
  static std::uint32_t best_of(std::span<const double> entries) {
    return static_cast<std::uint32_t>(std::ranges::max_element(entries) - entries.begin());
  }

  void fix(const Axis& axis, std::span<const double> pool, std::uint32_t& chosen) {
    if (chosen == kNone) {
      find_marginal(axis, 0);
      for (std::size_t value = 0; value < pool.size(); ++value) marginal_[value] += pool[value];
      chosen = best_of(marginal_);
    }
    marginal_.assign(pool.size(), kLogZero);
    marginal_[chosen] = 0;
    axis.add(marginal_);
  }

  // A shift is a zero only for a value with which the whole product is. Returns the error.
  static double add_for_good(std::span<double> table, std::span<const double> amounts, double sign) {
    const double error = rounding_at(magnitude_of(table) + magnitude_of(amounts));
    for (std::size_t value = 0; value < table.size(); ++value)
      table[value] += amounts[value] == kLogZero ? amounts[value] : sign * amounts[value];
    return error;
  }

  void find_marginal(const Axis& axis, double softness) {
    constexpr double kNegligible = 12;
    marginal_.assign(axis.shift.size(), kLogZero);
    axis.for_each(
        [&](double entry, std::size_t value) { marginal_[value] = std::max(marginal_[value], entry); });
    if (softness > 0) {
      sums_.assign(marginal_.size(), 0);
      axis.for_each([&](double entry, std::size_t value) {
        if (entry <= marginal_[value] - kNegligible * softness) return;
        sums_[value] += entry == marginal_[value] ? 1 : std::exp2((entry - marginal_[value]) / softness);
      });
      for (std::size_t value = 0; value < sums_.size(); ++value)
        marginal_[value] += sums_[value] > 1 ? softness * std::log2(sums_[value]) : 0;
    }
    normalise(marginal_);
  }

  void carry(const Axis& from, const Axis& to, double softness) {
    find_marginal(from, softness);
    to.add(marginal_);
    for (double& amount : marginal_) amount = amount == kLogZero ? amount : -amount;
    from.add(marginal_);
  }

  static void take_pool(const Axis& axis, std::span<double> pool) {
    axis.add(pool);
    std::ranges::fill(pool, 0);
  }

  void average(const Axis& axis, std::span<double> pool, double softness) {
    find_marginal(axis, softness);
    for (std::size_t value = 0; value < pool.size(); ++value) {
      const double mean = (marginal_[value] + pool[value]) / 2;
      marginal_[value] = mean == kLogZero ? mean : mean - marginal_[value];
      pool[value] = mean;
    }
    normalise(pool);
    axis.add(marginal_);
  }

  LogModel model_;
  const Budget& budget_;
  std::vector<LogTable> unary_;  // per variable
  Rows<TourStop> tour_;
  // The factors as the steps have left them.
  std::vector<LogTable> pools_;
  std::vector<LogTable> tables_;
  std::vector<double> shifts_;
  std::vector<Axis> axes_;
  std::vector<double> marginal_;
  std::vector<double> sums_;
};

}  // namespace

Balanced balance_trees(LogModel model, double work, const Budget& budget) {
  constexpr double kMostSweeps = 2000;
  constexpr double kSweepsPerBit = 100;
  constexpr double kCooling = 50;
  constexpr double kSoftShare = 0.8;
  Balancer balancer(std::move(model), budget);
  const auto sweeps = static_cast<int>(std::clamp(work / balancer.work_per_sweep(), 2.0, kMostSweeps));
  const double softest = std::min(1.0, sweeps / kSweepsPerBit);
  for (int sweep = 0; sweep < sweeps; ++sweep) {
    const double progress = sweep / (kSoftShare * sweeps);
    balancer.sweep(progress < 1 ? softest / std::pow(kCooling, progress) : 0, sweep == 0);
  }
  LogModel balanced = balancer.result();
  return {std::move(balanced), std::move(balancer).round()};
}

}  // namespace sdpn::solving
